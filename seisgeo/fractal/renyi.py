"""Rényi's dimensions D_q of events, from the numbers of events in boxes.

With p the share of the events in a box, D_q is the slope of lg(Σp^q)/(q − 1) against lg(size of a box), and D1 that of
Σp·lg p. See the review of Nekrasova and Kossobokov (2020).
"""

import math
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers, Times
from seisgeo.errors import InputError
from seisgeo.fractal.boxes import occupancy, placements
from seisgeo.fractal.pairs import MIN_EVENTS, require_events, resolution_km
from seisgeo.fractal.slopes import Slope, fit_slope, sizes_between, straight_range
from seisgeo.geometry.plane import flatten
from seisgeo.geometry.scan import scan

ORDERS = (0, 1, 2, 3, 4, 5)  # Each q is also its index in the arrays below.
_NEEDED_ORDERS = 3  # D0, D1 and D2.

_GRIDS = placements(16)
_GRIDS_IN_TIME = _GRIDS[::2] * (0, 1, 0, 0)  # Not turned, and shifted only along the axis of time.

_ONE_PLACE_KM = 0.01
_MOST_BOXES_ACROSS = 4096
_MIN_SIZE_RATIO = 16  # The smallest box tried is at least so many times smaller than --max-size, or than the set.
_MIN_BOXES_AT_GIVEN_MIN_SIZE = 4
_TOO_FEW_BOXES_AT_GIVEN_MAX_SIZE = 2

# The intervals tried run from this part of the mean time between events to this part of the whole time.
_SHORTEST_INTERVAL = 1 / 64
_LONGEST_INTERVAL = 1 / 4
_MIN_INTERVALS = 10


class _Demand(NamedTuple):
    """What a size of box must meet to be fitted."""

    max_share_alone: float  # Of the events, each alone in its box. Boxes that are too small fail this.
    min_boxes: int  # With events. Boxes that are too large fail this.


# Ours, from strict to lenient. The first that leaves a range is taken.
_DEMANDS = (_Demand(0.02, 100), _Demand(0.05, 30), _Demand(0.15, 12), _Demand(0.4, 8))


class _BoxSums(NamedTuple):
    lg_measures: Floats  # [placement, size, q]: the quantities whose slopes are D_q.
    single_boxes: Floats  # [size]: the mean number of boxes that hold exactly one event.


def renyi_dimensions(
    lon: Floats,
    lat: Floats,
    depth_km: Floats | None = None,
    *,
    min_size: float | None = None,
    max_size: float | None = None,
    threads: int | None = None,
) -> tuple[list[Slope], float]:
    """D_q from q = 0 up to 5, all over one range of sizes, and the share of its smallest boxes that hold one event.

    The dimensions are those of the epicentres unless ``depth_km`` is given. Sizes are in km; where one is not given,
    the range ends where the curve of D1 stops being straight. The list stops at q if no box holds more than q events.
    From q = 1 up the sums are corrected for small counts. D0 cannot be, and is too low where that share is large.

    >>> lon, lat = np.random.default_rng(0).uniform(0, 5, (2, 50_000))  # Events that fill a square.
    >>> fits, share_of_single_boxes = renyi_dimensions(lon, lat, min_size=2, max_size=20)
    >>> round(fits[2].dimension, 1)
    2.0
    """
    require_events(lon.size)
    x, y, diameter = flatten(lon, lat)
    if diameter < _ONE_PLACE_KM:
        raise InputError("All events lie at one place, so they have no fractal dimension.")
    z = np.zeros(x.size) if depth_km is None else depth_km
    finest = max(resolution_km(lon, lat), diameter / _MOST_BOXES_ACROSS)
    smallest = min_size or min(finest, (max_size or diameter) / _MIN_SIZE_RATIO)
    sizes = sizes_between(smallest, max_size or diameter / 2)

    lg_measures, single_boxes = _sum_over_boxes(x, y, z, sizes, _GRIDS, threads)
    mean = lg_measures.mean(axis=0)
    boxes = (10 ** -lg_measures[:, :, 0]).mean(axis=0)  # The measure of q = 0 is 1/boxes.
    used = _choose_range(
        sizes, mean[:, 1], single_boxes / lon.size, boxes, min_is_given=bool(min_size), max_is_given=bool(max_size)
    )

    replicas = (lg_measures - mean) / math.sqrt(len(lg_measures))
    fits = [fit_slope(sizes, mean[:, q], used, replicas[:, :, q]) for q in ORDERS if np.isfinite(mean[used, q]).all()]
    if len(fits) < _NEEDED_ORDERS:
        raise InputError(f"Boxes of {sizes[used][0]:.3g} km hold no pairs of events. Give a larger --min-size.")
    share_of_single_boxes = (single_boxes / boxes)[used][0]
    return fits, float(share_of_single_boxes)


def time_dimension(times: Times, threads: int | None = None) -> Slope:
    """The box dimension D of the events' times. The fit's sizes are in days.

    The share of the intervals of length t that hold an event goes as t^(1 − D). D is 1 where every interval holds one,
    so clustering shows only in a catalog of the larger events.

    >>> hours = np.arange(20_000).astype("datetime64[h]")  # Events as regular as a clock.
    >>> round(time_dimension(hours).dimension, 1)
    1.0
    """
    days = (times - times.min()) / np.timedelta64(1, "D")
    span = days.max()
    if times.size < MIN_EVENTS or span <= 0:
        raise InputError(f"A dimension in time needs {MIN_EVENTS} events at different times.")
    sizes = sizes_between(span / times.size * _SHORTEST_INTERVAL, span * _LONGEST_INTERVAL)
    zeros = np.zeros(days.size)
    lg_measures = _sum_over_boxes(days, zeros, zeros, sizes, _GRIDS_IN_TIME, threads).lg_measures[:, :, 0]
    mean = lg_measures.mean(axis=0)
    intervals = 10**-mean
    # Where nearly every event is alone in its interval, the slope is 0 for any catalog.
    used = straight_range(sizes, mean, (intervals >= _MIN_INTERVALS) & (intervals <= times.size / 2))
    if used is None:
        raise InputError(f"{times.size} events give no range of intervals for a dimension in time.")
    replicas = (lg_measures - mean) / math.sqrt(len(lg_measures))
    return fit_slope(sizes, mean, used, replicas)


def _sum_over_boxes(x: Floats, y: Floats, z: Floats, sizes: Floats, grids: Floats, threads: int | None) -> _BoxSums:
    lg_measures = np.empty((len(grids), sizes.size, len(ORDERS)))
    single_boxes = np.empty((len(grids), sizes.size))

    def count_tile(tile: slice) -> None:
        for task in range(tile.start, tile.stop):
            grid_index, size_index = divmod(task, sizes.size)
            boxes_holding = np.bincount(occupancy(x, y, z, sizes[size_index], grids[grid_index]))
            lg_measures[grid_index, size_index] = _lg_measures(boxes_holding, x.size)
            single_boxes[grid_index, size_index] = boxes_holding[1]

    scan(len(grids) * sizes.size, count_tile, threads=threads)
    return _BoxSums(lg_measures, single_boxes.mean(axis=0))


def _lg_measures(boxes_holding: Integers, events: int) -> list[float]:
    """lg(Σp^q)/(q − 1) for each of ``ORDERS``, where ``boxes_holding[n]`` boxes hold n events each.

    With few events in a box, (n/N)^q overstates p^q. The falling power n(n − 1)…(n − q + 1), divided by the same of N,
    has no such bias. For q = 1, ln n is replaced by the G(n) of Grassberger (2003).
    """
    from scipy.special import digamma

    n = np.flatnonzero(boxes_holding[1:]) + 1
    boxes = boxes_holding[n]
    terms = boxes * n / events  # Of Σp^q, by n. They begin as those of q = 1.
    g = digamma(n) + (-1.0) ** n * (digamma((n + 1) / 2) - digamma(n / 2)) / 2
    sum_of_p_ln_p = terms @ g - math.log(events)
    lg_measures = [-math.log10(boxes.sum()), sum_of_p_ln_p / math.log(10)]
    for q in ORDERS[2:]:
        terms = terms * np.maximum(n - q + 1, 0) / (events - q + 1)
        lg_measures.append(math.log10(terms.sum()) / (q - 1) if terms.any() else math.nan)
    return lg_measures


def _choose_range(
    sizes: Floats, lg_measure: Floats, share_alone: Floats, boxes: Floats, *, min_is_given: bool, max_is_given: bool
) -> Flags:
    """Which sizes to fit. A size that the user gave lifts the demand at its end of the range."""
    if min_is_given and max_is_given and boxes[0] >= _MIN_BOXES_AT_GIVEN_MIN_SIZE:
        return np.ones(sizes.size, bool)
    for demand in _DEMANDS:
        large_enough = (share_alone <= demand.max_share_alone) | min_is_given
        small_enough = boxes > _TOO_FEW_BOXES_AT_GIVEN_MAX_SIZE if max_is_given else boxes >= demand.min_boxes
        used = straight_range(sizes, lg_measure, large_enough & small_enough)
        if used is not None:
            return used
    raise InputError(
        "The events give no range of box sizes for a fractal dimension: "
        "they are too few or too coarsely located, or --min-size and --max-size do not suit them."
    )
