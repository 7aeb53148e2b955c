"""The published estimator in plain NumPy, vectorised over events and turns: the baseline, and the kernels' twin."""

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog
from seisgeo.geometry.sphere import project, unit_vectors
from seisgeo.scaling import UsleMethod
from seisgeo.scaling.window import turns


def plain_usle(catalog: Catalog, lon: Floats, lat: Floats, years: float, method: UsleMethod) -> Floats:
    """A, B, C and their spreads as ``[node, 6]``."""
    edges = np.array(method.mag_edges)
    bins = np.digitize(catalog.magnitude + 1e-5, edges) - 1
    binned = (bins >= 0) & (bins < edges.size - 1)
    catalog, bins = catalog[binned], bins[binned]
    vectors, nodes = unit_vectors(catalog.lon, catalog.lat), unit_vectors(lon, lat).T
    results = np.full((lon.size, 6), np.nan)
    for node, centre in enumerate(zip(lon, lat, strict=True)):
        near = nodes[node] @ vectors > np.cos(np.radians(method.window * 0.75))
        x, y = project(catalog.lon[near], catalog.lat[near], centre)
        angles = turns(method.seed, *centre, method.rotations)[:, None]
        across = (x * np.cos(angles) + y * np.sin(angles)) / method.window + 0.5
        along = (y * np.cos(angles) - x * np.sin(angles)) / method.window + 0.5
        turn, event = np.nonzero((across > 0) & (across < 1) & (along > 0) & (along < 1))
        across, along, group = across[turn, event], along[turn, event], turn * (edges.size - 1) + bins[near][event]
        values = np.empty((method.rotations, edges.size - 1, method.levels))
        for level in range(method.levels):
            side = 2**level
            cells = (group * side + (along * side).astype(int)) * side + (across * side).astype(int)
            counts = np.bincount(cells, minlength=values[..., 0].size * side**2).reshape(*values.shape[:2], -1)
            values[..., level] = (counts**2).sum(axis=2) / np.maximum(counts.sum(axis=2), 1)
        fits = _fit(values, edges, method.sides, years)
        if 2 * len(fits) >= method.rotations:
            results[node] = *np.mean(fits, axis=0), *np.std(fits, axis=0, ddof=1)
    return results


def _fit(values: Floats, edges: Floats, sides: Floats, years: float) -> list[Floats]:
    keep = np.broadcast_to(values[..., :1] >= 32, values.shape).copy()
    keep[:, :-1] &= values[:, :-1] > 2 * values[:, 1:]
    columns = np.broadcast_arrays(1.0, 5 - (edges[:-1, None] + edges[1:, None]) / 2, np.log10(sides))
    design = np.stack(columns, axis=-1)
    solvable = np.flatnonzero(keep.any(axis=2).sum(axis=1) >= 2)
    fits = [np.linalg.lstsq(design[keep[k]], np.log10(values[k][keep[k]] / years)) for k in solvable]
    return [fit for fit, _, rank, _ in fits if rank == 3]
