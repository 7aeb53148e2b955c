"""Finding the events that two catalogs both list."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from seisgeo.catalog import Catalog
from seisgeo.geometry import Extent
from seisgeo.geometry.sphere import distance_km
from seisgeo.preparation import find_duplicates, hours_apart
from seisgeo.preparation.duplicates import are_hard_to_tell, within_reach
from seisgeo.preparation.mistakes import THRESHOLDS, Mistakes, fit_tail
from seisgeo.preparation.pairs import Pairs, best_assignment, close_pairs
from seisgeo.preparation.scatter import Scatter
from seisgeo.synthetic import known_catalog
from seisgeo.synthetic.networks import recorded_by

SCATTERED = 3000
AFTERSHOCKS = 3000


def with_sequence(rng):
    """Scattered events across the antimeridian, then aftershocks within 40 km, of which the first come 20 s apart."""
    centre = (180, -20)
    days = 0.1 * (1000 ** rng.random(AFTERSHOCKS) - 1)  # Omori's law with p = 1.
    times = np.datetime64("2010-01-01", "us") + (days * 86_400e6).astype("timedelta64[us]")
    sequence = replace(known_catalog("plane", AFTERSHOCKS, rng, centre=centre, side=0.4), time=times)
    return Catalog.joined([known_catalog("carpet", SCATTERED, rng, centre=centre), sequence])


@pytest.mark.parametrize(("seconds", "km", "delay"), [(0.5, 4, 0), (1, 7, 2), (0.3, 2, -25)])
def test_under_one_percent_are_missed_or_false_even_among_aftershocks(seconds, km, delay):
    rng = np.random.default_rng(7)
    truth = with_sequence(rng)
    main, main_ids = recorded_by(truth, rng, seconds=seconds, km=km)
    other, other_ids = recorded_by(truth, rng, seconds=seconds, km=km, delay=delay)
    found = find_duplicates(main, other)

    is_right = main_ids[found.main] == other_ids[found.other]
    ids_in_both = np.intersect1d(main_ids, other_ids)
    for first_id in (0, SCATTERED):  # All events, then the aftershocks alone.
        counted = main_ids[found.main] >= first_id
        true_duplicates = (ids_in_both >= first_id).sum()
        assert (counted & ~is_right).sum() < 0.01 * true_duplicates
        assert (counted & is_right).sum() > 0.99 * true_duplicates
    assert found.offsets[0] == pytest.approx(delay, abs=0.1)


def test_two_halves_of_one_sequence_have_no_duplicates():
    rng = np.random.default_rng(8)
    truth = with_sequence(rng)
    in_first_half = rng.random(len(truth)) < 0.5
    assert find_duplicates(truth[in_first_half], truth[~in_first_half]).main.size < 5


def test_the_measured_scatter_is_that_of_the_two_networks_together():
    rng = np.random.default_rng(1)
    truth = known_catalog("plane", 5000, rng)
    main, _ = recorded_by(truth, rng, seconds=3, km=6, magnitude=0.3)
    other, _ = recorded_by(truth, rng, seconds=4, km=8, magnitude=0.4)
    assert find_duplicates(main, other).sigmas == pytest.approx([5, 10, 10, 0.5], rel=0.06)


def test_a_difference_of_magnitudes_adds_at_most_three_sigmas():
    scatter = Scatter(offsets=np.array([1.0, 0, 0, 0]), sigmas=np.array([2.0, 10, 10, 0.1]))
    nine_seconds_and_two_units = np.array([[9.0], [0], [0], [2]])
    pair = Pairs(np.array([0]), np.array([0]), nine_seconds_and_two_units)
    assert scatter.distance(pair) == pytest.approx([np.hypot(4, 3)])


def test_close_pairs_are_those_that_comparing_all_with_all_finds():
    rng = np.random.default_rng(2)
    main = known_catalog("plane", 200, rng, years=1e-4, centre=(180, 60))
    other = known_catalog("plane", 200, rng, years=1e-4, centre=(180, 60))
    in_main, in_other = np.indices((200, 200)).reshape(2, -1)
    seconds = (other.time[in_other] - main.time[in_main]) / np.timedelta64(1, "s")
    km = distance_km(main.lon[in_main], main.lat[in_main], other.lon[in_other], other.lat[in_other])
    is_close = (np.abs(seconds - 50) <= 120) & (km <= 300)

    pairs = close_pairs(main, other, seconds=120, km=300, shift=50)
    assert is_close.sum() > 100
    found = sorted(zip(pairs.main, pairs.other, strict=True))
    assert found == list(zip(in_main[is_close], in_other[is_close], strict=True))


@pytest.mark.parametrize("seed", range(5))
def test_no_permutation_gains_more_than_the_best_assignment(seed):
    gains = np.random.default_rng(seed).normal(-0.5, 1, (6, 6))
    in_main, in_other = np.indices(gains.shape).reshape(2, -1)
    chosen = best_assignment(Pairs(in_main, in_other, np.zeros((4, gains.size))), gains.ravel())
    best = max(np.maximum(gains[range(6), order], 0).sum() for order in permutations(range(6)))
    assert gains.ravel()[chosen].sum() == pytest.approx(best)


def test_the_fitted_tail_is_that_of_the_student_law_that_was_sampled():
    rng = np.random.default_rng(3)
    distances = np.sort(np.sqrt(rng.chisquare(4, 50_000) / (rng.chisquare(4, 50_000) / 4)))
    tail = fit_tail(distances)
    assert tail.freedom == 4
    assert np.interp(8, THRESHOLDS, tail.share_beyond) == pytest.approx((distances > 8).mean(), rel=0.2)


def test_the_threshold_lies_where_missed_and_false_duplicates_are_equally_many():
    assert Mistakes(missed=25 / THRESHOLDS, false=THRESHOLDS).balance() == pytest.approx(5, rel=0.03)


@pytest.mark.parametrize(
    ("duplicates", "mistakes", "is_hard"), [(1000, 19, False), (1000, 21, True), (10, 1.9, False), (10, 2.1, True)]
)
def test_a_merge_is_doubtful_with_over_two_percent_and_over_two_mistakes(duplicates, mistakes, is_hard):
    catalog = known_catalog("plane", duplicates, np.random.default_rng(4))
    found = replace(find_duplicates(catalog, catalog), expected_missed=mistakes / 2, expected_false=mistakes / 2)
    assert are_hard_to_tell(found) == is_hard


def test_events_just_outside_a_selection_are_within_reach_of_it():
    times = np.array(["1999-12-31T23:59", "1999-12-01", "2000-06-01", "2000-06-01"], "datetime64[us]")
    lon = np.array([5.0, 5, 11, 15])
    zeros = np.zeros(4)
    catalog = Catalog(times, lon, zeros, zeros, zeros)
    reached = within_reach(catalog, start="2000-01-01", end=None, box=Extent.between(0, -5, 10, 5), max_km=300)
    assert reached.tolist() == [True, False, True, False]


@pytest.mark.parametrize("hours", [0, 5.5, -8])
def test_the_offset_of_a_time_zone_is_found(hours):
    rng = np.random.default_rng(5)
    truth = known_catalog("plane", 300, rng)
    local, _ = recorded_by(truth, rng, delay=3600 * hours)
    assert hours_apart(truth, local) == hours
