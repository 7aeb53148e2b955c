"""``seisgeo decluster``: clusters, and the background without them."""

from dataclasses import dataclass

from seisgeo.arrays import Flags
from seisgeo.catalog import Catalog
from seisgeo.clustering import Clusters, clusters_of
from seisgeo.clustering.defaults import usual_representative
from seisgeo.clustering.nearest import load_kernels
from seisgeo.geometry.area import Area
from seisgeo.loading.catalogs import load_records
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import DeclusterOptions
from seisgeo.products.events import Records
from seisgeo.products.result import Figures, Result
from seisgeo.toolkit.selection import selection, selection_figures
from seisgeo.tools.decluster.linking import link_events
from seisgeo.tools.decluster.outputs import layers, linking_figures, plots


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    records: Records
    area: Area


def load(options: DeclusterOptions, loader: Loader) -> Inputs:
    """Read the region, and the catalog with all its fields."""
    area = load_area(options, loader)
    loader.meanwhile(load_kernels)
    return Inputs(load_records(options.catalog, options, loader, strict=True), area)


def compute(inputs: Inputs, options: DeclusterOptions, log: Log) -> Result:
    """Link the events into clusters, and keep one event of each as the background."""
    log.stage("Linking the events")
    choices = Choices(options, log)
    selected = selection(options, inputs.records.catalog, inputs.area, log)
    records = inputs.records[selected]
    catalog = records.catalog

    links = link_events(catalog, options, choices, log)
    clusters = clusters_of(catalog, links.parent)
    keep = options.keep or choices.use("keep", usual_representative(options.method))
    is_background = clusters.is_first if keep == "first" else clusters.is_largest
    _tell_of_background(catalog, clusters, is_background, log)

    figures: Figures = {
        **selection_figures(selected),
        **linking_figures(links),
        "events": len(catalog),
        "background_events": int(is_background.sum()),
        "largest_cluster": int(clusters.size.max()),
        "clusters": int((is_background & (clusters.size > 1)).sum()),
    }
    products = [*layers(records, links, clusters, is_background), *plots(catalog, links, is_background)]
    return Result(figures, products, choices)


def _tell_of_background(catalog: Catalog, clusters: Clusters, is_background: Flags, log: Log) -> None:
    if is_background.all():
        log.warn("No event was linked to another, so the background is the whole catalog. Was it declustered before?")
    main_shocks_left_out = catalog.magnitude[clusters.is_largest & ~is_background]
    if main_shocks_left_out.size:
        log.note(
            f"{main_shocks_left_out.size:,} main shocks, up to M {main_shocks_left_out.max():g}, had foreshocks, "
            "which stand for them in the background. For hazard, give --keep largest."
        )
