"""Multifractal spectra, and the stretch ω between the seismic and the energy field."""

import math

import numpy as np
import pytest
from support import refusal

from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.fractal.spectra import ORDERS, Stretch, cascade_spectrum, coupled_cascade, field_spectrum, stretch
from seisgeo.fractal.square import (
    BoxFields,
    SquareSpectra,
    box_fields,
    choose_finest_grid,
    energy_recurrence,
    events_in_square,
    measure_spectra,
)

KM_PER_DEGREE = 111.195
ORIGIN = (0.0, 0.0)


def events_at(places_km, magnitudes=None):
    """Events so many km east and north of the origin."""
    lon, lat = np.transpose(places_km) / KM_PER_DEGREE
    zeros = np.zeros(lon.size)
    return Catalog(zeros.astype("datetime64[us]"), lon, lat, zeros if magnitudes is None else magnitudes, zeros)


def evenly_spread(events):
    """Fields in which the boxes of each grid share the events equally, as nearly as whole numbers can."""
    counts = [np.full(grid**2, float(max(events // grid**2, 1))) for grid in range(1, 33)]
    return BoxFields(events=counts, energies=counts)


@pytest.mark.parametrize(("shares", "omega"), [(np.array([0.4, 0.3, 0.2, 0.1]), 1.5), (np.arange(1, 10) / 45, 0.8)])
def test_coupled_cascades_give_their_exact_spectra_and_omega(shares, omega):
    levels = 4
    parts_across = math.isqrt(shares.size)
    divisions = parts_across ** np.arange(levels + 1)
    seismic_field, energy_field = coupled_cascade(shares, omega, levels, np.random.default_rng(6))
    seismic = field_spectrum(seismic_field, divisions)
    energy = field_spectrum(energy_field, divisions)

    exact_tau = np.log((shares ** ORDERS[:, None]).sum(axis=1)) / math.log(parts_across)
    np.testing.assert_allclose(seismic.tau, exact_tau, atol=1e-9)
    np.testing.assert_allclose(cascade_spectrum(shares).tau, exact_tau, atol=1e-9)
    measured = stretch(seismic, energy)
    assert measured.omegas == pytest.approx([omega] * 3, abs=0.01)
    assert measured.shift == pytest.approx(math.log((shares**omega).sum(), parts_across), abs=0.02)


def test_a_square_holds_its_corners_and_nothing_beyond_its_sides():
    catalog = events_at([(39, 39), (-39, 39), (41, 0), (0, -41), (180 * KM_PER_DEGREE, 0)], magnitudes=np.arange(5))
    assert events_in_square(catalog, ORIGIN, side_km=80).magnitude.tolist() == [0, 1]


def test_boxes_hold_the_number_and_the_energy_of_their_events():
    events = events_at([(-30, -30), (-31, -31), (-30, 30), (30, 30)], magnitudes=[4, 4, 5, 3])
    fields = box_fields(events, ORIGIN, side_km=80, finest_grid=None)
    two_by_two = 1
    assert fields.events[two_by_two].tolist() == [2, 1, 0, 1]
    assert fields.energies[two_by_two] == pytest.approx([2 * 10**-1.44, 1, 0, 10**-2.88])


def test_events_in_one_corner_of_the_square_are_refused():
    with pytest.raises(InputError, match="only a corner"):
        box_fields(events_at([(30, 30), (35, 30), (30, 35)]), ORIGIN, side_km=80, finest_grid=None)


@pytest.mark.parametrize(("events", "finest_grid"), [(4, 3), (100, 8), (100_000, 32)])
def test_the_finest_grid_is_the_first_with_a_single_event_in_a_box_from_3_to_32(events, finest_grid):
    """100 events give two to each of 7 × 7 boxes, but only one to each of 8 × 8."""
    assert choose_finest_grid(evenly_spread(events)) == finest_grid


def test_an_even_field_has_a_single_index_of_two_and_no_omega():
    spectra = measure_spectra(evenly_spread(100_000), finest_grid=5)
    assert spectra.seismic.a == pytest.approx(2)
    assert np.isnan(spectra.stretch.omegas).all()
    assert spectra.is_too_even
    assert list(spectra.stretch_by_grid) == list(range(3, 13))


@pytest.mark.parametrize(
    ("grid", "its_omega", "depends"), [(7, 1.65, False), (7, 1.75, True), (7, math.nan, True), (8, 3.0, False)]
)
def test_omega_depends_on_the_grids_if_two_more_or_fewer_move_it_by_over_a_fifth(grid, its_omega, depends):
    wide = cascade_spectrum(np.array([0.4, 0.3, 0.2, 0.1]))
    stretches = {tried: Stretch(1.5, 1.5, 1.5, shift=0) for tried in range(3, 13)}
    stretches[grid] = Stretch(1.5, its_omega, 1.5, shift=0)
    spectra = SquareSpectra(finest_grid=5, seismic=wide, energy=wide, stretch_by_grid=stretches)
    assert not spectra.is_too_even
    assert spectra.depends_on_grids == depends


def test_the_recurrence_graph_gives_omega_of_1_44_over_b_and_ends_at_an_empty_bin():
    """A tenth as many events in each half unit of magnitude is b = 2."""
    magnitudes = np.repeat([2.0, 2.5, 3.0, 4.5], [100, 10, 1, 50])
    recurrence = energy_recurrence(magnitudes, min_mag=2)
    assert recurrence.omega == pytest.approx(1.44 / 2)
    assert recurrence.lg_energies == pytest.approx([8.48, 9.2, 9.92])


def test_two_bins_of_magnitude_give_no_omega():
    assert math.isnan(energy_recurrence(np.array([2.0, 2.1, 2.5]), min_mag=2).omega)


@pytest.mark.parametrize(
    ("option", "words"),
    [
        ("--multipliers=1,2,3,4,5", "needs 4, 9 or 16 shares"),
        ("--multipliers=1,1,1,1", "not all equal"),
        ("--multipliers=1,2,3,4,5,6,7,8,9 --levels=7", "2,187 boxes a side"),
    ],
)
def test_multipliers_that_make_no_cascade_or_too_large_a_one_are_refused(tmp_path, capsys, option, words):
    assert words in refusal(capsys, "coupled-cascade", *option.split(), out=tmp_path)
