"""The magnitude of completeness, Mc, by the usual methods: for a catalog, through time, and on a map.

Magnitudes are first rounded to the catalog's step, so Mc is the centre of the lowest complete bin.
"""

import math
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats, Integers, Times
from seisgeo.catalog import Catalog
from seisgeo.geometry.scan import Progress, scan
from seisgeo.geometry.sphere import KM_PER_DEGREE, unit_vectors
from seisgeo.recurrence.b_value import MIN_EVENTS, estimate_b
from seisgeo.recurrence.completeness import mc_by_curvature
from seisgeo.recurrence.lattice import DECIMALS, lattice_of
from seisgeo.recurrence.rounding import magnitude_step

_STABILITY_RANGE = 0.5  # Woessner and Wiemer (2005) average b over this range of magnitude.
_FIT_LEVELS = (0.95, 0.9)  # Wiemer and Wyss (2000): the share of the counts that the law should explain.

# Ours: how many events give one value of Mc, on a map and through time.
MAP_EVENTS = 200
MIN_MAP_EVENTS = 50
_WINDOW_EVENTS = 500
_MIN_WINDOW_EVENTS = 100
# Windows shrink or grow so that, laid end to end, this many would cover the catalog.
_MIN_WINDOWS = 4
_MAX_WINDOWS = 400


class BByThreshold(NamedTuple):
    """Possible values of Mc, with the b of the events from each up and its error."""

    thresholds: Floats
    b: Floats
    error: Floats


def rounded(magnitudes: Floats) -> tuple[Floats, float]:
    """Magnitudes rounded half up to the catalog's step, and that step."""
    lattice = lattice_of(magnitudes)
    return lattice.written(lattice.nearest(magnitudes)), lattice.step


def b_by_threshold(magnitudes: Floats) -> BByThreshold:
    """b for each possible Mc that leaves enough events, of more than one magnitude."""
    if magnitudes.size < MIN_EVENTS:
        return BByThreshold(np.zeros(0), np.zeros(0), np.zeros(0))
    lattice = lattice_of(magnitudes)
    numbers = np.sort(lattice.nearest(magnitudes))
    above_origin = np.round(numbers * lattice.step, DECIMALS)  # b is the same wherever the magnitudes start.
    trials = np.arange(numbers[0], min(numbers[-MIN_EVENTS], numbers[-1] - 1) + 1)
    fits = []
    for trial in trials:
        complete = above_origin[np.searchsorted(numbers, trial) :]
        fits.append(estimate_b(complete, mc=trial * lattice.step, delta_m=lattice.step))
    thresholds = lattice.written(trials)
    return BByThreshold(thresholds, np.array([fit.b for fit in fits]), np.array([fit.error for fit in fits]))


def mc_by_stability(magnitudes: Floats) -> float | None:
    """Mc by the stability of b (Cao and Gao, 2002, with the criterion of Woessner and Wiemer, 2005).

    It is the lowest Mc whose b is within its error of the mean b over the next half magnitude.
    None if b never settles.
    """
    thresholds, b, error = b_by_threshold(magnitudes)
    bins_averaged = max(round(_STABILITY_RANGE / magnitude_step(magnitudes)), 2)
    for first in range(b.size - bins_averaged + 1):
        mean_b = b[first : first + bins_averaged].mean()
        if abs(mean_b - b[first]) < error[first]:
            return float(thresholds[first])
    return None


def mc_by_fit(magnitudes: Floats) -> float | None:
    """Mc by goodness of fit (Wiemer and Wyss, 2000).

    The fit is R = 1 − Σ|observed − predicted|/Σ observed, over the cumulative counts from a trial Mc up.
    The result is the lowest Mc with R ≥ 95%, else the lowest with R ≥ 90%, else None.
    """
    binned, step = rounded(magnitudes)
    counts = np.bincount(np.round((binned - binned.min()) / step).astype(int))
    cumulative_counts = np.cumsum(counts[::-1])[::-1]
    trials = b_by_threshold(magnitudes)
    goodness = []
    for first, b in enumerate(trials.b):
        observed = cumulative_counts[first:]
        predicted = observed[0] * 10 ** (-b * step * np.arange(observed.size))
        goodness.append(1 - np.abs(observed - predicted).sum() / observed.sum())

    for level in _FIT_LEVELS:
        good_enough = trials.thresholds[np.array(goodness) >= level]
        if good_enough.size:
            return float(good_enough[0])
    return None


def mc_through_time(catalog: Catalog) -> tuple[Times, Times, Floats]:
    """Mc by maximum curvature in windows of successive events: each window's first time, last time and Mc.

    Windows overlap by about half. They hold 500 events: fewer in a small catalog, and more in a very large one.
    """
    events = len(catalog)
    size = _window_size(events)
    windows = math.ceil(2 * events / size) - 1
    firsts = np.unique(np.linspace(0, events - size, windows).astype(int))
    by_time = np.argsort(catalog.time, kind="stable")
    mc = [mc_by_curvature(catalog.magnitude[by_time[first : first + size]]) for first in firsts]
    return catalog.time[by_time[firsts]], catalog.time[by_time[firsts + size - 1]], np.array(mc)


def _window_size(events: int) -> int:
    size = min(_WINDOW_EVENTS, events // _MIN_WINDOWS)
    size = max(size, _MIN_WINDOW_EVENTS, events // _MAX_WINDOWS)
    return min(size, events)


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

    tree = KDTree(unit_vectors(catalog.lon, catalog.lat).T)
    nodes = unit_vectors(lon, lat).T
    chord = 2 * math.sin(math.radians(radius_km / KM_PER_DEGREE) / 2)  # The radius, straight through a unit sphere.
    mc = np.full(lon.size, np.nan)

    def map_tile(tile: slice) -> None:
        nearest: Integers
        _, nearest = tree.query(nodes[tile], MAP_EVENTS, distance_upper_bound=chord)
        is_event = nearest < len(catalog)  # The tree fills up short rows with a number past the last event.
        for row in np.flatnonzero(is_event.sum(axis=1) >= MIN_MAP_EVENTS):
            mc[tile.start + row] = mc_by_curvature(catalog.magnitude[nearest[row, is_event[row]]])

    scan(lon.size, map_tile, threads=threads, progress=progress)
    return mc
