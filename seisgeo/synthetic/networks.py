"""What a seismic network makes of the true events."""

import numpy as np

from seisgeo.arrays import Integers
from seisgeo.catalog import Catalog
from seisgeo.geometry.sphere import KM_PER_DEGREE, wrap_longitude


def recorded_by(
    truth: Catalog,
    rng: np.random.Generator,
    *,
    share: float = 0.8,
    seconds: float = 1.0,
    km: float = 7.0,
    magnitude: float = 0.15,
    delay: float = 0.0,
) -> tuple[Catalog, Integers]:
    """A ``share`` of the events, with normal errors of these sizes and a clock ``delay``; and their true numbers."""
    numbers = np.flatnonzero(rng.random(len(truth)) < share)
    own, errors = truth[numbers], rng.standard_normal((4, numbers.size))
    time = own.time + ((delay + seconds * errors[0]) * 1e6).astype("timedelta64[us]")
    east, north = errors[1:3] * km / KM_PER_DEGREE
    lon, lat = wrap_longitude(own.lon + east / np.cos(np.radians(own.lat))), np.clip(own.lat + north, -90, 90)
    return Catalog(time, lon, lat, own.magnitude + magnitude * errors[3], own.depth_km), numbers
