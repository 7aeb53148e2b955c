"""The magnitude of completeness, Mc, by the usual methods: for a catalog, through time, and on a map.

Magnitudes are first rounded to the catalog's step, so Mc is the centre of the lowest complete bin.
"""

import math

import numpy as np

from seisgeo.arrays import Floats, Integers, Times
from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog
from seisgeo.geometry.scan import Progress, scan
from seisgeo.geometry.sphere import KM_PER_DEGREE, unit_vectors
from seisgeo.recurrence.b_value import MIN_EVENTS, estimate_b
from seisgeo.recurrence.completeness import mc_by_curvature
from seisgeo.recurrence.rounding import magnitude_step

_STABILITY_RANGE = 0.5
MAP_EVENTS, MIN_MAP_EVENTS = 200, 50
_WINDOW_EVENTS, _MAX_WINDOWS = 500, 400


def rounded(magnitudes: Floats) -> tuple[Floats, float]:
    """Magnitudes rounded half up to the catalog's step, and that step."""
    step = magnitude_step(magnitudes)
    return np.round(np.floor((magnitudes + MAGNITUDE_TOLERANCE) / step + 0.5) * step, 6), step


def b_by_threshold(magnitudes: Floats) -> tuple[Floats, Floats, Floats]:
    """Each possible Mc that leaves enough events, with the b above it and that b's error."""
    binned, step = rounded(magnitudes)
    binned = np.sort(binned)
    highest = min(binned[-min(MIN_EVENTS, binned.size)], binned[-1] - step) if binned.size >= MIN_EVENTS else -np.inf
    thresholds = np.round(np.arange(binned[0], max(highest + step / 2, binned[0]), step), 6)
    fits = [estimate_b(binned[np.searchsorted(binned, own - step / 2) :], mc=own, delta_m=step) for own in thresholds]
    return thresholds, np.array([fit.b for fit in fits]), np.array([fit.error for fit in fits])


def mc_by_stability(magnitudes: Floats) -> float | None:
    """The lowest Mc whose b is within its error of the mean b over the next half magnitude. None if b never settles."""
    thresholds, b, error = b_by_threshold(magnitudes)
    span = max(round(_STABILITY_RANGE / magnitude_step(magnitudes)), 2)
    stable = (k for k in range(b.size - span + 1) if abs(b[k : k + span].mean() - b[k]) < error[k])
    return next((float(thresholds[k]) for k in stable), None)


def mc_by_fit(magnitudes: Floats) -> float | None:
    """The lowest Mc above which the law explains 95% of the cumulative counts, else 90%, else None."""
    binned, step = rounded(magnitudes)
    thresholds, slopes, _ = b_by_threshold(magnitudes)
    above = np.cumsum(np.bincount(np.round((binned - binned.min()) / step).astype(int))[::-1])[::-1]
    fits = []
    for k, b in enumerate(slopes):
        law = above[k] * 10 ** (-b * step * np.arange(above.size - k))
        fits.append(1 - np.abs(above[k:] - law).sum() / above[k:].sum())
    return next(
        (float(own) for level in (0.95, 0.9) for own, fit in zip(thresholds, fits, strict=True) if fit >= level), None
    )


def mc_through_time(catalog: Catalog) -> tuple[Times, Times, Floats]:
    """The first and last time and the Mc, by maximum curvature, of overlapping runs of 500 events (fewer in a small
    catalog).
    """
    order = np.argsort(catalog.time, kind="stable")
    size = min(
        max(min(_WINDOW_EVENTS, len(catalog) // 4), 2 * MIN_MAP_EVENTS, len(catalog) // _MAX_WINDOWS), len(catalog)
    )
    firsts = np.unique(np.linspace(0, len(catalog) - size, math.ceil(2 * len(catalog) / size) - 1).astype(int))
    mc = [mc_by_curvature(catalog.magnitude[order[first : first + size]]) for first in firsts]
    return catalog.time[order[firsts]], catalog.time[order[firsts + size - 1]], np.array(mc)


def map_mc(
    catalog: Catalog,
    lon: Floats,
    lat: Floats,
    *,
    radius_km: float,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Floats:
    """Mc by maximum curvature of the 200 nearest events within ``radius_km`` of each node; NaN for fewer than 50."""
    from scipy.spatial import KDTree

    tree, nodes = KDTree(unit_vectors(catalog.lon, catalog.lat).T), unit_vectors(lon, lat).T
    chord = 2 * math.sin(math.radians(radius_km / KM_PER_DEGREE) / 2)
    mc = np.full(lon.size, np.nan)

    def work(tile: slice) -> None:
        found: Integers = tree.query(nodes[tile], MAP_EVENTS, distance_upper_bound=chord)[1]
        for node, own in enumerate(found, tile.start):
            if own[MIN_MAP_EVENTS - 1] < len(catalog):
                mc[node] = mc_by_curvature(catalog.magnitude[own[own < len(catalog)]])

    scan(lon.size, work, threads=threads, progress=progress)
    return mc
