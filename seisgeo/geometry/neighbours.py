"""Finding the events round a node."""

import math
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel
from seisgeo.geometry.scan import Progress, scan
from seisgeo.geometry.sphere import KM_PER_DEGREE, local_axes, unit_vectors, wrap_longitude

_BANDS_PER_RADIUS = 3
_BAND_STRIDE = 512.0  # More than 360, so that bands do not overlap in the keys.


class Neighbours(NamedTuple):
    """Events sorted into bands of latitude, and by longitude within a band, so that a circle is a few slices."""

    order: Integers  # The catalog's number for each sorted event.
    keys: Floats
    vectors: Floats
    band: float  # Degrees.


def index_events(lon: Floats, lat: Floats, radius: float) -> Neighbours:
    """Prepare for searches of about ``radius`` degrees."""
    band = radius / _BANDS_PER_RADIUS
    keys = np.floor((lat + 90) / band) * _BAND_STRIDE + (wrap_longitude(lon) + 180)
    order = np.argsort(keys, kind="stable")
    return Neighbours(order, keys[order], unit_vectors(lon[order], lat[order]), band)


@kernel
def _slices(index: Neighbours, lon: float, lat: float, arc: float) -> list[tuple[int, int]]:
    """Ranges of sorted events that together cover the circle of ``arc`` degrees."""
    arc += 1e-6
    reach = 180.0
    if abs(lat) + arc < 90:
        reach = math.degrees(math.asin(math.sin(math.radians(arc)) / math.cos(math.radians(lat))))
    west = (lon + 180 - reach) % 360 if reach < 180 else 0.0
    east = west + 2 * reach
    slices = []
    for band in range(int(max(lat - arc + 90, 0) / index.band), int(min(lat + arc + 90, 180) / index.band) + 1):
        base = band * _BAND_STRIDE
        if east > 360:
            slices.append((_rank(index.keys, base), _rank(index.keys, base + east - 360)))
        slices.append((_rank(index.keys, base + west), _rank(index.keys, base + (east if east < 360 else 361))))
    return slices


@kernel
def _rank(keys: Floats, key: float) -> int:
    """``np.searchsorted`` for one key, which compiles in a fraction of the time."""
    low, high = 0, keys.size
    while low < high:
        middle = (low + high) // 2
        if keys[middle] < key:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def events_near(index: Neighbours, lon: float, lat: float, radius: float) -> tuple[Integers, Floats, Floats]:
    """Positions in ``index.order``, and x and y as ``sphere.project`` gives them, of events with x² + y² ≤ radius²."""
    chord = math.radians(radius)
    slices = _slices(index, lon, lat, math.degrees(2 * math.asin(min(chord / 2, 1.0))))
    room = 0
    for first, stop in slices:
        room += stop - first
    found, x, y = np.empty(room, np.int64), np.empty(room), np.empty(room)
    axes = local_axes(lon, lat)
    count = 0
    for first, stop in slices:
        for event in range(first, stop):
            px, py, pz = index.vectors[0, event], index.vectors[1, event], index.vectors[2, event]
            up = axes[2, 0] * px + axes[2, 1] * py + axes[2, 2] * pz
            if 2 - 2 * up <= chord * chord:
                scale = math.degrees(math.sqrt(2 / (1 + up)))
                found[count] = event
                x[count] = (axes[0, 0] * px + axes[0, 1] * py) * scale
                y[count] = (axes[1, 0] * px + axes[1, 1] * py + axes[1, 2] * pz) * scale
                count += 1
    return found[:count], x[:count], y[:count]


def sum_in_circles(
    lon: Floats,
    lat: Floats,
    values: Floats,
    node_lon: Floats,
    node_lat: Floats,
    radius_km: float,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Floats:
    """The sums of the events' ``values``, which are ``[event, quantity]``, within ``radius_km`` of each node."""
    arc = radius_km / KM_PER_DEGREE
    index, centres = index_events(lon, lat, arc), np.ascontiguousarray(unit_vectors(node_lon, node_lat).T)
    own, sums = np.ascontiguousarray(values[index.order], float), np.zeros((node_lon.size, values.shape[1]))

    def work(tile: slice) -> None:
        _sum(index, own, node_lon[tile], node_lat[tile], centres[tile], arc, sums[tile])

    scan(node_lon.size, work, threads=threads, progress=progress, tile=1024)
    return sums


@kernel
def _sum(
    index: Neighbours, values: Floats, lon: Floats, lat: Floats, centres: Floats, arc: float, sums: Floats
) -> None:
    least, (xs, ys, zs) = math.cos(math.radians(arc)), (index.vectors[0], index.vectors[1], index.vectors[2])
    for node in range(lon.size):
        for first, stop in _slices(index, lon[node], lat[node], arc):
            for k in range(first, stop):
                if xs[k] * centres[node, 0] + ys[k] * centres[node, 1] + zs[k] * centres[node, 2] >= least:
                    for quantity in range(values.shape[1]):
                        sums[node, quantity] += values[k, quantity]
