"""Kernels on epicentres and along fault traces, for ``spread_kernels`` (ours)."""

from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.geometry import KM_PER_DEGREE, Extent
from seisgeo.geometry.plane import Traces
from seisgeo.geometry.tree import positions
from seisgeo.regime.adaptive import Kernels, neighbour_km

_SITE_KM = 3.0  # Epicentres are seldom known better.
_MIN_WIDTH_KM = 2.0
_WIDTH_WITHOUT_NEIGHBOURS_KM = 50.0
_ROUNDING_STEPS = (0.1, 0.25, 0.5, 1.0)  # In degrees, rising.
_ROUNDING_TOLERANCE = 2e-5  # In degrees. It allows for a longitude that was once stored as float32.


class Sites(NamedTuple):
    """Weighted points, of which those in one cube of space have been merged at their mean position."""

    points: Floats
    weights: Floats
    site_of_point: Integers


def merged(points: Floats, weights: Floats, cube_km: float) -> Sites:
    """The cubes are fixed in the Earth, so they are the same for any map. Weights must be above 0."""
    cubes = np.floor(points[:, :3] / cube_km).astype(np.int64)
    cubes -= cubes.min(axis=0)
    cube_numbers = np.ravel_multi_index(tuple(cubes.T), tuple(cubes.max(axis=0) + 1))
    _, site_of_point = np.unique(cube_numbers, return_inverse=True)
    site_weights = np.bincount(site_of_point, weights).astype(float)
    sums = np.column_stack([np.bincount(site_of_point, weights * coordinate) for coordinate in points.T])
    return Sites(sums / site_weights[:, None], site_weights, site_of_point)


def event_kernels(events: Catalog, weights: Floats, *, neighbours: int, narrowing: float = 1.0) -> Kernels:
    """A kernel on each site, as wide as the distance to the k-th other site, times ``narrowing``.

    So events with one epicentre do not narrow each other's kernels.
    """
    sites = merged(positions(events.lon, events.lat), weights, _SITE_KM)
    least_km = _MIN_WIDTH_KM if len(sites.points) > neighbours else _WIDTH_WITHOUT_NEIGHBOURS_KM
    widths = np.maximum(narrowing * neighbour_km(sites.points, neighbours), least_km)
    rounding_km = np.bincount(sites.site_of_point, weights * _rounding_km(events)) / sites.weights
    return Kernels(sites.points, np.maximum(widths, rounding_km), sites.weights)


def fault_kernels(faults: Traces, events: Catalog, *, width_km: float, reach_km: float) -> Kernels | None:
    """Kernels along the traces within ``reach_km`` of the events' box, weighted by length. None if there are none."""
    box = Extent.around(events.lon, events.lat).widened(reach_km)
    near = faults[box.contains(faults.lon[0], faults.lat[0])]
    near = near[near.km > 0]
    if not len(near):
        return None
    starts = positions(near.lon[0], near.lat[0])
    ends = positions(near.lon[1], near.lat[1])
    sites = merged((starts + ends) / 2, near.km, _SITE_KM)
    return Kernels(sites.points, np.full(len(sites.points), width_km), sites.weights)


def _rounding_km(events: Catalog) -> Floats:
    """Half the coarsest step of which both coordinates are multiples: by so much the epicentre may be off."""
    km = np.zeros(len(events))
    for step in _ROUNDING_STEPS:
        is_rounded = _is_multiple(events.lon, step) & _is_multiple(events.lat, step)
        km[is_rounded] = step / 2 * KM_PER_DEGREE
    return km


def _is_multiple(degrees: Floats, step: float) -> Flags:
    return np.abs(degrees - step * np.round(degrees / step)) < _ROUNDING_TOLERANCE
