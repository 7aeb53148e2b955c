"""What the tools that make a catalog give of it."""

import math
from functools import partial

import numpy as np

from seisgeo.catalog import Catalog
from seisgeo.declarations import Tool
from seisgeo.plots.catalog import overview
from seisgeo.products.events import EventLayer, Records, to_milliseconds
from seisgeo.products.result import Export, Figures, Plot, Product
from seisgeo.products.scale import Scale
from seisgeo.products.styles import Graduated
from seisgeo.writing import exports

_EXPORTS = {"hmtk": exports.write_hmtk, "csep": exports.write_csep, "zmap": exports.write_zmap}
# A legend has a class for each unit of magnitude, from the median up to the largest event.
_FEWEST_CLASSES = 2
_MOST_CLASSES = 6
_SCALE_WITHOUT_EVENTS = Scale("inferno_r", 4, 7)


def layer_by_magnitude(file: str, records: Records) -> EventLayer:
    """A layer of events whose markers grow and darken with magnitude."""
    magnitudes = records.catalog.magnitude
    scale = _SCALE_WITHOUT_EVENTS
    if magnitudes.size:
        top = math.floor(magnitudes.max()) + 1
        classes = min(max(top - math.floor(np.median(magnitudes)), _FEWEST_CLASSES), _MOST_CLASSES)
        scale = Scale("inferno_r", top - classes, top)
    return EventLayer(file, records, Graduated("marker", "magnitude", scale, "M", sized=True))


def catalog_products(tool: Tool, records: Records, export: str | None) -> list[Product]:
    """catalog.gpkg, its overview, and the files that ``--export`` asks for."""
    products: list[Product] = [layer_by_magnitude("catalog.gpkg", records)]
    for name, write in _EXPORTS.items():
        if export in (name, "all"):
            file = tool.output(name).file
            products.append(Export(file, partial(write, catalog=records.catalog, fields=records.fields)))
    if len(records.catalog):
        products.append(Plot("catalog.png", partial(overview, records.catalog)))
    return products


def catalog_figures(catalog: Catalog) -> Figures:
    """The size of a catalog, and its range of times and magnitudes."""
    if not len(catalog):
        return {"events": 0, **dict.fromkeys(("first_time", "last_time", "min_magnitude", "max_magnitude"))}
    return {
        "events": len(catalog),
        "first_time": f"{to_milliseconds(catalog.time.min())}Z",
        "last_time": f"{to_milliseconds(catalog.time.max())}Z",
        "min_magnitude": float(catalog.magnitude.min()),
        "max_magnitude": float(catalog.magnitude.max()),
    }
