"""What ``regime`` reads."""

from dataclasses import dataclass
from functools import partial
from importlib import import_module

from seisgeo.catalog import Catalog
from seisgeo.clustering import nearest
from seisgeo.geometry.area import Area
from seisgeo.geometry.plane import Traces
from seisgeo.loading.catalogs import load_catalog, load_records
from seisgeo.loading.lines import load_lines
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area
from seisgeo.options.declared import RegimeOptions
from seisgeo.reading.roles import Roles, stored_roles


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    catalog: Catalog
    roles: Roles | None  # If they are wanted, and ``decluster`` has written them into the catalog.
    area: Area
    faults: Traces | None


def load(options: RegimeOptions, loader: Loader) -> Inputs:
    """Read the region, the faults and the catalog."""
    area = load_area(options, loader, cell=options.cell)
    faults = None
    if options.faults:
        faults = load_lines("faults", options.faults, options.faults_layer, loader, fields=False).traces
    loader.meanwhile(partial(_load_slow_code, options.method))
    if options.count == "given":
        return Inputs(load_catalog(options.catalog, options, loader), None, area, faults)
    records = load_records(options.catalog, options, loader, strict=True)
    return Inputs(records.catalog, stored_roles(records.fields), area, faults)


def _load_slow_code(method: str) -> None:
    nearest.load_kernels()
    if method == "mean-position":
        import_module("scipy.interpolate")
