"""``seisgeo fault-dimension``: the box dimension of fault traces."""

import math
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.fractal import Slope, box_dimension, map_box_dimension
from seisgeo.fractal.faults import feature_dimensions
from seisgeo.geometry import KM_PER_DEGREE, Extent, Grid
from seisgeo.geometry.grid import round_size
from seisgeo.geometry.plane import Traces, flatten
from seisgeo.plots.fractal import write_comparison_plots, write_fault_statistics, write_slope_plots
from seisgeo.products.scale import Scale
from seisgeo.reading.layers import Layer, read_shapes
from seisgeo.reading.regions import feature_names
from seisgeo.tools.inputs import Area, load_area, register_input
from seisgeo.tools.job import Job
from seisgeo.tools.maps import Nodes, nodes_among, write_map
from seisgeo.tools.rates import load_raster
from seisgeo.tools.zones import Row, as_columns, beside, for_each_zone, load_zones, write_zones
from seisgeo.writing.tables import write_table
from seisgeo.writing.vector_styles import write_graduated_style
from seisgeo.writing.vectors import write_layer

_MAX_GROUPS = 500
_MAX_SPLIT_PIECES = 3_000_000


def run(job: Job) -> None:
    """Read, count and write."""
    with job.step("read", "Reading the faults", until=0.1):
        area, zones = load_area(job), load_zones(job)
        layer = read_shapes(Path(job["lines"]), job["layer"], option="--layer", shape="Line", fields=True)
        register_input(job, "lines")
        others = {name: load_raster(job, name) for name in ("c_map", "b_map") if job[name]}
        everything = _traces(job, layer)

    with job.step("compute", "Counting boxes", until=0.4):
        traces = _inside(everything, area.contains) if area.box else everything
        if not len(traces):
            raise InputError(f"No line lies within --region and --extent; the lines span {_extent(everything)}.")
        sizes = {"min_size": job["min_size"], "max_size": job["max_size"], "threads": job["threads"]}
        fits = {"All lines": box_dimension(traces, **sizes)}
        job.results.update(_figures(fits["All lines"], traces))
        if not fits["All lines"].straight:
            job.warn(
                "The box counts are not straight over the fitted range, so the lines have no one dimension. See "
                "dimension.png."
            )

        def fitted(name: str, own: Traces) -> Row:
            fits[f"{name}{' ' * len(fits)}"] = fit = box_dimension(own, **sizes)
            return _figures(fit, own)

        groups = _by_group(job, layer, traces, fitted) if job["group_field"] else []
        if zones:
            rows = for_each_zone(
                job, zones, lambda k: fitted(zones.names[k], _inside(traces, zones.regions[k].contains))
            )

    with job.step("compute", "Measuring each feature", until=0.6):
        chosen = np.unique(traces.feature)
        each = feature_dimensions(everything[np.isin(everything.feature, chosen)], layer.shapes.size, job.progress)
        lengths = np.bincount(everything.feature, everything.km)[chosen].astype(float)

    with job.step("compute", "Mapping the dimension", until=0.85):
        window = job["window"] or job.choose(
            "window", _window(traces), "about a third of the lines' span, up to 400 km"
        )
        nodes = _nodes(job, area, traces, window)
        d0, error = map_box_dimension(
            everything, nodes.lon, nodes.lat, window_km=window, threads=job["threads"], progress=job.progress
        )
        job.results.update(
            nodes_estimated=int(np.isfinite(d0).sum()), d0_median=np.nanmedian(d0) if np.isfinite(d0).any() else None
        )
        if not np.isfinite(d0).any():
            job.warn(f"D0.tif is empty: no window of {window:g} km holds enough lines. Give another --window.")

    with job.step("write", "Writing the results", until=1):
        note = f"Boxes of {window / 64:.3g} to {window / 8:.3g} km in a window of {window:g} km."
        write_map(job, "D0", nodes, d0, Scale.fitting(d0, "viridis_r"), note, doubtful=error > 0.1)
        write_map(job, "D0_error", nodes, error, Scale.fitting(error, "cividis_r"), note)
        _write_features(job, layer, everything, chosen, lengths, each[chosen])
        shown = [(name.rstrip(), "Size of a box, km", "Boxes crossed, less one", fit) for name, fit in fits.items()]
        write_slope_plots(job.folder / "dimension.png", shown[:12], sign=-1)
        whole = fits["All lines"]
        write_table(
            job.folder / "counts.csv",
            ("size_km", "boxes", "fitted"),
            zip(whole.sizes, 10**-whole.lg_measure + 1, whole.used, strict=True),
        )
        rose = np.bincount((traces.strikes // 10).astype(int) % 18, traces.km, 18).astype(float)
        write_table(
            job.folder / "strikes.csv",
            ("from_degrees", "to_degrees", "km"),
            [(10 * k, 10 * k + 10, km) for k, km in enumerate(rose)],
        )
        write_fault_statistics(job.folder / "statistics.png", rose, lengths)
        if groups:
            columns = as_columns(groups)
            write_table(job.folder / "groups.csv", list(columns), zip(*columns.values(), strict=True))
        if zones:
            write_zones(job, zones, rows, "dimension")
        if others:
            _compare(
                job,
                nodes,
                d0,
                {
                    ("C" if name == "c_map" else "2b"): own.at(nodes.lon, nodes.lat) * (1 + (name == "b_map"))
                    for name, own in others.items()
                },
            )


def _traces(job: Job, layer: Layer) -> Traces:
    traces = Traces.of(layer.shapes, layer.crs)
    if not len(traces):
        raise InputError(f"{Path(job['lines']).name} holds no line of any length. Choose a layer of lines or polygons.")
    if (empty := np.setdiff1d(np.arange(layer.shapes.size), traces.feature)).size:
        job.warn(
            f"Features that are empty, points or of no length, and were left out: {empty.size:,}. The first is "
            f"feature {empty[0] + 1}."
        )
    return traces


def _extent(traces: Traces) -> Extent:
    return Extent.around(traces.lon.ravel(), traces.lat.ravel())


def _inside(traces: Traces, contains: Any) -> Traces:
    """Pieces on the outline are cut to a few hundred metres."""
    first, second = (contains(traces.lon[end], traces.lat[end]) for end in (0, 1))
    cut = traces[first != second].split(32)
    cut, whole = cut[contains(cut.lon[0], cut.lat[0])], traces[first & second]
    joined = Traces(
        np.hstack([whole.lon, cut.lon]), np.hstack([whole.lat, cut.lat]), np.append(whole.feature, cut.feature)
    )
    return joined[np.argsort(joined.feature, kind="stable")]


def _figures(fit: Slope, traces: Traces) -> Row:
    sizes = {"min_size": fit.min_size, "max_size": fit.max_size, "straight": fit.straight}
    return {
        "dimension": fit.dimension,
        "dimension_error": fit.error,
        **sizes,
        "features": np.unique(traces.feature).size,
        "length_km": float(traces.km.sum()),
    }


def _by_group(job: Job, layer: Layer, traces: Traces, fitted: Any) -> list[Row]:
    names = feature_names(
        Path(job["lines"]).name, layer.fields.select(layer.names), layer.shapes.size, job["group_field"], ""
    )
    groups, own = np.unique(np.array(names, dtype=object)[traces.feature], return_inverse=True)
    if groups.size > _MAX_GROUPS:
        raise InputError(
            f"--group-field has {groups.size:,} values; the limit is {_MAX_GROUPS}. faults.gpkg has every feature's "
            "own dimension."
        )
    rows: list[Row] = []
    for number, name in enumerate(groups):
        try:
            rows.append({"group": name, **fitted(name or "(empty)", traces[own == number])})
        except InputError as error:
            rows.append({"group": name, "note": str(error)})
    job.results["groups"] = rows
    return rows


def _window(traces: Traces) -> float:
    return min(round_size(flatten(traces.lon, traces.lat)[2] / 3), 400)


def _nodes(job: Job, area: Area, traces: Traces, window: float) -> Nodes:
    cell = job["cell"] or job.choose("cell", round_size(window / 8 / KM_PER_DEGREE), "about an eighth of the window")
    grid = Grid.over(area.box, cell) if area.box else Grid.over(_extent(traces), cell, closed=True)
    fine = traces.split(
        max(min(math.ceil(4 * traces.km.max() / (cell * KM_PER_DEGREE)), _MAX_SPLIT_PIECES // len(traces)), 1)
    )
    return nodes_among(
        area, grid, None if job["all_cells"] else np.unique(grid.locate(fine.lon.ravel(), fine.lat.ravel()))
    )


def _write_features(job: Job, layer: Layer, traces: Traces, chosen: Any, lengths: Floats, each: Floats) -> None:
    doubled = np.radians(2 * traces.strikes)
    mean = np.arctan2(*(np.bincount(traces.feature, traces.km * part(doubled))[chosen] for part in (np.sin, np.cos)))
    figures = dict(zip(("dimension", "dimension_error", "min_size", "max_size"), each.T, strict=True))
    figures |= {"length_km": lengths, "mean_strike": np.degrees(mean) / 2 % 180}
    lines = []
    for shape in layer.shapes[chosen]:
        parts = shapely.get_parts(shapely.get_parts(shape)) if shape.geom_type != "LineString" else [shape]
        parts = [own for part in parts for own in (shapely.get_rings(part) if part.geom_type == "Polygon" else [part])]
        lines.append(shapely.multilinestrings([own for own in parts if own.geom_type != "Point" and not own.is_empty]))
    fields = layer.fields.select(layer.names).take(chosen) if layer.names else None
    write_layer(
        job.folder / "faults.gpkg",
        beside(figures, fields),
        shapely.to_wkb(lines),
        "MultiLineString",
        layer.crs.to_wkt(),
    )
    write_graduated_style(job.folder / "faults.qml", "line", "dimension", Scale.fitting(each[:, 0], "plasma_r"), "")


def _compare(job: Job, nodes: Nodes, d0: Floats, others: dict[str, Floats]) -> None:
    rows = []
    for name, values in others.items():
        both = np.isfinite(d0 + values)
        if both.sum() < 3:
            raise InputError(
                f"{both.sum()} cells have both D0 and {name}. Check that --c-map and --b-map cover the faults."
            )
        own, theirs = d0[both], values[both]
        varied = own.std() > 1e-9 and theirs.std() > 1e-9
        correlation = np.corrcoef(own, theirs)[0, 1] if varied else None
        rows.append(
            {
                "with": name,
                "cells": int(both.sum()),
                "mean_d0": own.mean(),
                "mean_other": theirs.mean(),
                "difference_std": (own - theirs).std(),
                "share_d0_larger": (own >= theirs).mean(),
                "correlation": correlation,
            }
        )
        job.note(f"In {both.sum():,} cells D0 averages {own.mean():.2f} and {name} {theirs.mean():.2f}.")
    job.results["comparison"] = rows
    write_table(job.folder / "comparison.csv", list(rows[0]), [list(row.values()) for row in rows])
    write_comparison_plots(job.folder / "comparison.png", d0, others)
