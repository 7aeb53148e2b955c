"""Magnitudes that cannot be true. One of them would set the upper bound of a whole model. The rules are ours.

Most come from automatic processing: a quick magnitude of a small event is measured on the waves of a large one.
"""

from collections.abc import Mapping
from enum import Enum

import numpy as np

from seisgeo.arrays import Flags, Integers
from seisgeo.catalog import MAGNITUDE_TOLERANCE, YEAR, Catalog
from seisgeo.geometry.sphere import distance_km

_LARGEST_EARTHQUAKE = 9.65  # Chile in 1960 has 9.5 or 9.6.
# These scales saturate well below. Older catalogs use the names more freely, so the limits hold from 1964.
_BEYOND_TYPE = {"mb": 8.0, "ML": 8.2, "Md": 8.0, "Ms": 9.0}
_MODERN_NETWORKS = np.datetime64("1964-01-01")

# The waves of a large event drown those of others for so long and so far.
_LARGE = 6.8
_CODA = np.timedelta64(6, "h")
_CODA_KM = 600
_LOUDEST_CODA = np.timedelta64(1, "h")  # Later, a quick magnitude can be true, as of the Kermadec M 8.1 of 2021.
_FALSE_IN_CODA = 7.0  # Smaller magnitudes there do little harm, and are often true.

# A great shallow event, or a quick magnitude nearly as large, must be borne out by aftershocks.
_GREAT = 8.0
_GREAT_IF_QUICK = 7.5
_SHALLOW_KM = 70
_AFTERSHOCK_TIME = np.timedelta64(10, "D")
_AFTERSHOCK_KM = 300
_EARLIER_SPANS = 36  # Of that length. Their median count is the usual one.
_MIN_RISE = 2
_CHANCE_EVENTS = 1
_MAX_GAP_IF_QUICK = 2.7  # Down to the largest aftershock. By Båth's law it is 1.2 on average.
# They would have been seen if so many small events were recorded around it, within a year either way.
_SMALL = 5.0
_MIN_SMALL_EVENTS = 10
_RECORDING_KM = 500
# A declustered or simulated catalog has no aftershocks at all, which its largest events show.
_LARGEST_EVENTS = 100
_CLUSTER_TIME = np.timedelta64(2, "D")
_CLUSTER_KM = 100
_MIN_CLUSTER_SURPLUS = 10

_AT_ONCE = np.timedelta64(0, "s")


class Flaw(Enum):
    """Why a magnitude is taken to be false."""

    TOO_LARGE = "larger than any earthquake"
    BEYOND_TYPE = "more than its type can measure"
    IN_CODA = "measured on the waves of an earlier event"
    NO_AFTERSHOCKS = "no aftershocks bear it out"


def find_false_magnitudes(
    catalog: Catalog, of_type: Mapping[str, Flags], *, is_quick: Flags, is_inverted: Flags
) -> dict[int, Flaw]:
    """The flaw of each event whose magnitude is false, by its number. The catalog must be in order of time.

    ``is_quick`` marks Mwp, which comes from the first P waves, and ``is_inverted`` the Mw of a moment tensor.
    """
    flaws = dict.fromkeys(np.flatnonzero(catalog.magnitude > _LARGEST_EARTHQUAKE).tolist(), Flaw.TOO_LARGE)
    is_modern = catalog.time >= _MODERN_NETWORKS
    for name, limit in _BEYOND_TYPE.items():
        if name in of_type:
            for event in np.flatnonzero(of_type[name] & is_modern & catalog.matches(min_mag=limit)).tolist():
                flaws.setdefault(event, Flaw.BEYOND_TYPE)

    is_large = is_modern & catalog.matches(min_mag=_LARGE)
    is_large[list(flaws)] = False
    for event in _false_in_codas(catalog, np.flatnonzero(is_large), is_quick, is_inverted):
        flaws[event] = Flaw.IN_CODA

    is_great = catalog.matches(min_mag=_GREAT) & (catalog.depth_km <= _SHALLOW_KM)
    is_great |= is_quick & catalog.matches(min_mag=_GREAT_IF_QUICK)
    suspects = np.flatnonzero(is_great & is_modern).tolist()
    lonely = [event for event in suspects if event not in flaws and _lacks_aftershocks(catalog, event, is_quick)]
    if lonely and _keeps_aftershocks(catalog):
        flaws |= dict.fromkeys(lonely, Flaw.NO_AFTERSHOCKS)
    return dict(sorted(flaws.items()))


def _false_in_codas(catalog: Catalog, large: Integers, is_quick: Flags, is_inverted: Flags) -> list[int]:
    """Large magnitudes in the coda of a large event, if a quick one among them shows that nobody has reviewed them.

    True doublets are as close, so without that sign all stay. So do moment tensors, in any case.
    """
    false: list[int] = []
    if not is_quick[large].any():
        return false
    for first in large:
        if first in false:
            continue
        in_coda = _events_near(catalog, first, _AT_ONCE, _CODA, _CODA_KM)
        in_coda = in_coda[(in_coda > first) & (catalog.magnitude[in_coda] >= _FALSE_IN_CODA - MAGNITUDE_TOLERANCE)]
        if (is_quick[in_coda] & (catalog.time[in_coda] < catalog.time[first] + _LOUDEST_CODA)).any():
            false += np.intersect1d(in_coda[~is_inverted[in_coda]], large).tolist()
    return false


def _lacks_aftershocks(catalog: Catalog, event: int, is_quick: Flags) -> bool:
    """Whether hardly more events follow than usual, or after a quick magnitude only small ones, though recorded."""
    if catalog.time[-1] < catalog.time[event] + _AFTERSHOCK_TIME:
        return False
    around = _events_near(catalog, event, -YEAR, YEAR, _RECORDING_KM)
    if np.count_nonzero(catalog.magnitude[around] <= _SMALL) < _MIN_SMALL_EVENTS:
        return False
    near = _events_near(catalog, event, -_EARLIER_SPANS * _AFTERSHOCK_TIME, _AFTERSHOCK_TIME, _AFTERSHOCK_KM)
    largest_aftershock = catalog.magnitude[near[near > event]].max(initial=-np.inf)
    if is_quick[event] and catalog.magnitude[event] - largest_aftershock > _MAX_GAP_IF_QUICK + MAGNITUDE_TOLERANCE:
        return True
    spans = (catalog.time[near] - catalog.time[event]) // _AFTERSHOCK_TIME + _EARLIER_SPANS
    *earlier, following = np.bincount(spans, minlength=_EARLIER_SPANS + 1)
    return bool(following <= _MIN_RISE * np.median(earlier) + _CHANCE_EVENTS)


def _keeps_aftershocks(catalog: Catalog) -> bool:
    """Whether the largest events are followed by many more than precede them."""
    before = 0
    after = 0
    for event in np.argsort(-catalog.magnitude, kind="stable")[:_LARGEST_EVENTS]:
        near = _events_near(catalog, event, -_CLUSTER_TIME, _CLUSTER_TIME, _CLUSTER_KM)
        if not (catalog.magnitude[near] > catalog.magnitude[event]).any():
            before += int(np.count_nonzero(near < event))
            after += int(np.count_nonzero(near > event))
    return bool(after >= _MIN_RISE * before + _MIN_CLUSTER_SURPLUS)


def _events_near(catalog: Catalog, event: int, start: np.timedelta64, end: np.timedelta64, km: float) -> Integers:
    """The other events within ``km`` of one, from ``start`` after it until just before ``end``."""
    first, stop = np.searchsorted(catalog.time, catalog.time[event] + np.array([start, end]))
    others = np.arange(first, stop)
    others = others[others != event]
    return others[distance_km(catalog.lon[others], catalog.lat[others], catalog.lon[event], catalog.lat[event]) <= km]
