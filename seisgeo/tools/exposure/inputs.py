"""Everything that ``exposure`` reads."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seisgeo.errors import InputError
from seisgeo.geometry.area import Area
from seisgeo.geometry.field import Field
from seisgeo.hazard.intensity import HIGHEST_DEGREE, LOWEST_DEGREE
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area
from seisgeo.loading.rasters import load_raster
from seisgeo.options import Source
from seisgeo.options.declared import ExposureOptions, ZoningOptions
from seisgeo.reading.assets import Assets, read_assets
from seisgeo.reading.files import name_of

_UNITS_OF_OTHER_MAPS = ("g", "magnitude")
_USUAL_FILLS = (2**8 - 1, 2**15 - 1, 2**16 - 1, 9999, 99_999)
_LEAST_SHARE_OF_FILL = 0.001
_MOST_PEOPLE_IN_CELL = 2e9  # The fills of 32 bits lie above it.


@dataclass(frozen=True)
class Exposed:
    """What is to be counted. With neither, it is the bundled towns."""

    population: Field | None
    assets: Assets | None


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    maps: Sequence[tuple[str, Field]]  # With their names.
    area: Area
    exposed: Exposed


def load(options: ExposureOptions, loader: Loader) -> Inputs:
    """Read the maps, the region, and what is to be counted."""
    maps = [(name_of(source), _load_intensity(source, loader)) for source in options.map]
    return Inputs(maps, load_area(options, loader), load_exposed(options, loader))


def load_exposed(options: ExposureOptions | ZoningOptions, loader: Loader) -> Exposed:
    """A zoning reads them first, and its step again from what is shared."""
    if options.population and options.assets:
        raise InputError("Give either --population or --assets, not both.")
    if options.assets_field and not options.assets:
        raise InputError("--assets-field needs --assets.")
    if source := options.assets:
        layer, field = options.assets_layer, options.assets_field
        assets = loader.once(("assets", source, layer, field), lambda: read_assets(source, layer, field))
        loader.register("assets", source)
        return Exposed(None, assets)
    return Exposed(_load_population(options.population, loader) if options.population else None, None)


def _load_intensity(source: Source, loader: Loader) -> Field:
    field = load_raster("map", source, loader)
    lowest = np.nanmin(field.values)
    highest = np.nanmax(field.values)
    is_of_other_unit = field.tags.get("unit") in _UNITS_OF_OTHER_MAPS
    is_ours_of_other_kind = "tool" in field.tags and field.tags.get("unit") not in ("MSK-64", "MMI")
    if is_of_other_unit or is_ours_of_other_kind or lowest < LOWEST_DEGREE - 0.5 or highest >= HIGHEST_DEGREE + 0.5:
        raise InputError(
            f"--map {name_of(source)} is no map of intensity: its values run from {lowest:.3g} to {highest:.3g}. "
            "Give one such as intensity.tif, and check its nodata."
        )
    return field


def _load_population(source: Source, loader: Loader) -> Field:
    field = load_raster("population", source, loader)
    if (lowest := np.nanmin(field.values)) < 0:
        raise InputError(f"--population {name_of(source)} has values down to {lowest:g}. Check its nodata.")
    highest = float(np.nanmax(field.values))
    cells = int((field.values == highest).sum())
    if highest > _MOST_PEOPLE_IN_CELL or (
        highest in _USUAL_FILLS and cells > 1 + _LEAST_SHARE_OF_FILL * field.values.size
    ):
        raise InputError(
            f"--population {name_of(source)} has {cells:,} cells of {highest:g}, which is a usual mark of no data. "
            "Declare it as the raster's nodata."
        )
    return field
