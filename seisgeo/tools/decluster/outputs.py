"""The figures, layers and plots of ``decluster``. In its layers, events are numbered from 1."""

from functools import partial

import numpy as np
import pyarrow as pa

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.clustering import Clusters
from seisgeo.clustering.clusters import ROLES
from seisgeo.geometry import wrap_longitude
from seisgeo.plots.clustering import cumulative_counts, eta_distribution, time_against_distance
from seisgeo.plots.fractal import slope_plots
from seisgeo.products.events import EventLayer, Records
from seisgeo.products.layers import Layer, segment_wkb
from seisgeo.products.palette import ACCENT, INK, MUTED
from seisgeo.products.result import Figures, Plot, Product
from seisgeo.products.styles import Categories, Plain
from seisgeo.toolkit.events import layer_by_magnitude
from seisgeo.tools.decluster.linking import Links

_BY_ROLE = Categories("marker", "role", {"aftershock": MUTED, "foreshock": ACCENT, "main shock": INK})


def linking_figures(links: Links) -> Figures:
    """The parameters of η, which are null for the methods of windows."""
    neighbours = links.neighbours
    if neighbours is None:
        return {"b": None, "fractal_dimension": None, "log_eta0": None}
    figures: Figures = {}
    if threshold := neighbours.threshold:
        figures = {"k": threshold.k, "log_eta_mode": threshold.mode, "log_eta_half_height": threshold.half_height}
    return figures | {"b": neighbours.b, "fractal_dimension": neighbours.dimension, "log_eta0": neighbours.log_eta0}


def layers(records: Records, links: Links, clusters: Clusters, is_background: Flags) -> list[Product]:
    """All the events with their roles, the background, and a line for each link."""
    events = len(records.catalog)
    proximity = links.neighbours.proximity if links.neighbours else None
    not_measured = np.full(events, np.nan)
    log_eta = proximity.log_eta if proximity else not_measured
    log_eta_to_parent = np.where(links.parent == proximity.neighbour, log_eta, np.nan) if proximity else not_measured
    classified = records.adding(
        number=np.arange(events) + 1,
        parent=pa.array(links.parent + 1, mask=links.parent < 0),
        cluster=clusters.cluster,
        cluster_size=clusters.size,
        role=pa.array(ROLES).take(clusters.role),
        background=is_background,
        log_eta=log_eta,
        log_time=proximity.log_time if proximity else not_measured,
        log_distance=proximity.log_distance if proximity else not_measured,
    )
    return [
        EventLayer("catalog.gpkg", classified, _BY_ROLE),
        layer_by_magnitude("background.gpkg", classified[is_background]),
        _lines_to_children(records.catalog, links.parent, clusters.cluster, log_eta_to_parent),
    ]


def _lines_to_children(catalog: Catalog, parent: Integers, cluster: Integers, log_eta: Floats) -> Layer:
    linked = np.flatnonzero(parent >= 0)
    children = catalog[linked]
    parents = catalog[parent[linked]]
    end_lon = parents.lon + wrap_longitude(children.lon - parents.lon)  # The short way, even across the antimeridian.
    ends = np.stack([parents.lon, parents.lat, end_lon, children.lat], axis=1)
    fields = {
        "parent": parent[linked] + 1,
        "number": linked + 1,
        "cluster": cluster[linked],
        "log_eta": log_eta[linked],
        "days": (children.time - parents.time) / np.timedelta64(1, "D"),
    }
    return Layer("links.gpkg", fields, segment_wkb(ends), "LineString", Plain("line", MUTED))


def plots(catalog: Catalog, links: Links, is_background: Flags) -> list[Plot]:
    """The counts through time, and whatever the nearest neighbours have to show."""
    counts = Plot("counts.png", partial(cumulative_counts, catalog.time, is_background))
    neighbours = links.neighbours
    if neighbours is None:
        return [counts]

    diagnostics = []
    proximity = neighbours.proximity
    if (proximity.neighbour >= 0).any():
        draw_eta = partial(eta_distribution, proximity.log_eta, neighbours.log_eta0, neighbours.threshold)
        draw_parts = partial(time_against_distance, proximity.log_time, proximity.log_distance, neighbours.log_eta0)
        diagnostics += [Plot("eta.png", draw_eta), Plot("time_distance.png", draw_parts)]
    if neighbours.pair_count:
        curve = ("Pair count", "Distance, km", "Share of pairs", neighbours.pair_count)
        diagnostics.append(Plot("pairs.png", partial(slope_plots, [curve])))
    return [counts, *diagnostics]
