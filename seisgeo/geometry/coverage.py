"""Where a catalog ends because it was cut to a box, and not because the earthquakes end."""

from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.geometry.grid import Extent

# Ours: a side is cut where so many events lie in a strip along it, whose width is this share of the window.
_MIN_STRIP_EVENTS = 20
_STRIP_SHARE_OF_WINDOW = 1 / 8

_WORLDWIDE_DEGREES = 300.0  # A catalog that spans more longitude than this has no sides.
_WESTERN_MARGIN_DEGREES = 30  # A node so far west of the box still counts as west of it, and not as far east.
_LEAST_COSINE = 1e-6  # Keeps a degree of longitude from vanishing at a pole.


class _Side(NamedTuple):
    """Where events and nodes lie with respect to one side of the box."""

    event_inward: Floats  # Degrees of arc from the side into the box.
    node_inward: Floats
    event_along: Floats  # Degrees of longitude or latitude along the side.
    node_along: Floats
    half_window_along: Floats | float  # In those same degrees.


def near_cut_edge(lon: Floats, lat: Floats, node_lon: Floats, node_lat: Floats, window: float) -> Flags:
    """Which nodes have a window that reaches past a side of the events' box, near where events crowd against it.

    Natural seismicity thins out toward its last event. A side counts as cut where 20 events or more lie within an
    eighth of a window of it, along the stretch that the node's window spans. ``window`` is in degrees of arc.
    """
    near = np.zeros(node_lon.size, bool)
    box = Extent.around(lon, lat)
    if box.east - box.west > _WORLDWIDE_DEGREES:
        return near
    half_window = window / 2
    for side in _four_sides(box, lon, lat, node_lon, node_lat, half_window):
        strip = np.sort(side.event_along[side.event_inward < window * _STRIP_SHARE_OF_WINDOW])
        first = np.searchsorted(strip, side.node_along - side.half_window_along)
        stop = np.searchsorted(strip, side.node_along + side.half_window_along)
        near |= (side.node_inward < half_window) & (stop - first >= _MIN_STRIP_EVENTS)
    return near


def _four_sides(
    box: Extent, lon: Floats, lat: Floats, node_lon: Floats, node_lat: Floats, half_window: float
) -> tuple[_Side, _Side, _Side, _Side]:
    width = box.east - box.west
    event_x = _degrees_east_of(box.west, lon)
    node_x = _degrees_east_of(box.west, node_lon)
    event_cosine = _arc_per_degree_of_longitude(lat)
    node_cosine = _arc_per_degree_of_longitude(node_lat)
    half_window_in_longitude = half_window / node_cosine

    south = _Side(lat - box.south, node_lat - box.south, event_x, node_x, half_window_in_longitude)
    north = _Side(box.north - lat, box.north - node_lat, event_x, node_x, half_window_in_longitude)
    west = _Side(event_x * event_cosine, node_x * node_cosine, lat, node_lat, half_window)
    east = _Side((width - event_x) * event_cosine, (width - node_x) * node_cosine, lat, node_lat, half_window)
    return south, north, west, east


def _degrees_east_of(meridian: float, lon: Floats) -> Floats:
    return (lon - meridian + _WESTERN_MARGIN_DEGREES) % 360 - _WESTERN_MARGIN_DEGREES


def _arc_per_degree_of_longitude(lat: Floats) -> Floats:
    return np.maximum(np.cos(np.radians(lat)), _LEAST_COSINE)
