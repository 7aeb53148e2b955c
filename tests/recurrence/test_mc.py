"""The methods for the magnitude of completeness."""

import numpy as np
import pytest

from seisgeo import recurrence
from seisgeo.reading import read_catalog
from seisgeo.recurrence.mc_methods import rounded
from seisgeo.synthetic import known_catalog

# From SeismoStats 1.0.1, by python -m benchmarks.catalogs.
SCEDC = {"mc_curvature": 1.2, "mc_stability": 2.8, "b": 0.88857, "b_error": 0.0040448, "b_positive": 0.9886}
HORUS = {"mc_curvature": 1.4, "mc_stability": 2.4, "b": 0.95334, "b_error": 0.0072942, "b_positive": 1.0122}


def test_each_method_finds_the_magnitude_below_which_events_fade_out():
    rng = np.random.default_rng(3)
    magnitudes = known_catalog("plane", 100_000, rng, min_mag=2, delta_m=0.1).magnitude
    chance_of_record = 10 ** (2.5 * np.minimum(magnitudes - 3, 0))  # 1 from M 3 up.
    recorded = magnitudes[rng.random(magnitudes.size) < chance_of_record]
    assert recurrence.mc_by_curvature(recorded) == pytest.approx(3.2)  # With its usual margin.
    assert recurrence.mc_by_stability(recorded) == pytest.approx(3, abs=0.11)
    assert recurrence.mc_by_fit(recorded) == pytest.approx(3, abs=0.11)


def test_a_catalog_cut_where_it_is_complete_gets_no_margin_but_for_rare_false_alarms():
    """The lowest bins are tested at the 1% level."""
    rng = np.random.default_rng(3)
    catalogs = [known_catalog("plane", 5000, rng, min_mag=4.5, delta_m=0.1) for _ in range(200)]
    found = np.array([recurrence.mc_by_curvature(catalog.magnitude) for catalog in catalogs])
    assert (found == 4.5).mean() >= 0.97


def test_mc_through_time_falls_when_the_network_improves():
    upgrade = np.datetime64("2015-01-01")
    catalog = known_catalog("plane", 40_000, np.random.default_rng(3), min_mag=3, delta_m=0.1)
    recorded = catalog[(catalog.time >= upgrade) | catalog.matches(min_mag=4)]
    first_times, last_times, mc = recurrence.mc_through_time(recorded)
    assert np.median(mc[last_times < upgrade]) == 4
    assert np.median(mc[first_times >= upgrade]) == 3


@pytest.mark.parametrize(
    ("file", "start", "end", "mc", "peer"),
    [
        ("socal/scedc_1932-2018.csv.gz", "2000", "2019", 2.0, SCEDC),
        ("italy/horus_1960-2019.csv.gz", "2006", "2020", 2.5, HORUS),
    ],
)
def test_mc_and_b_agree_with_seismostats(data, file, start, end, mc, peer):
    catalog = read_catalog(data / file).catalog.select(start=start, end=end, min_mag=0.05)  # 0 means "not given".
    magnitudes, _ = rounded(catalog.magnitude)
    estimate = recurrence.estimate_b(magnitudes, mc=mc)
    ours = {
        "mc_curvature": recurrence.mc_by_curvature(magnitudes),
        "mc_stability": recurrence.mc_by_stability(magnitudes),
        "b": estimate.b,
        "b_error": estimate.error,
        "b_positive": recurrence.estimate_b_positive(magnitudes, mc=mc).b,
    }
    assert ours == pytest.approx(peer, rel=1e-3)
