"""Everything that a zoning reads. It is all read first, so that a bad input stops the run before any step."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.geometry.area import Area
from seisgeo.geometry.field import Field
from seisgeo.loading.catalogs import load_with_histories
from seisgeo.loading.lines import Lines, load_lines
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area, load_sites, load_zones
from seisgeo.loading.rasters import load_raster
from seisgeo.options.declared import ZoningOptions
from seisgeo.products.steps import StepStore
from seisgeo.reading.regions import Zones
from seisgeo.reading.sites import Sites
from seisgeo.tools.exposure.inputs import load_exposed


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    catalog: Catalog
    histories: list[Catalog]
    area: Area
    zones: Zones | None
    sites: Sites | None
    faults: Lines | None
    vs30_map: Field | None
    shared: dict[Hashable, Any]  # The files as read, for the steps to use again.
    store: StepStore


def load(options: ZoningOptions, loader: Loader) -> Inputs:
    """Read the layers, and then the catalog, which takes longest."""
    if not options.catalog:
        raise InputError("CATALOG is missing. Give it, or a --config that names it.")
    shared = loader.share_with_steps()
    area = load_area(options, loader, cell=options.cell)
    zones = load_zones(options, loader)
    sites = load_sites(options, loader)
    load_exposed(options, loader)
    faults = None
    if options.faults:
        faults = load_lines("faults", options.faults, options.faults_layer, loader, fields=False)
    main, *older = load_with_histories(options.catalog, options.history or (), options, loader)
    vs30_map = load_raster("vs30_map", options.vs30_map, loader) if options.vs30_map else None
    histories = [records.catalog for records in older]
    return Inputs(main.catalog, histories, area, zones, sites, faults, vs30_map, shared, loader.store)
