"""Where a catalog ends because it was cut to a box, and not because the earthquakes end."""

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.geometry.grid import Extent

_MIN_STRIP_EVENTS = 20
_WORLDWIDE = 300.0  # Degrees of longitude.


def near_cut_edge(lon: Floats, lat: Floats, node_lon: Floats, node_lat: Floats, window: float) -> Flags:
    """Which nodes have a ``window`` that reaches past a side of the events' box, near where events crowd against it.

    Natural seismicity thins out toward its last event. A side counts as cut where 20 events or more lie within an
    eighth of a window of it, along the stretch that the node's window spans.
    """
    box = Extent.around(lon, lat)
    width, near = box.east - box.west, np.zeros(node_lon.size, bool)
    if width > _WORLDWIDE:
        return near
    east, node_east = ((own - box.west + 30) % 360 - 30 for own in (lon, node_lon))
    arc, node_arc = (np.maximum(np.cos(np.radians(own)), 1e-6) for own in (lat, node_lat))
    half = window / 2
    sides = [(lat - box.south, node_lat - box.south), (box.north - lat, box.north - node_lat)]
    tests = [(depths, east, node_east, half / node_arc) for depths in sides]
    sides = [(east * arc, node_east * node_arc), ((width - east) * arc, (width - node_east) * node_arc)]
    tests += [(depths, lat, node_lat, np.full(node_lat.size, half)) for depths in sides]

    for (depth, node_depth), along, node_along, reach in tests:
        strip = np.sort(along[depth < window / 8])
        crowd = np.searchsorted(strip, node_along + reach) - np.searchsorted(strip, node_along - reach)
        near |= (node_depth < half) & (crowd >= _MIN_STRIP_EVENTS)
    return near
