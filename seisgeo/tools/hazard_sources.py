"""The active cells that ``hazard`` takes for sources, with their A, B and C."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.catalog import Catalog, Period
from seisgeo.errors import InputError
from seisgeo.geometry import Extent
from seisgeo.geometry.field import Field
from seisgeo.reading.datasets import fingerprints
from seisgeo.reading.rasters import read_raster
from seisgeo.scaling import choose_cell
from seisgeo.tools.inputs import Area, select_period, typical, warn_if_unsteady
from seisgeo.tools.job import Job
from seisgeo.tools.maps import Nodes, choose_nodes
from seisgeo.tools.usle import fit_nodes, settle_method

_USUAL_DEPTH_KM = 100.0
_INHERITED = ("start", "end", "min_mag", "max_depth")


@dataclass(frozen=True)
class Law:
    """One value for each source."""

    nodes: Nodes
    a: Floats
    b: Floats
    c: Floats
    largest: Floats  # The largest magnitude observed in it.
    events: Catalog
    period: Period

    @property
    def missing(self) -> Flags:
        """Where the largest observed magnitude must stand in."""
        return ~(self.b > 0) | np.isnan(self.a + self.c)


def law_of_sources(job: Job, whole: Catalog, area: Area) -> tuple[Law, Area]:
    """The sources within reach of the map, and the map's area, which is that of ``--usle`` unless given."""
    if job["usle"]:
        fields = _read_usle(job)
        if (grid := fields[0].grid()) is None:
            raise InputError(
                "The rasters of --usle are not on cells of longitude and latitude. Give the folder as usle wrote it."
            )
        if job["cell"] not in (None, grid.cell):
            raise InputError(
                f"--cell is {job['cell']:g}, but --usle has cells of {grid.cell:g}°. --site-cell sets those of the "
                "shaking."
            )
        job.values["cell"], area = grid.cell, area if area.box else Area(None, grid.extent)
        timely, period = select_period(job, whole)
        if not len(catalog := timely.select(min_mag=job["min_mag"])):
            raise InputError(
                "No event reaches the minimum magnitude of --usle. Give the catalog that it was made from."
            )
    else:
        if job["max_depth"] is None and (whole.depth_km > _USUAL_DEPTH_KM).any():
            job.choose("max_depth", _USUAL_DEPTH_KM, "deeper events would pass for shallow sources")
        _, catalog, period, method = settle_method(job, whole)
        job["cell"] or job.choose("cell", choose_cell(method.window), "about an eighth of the window")
    wide = Area(None, area.box.widened(job["max_distance"])) if area.box else area
    nodes = choose_nodes(wide, job["cell"], catalog, all_cells=False, required=False)
    if not nodes.cells.size:
        raise InputError(
            f"No selected event lies within --max-distance of the map ({area.box}); the events span "
            f"{Extent.around(catalog.lon, catalog.lat)}."
        )
    warn_if_unsteady(job, typical(job, catalog).time, period)
    if job["usle"]:
        a, b, c = (own.at(nodes.lon, nodes.lat) for own in fields)
    else:
        fit = fit_nodes(job, catalog, nodes, period, method)
        a, b, c = fit.a, fit.b, fit.c
    place, largest = nodes.grid.rank_among(nodes.cells, catalog.lon, catalog.lat), np.full(nodes.cells.size, -np.inf)
    np.maximum.at(largest, place[place >= 0], catalog.magnitude[place >= 0])
    law = Law(nodes, a, b, c, largest, catalog[place >= 0], period)
    _report(job, law, fields[0] if job["usle"] else None)
    return law, area


def _read_usle(job: Job) -> list[Field]:
    folder = Path(job["usle"])
    if not all((folder / f"{name}.tif").is_file() for name in "ABC"):
        raise InputError(f"--usle {folder} does not hold A.tif, B.tif and C.tif. Give the results folder of usle.")
    fields = [read_raster(folder / f"{name}.tif", "--usle") for name in "ABC"]
    job.inputs += [{"parameter": "usle", **part} for name in "ABC" for part in fingerprints(folder / f"{name}.tif")]
    if len({(own.values.shape, own.transform, own.crs) for own in fields}) > 1:
        raise InputError("A.tif, B.tif and C.tif of --usle are on different grids. Give the files of one run of usle.")
    try:
        used = dict(json.loads(fields[0].tags.get("parameters", "{}")))
    except (ValueError, TypeError):
        used = {}
    job.values.update({name: used.get(name) for name in _INHERITED if job[name] is None})
    return fields


def _report(job: Job, law: Law, given: Field | None) -> None:
    missing = int(law.missing.sum())
    if missing == law.missing.size:
        raise InputError(
            "No active cell has an estimate of A, B and C with B above 0. Give a larger --window, or check --usle."
        )
    if unsound := int((law.b <= 0).sum()):
        job.warn(f"{unsound:,} cells have B ≤ 0, which gives no largest magnitude; they count as having no estimate.")
    if missing:
        job.warn(
            f"{missing:,} of {law.missing.size:,} active cells have no estimate, so their largest observed magnitude "
            "stands in, which understates the hazard. See observed.tif."
        )
    if given is not None and (beyond := int((given.locate(law.nodes.lon, law.nodes.lat) < 0).sum())):
        job.warn(
            f"{beyond:,} of those lie beyond the rasters of --usle. Run usle on a wider extent, or leave --usle out."
        )
