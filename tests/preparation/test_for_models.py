"""Mw, older catalogs, false magnitudes and blasts, on catalogs whose truth is known."""

from dataclasses import replace

import numpy as np
import pytest

from seisgeo.catalog import Catalog
from seisgeo.preparation.blasts import find_blasts, solar_hours
from seisgeo.preparation.false_magnitudes import Flaw, find_false_magnitudes
from seisgeo.preparation.history import find_shared_events
from seisgeo.preparation.moment_magnitude import FROM_MB, FROM_MS, to_moment_magnitude
from seisgeo.preparation.shots import find_shots
from seisgeo.synthetic.sequences import Aftershocks, add_aftershocks

START = np.datetime64("1990-01-01", "us")
MINUTE = np.timedelta64(60_000_000, "us")
HOUR = 60 * MINUTE
DAY = 24 * HOUR
DAYS = 7000


def scattered(rng, events, *, lowest=2.0, degrees=3.0):
    """A Poisson catalog with b = 1 north-east of 30°E, 40°N, where solar time is two hours ahead of UTC."""
    time = START + np.sort(rng.random(events)) * DAYS * DAY
    east, north = rng.uniform(0, degrees, (2, events))
    return Catalog(time, 30 + east, 40 + north, lowest + rng.exponential(1 / np.log(10), events), np.full(events, 10))


def clustered(rng, events, lowest=2.0):
    background = scattered(rng, events, lowest=lowest)
    limits = {"min_mag": lowest, "max_mag": lowest + 4}
    background = background[background.magnitude < limits["max_mag"]]
    return add_aftershocks(background, np.ones(len(background)), START + DAYS * DAY, rng, Aftershocks(), **limits)[0]


def in_mw(catalog, name, measured=None):
    measured = np.full(len(catalog), np.nan) if measured is None else measured
    return to_moment_magnitude(catalog, {name: np.ones(len(catalog), bool)}, measured).values


def test_relations_follow_the_published_lines_and_stay_sane_beyond_them():
    assert FROM_MS(np.array([4.0, 7.5, 2.0])) == pytest.approx([4.688, 7.5, 3.006], abs=0.002)
    assert FROM_MB(np.array([4.0, 6.0, 7.8])) == pytest.approx([4.0, 6.268, 7.8], abs=0.002)
    for rule in (FROM_MS, FROM_MB):
        assert (np.diff(rule(np.arange(0, 9, 0.05))) > 0).all()


@pytest.mark.parametrize("name", ["Ms", "K", "M"])
def test_a_rounded_lattice_gives_back_the_counts_in_each_bin(name):
    true = scattered(np.random.default_rng(1), 100_000, lowest=4.0)
    classes = np.round(4 + 1.8 * true.magnitude)
    given = {
        "Ms": np.round((true.magnitude - 1.96) / 0.682, 1),
        "K": (classes - 4) / 1.8,
        "M": np.round((classes - 4) / 1.8, 1),
    }
    edges = np.arange(4.25, 5.3, 0.1)
    counts, _ = np.histogram(in_mw(replace(true, magnitude=given[name]), name), edges)
    assert counts == pytest.approx(-100_000 * np.diff(10 ** (4 - edges)), rel=0.08)


def test_a_converted_magnitude_does_not_depend_on_other_events():
    catalog = scattered(np.random.default_rng(2), 500, lowest=4.0)
    catalog = replace(catalog, magnitude=catalog.magnitude.round(1))
    assert in_mw(catalog[::-7], "Ms").tolist() == in_mw(catalog, "Ms")[::-7].tolist()


def test_a_local_type_is_converted_only_if_it_is_paired_with_mw():
    catalog = scattered(np.random.default_rng(3), 2000)
    true = 0.8 * catalog.magnitude + 1
    measured = np.where(np.arange(2000) % 10 == 0, true, np.nan)
    assert in_mw(catalog, "ML").tolist() == catalog.magnitude.tolist()
    within_fit = catalog.magnitude < 3.5
    assert in_mw(catalog, "ML", measured)[within_fit] == pytest.approx(true[within_fit], abs=0.09)  # Two roundings.


def misdated(times, error, rng):
    minutes = rng.uniform(-10, 10, times.size) * MINUTE
    return {
        "minutes": times + minutes,
        "local time": times + 8 * HOUR,
        "local time and minutes": times + rng.integers(1, 3, times.size) * HOUR + minutes / 3,
        "date": (times + 8 * HOUR).astype("datetime64[D]"),
        "month": times.astype("datetime64[M]"),
    }[error]


@pytest.mark.parametrize("error", ["minutes", "local time", "local time and minutes", "date", "month"])
def test_badly_timed_records_are_found_and_new_events_are_not(error):
    rng = np.random.default_rng(4)
    main = clustered(rng, 3000)
    large = np.flatnonzero(main.magnitude > 3.8)
    east, north, size = rng.normal(0, 1, (3, large.size))
    copies = main[large]
    copies = Catalog(
        misdated(copies.time, error, rng),
        copies.lon + 0.2 * east,
        copies.lat + 0.2 * north,
        copies.magnitude + 0.15 * size,
        copies.depth_km,
    )
    shared = find_shared_events(main, Catalog.joined([copies, scattered(rng, 50, lowest=4.5)]))
    assert np.isin(np.arange(large.size), shared.history).all()
    assert np.count_nonzero(shared.history >= large.size) <= 2
    assert np.isin(shared.main, large).mean() > 0.9


def with_event(catalog, time, magnitude):
    """The catalog with one more event in its middle, and that event's number."""
    joined = Catalog.joined([catalog, Catalog([time], [31.5], [41.5], [magnitude], [10])])
    order = np.argsort(joined.time, kind="stable")
    return joined[order], int(order.argmax())


def flaws_of(catalog, name="Mw", quick=()):
    is_quick = np.isin(np.arange(len(catalog)), quick)
    everything = np.ones(len(catalog), bool)
    return find_false_magnitudes(catalog, {name: everything}, is_quick=is_quick, is_inverted=~everything)


@pytest.mark.parametrize(
    ("name", "magnitude", "flaw"),
    [("Ms", 10, Flaw.TOO_LARGE), ("mb", 8.5, Flaw.BEYOND_TYPE), ("Mw", 8.5, Flaw.NO_AFTERSHOCKS)],
)
def test_an_impossible_or_lonely_great_event_is_false(name, magnitude, flaw):
    catalog, event = with_event(clustered(np.random.default_rng(5), 400, lowest=3.5), START + 3000 * DAY, magnitude)
    assert flaws_of(catalog, name) == {event: flaw}


def test_a_great_event_stays_in_a_catalog_that_has_no_aftershocks_at_all():
    catalog, _ = with_event(scattered(np.random.default_rng(5), 400, lowest=3.5), START + 3000 * DAY, 8.5)
    assert flaws_of(catalog) == {}


def test_a_doublet_with_aftershocks_stays_unless_the_second_is_a_quick_magnitude():
    catalog = clustered(np.random.default_rng(5), 400, lowest=3.5)
    time = START + 3000 * DAY
    for hours in range(1, 20):
        catalog, _ = with_event(catalog, time + hours * HOUR, 6.0)
    catalog, _ = with_event(catalog, time, 8.1)
    catalog, second = with_event(catalog, time + 15 * MINUTE, 8.3)
    assert flaws_of(catalog) == {}
    assert flaws_of(catalog, quick=[second]) == {second: Flaw.IN_CODA}


@pytest.mark.parametrize("hours", [(10, 15), (1.2, 1.8)], ids=["by day", "at night"])
def test_a_mine_is_removed_and_the_earthquakes_round_it_are_left(hours):
    rng = np.random.default_rng(6)
    earthquakes = scattered(rng, 3000, degrees=0.6)
    mine = scattered(rng, 600, degrees=0.02)
    time = mine.time.astype("datetime64[D]") + (rng.uniform(*hours, 600) - 2) * HOUR
    mine = replace(mine, time=time, magnitude=np.append(rng.uniform(2, 3, 599), 5.2))
    excess = find_blasts(Catalog.joined([earthquakes, mine])).excess
    assert excess.sum() == pytest.approx(600, rel=0.1)
    assert excess[3000:].mean() > 0.95
    assert not excess[-1]


def test_sequences_and_better_detection_at_night_raise_few_alarms():
    alarms = 0
    for seed in range(20):
        catalog = clustered(np.random.default_rng(seed), 1500)
        is_day = np.abs(solar_hours(catalog) % 24 - 12.5) < 6.5
        alarms += find_blasts(catalog[~is_day | (catalog.magnitude > 2.2)]).excess.any()
    assert alarms <= 2


def test_shots_on_the_full_minute_are_found_but_not_times_without_seconds():
    rng = np.random.default_rng(7)
    earthquakes = scattered(rng, 500, lowest=4.0)
    site = scattered(rng, 20, lowest=4.5, degrees=0.01)
    site = replace(site, lon=site.lon + 10, time=site.time.astype("datetime64[m]"))
    shots = replace(site, time=site.time - rng.uniform(1, 3, 20) * MINUTE / 60)
    assert np.flatnonzero(find_shots(Catalog.joined([earthquakes, shots]))).tolist() == list(range(500, 520))
    assert not find_shots(Catalog.joined([earthquakes, site])).any()
