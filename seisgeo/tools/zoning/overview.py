"""What each map of a zoning shows, in a few numbers, for the sentences of its report."""

import numpy as np

from seisgeo.geometry import Extent
from seisgeo.geometry.area import EVERYWHERE
from seisgeo.geometry.field import Field
from seisgeo.geometry.touching import touched_by
from seisgeo.products.result import Figures
from seisgeo.products.steps import Finished
from seisgeo.reading.base_map import is_on_land
from seisgeo.reading.regions import Zones
from seisgeo.reading.sites import Sites
from seisgeo.running.steps import Steps
from seisgeo.toolkit.towns import as_sites, towns_in

_STEPS_OF_SHAKING = ("psha", "hazard")
_OTHER_MAPS = {
    "usle": "ABC",
    "regime": ("lambda", "b_value"),
    "failure-cycle": ("tau0", "q"),
    "fault-dimension": ("D0",),
}
_SHARES = {"low": 0.05, "median": 0.5, "high": 0.95}  # Of the area.


def overview_of_maps(steps: Steps, box: Extent) -> dict[str, Figures]:
    """By step and stem, such as psha/pga. Shaking is told of the land alone, if the map has any."""
    overview = {}
    towns = as_sites(towns_in(EVERYWHERE, box))
    for step in (*_STEPS_OF_SHAKING, *_OTHER_MAPS):
        outcome = steps.outcomes.get(step)
        if not isinstance(outcome, Finished) or "maps" not in outcome.summary:
            continue
        is_shaking = step in _STEPS_OF_SHAKING
        for name in outcome.summary["maps"] if is_shaking else _OTHER_MAPS[step]:
            if figures := _figures_of(steps.raster(step, name), box, towns, prefers_land=is_shaking):
                overview[f"{step}/{name}"] = figures
    return overview


def _figures_of(field: Field, box: Extent, towns: Sites, *, prefers_land: bool) -> Figures:
    cells = field.cells
    if not cells.size:
        return {}
    lon, lat = field.points(cells)
    is_land = np.zeros(cells.size, bool)
    if prefers_land:
        has_town = np.isin(cells, field.locate(towns.lon, towns.lat))  # On a coast, its centre may lie in the sea.
        is_land = is_on_land(box, lon, lat) | has_town
    told = is_land if is_land.any() else np.ones(cells.size, bool)
    values = field.values.flat[cells[told]]
    lon = lon[told]
    lat = lat[told]
    quantiles = np.quantile(values, list(_SHARES.values()), weights=np.cos(np.radians(lat)), method="inverted_cdf")
    ends = {"least": values.argmin(), "greatest": values.argmax()}
    return {
        "of_land": bool(is_land.any()),
        **dict(zip(_SHARES, quantiles, strict=True)),
        **{end: {"value": values[cell], "lon": lon[cell], "lat": lat[cell]} for end, cell in ends.items()},
    }


def hazard_of_zones(steps: Steps, zones: Zones) -> list[Figures]:
    """For each zone, the least and the greatest shaking in the cells that it touches."""
    rows: list[Figures] = [{"zone": name} for name in zones.names]
    if steps.failed("psha"):
        return rows
    fields = {name: steps.raster("psha", name) for name in ("pga", "intensity")}
    mapped = fields["pga"].cells
    for row, region in zip(rows, zones.regions, strict=True):
        cells = mapped[touched_by(region, fields["pga"], mapped)]
        for name, field in fields.items():
            values = field.values.flat[cells]
            row[f"{name}_min"], row[f"{name}_max"] = (values.min(), values.max()) if cells.size else (np.nan, np.nan)
    return rows
