"""The published estimator in plain NumPy, vectorised over events and turns: the baseline, and the kernels' twin."""

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog
from seisgeo.geometry.sphere import project, unit_vectors
from seisgeo.scaling import UsleMethod
from seisgeo.scaling.window import turn_angles

# The paper's rules, stated here again so that a wrong constant in the kernels would show.
_MIN_BIN_EVENTS = 32
_MAGNITUDE_RATIO = 2
_REACH = 0.75  # In sides of the square: a little over half its diagonal.


def plain_usle(catalog: Catalog, lon: Floats, lat: Floats, years: float, method: UsleMethod) -> Floats:
    """A row for each node: A, B and C, and then their spreads over the turns."""
    edges = np.array(method.mag_edges)
    bins = np.digitize(catalog.magnitude + MAGNITUDE_TOLERANCE, edges) - 1
    is_binned = (bins >= 0) & (bins < edges.size - 1)
    catalog = catalog[is_binned]
    bins = bins[is_binned]
    event_vectors = unit_vectors(catalog.lon, catalog.lat)
    node_vectors = unit_vectors(lon, lat).T

    results = np.full((lon.size, 6), np.nan)
    for node, centre in enumerate(zip(lon, lat, strict=True)):
        near = node_vectors[node] @ event_vectors > np.cos(np.radians(method.window * _REACH))
        x, y = project(catalog.lon[near], catalog.lat[near], centre)
        angles = turn_angles(method.seed, *centre, method.rotations)
        fits = _fit_turns(_correlation_integrals(x, y, bins[near], angles, method), edges, method.sides, years)
        if len(fits) >= method.rotations / 2:
            results[node] = *np.mean(fits, axis=0), *np.std(fits, axis=0, ddof=1)
    return results


def _correlation_integrals(x: Floats, y: Floats, bins: Integers, angles: Floats, method: UsleMethod) -> Floats:
    """N_ji = Σn²/N_j, as ``[turn, bin, level]``."""
    cos, sin = np.cos(angles[:, None]), np.sin(angles[:, None])
    # In the turned square, from 0 to 1.
    turned_x = (x * cos + y * sin) / method.window + 0.5
    turned_y = (y * cos - x * sin) / method.window + 0.5
    turn, event = np.nonzero((turned_x > 0) & (turned_x < 1) & (turned_y > 0) & (turned_y < 1))
    inside_x, inside_y = turned_x[turn, event], turned_y[turn, event]

    bin_count = len(method.mag_edges) - 1
    turn_and_bin = turn * bin_count + bins[event]
    integrals = np.empty((angles.size, bin_count, method.levels))
    for level in range(method.levels):
        side = 2**level
        rows = (inside_y * side).astype(int)
        columns = (inside_x * side).astype(int)
        cells = (turn_and_bin * side + rows) * side + columns
        counts = np.bincount(cells, minlength=angles.size * bin_count * side**2).reshape(angles.size, bin_count, -1)
        integrals[..., level] = (counts**2).sum(axis=2) / np.maximum(counts.sum(axis=2), 1)
    return integrals


def _fit_turns(integrals: Floats, edges: Floats, sides: Floats, years: float) -> list[Floats]:
    """A, B and C of each turn whose values determine them."""
    events_in_square = integrals[..., :1]
    kept = np.broadcast_to(events_in_square >= _MIN_BIN_EVENTS, integrals.shape).copy()
    kept[:, :-1] &= integrals[:, :-1] > _MAGNITUDE_RATIO * integrals[:, 1:]
    bin_centres = (edges[:-1, None] + edges[1:, None]) / 2
    design = np.stack(np.broadcast_arrays(1.0, 5 - bin_centres, np.log10(sides)), axis=-1)

    fits = []
    has_two_bins = kept.any(axis=2).sum(axis=1) >= 2
    for turn in np.flatnonzero(has_two_bins):
        lg_rates = np.log10(integrals[turn][kept[turn]] / years)
        coefficients, _, rank, _ = np.linalg.lstsq(design[kept[turn]], lg_rates)
        if rank == coefficients.size:
            fits.append(coefficients)
    return fits
