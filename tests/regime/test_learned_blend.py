"""The blend of all evidence, on simulated layers whose true pattern is known."""

import numpy as np
import pytest
import shapely

from seisgeo.catalog import YEAR, Catalog
from seisgeo.errors import InputError
from seisgeo.geometry import Extent, Grid
from seisgeo.geometry.plane import Traces
from seisgeo.geometry.tree import positions
from seisgeo.regime import Evidence, adaptive_rates, learned_blend
from seisgeo.regime.adaptive import FINE, QUICK, Kernels, spread_kernels
from seisgeo.regime.balance import balanced
from seisgeo.regime.evidence import FAULTS, MAIN_SHOCKS, RECORDED_LOCALLY, RECORDED_REGIONALLY
from seisgeo.regime.learned import shrunk_weights

GRID = Grid.over(Extent.between(175, -3, -175, 3), 0.2)  # Across the antimeridian.
CELLS = np.arange(GRID.size)
LON = GRID.centres(CELLS)[0] % 360
LAT = GRID.centres(CELLS)[1]
LINES_LAT = (-1.5, 0.1, 1.3)
LINES = Traces.of([shapely.LineString([(176, lat), (180, lat), (-176, lat)]) for lat in LINES_LAT])


def events_at(lon, lat, rng, *, magnitude=5.0, years=(0, 50), depth_km=10.0):
    count = len(lon)
    time = np.datetime64("1970") + rng.uniform(*years, count) * YEAR
    return Catalog(time, lon, lat, magnitude + rng.exponential(0.4, count), np.full(count, depth_km))


def on_lines(count, rng, **traits):
    return events_at(
        rng.uniform(176, 184, count), rng.choice(LINES_LAT, count) + rng.normal(0, 0.04, count), rng, **traits
    )


def in_box(count, west, east, rng, **traits):
    return events_at(rng.uniform(west, east, count), rng.uniform(-2, 2, count), rng, **traits)


def evidence_of(main_shocks, smaller=None, faults=None):
    recorded = main_shocks if smaller is None else Catalog.joined([main_shocks, smaller])
    return Evidence(main_shocks, recorded, np.ones(len(recorded), int), np.ones(len(recorded), bool), faults)


def lead_over_adaptive(evidence, later):
    blended = learned_blend(evidence, GRID, CELLS).due
    adaptive = adaptive_rates(evidence.main_shocks, GRID, CELLS, neighbours=2)
    ratio = (blended / blended.sum()) / (adaptive / adaptive.sum())
    return np.log(ratio[GRID.locate(later.lon, later.lat)]).mean()


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def test_small_events_and_faults_each_sharpen_the_forecast_and_without_them_it_is_level(rng):
    main_shocks = on_lines(100, rng)
    later = on_lines(2000, rng)
    alone = lead_over_adaptive(evidence_of(main_shocks), later)

    assert alone == pytest.approx(0, abs=0.05)
    assert lead_over_adaptive(evidence_of(main_shocks, on_lines(3000, rng, magnitude=3)), later) > 0.3
    assert lead_over_adaptive(evidence_of(main_shocks, faults=LINES), later) > alone + 0.05


def test_faults_lose_their_weight_if_the_events_avoid_them(rng):
    main_shocks = on_lines(1000, rng)
    shifted = Traces(LINES.lon, LINES.lat + 0.7, LINES.feature)
    assert learned_blend(evidence_of(main_shocks, faults=LINES), GRID, CELLS).weights[FAULTS] > 0.1
    assert learned_blend(evidence_of(main_shocks, faults=shifted), GRID, CELLS).weights[FAULTS] < 0.03


def test_faults_are_left_out_for_a_deep_layer_and_when_far_away(rng):
    far = Traces(LINES.lon - 90, LINES.lat, LINES.feature)
    for evidence in (
        evidence_of(on_lines(30, rng, depth_km=120), faults=LINES),
        evidence_of(on_lines(30, rng), faults=far),
    ):
        assert FAULTS not in learned_blend(evidence, GRID, CELLS).weights


def test_a_dense_network_does_not_draw_the_rate_to_its_half(rng):
    main_shocks = in_box(600, 176, 184, rng)
    due = learned_blend(evidence_of(main_shocks, in_box(10_000, 176, 180, rng, magnitude=3)), GRID, CELLS).due
    # The west has 97% of the events. It takes from the east only the main shocks within about a reach of the border.
    gained = due[LON < 180].sum() - (main_shocks.lon < 180).sum()
    assert abs(gained) < ((main_shocks.lon > 180) & (main_shocks.lon < 180.6)).sum()


def test_old_large_earthquakes_keep_their_place_though_it_is_quiet_now(rng):
    old = events_at(rng.normal(183, 0.2, 8), rng.normal(0, 0.2, 8), rng, magnitude=7, years=(-400, -100))
    main_shocks = Catalog.joined([old, in_box(400, 176, 180, rng)])
    due = learned_blend(evidence_of(main_shocks, in_box(5000, 176, 180, rng, magnitude=3)), GRID, CELLS).due
    assert due[np.hypot(LON - 183, LAT) < 1].sum() > 0.8 * len(old)


def test_foreshocks_and_aftershocks_of_held_out_events_do_not_reach_the_weights(rng):
    main_shocks = in_box(200, 176, 184, rng)
    latest = main_shocks[np.argsort(main_shocks.time)[140:]]
    companions = [
        Catalog(latest.time + days, latest.lon, latest.lat, latest.magnitude - 1, latest.depth_km)
        for days in np.array([-200, 1], "timedelta64[D]")
    ]
    with_companions = learned_blend(evidence_of(main_shocks, Catalog.joined(companions)), GRID, CELLS)
    assert with_companions.gains == learned_blend(evidence_of(main_shocks), GRID, CELLS).gains


def test_a_large_cluster_counts_for_less_than_as_many_lone_events(rng):
    main_shocks = on_lines(15, rng)
    swarm = events_at(rng.normal(180.1, 0.02, 400), rng.normal(0.7, 0.02, 400), rng, magnitude=3)
    recorded = Catalog.joined([main_shocks, swarm, on_lines(2000, rng, magnitude=3)])
    in_swarm = np.repeat([False, True, False], [15, 400, 2000])
    as_lone = Evidence(main_shocks, recorded, np.ones(len(recorded), int), np.ones(len(recorded), bool), None)
    as_cluster = Evidence(main_shocks, recorded, np.where(in_swarm, 400, 1), ~in_swarm, None)
    cell = GRID.locate(np.array([180.1]), np.array([0.7]))
    assert learned_blend(as_cluster, GRID, CELLS).due[cell] < learned_blend(as_lone, GRID, CELLS).due[cell] / 4


def test_epicentres_rounded_to_half_a_degree_make_no_spikes(rng):
    exact = in_box(5000, 176, 184, rng)
    rounded = events_at(np.round(exact.lon * 2) / 2, np.round(exact.lat * 2) / 2, rng)
    due = learned_blend(evidence_of(rounded), GRID, CELLS).due[(abs(LON - 180) < 2) & (abs(LAT) < 1)]
    assert due.max() < 1.5 * due.min()


@pytest.mark.parametrize("count", [1, 2, 3, 12, 40])
def test_any_number_of_main_shocks_gives_a_positive_map_with_their_total(count, rng):
    blend = learned_blend(evidence_of(on_lines(count, rng), faults=LINES), GRID, CELLS)
    assert blend.due.min() > 0
    assert blend.due.max() < 0.1 * count
    assert blend.due.sum() == pytest.approx(count)
    assert sum(blend.weights.values()) == pytest.approx(1)
    assert np.isnan(blend.gains[MAIN_SHOCKS]) == (count < 40)


def test_main_shocks_beyond_the_map_give_it_only_what_they_spread_into_it(rng):
    due = learned_blend(evidence_of(in_box(100, 186, 188, rng)), GRID, CELLS).due
    assert due.min() > 0
    assert due.sum() < 10


def test_a_margin_that_is_not_covered_changes_nothing_inside_nor_do_threads(rng):
    evidence = evidence_of(in_box(200, 176, 184, rng), in_box(1000, 176, 184, rng, magnitude=3), LINES)
    covered = (abs(LON - 180) < 4) & (abs(LAT) < 2)
    with_margin = learned_blend(evidence, GRID, CELLS, covered=covered, threads=1).due
    without = learned_blend(evidence, GRID, CELLS[covered], threads=3).due

    np.testing.assert_allclose(with_margin[covered], without, rtol=1e-12)
    assert without.sum() == pytest.approx(200)
    assert with_margin.min() > 0


def test_small_cells_add_up_to_the_large_ones(rng):
    evidence = evidence_of(on_lines(300, rng), on_lines(2000, rng, magnitude=3))
    coarse = Grid.over(GRID.extent, 1.0)
    summed = np.bincount(coarse.locate(LON, LAT), learned_blend(evidence, GRID, CELLS).due)
    blend = learned_blend(evidence, coarse, np.arange(coarse.size))
    assert np.abs(blend.due - summed).sum() < 0.05 * summed.sum()
    assert blend.weights[RECORDED_LOCALLY] + blend.weights[RECORDED_REGIONALLY] > 0.5


def random_kernels(count, rng):
    events = in_box(count, 176, 184, rng)
    return Kernels(positions(events.lon, events.lat), rng.uniform(2, 30, count), rng.uniform(0.1, 5, count))


def test_weighted_kernels_equal_the_sum_of_each_alone(rng):
    kernels = random_kernels(150, rng)
    alone = [Kernels(point[None], np.array([width]), np.ones(1)) for point, width, _ in zip(*kernels, strict=True)]
    expected = kernels.weights @ [spread_kernels(one, GRID, CELLS, FINE, threads=1) for one in alone]
    np.testing.assert_allclose(spread_kernels(kernels, GRID, CELLS, QUICK), expected, rtol=0.04)


@pytest.mark.parametrize("own_weight", [0, 10])
def test_balancing_equals_each_main_shock_sharing_its_weight(own_weight, rng):
    pattern = random_kernels(300, rng)
    main_shocks = random_kernels(40, rng)
    km = np.linalg.norm(main_shocks.points[:, None] - pattern.points, axis=2)
    claims = np.hstack([pattern.weights * (1 + (km / 60) ** 2) ** -2.5, own_weight * np.eye(40)])
    expected = main_shocks.weights @ (claims / claims.sum(axis=1, keepdims=True))

    weights = balanced(pattern, main_shocks, 60, own_weight=own_weight).weights

    assert weights.sum() == pytest.approx(main_shocks.weights.sum())
    assert np.abs(weights - expected[: weights.size]).sum() < 0.03 * weights.sum()


def test_the_prior_counts_as_so_many_more_events():
    three_and_one = np.array([[0.2, 0.2, 0.2, 0], [0, 0, 0, 0.2]])
    assert shrunk_weights(three_and_one, np.array([0.5, 0.5]), 6) == pytest.approx([0.6, 0.4])


def test_bad_evidence_is_refused(rng):
    events = on_lines(5, rng)
    with pytest.raises(InputError, match="at least one main shock"):
        evidence_of(events[:0], events)
    with pytest.raises(InputError, match="one value for each"):
        Evidence(events, events, np.ones(4, int), np.ones(5, bool), None)
    with pytest.raises(InputError, match="covers no cell"):
        learned_blend(evidence_of(events), GRID, CELLS, covered=np.zeros(CELLS.size, bool))
