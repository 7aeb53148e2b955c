"""Finding the events round a node."""

import math
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel
from seisgeo.geometry.scan import Progress, scan
from seisgeo.geometry.sphere import KM_PER_DEGREE, local_axes, unit_vectors, wrap_longitude

_BANDS_PER_RADIUS = 3
_BAND_STRIDE = 512.0  # More than 360, so that bands do not overlap in the keys.
_PAST_END_OF_BAND = 361  # More than the longitude of any event, counted from 180°W.
_MARGIN_DEGREES = 1e-6  # Added to a circle, so that rounding loses no event on its rim.
_NODES_PER_TILE = 1024


class Neighbours(NamedTuple):
    """Events sorted into bands of latitude, and by longitude within a band, so that a circle is a few slices."""

    order: Integers  # The catalog's number for each sorted event.
    keys: Floats  # What they are sorted by: the band's number times ``_BAND_STRIDE``, plus degrees east of 180°W.
    vectors: Floats  # Their ``unit_vectors``.
    band: float  # The height of a band, in degrees.


def index_events(lon: Floats, lat: Floats, radius: float) -> Neighbours:
    """Prepare for searches of about ``radius`` degrees."""
    band = radius / _BANDS_PER_RADIUS
    band_number = np.floor((lat + 90) / band)
    keys = band_number * _BAND_STRIDE + (wrap_longitude(lon) + 180)
    order = np.argsort(keys, kind="stable")
    return Neighbours(order, keys[order], unit_vectors(lon[order], lat[order]), band)


@kernel
def _slices(index: Neighbours, lon: float, lat: float, arc: float) -> list[tuple[int, int]]:
    """Ranges of sorted events that together cover the circle of ``arc`` degrees."""
    arc += _MARGIN_DEGREES
    half_width = 180.0  # Degrees of longitude. A circle that holds a pole spans them all.
    if abs(lat) + arc < 90:
        half_width = math.degrees(math.asin(math.sin(math.radians(arc)) / math.cos(math.radians(lat))))
    west = (lon + 180 - half_width) % 360 if half_width < 180 else 0.0  # Counted from 180°W, as in the keys.
    east = west + 2 * half_width
    east_within_band = east if east < 360 else _PAST_END_OF_BAND
    first_band = int(max(lat - arc + 90, 0) / index.band)
    last_band = int(min(lat + arc + 90, 180) / index.band)

    slices = []
    for band in range(first_band, last_band + 1):
        band_start = band * _BAND_STRIDE
        if east > 360:  # The part beyond the antimeridian.
            slices.append((_rank(index.keys, band_start), _rank(index.keys, band_start + east - 360)))
        slices.append((_rank(index.keys, band_start + west), _rank(index.keys, band_start + east_within_band)))
    return slices


@kernel
def _rank(keys: Floats, key: float) -> int:
    """``np.searchsorted`` for one key, which compiles in a fraction of the time."""
    low = 0
    high = keys.size
    while low < high:
        middle = (low + high) // 2
        if keys[middle] < key:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def events_near(index: Neighbours, lon: float, lat: float, radius: float) -> tuple[Integers, Floats, Floats]:
    """The events within ``radius`` degrees of a node, on the plane of ``sphere.project`` that is centred on it.

    Returns their positions in ``index.order``, and their x and y on that plane.
    """
    chord = math.radians(radius)  # On Lambert's plane, the distance from the centre is the chord of the arc.
    arc = math.degrees(2 * math.asin(min(chord / 2, 1.0)))
    slices = _slices(index, lon, lat, arc)
    candidate_count = 0
    for first, stop in slices:
        candidate_count += stop - first
    found = np.empty(candidate_count, np.int64)
    x = np.empty(candidate_count)
    y = np.empty(candidate_count)

    axes = local_axes(lon, lat)
    east_x, east_y = axes[0, 0], axes[0, 1]  # East is level, so it has no z.
    north_x, north_y, north_z = axes[1, 0], axes[1, 1], axes[1, 2]
    up_x, up_y, up_z = axes[2, 0], axes[2, 1], axes[2, 2]
    count = 0
    for first, stop in slices:
        for event in range(first, stop):
            event_x, event_y, event_z = index.vectors[0, event], index.vectors[1, event], index.vectors[2, event]
            up = up_x * event_x + up_y * event_y + up_z * event_z
            squared_chord = 2 - 2 * up
            if squared_chord <= chord * chord:
                scale = math.degrees(math.sqrt(2 / (1 + up)))
                found[count] = event
                x[count] = (east_x * event_x + east_y * event_y) * scale
                y[count] = (north_x * event_x + north_y * event_y + north_z * event_z) * scale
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
    """The sums of ``values[event, quantity]`` within ``radius_km`` of each node, as ``[node, quantity]``."""
    arc = radius_km / KM_PER_DEGREE
    index = index_events(lon, lat, arc)
    sorted_values = np.ascontiguousarray(values[index.order], float)
    node_vectors = np.ascontiguousarray(unit_vectors(node_lon, node_lat).T)
    sums = np.zeros((node_lon.size, values.shape[1]))

    def work(tile: slice) -> None:
        _add_up_circles(index, sorted_values, node_lon[tile], node_lat[tile], node_vectors[tile], arc, sums[tile])

    scan(node_lon.size, work, threads=threads, progress=progress, tile=_NODES_PER_TILE)
    return sums


@kernel
def _add_up_circles(
    index: Neighbours, values: Floats, lon: Floats, lat: Floats, node_vectors: Floats, arc: float, sums: Floats
) -> None:
    cosine_at_rim = math.cos(math.radians(arc))
    event_x, event_y, event_z = index.vectors[0], index.vectors[1], index.vectors[2]
    for node in range(lon.size):
        node_x, node_y, node_z = node_vectors[node, 0], node_vectors[node, 1], node_vectors[node, 2]
        for first, stop in _slices(index, lon[node], lat[node], arc):
            for event in range(first, stop):
                cosine = event_x[event] * node_x + event_y[event] * node_y + event_z[event] * node_z
                if cosine >= cosine_at_rim:
                    for quantity in range(values.shape[1]):
                        sums[node, quantity] += values[event, quantity]
