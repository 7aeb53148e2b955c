"""The area, the grid, the period and the magnitudes that all steps of a zoning share."""

import math
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from seisgeo.catalog import Catalog, Period
from seisgeo.errors import InputError
from seisgeo.geometry import KM_PER_DEGREE, Extent, Grid, Region
from seisgeo.geometry.grid import round_size
from seisgeo.geometry.plane import Traces
from seisgeo.reading.files import name_of
from seisgeo.reading.layers import read_shapes
from seisgeo.reading.regions import Zones
from seisgeo.recurrence import choose_min_mag, completeness_table, find_shortfall
from seisgeo.recurrence.periods import latest_mc
from seisgeo.scaling import choose_window
from seisgeo.tools.inputs import (
    Area,
    day,
    load_area,
    load_catalog,
    register_input,
    require_spread,
    selection,
    without_placeholders,
)
from seisgeo.tools.job import Job
from seisgeo.tools.maps import all_nodes
from seisgeo.tools.shaking import settle_depth, soil_at
from seisgeo.tools.zones import load_zones
from seisgeo.writing.vector_styles import write_plain_style
from seisgeo.writing.vectors import write_layer

REACH_KM = 200.0  # Sources so far beyond the map still count.
_CELLS_ACROSS = 90
_AMPLE_EVENTS = 10_000
_MIN_EVENTS = 30
_LOCAL_WINDOW = 4.0
_SHORT_YEARS = 20
_USUAL_DEPTH_KM = 100.0


def settle(job: Job) -> tuple[Area, Zones | None]:
    """Read every input, so that a bad one stops the run before any step; then fill in what the user left open."""
    if not job["catalog"]:
        raise InputError("CATALOG is missing. Give it, or a --config that names it.")
    with job.step("read", "Reading the catalog", until=0.05):
        area, zones = load_area(job), load_zones(job)
        if job["faults"]:
            layer = read_shapes(
                Path(job["faults"]), job["faults_layer"], option="--faults-layer", shape="Line", fields=False
            )
            register_input(job, "faults")
            job.lines.append(Traces.of(layer.shapes, layer.crs))
        job.readings["shared"] = True
        whole = without_placeholders(job, load_catalog(job).catalog)

    with job.step("compute", "Finding the complete period", until=0.08):
        if not area.box:
            job.values["extent"] = _usual_extent(whole[selection(job, whole, area)])
            job.note(f"Chose the extent {Extent.between(*job['extent'])}, which holds nearly all events.")
            area = load_area(job)
        assert area.box is not None
        side = max(area.box.east - area.box.west, area.box.north - area.box.south)
        if job["cell"] is None:
            job.choose("cell", min(max(round_size(side / _CELLS_ACROSS), 0.05), 1), "it suits the size of the map")
        nodes = all_nodes(area, job["cell"])
        soil_at(job, nodes.lon, nodes.lat)
        wide = Area(None, area.box.widened(REACH_KM))
        selection(job, whole, wide)
        around = whole[wide.contains(whole.lon, whole.lat)]
        if job["max_depth"] is None and (around.depth_km > _USUAL_DEPTH_KM).any():
            job.choose("max_depth", _USUAL_DEPTH_KM, "deeper events would pass for shallow sources")
        around = around.select(max_depth_km=job["max_depth"])
        events = _complete(job, around, Period.of(whole))
        if (years := Period.between(job["start"], job["end"]).years) < _SHORT_YEARS:
            job.warn(
                f"The period has only {years:.1f} years, so the hazard maps may mostly show a few recent sequences."
            )
        if job["window"] is None:
            job.choose(
                "window",
                min(choose_window(events), max(_LOCAL_WINDOW, 16 * job["cell"])),
                "a larger one would lend distant activity to quiet places",
            )
        if job["max_mag"] is None:
            largest = float(around.magnitude.max())
            job.choose(
                "max_mag",
                round(max(min(largest + 0.5, 9.5), largest, 5.0), 2),
                "the largest magnitude of any year plus 0.5, up to 9.5",
            )
        settle_depth(job, events)
        job.values["title"] = job["title"] or Path(name_of(job["region"] or job["catalog"][0]).removesuffix(".gz")).stem
        job.results.update(
            events=len(events), start=job["start"][:10], end=job["end"][:10], mc=job["min_mag"], cell=job["cell"]
        )
        if job["faults"]:
            _write_faults(job, layer, job.lines[0], area.box.widened(side * KM_PER_DEGREE / 2))
        _write_outlines(job, "region", [area.region] if area.region else [], [""])
        _write_outlines(job, "zones", zones.regions if zones else [], zones.names if zones else [])
    return area, zones


def _usual_extent(catalog: Catalog) -> list[float]:
    """Without the farthest event in a thousand on each side, which is often mislocated."""
    require_spread(catalog)
    box = Extent.around(catalog.lon, catalog.lat)
    (west, east), (south, north) = (
        np.quantile(own, (0.001, 0.999)) for own in ((catalog.lon - box.west + 1e-6) % 360 + box.west, catalog.lat)
    )
    step = min(max(round_size(max(east - west, north - south, 0.1) / 30), 0.1), 1)
    own = Grid.over(Extent.between(west, south, east, north), step).extent
    return [own.west, own.south, own.east - 360 * (own.east > 180), own.north]


def _complete(job: Job, around: Catalog, span: Period) -> Catalog:
    """Of the completeness table's levels, the one with the most years times the root of its events (ours)."""
    events = around.select(start=job["start"], end=job["end"], min_mag=job["min_mag"])
    if len(events) < _MIN_EVENTS:
        raise InputError(
            f"{len(events)} selected events lie within {REACH_KM:g} km of the map; a zoning needs {_MIN_EVENTS}. "
            "Widen the selection."
        )
    require_spread(events)
    start, end = (
        np.datetime64(job[name] or own, "us")
        for name, own in (
            ("start", span.start.astype("datetime64[D]")),
            ("end", span.end.astype("datetime64[D]") + np.timedelta64(1, "D")),
        )
    )
    lowest = job["min_mag"]
    if job["start"] is None:
        table = completeness_table(events, Period(start, end), latest_mc(events) if lowest is None else lowest)

        def worth(level: tuple[float, np.datetime64]) -> float:
            return Period(level[1], end).years * math.sqrt(
                min(len(events.select(start=level[1], min_mag=level[0])), _AMPLE_EVENTS)
            )

        lowest, start = max(table, key=worth) if job["min_mag"] is None else table[0]
    if job["min_mag"] is None:
        chosen = choose_min_mag(events.select(start=start), Period(start, end))
        job.choose(
            "min_mag", chosen if lowest is None else max(chosen, lowest), "the catalog looks complete from there"
        )
    if shortfall := find_shortfall(events.select(start=start, min_mag=job["min_mag"]).time, Period(start, end)):
        start, end = (start if job["start"] else shortfall.steady.start), (end if job["end"] else shortfall.steady.end)
    if not (job["start"] and job["end"]):
        job.note(f"Chose the period {day(start)} to {day(end)}: M {job['min_mag']:g} is recorded steadily through it.")
    job.values.update(start=job["start"] or f"{day(start)}T00:00:00", end=job["end"] or f"{day(end)}T00:00:00")
    return events.select(start=job["start"], end=job["end"], min_mag=job["min_mag"])


def _write_outlines(job: Job, name: str, regions: list[Region], names: list[str]) -> None:
    """For the report, which draws them and makes a page of each zone."""
    if regions:
        shapes = [shapely.multipolygons(shapely.get_parts(own.shape)) for own in regions]
        write_layer(
            job.folder / f"{name}.gpkg",
            {"zone": names},
            shapely.to_wkb(shapes),
            "MultiPolygon",
            regions[0].crs.to_wkt(),
        )
        write_plain_style(job.folder / f"{name}.qml", "outline", "#222222")
        job.lines.append(Traces.of(shapes, regions[0].crs))


def _write_faults(job: Job, layer: Any, traces: Traces, box: Extent) -> None:
    """For the report, whose sheets show more than the region."""
    near = np.unique(traces.feature[box.contains(traces.lon[0], traces.lat[0])])
    if near.size:
        shapes = layer.shapes[near]
        parts, owner = shapely.get_parts(shapes, return_index=True)
        areas = shapely.get_dimensions(parts) == 2
        lines, again = shapely.get_parts(np.where(areas, shapely.boundary(parts), parts), return_index=True)
        drawn = shapely.get_type_id(lines) == shapely.GeometryType.LINESTRING
        wkb, crs = shapely.to_wkb(lines[drawn]), layer.crs.to_wkt()
        write_layer(job.folder / "faults.gpkg", {"feature": near[owner[again[drawn]]] + 1}, wkb, "LineString", crs)
        write_plain_style(job.folder / "faults.qml", "line", "#1a1a1a")
