"""Main shocks, and the cells that ``usle`` marks: those without events, and those that one sequence rules."""

from dataclasses import replace

import numpy as np
import pytest
from support import write_csv

from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.log import Log
from seisgeo.options.declared import HazardOptions, UsleOptions, UsleSitesOptions
from seisgeo.reading.memory import FolderInMemory
from seisgeo.running.computing import compute_run
from seisgeo.synthetic import known_catalog

LAW = {"min_mag": 4.0, "window": 2.0, "rotations": 8}
MAP = {**LAW, "cell": 0.5, "extent": (-3, -1, 4, 1)}
BACKGROUND_EVENTS = 3000


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    """A plane 6° wide round 0°, 0°, and 600 aftershocks of an M 7.5 at 1.25°E that end the catalog."""
    rng = np.random.default_rng(0)
    plane = known_catalog("plane", BACKGROUND_EVENTS, rng, side=5.9)
    sequence = known_catalog("plane", 601, rng, side=0.2, centre=(1.25, 0.25))
    time = plane.time.max() + np.arange(1, 602) ** 2 * np.timedelta64(20, "s")
    sequence = replace(sequence, time=time, magnitude=np.r_[7.5, np.minimum(sequence.magnitude[1:], 6.5)])
    return (str(write_csv(tmp_path_factory.mktemp("marks") / "catalog.csv", Catalog.joined([plane, sequence]))),)


def usle(catalog, **options):
    return compute_run(UsleOptions(catalog=catalog, **MAP, **options), Log())


def map_of(run, name):
    return next(shown for shown in run.maps if shown.output.name == name)


def is_hatched(shown, lon, lat):
    return shown.grid.locate(np.array([lon]), np.array([lat])).item() in shown.doubtful_cells


def test_windows_that_hold_the_sequence_are_hatched_and_counted(catalog):
    run = usle(catalog)
    assert is_hatched(map_of(run, "B"), 1.25, 0.25)
    assert not is_hatched(map_of(run, "B"), -1.75, 0.25)
    assert run.figures["nodes_ruled_by_sequence"] == (map_of(run, "sequence_share").values > 1 / 3).sum() > 0


def test_main_shocks_give_back_the_plane_over_the_same_period_and_the_maps_say_so(catalog):
    run = usle(catalog, main_shocks=True)
    c = map_of(run, "C")
    assert c.values.flat[c.grid.locate(np.array([1.25]), np.array([0.25]))] == pytest.approx(2, abs=0.1)
    assert run.figures["events"] == pytest.approx(BACKGROUND_EVENTS, rel=0.05)
    assert run.figures["nodes_ruled_by_sequence"] == 0
    assert run.figures["end"] == usle(catalog).figures["end"]
    assert "Main shocks only." in c.note
    assert c.tags["events_counted"] == "main shocks"


def test_main_shocks_before_any_event_are_refused_with_the_catalogs_dates(catalog):
    with pytest.raises(InputError, match="the catalog runs from"):
        usle(catalog, main_shocks=True, end="1900-01-01")


@pytest.mark.parametrize(("main_shocks", "ruled"), [(False, 1), (True, 0)])
def test_a_site_is_ruled_by_its_sequence_unless_main_shocks_are_asked_for(catalog, main_shocks, ruled):
    options = UsleSitesOptions(catalog=catalog, site=(1.25, 0.25), main_shocks=main_shocks, **LAW)
    assert compute_run(options, Log()).figures["sites_ruled_by_sequence"] == ruled


def test_cells_without_events_are_marked_and_are_no_sources_of_hazard(catalog):
    active_only = usle(catalog)
    everywhere = usle(catalog, all_cells=True)
    active = map_of(everywhere, "active").values
    np.testing.assert_array_equal(active == 1, np.isfinite(map_of(active_only, "events").values))
    c = map_of(everywhere, "C")
    empty = np.flatnonzero((active == 0) & np.isfinite(c.values))
    assert everywhere.figures["nodes_without_events"] == empty.size > 0
    assert np.isin(empty, c.doubtful_cells).all()

    def pga_from(run):
        folder = FolderInMemory("usle", {file: run.as_input(file, file) for file in ("A.tif", "B.tif", "C.tif")})
        return map_of(compute_run(HazardOptions(catalog=catalog, usle=folder), Log()), "pga").values

    np.testing.assert_array_equal(pga_from(everywhere), pga_from(active_only))
