"""``seisgeo exposure``: the people or the assets in each zone of intensity."""

from collections.abc import Iterable

import numpy as np
import shapely

from seisgeo.arrays import Floats, Shapes
from seisgeo.declarations.shaking import NUMERALS
from seisgeo.geometry import KM_PER_DEGREE, Extent, Grid
from seisgeo.geometry.field import Field
from seisgeo.geometry.sphere import turns_towards
from seisgeo.hazard.defaults import cell_for_comparing
from seisgeo.hazard.exposure import NO_ZONE, Portions, amounts_by_degree, portions_of_raster, portions_of_shapes
from seisgeo.loading.rasters import number_tag
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import ExposureOptions
from seisgeo.products.result import Figures, Result
from seisgeo.products.tables import Table
from seisgeo.reading.assets import Assets
from seisgeo.toolkit.towns import as_sites, towns_in
from seisgeo.tools.exposure.inputs import Inputs, load

__all__ = ["Inputs", "compute", "load"]

_COLUMNS = ("map", "probability", "years", "intensity", "label", "exposed", "share")
_DAMAGING_DEGREE = 7
_PIECES_ACROSS_OTHER_CELL = 4  # Of a map that is not on longitude and latitude.
_DIGITS_OF_SHARE = 6
_FAR_DEGREES = 90


def compute(inputs: Inputs, options: ExposureOptions, log: Log) -> Result:
    """Turn what is exposed into amounts at points, and sum those by each map's zones."""
    log.stage("Counting")
    by_map = np.zeros((len(inputs.maps), len(NUMERALS) + 1))
    for portions in _portions(inputs, options, log):
        by_map += [amounts_by_degree(portions, intensity, inputs.area) for _, intensity in inputs.maps]

    first = by_map[0]
    total = first.sum()
    if not total:
        log.warn("Nothing was found to count on the map.")
    elif first[NO_ZONE]:
        outside = f"{first[NO_ZONE] / total:.1%} of what was counted lies in no zone of the map."
        (log.warn if inputs.exposed.assets or first[NO_ZONE] == total else log.note)(outside)
    log.note("This is a count of what lies in each zone. It estimates no damage and no losses.")

    rows = [row for (name, field), sums in zip(inputs.maps, by_map, strict=True) for row in _rows(name, field, sums)]
    figures: Figures = {
        "counted": "assets" if options.assets else "population" if options.population else "towns",
        "total": total,
        "in_zones": total - first[NO_ZONE],
        "from_vii": first[_DAMAGING_DEGREE:].sum(),
    }
    return Result(figures, [Table("exposure.csv", _COLUMNS, rows)], Choices(options, log))


def _portions(inputs: Inputs, options: ExposureOptions, log: Log) -> Iterable[Portions]:
    exposed = inputs.exposed
    maps = [intensity for _, intensity in inputs.maps]
    box = maps[0].extent
    for other in maps[1:]:
        box = box.joined_with(other.extent)
    cell = min(cell_for_comparing(intensity) for intensity in maps)
    if exposed.population:
        is_density = options.population_unit == "per-km2"
        return portions_of_raster(exposed.population, cell * KM_PER_DEGREE, is_density=is_density)
    if exposed.assets:
        if not all(intensity.grid() for intensity in maps):
            cell /= _PIECES_ACROSS_OTHER_CELL
        return [_portions_of_assets(exposed.assets, Grid.over(box, cell), log)]

    towns = towns_in(inputs.area, box)
    log.note(f"Counted the people of {len(towns):,} bundled towns. Those of smaller places are left out.")
    sites = as_sites(towns)
    return [Portions(sites.lon, sites.lat, np.array([town.population for town in towns], float))]


def _portions_of_assets(assets: Assets, grid: Grid, log: Log) -> Portions:
    if blank := int(np.isnan(assets.amounts).sum()):
        log.warn(f"{blank:,} of the {assets.amounts.size:,} assets have no amount, and count as 0.")
    shapes = shapely.make_valid(_turned_towards(grid.extent, assets.shapes), method="structure")
    return portions_of_shapes(shapes, np.nan_to_num(assets.amounts), grid.extent, grid.cell)


def _turned_towards(box: Extent, shapes: Shapes) -> Shapes:
    """With the longitudes that lie nearest to the box, so that a shape across the antimeridian is whole."""
    middle = (box.west + box.east) / 2
    vertices, shape_of_vertex = shapely.get_coordinates(shapes, return_index=True)
    lon = vertices[:, 0]
    start = lon[np.searchsorted(shape_of_vertex, shape_of_vertex)]
    start += turns_towards(middle, start)
    is_far = np.abs(start - middle) > _FAR_DEGREES  # Such a shape may cross the meridian opposite to the box.
    vertices[:, 0] += turns_towards(np.where(is_far, start, middle), lon)
    return shapely.set_coordinates(shapes.copy(), vertices)


def _rows(name: str, intensity: Field, by_degree: Floats) -> list[tuple[object, ...]]:
    """A row for each degree that the map has, from the highest down, and one for what lies in no zone."""
    start = (name, number_tag(intensity, "probability"), number_tag(intensity, "years"))
    shares = (by_degree / (by_degree.sum() or 1)).round(_DIGITS_OF_SHARE)
    mapped = np.unique(np.floor(intensity.values[~np.isnan(intensity.values)] + 0.5)).astype(int)
    rows: list[tuple[object, ...]] = [
        (*start, degree, NUMERALS[degree - 1], by_degree[degree], shares[degree]) for degree in mapped[::-1].tolist()
    ]
    if by_degree[NO_ZONE]:
        rows.append((*start, None, "no zone", by_degree[NO_ZONE], shares[NO_ZONE]))
    return rows
