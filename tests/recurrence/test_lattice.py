"""Magnitudes in energy classes, or on any other coarse lattice, give the b and the rate of the true magnitudes."""

from dataclasses import replace

import numpy as np
import pytest

from seisgeo.catalog import YEAR
from seisgeo.reading.magnitudes import magnitude_from_class
from seisgeo.recurrence import estimate_b, estimate_b_bender, estimate_b_positive, magnitude_step, mc_by_curvature
from seisgeo.recurrence.b_value import rounding_of
from seisgeo.recurrence.lattice import lattice_of
from seisgeo.recurrence.mc_methods import mc_by_fit, mc_by_stability
from seisgeo.recurrence.weichert_fit import weichert
from seisgeo.scaling import UsleMethod, fit_usle
from seisgeo.scaling.defaults import choose_mag_edges
from seisgeo.synthetic import known_catalog

# The lowest point, the step, and the decimals that the points are written with.
LATTICES = {
    "whole classes": (magnitude_from_class(10), 1 / 1.8, 12),
    "whole classes to 0.01": (magnitude_from_class(10), 1 / 1.8, 2),
    "whole classes to 0.1": (magnitude_from_class(10), 1 / 1.8, 1),
    "whole classes from 4.4": (magnitude_from_class(12), 1 / 1.8, 1),
    "whole classes at the halves": (magnitude_from_class(9.5), 1 / 1.8, 12),
    "half classes": (magnitude_from_class(9.5), 0.5 / 1.8, 12),
    "half classes to 0.01": (magnitude_from_class(9.5), 0.5 / 1.8, 2),
    "half classes to 0.1": (magnitude_from_class(9.5), 0.5 / 1.8, 1),
    "tenth classes": (magnitude_from_class(9.4), 0.1 / 1.8, 12),
    "another relation to 0.01": (3.6, 1 / 1.5, 2),
    "another relation to 0.1": (3.6, 1 / 1.5, 1),
    "halves at the quarters": (3.25, 0.5, 2),
    "odd tenths": (3.1, 0.2, 1),
    "three tenths": (-0.4, 0.3, 1),
}
any_lattice = pytest.mark.parametrize(("lowest", "step", "decimals"), LATTICES.values(), ids=LATTICES)


def on_lattice(excess, lowest, step, decimals):
    """Magnitudes as a catalog writes them, of events that lie ``excess`` above the bottom of the lowest class."""
    return np.round(lowest + step * np.floor(excess / step), decimals)


def excesses(count, b, seed):
    return np.random.default_rng(seed).exponential(1 / (b * np.log(10)), count)


@any_lattice
@pytest.mark.parametrize("steps_up", [0, 0.3, 1.7])
def test_b_and_the_true_threshold_come_back_from_any_minimum_magnitude(lowest, step, decimals, steps_up):
    magnitudes = on_lattice(excesses(30_000, 1.1, seed=1), lowest, step, decimals)
    mc = magnitudes.min() + steps_up * step
    fits = [
        estimate_b(magnitudes, mc=mc),
        estimate_b(magnitudes, mc=mc, delta_m=round(step, 3)),
        estimate_b_positive(magnitudes, mc=mc),
        estimate_b_bender(magnitudes, mc=mc, max_mag=10),
    ]

    for fit in fits:
        assert fit.b == pytest.approx(1.1, abs=3 * fit.error)
    _, threshold = rounding_of(magnitudes[magnitudes >= mc], mc)
    assert threshold == pytest.approx(lowest + (np.ceil(steps_up) - 0.5) * step, abs=0.02)


@pytest.mark.parametrize("name", ["whole classes", "whole classes to 0.1", "half classes to 0.1"])
def test_small_samples_with_strays_have_an_unbiased_b_that_scatters_by_its_error(name):
    fits = []
    for seed in range(200):
        magnitudes = on_lattice(excesses(200, 1, seed), *LATTICES[name])
        magnitudes[:4] = (magnitudes.min() + excesses(4, 1, seed + 1000)).round(1)
        fits.append(estimate_b(magnitudes, mc=magnitudes.min()))
    b = np.array([fit.b for fit in fits])

    assert b.mean() == pytest.approx(1, abs=0.025)
    assert b.std() == pytest.approx(np.mean([fit.error for fit in fits]), rel=0.2)


@any_lattice
def test_every_method_finds_a_complete_catalog_complete_from_its_lowest_value(lowest, step, decimals):
    quantiles = (np.arange(5000) + 0.5) / 5000
    magnitudes = on_lattice(-np.log10(quantiles), lowest, step, decimals)

    for method in (mc_by_curvature, mc_by_stability, mc_by_fit):
        assert method(magnitudes) == pytest.approx(magnitudes.min(), abs=1e-6)


@pytest.mark.parametrize("decimals", [1, 12])
def test_a_class_that_lacks_a_fifth_of_its_events_is_below_mc(decimals):
    excess = excesses(20_000, 1, seed=2)
    missed = (excess < 1 / 1.8) & (np.arange(excess.size) % 5 == 0)
    magnitudes = on_lattice(excess[~missed], magnitude_from_class(10), 1 / 1.8, decimals)
    assert mc_by_curvature(magnitudes) == pytest.approx(round(magnitude_from_class(11), decimals))


@any_lattice
def test_weicherts_fit_and_the_scaling_law_have_the_true_b(lowest, step, decimals):
    plane = known_catalog("plane", 20_000, np.random.default_rng(3), b=1, delta_m=0)
    catalog = replace(plane, magnitude=on_lattice(plane.magnitude - plane.magnitude.min(), lowest, step, decimals))
    start, end = catalog.time.min(), catalog.time.max()
    years = (end - start) / YEAR
    min_mag = catalog.magnitude.min() - step / 3
    late, large = start + (end - start) / 2, min_mag + 1
    recorded = catalog[(catalog.time >= late) | (catalog.magnitude >= large)]

    law = weichert(recorded, [(min_mag, late), (large, start)], end, max_mag=10)
    assert law.b == pytest.approx(1, abs=3 * law.b_error)
    assert law.rate == pytest.approx(len(catalog) / years, abs=3 * law.rate_error)

    method = UsleMethod(choose_mag_edges(catalog, min_mag), window=float(np.ptp(catalog.lat)) / 2, rotations=4)
    fit = fit_usle(catalog, catalog.lon.mean(), catalog.lat.mean(), years=years, method=method)
    assert fit.b[0] == pytest.approx(1, abs=3 * fit.b_error[0])


@pytest.mark.parametrize("step", [0.01, 0.1, 0.2, 0.25, 0.5])
def test_small_ordinary_catalogs_show_no_other_lattice_by_chance(step):
    for seed in range(300):
        magnitudes = on_lattice(excesses(40, 1, seed), step * (round(3 / step) + seed % 11), step, 2)
        assert lattice_of(magnitudes).is_ordinary


def test_a_few_magnitudes_prove_no_lattice():
    assert magnitude_step(np.array([3.3, 3.3, 3.9, 4.4])) == 0.1
