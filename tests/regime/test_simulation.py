"""Synthetic magnitudes and aftershocks, from the formulas up to ``seisgeo simulate``."""

import numpy as np
import pytest
from support import layer_fields, refusal, run, write_raster

from seisgeo.geometry.sphere import distance_km
from seisgeo.synthetic import known_catalog
from seisgeo.synthetic.known_sets import moved_to_start
from seisgeo.synthetic.magnitudes import assumed_true_mc, draw_magnitudes, lowest_true_magnitude, rounded
from seisgeo.synthetic.sequences import Aftershocks, add_aftershocks, choose_productivity


@pytest.mark.parametrize(("min_mag", "delta_m", "lowest"), [(4.3, 0.1, 4.25), (4.32, 0.1, 4.35), (4.32, 0, 4.32)])
def test_drawing_starts_half_a_step_below_the_first_rounded_magnitude(min_mag, delta_m, lowest):
    assert lowest_true_magnitude(min_mag, delta_m) == pytest.approx(lowest)


def test_a_map_that_states_no_rounding_starts_half_a_step_below_its_mc():
    assert assumed_true_mc(4.0, delta_m=0.1) == pytest.approx(3.95)


def test_rounded_magnitudes_equal_the_decimals_that_a_user_types():
    assert rounded(np.array([4.26, 4.34, 5.84]), delta_m=0.1).tolist() == [4.3, 4.3, 5.8]
    assert rounded(np.array([4.26]), delta_m=0).tolist() == [4.26]


def test_drawn_magnitudes_follow_the_truncated_law():
    magnitudes = draw_magnitudes(np.random.default_rng(0), b=np.ones(100_000), low=4, high=6)
    assert 4 <= magnitudes.min() < magnitudes.max() <= 6
    assert (magnitudes >= 5).mean() == pytest.approx((0.1 - 0.01) / (1 - 0.01), abs=0.003)


def test_a_known_catalog_can_start_in_another_year():
    catalog = known_catalog("line", 1000, np.random.default_rng(0), years=0.9)
    moved = moved_to_start(catalog, np.datetime64("1850-01-01", "us"))
    assert (moved.time.astype("datetime64[Y]") == np.datetime64("1850")).all()


def test_productivity_is_4_unless_that_gives_an_event_over_0_9_aftershocks():
    assert choose_productivity(np.array([1.0]), span=4) == 4
    aftershocks_at_productivity_1 = 10 ** (-2 * 0.5) * 0.5 * np.log(10) * 4
    lowered = choose_productivity(np.array([1.0, 0.5]), span=4)
    assert lowered == pytest.approx(0.9 / aftershocks_at_productivity_1, abs=0.01)


def test_half_the_aftershocks_lie_within_0_77_of_their_parents_length():
    rng = np.random.default_rng(0)
    background = known_catalog("plane", 40_000, rng)
    b = np.ones(len(background))
    catalog, parent = add_aftershocks(background, b, background.time[-1], rng, Aftershocks(), min_mag=4, max_mag=8)
    children = catalog[parent >= 0]
    parents = catalog[parent[parent >= 0]]
    km = distance_km(children.lon, children.lat, parents.lon, parents.lat)
    length_km = 10 ** (parents.magnitude / 2 - 2)
    # The share beyond r is (1 + r²/L²)^−1.5.
    assert np.median(km / length_km) == pytest.approx(np.sqrt(2 ** (1 / 1.5) - 1), rel=0.05)


@pytest.fixture(scope="module")
def sequences(tmp_path_factory):
    """20,000 years of M 4 to 6.2, with a productivity of 10, Omori's p = 1.5 and c = 0.01 days."""
    folder = tmp_path_factory.mktemp("sequences")
    background = ("--events=40000", "--years=20000", "--min-mag=4", "--max-mag=6.2", "--delta-m=0")
    run("simulate", *background, "--aftershocks", "--productivity=10", "--omori-p=1.5", out=folder)
    return folder / "catalog.gpkg"


def parent_indices(fields):
    return np.array([-1 if number is None else number - 1 for number in fields["true_parent"]])


def test_the_median_delay_of_aftershocks_is_that_of_omoris_law(sequences):
    fields = layer_fields(sequences)
    parent = parent_indices(fields)
    time = np.array([text.removesuffix("Z") for text in fields["time"]], "datetime64[ms]")
    days = (time - time[parent])[parent >= 0] / np.timedelta64(1, "D")
    # The share later than t is (1 + t/c)^−0.5, which is a half at t = 3c.
    assert np.median(days) == pytest.approx(3 * 0.01, rel=0.1)


def test_as_many_events_have_no_aftershock_as_an_exponential_productivity_gives(sequences):
    fields = layer_fields(sequences)
    parent = parent_indices(fields)
    magnitude = np.array(fields["magnitude"])
    is_childless = np.bincount(parent[parent >= 0], minlength=parent.size) == 0
    is_large = magnitude > 5.3
    mean_aftershocks = 10 * 10 ** (magnitude[is_large] - 2 - 4)
    # A Poisson count whose mean is exponential and averages m is 0 with the chance 1/(1 + m).
    assert is_childless[is_large].mean() == pytest.approx((1 / (1 + mean_aftershocks)).mean(), abs=0.03)


def test_a_catalog_of_20000_years_is_read_back_whole(sequences, tmp_path):
    assert run("catalog", sequences, out=tmp_path)["results"]["events"] == len(layer_fields(sequences)["time"])


def test_a_rate_that_does_not_state_its_mc_is_refused(two_zones, tmp_path, capsys):
    assert "--mc" in refusal(capsys, "simulate", "--rate", two_zones / "b.tif", out=tmp_path)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ((), "needs b"),
        (("--set=line",), "either --rate or --set"),
        (("--b-value=1", "--max-mag=4"), "must be above the lowest magnitude"),
        (("--b-value=1", "--years=200000", "--min-mag=2"), "the limit is 10,000,000"),
        (("--b-value=0.5", "--aftershocks", "--productivity=4"), "sequences would hardly end"),
    ],
)
def test_options_that_do_not_suit_the_rate_are_refused(two_zones, tmp_path, capsys, options, words):
    assert words in refusal(capsys, "simulate", "--rate", two_zones / "rate.tif", *options, out=tmp_path)


@pytest.mark.parametrize(
    ("b", "words"), [(-np.ones((6, 12)), "has b = -1"), (np.ones((2, 2)), "no value for")], ids=["negative", "small"]
)
def test_a_b_map_must_give_every_cell_a_possible_b(two_zones, tmp_path, capsys, b, words):
    b_map = write_raster(tmp_path / "b.tif", b, west=174, north=3, cell=1)
    assert words in refusal(capsys, "simulate", "--rate", two_zones / "rate.tif", "--b-map", b_map, out=tmp_path / "o")
