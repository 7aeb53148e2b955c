"""``seisgeo catalog``: any catalog as a clean GeoPackage."""

from dataclasses import dataclass

from seisgeo.geometry.area import Area
from seisgeo.loading.catalogs import load_records
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import CatalogOptions
from seisgeo.products.events import Records
from seisgeo.products.result import Result
from seisgeo.toolkit.events import catalog_figures, catalog_products
from seisgeo.toolkit.selection import selection, selection_figures


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    records: Records
    area: Area


def load(options: CatalogOptions, loader: Loader) -> Inputs:
    """Read the region, and the catalog with all its fields."""
    area = load_area(options, loader)
    return Inputs(load_records(options.catalog, options, loader, strict=False), area)


def compute(inputs: Inputs, options: CatalogOptions, log: Log) -> Result:
    """Select the events."""
    log.stage("Selecting events")
    selected = selection(options, inputs.records.catalog, inputs.area, log)
    records = inputs.records[selected]
    if not len(records.catalog):
        log.warn("Every row was left out, so the catalog is empty. See rejected.csv; --all-types keeps blasts.")
    figures = selection_figures(selected) | catalog_figures(records.catalog)
    return Result(figures, catalog_products(options.tool, records, options.export), Choices(options, log))
