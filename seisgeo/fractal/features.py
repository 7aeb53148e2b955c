"""The dimension, length and strike of each single fault."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.fractal.boxes import count_crossed, placements
from seisgeo.fractal.faults import detail_km
from seisgeo.fractal.slopes import Slope, fit_slope
from seisgeo.geometry.plane import Traces, project_km
from seisgeo.geometry.scan import Progress

# Ours: seven sizes of box, from a tenth of a feature's span down to its detail, but over three to six doublings.
_GRIDS = placements(8)
_SIZES = 7
_LARGEST_BOXES_PER_SPAN = 10
_LEAST_SIZE_RATIO = 8
_GREATEST_SIZE_RATIO = 64
_NEGLIGIBLE_BOX_KM = 0.001

_FEATURES_PER_REPORT = 100
SECTOR_DEGREES = 10


@dataclass(frozen=True)
class FeatureMeasures:
    """One value for each feature. The first four are NaN for one that spans no more than 10 m."""

    dimension: Floats
    dimension_error: Floats
    min_size: Floats  # The fitted range, in km.
    max_size: Floats
    length_km: Floats
    mean_strike: Floats  # In degrees east of north, from 0 to 180.


def measure_features(traces: Traces, features: Integers, progress: Progress | None = None) -> FeatureMeasures:
    """Measure the ``features`` with these rising numbers, each of which has a piece among the traces."""
    fits = _fit_each(traces[np.isin(traces.feature, features)], progress)
    return FeatureMeasures(
        dimension=np.array([fit.dimension if fit else np.nan for fit in fits]),
        dimension_error=np.array([fit.error if fit else np.nan for fit in fits]),
        min_size=np.array([fit.min_size if fit else np.nan for fit in fits]),
        max_size=np.array([fit.max_size if fit else np.nan for fit in fits]),
        length_km=np.bincount(traces.feature, traces.km)[features].astype(float),
        mean_strike=_mean_strikes(traces)[features],
    )


def km_by_strike(traces: Traces) -> Floats:
    """The length of trace in each 10° of strike from 0 to 180°, as a rose diagram shows it."""
    sectors = 180 // SECTOR_DEGREES
    sector = (traces.strikes // SECTOR_DEGREES).astype(int) % sectors
    return np.bincount(sector, traces.km, sectors).astype(float)


def _mean_strikes(traces: Traces) -> Floats:
    """By feature, weighted by length. Angles are doubled for the mean, since strikes of 0° and 180° are the same."""
    doubled = np.radians(2 * traces.strikes)
    summed_sin = np.bincount(traces.feature, traces.km * np.sin(doubled))
    summed_cos = np.bincount(traces.feature, traces.km * np.cos(doubled))
    return np.degrees(np.arctan2(summed_sin, summed_cos)) / 2 % 180


def _fit_each(traces: Traces, progress: Progress | None) -> list[Slope | None]:
    """Each feature is projected about its middle piece."""
    _, firsts, pieces = np.unique(traces.feature, return_index=True, return_counts=True)
    middles = np.repeat(firsts + pieces // 2, pieces)
    x, y = project_km(traces.lon, traces.lat, traces.lon[0, middles], traces.lat[0, middles])
    fits: list[Slope | None] = []
    for first, stop in zip(firsts, firsts + pieces, strict=True):
        if progress and len(fits) % _FEATURES_PER_REPORT == 0:
            progress(len(fits) / firsts.size)
        fits.append(_fit_one(np.ascontiguousarray(x[:, first:stop]), np.ascontiguousarray(y[:, first:stop])))
    return fits


def _fit_one(x: Floats, y: Floats) -> Slope | None:
    """As in ``box_dimension``, the count less one is fitted."""
    largest = math.hypot(np.ptp(x), np.ptp(y)) / _LARGEST_BOXES_PER_SPAN
    if not _NEGLIGIBLE_BOX_KM < largest < math.inf:
        return None
    smallest = min(max(detail_km(x, y), largest / _GREATEST_SIZE_RATIO), largest / _LEAST_SIZE_RATIO)
    sizes = largest * (smallest / largest) ** np.linspace(1, 0, _SIZES)
    boxes = count_crossed(x, y, sizes, _GRIDS).mean(axis=0)
    return fit_slope(sizes, -np.log10(boxes - 1), used=np.ones(_SIZES, bool))
