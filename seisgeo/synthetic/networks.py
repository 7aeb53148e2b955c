"""What a seismic network makes of the true events."""

import numpy as np

from seisgeo.arrays import Integers
from seisgeo.catalog import Catalog
from seisgeo.geometry.sphere import KM_PER_DEGREE, wrap_longitude

_MICROSECONDS_PER_SECOND = 1e6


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
    """The catalog of a network that detects a ``share`` of the events, and the index of each in ``truth``.

    ``seconds``, ``km`` and ``magnitude`` are the standard deviations of its normal errors.
    Its clock is late by ``delay`` seconds.
    """
    indices = np.flatnonzero(rng.random(len(truth)) < share)
    detected = truth[indices]
    time_error, east_error, north_error, magnitude_error = rng.standard_normal((4, indices.size))
    microseconds_late = (delay + seconds * time_error) * _MICROSECONDS_PER_SECOND
    degrees_east = east_error * km / KM_PER_DEGREE / np.cos(np.radians(detected.lat))
    degrees_north = north_error * km / KM_PER_DEGREE
    recorded = Catalog(
        time=detected.time + microseconds_late.astype("timedelta64[us]"),
        lon=wrap_longitude(detected.lon + degrees_east),
        lat=np.clip(detected.lat + degrees_north, -90, 90),
        magnitude=detected.magnitude + magnitude * magnitude_error,
        depth_km=detected.depth_km,
    )
    return recorded, indices
