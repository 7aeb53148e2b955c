"""Where a catalog has the most events."""

import numpy as np

from seisgeo.catalog import Catalog
from seisgeo.geometry.neighbours import sum_in_circles
from seisgeo.geometry.plane import centre_of
from seisgeo.geometry.sphere import distance_km

_MOST_CIRCLES_TRIED = 500


def busiest_place(catalog: Catalog, radius_km: float) -> tuple[float, float]:
    """The middle of the events in the fullest circle, of those round a sample of the events."""
    centres = catalog[:: 1 + len(catalog) // _MOST_CIRCLES_TRIED]
    ones = np.ones((len(catalog), 1))
    fullest = sum_in_circles(catalog.lon, catalog.lat, ones, centres.lon, centres.lat, radius_km).argmax()
    inside = distance_km(catalog.lon, catalog.lat, centres.lon[fullest], centres.lat[fullest]) <= radius_km
    return centre_of(catalog.lon[inside], catalog.lat[inside])
