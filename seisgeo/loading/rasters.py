"""Loading rasters."""

import math

from seisgeo.geometry.field import Field
from seisgeo.loading.loader import Loader
from seisgeo.options import Source
from seisgeo.options.declared import OptionName
from seisgeo.reading.rasters import read_raster


def load_raster(name: OptionName, source: Source, loader: Loader) -> Field:
    """The raster that the parameter ``name`` gave."""
    field = read_raster(source, loader.flag(name))
    loader.register(name, source)
    return field


def number_tag(field: Field, *names: str) -> float | None:
    """The first of these tags that holds a number."""
    for name in names:
        try:
            number = float(field.tags.get(name, ""))
        except ValueError:
            continue
        if math.isfinite(number):
            return number
    return None
