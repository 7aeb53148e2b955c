"""Where a catalog has the most events."""

import numpy as np

from seisgeo.catalog import Catalog
from seisgeo.geometry.neighbours import sum_in_circles
from seisgeo.geometry.plane import centre_of
from seisgeo.geometry.sphere import distance_km

_MOST_CIRCLES_TRIED = 500


def busiest_place(catalog: Catalog, radius_km: float) -> tuple[float, float]:
    """Longitude and latitude of the mean position of the events in the fullest circle of ``radius_km``.

    The circles that are tried are centred on an even sample of the events.
    """
    stride = 1 + len(catalog) // _MOST_CIRCLES_TRIED
    centres = catalog[::stride]
    ones = np.ones((len(catalog), 1))
    counts = sum_in_circles(catalog.lon, catalog.lat, ones, centres.lon, centres.lat, radius_km)
    fullest = counts.argmax()
    inside = distance_km(catalog.lon, catalog.lat, centres.lon[fullest], centres.lat[fullest]) <= radius_km
    return centre_of(catalog.lon[inside], catalog.lat[inside])
