"""The control parameter η = τ·10^(B(5 − M))·L^C of successive events (Nekrasova and Kossobokov, 2020, section 3.1)."""

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog
from seisgeo.geometry.sphere import KM_PER_DEGREE, distance_km

REFERENCE_MAGNITUDE = 5
# Rounded times and places may coincide, so τ is at least a second and L about 100 m.
_LEAST_DAYS = 1 / 86_400
_LEAST_DEGREES = 0.001
_FEWEST_VALUES = 100


def control_parameter(catalog: Catalog, *, b: float, c: float) -> Floats:
    """lg η of each event after the first, in a catalog that is in order of time.

    τ is the time since the event before it in days, L the distance from that event in degrees of arc, and M the later
    event's magnitude. ``b`` and ``c`` are the B and C of the Unified Scaling Law for the place.
    """
    days = np.diff(catalog.time) / np.timedelta64(1, "D")
    degrees = distance_km(catalog.lon[1:], catalog.lat[1:], catalog.lon[:-1], catalog.lat[:-1]) / KM_PER_DEGREE
    lg_days = np.log10(np.maximum(days, _LEAST_DAYS))
    lg_degrees = np.log10(np.maximum(degrees, _LEAST_DEGREES))
    return lg_days + b * (REFERENCE_MAGNITUDE - catalog.magnitude[1:]) + c * lg_degrees


def moving_mean(log_eta: Floats, events: int) -> Floats:
    """The mean of each value and those before it, ``events`` in all; NaN until there are so many."""
    return np.append(np.full(events - 1, np.nan), np.convolve(log_eta, np.ones(events) / events, "valid"))


def events_needed(least_in_level: int) -> int:
    """Enough for two levels, and for 100 values of η (ours). The first event gives no value."""
    return max(2 * least_in_level, _FEWEST_VALUES) + 1
