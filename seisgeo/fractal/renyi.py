"""Rényi's dimensions D_q of events, from the numbers in boxes."""

import math

import numpy as np

from seisgeo.arrays import Flags, Floats, Times
from seisgeo.errors import InputError
from seisgeo.fractal.boxes import occupancy, placements
from seisgeo.fractal.pairs import MIN_EVENTS, resolution_km
from seisgeo.fractal.slopes import Slope, fit_slope, sizes_between, straight_range
from seisgeo.geometry.plane import flatten
from seisgeo.geometry.scan import scan

ORDERS = (0, 1, 2, 3, 4, 5)
_PLACEMENTS = placements(16)
# From strict to lenient: the largest share of events that may be alone in their boxes, and the fewest boxes.
_DEMANDS = ((0.02, 100), (0.05, 30), (0.15, 12), (0.4, 8))


def renyi_dimensions(
    lon: Floats,
    lat: Floats,
    depth_km: Floats | None = None,
    *,
    min_size: float | None = None,
    max_size: float | None = None,
    threads: int | None = None,
) -> tuple[list[Slope], float]:
    """D_q for each of ``ORDERS`` over one range of km, and the share of its smallest boxes that hold one event.

    From q = 1 up the sums are corrected for small counts. D0 cannot be, and is too low where that share is large.
    """
    if lon.size < MIN_EVENTS:
        raise InputError(f"{lon.size} events are too few for a fractal dimension, which needs {MIN_EVENTS}.")
    x, y, diameter = flatten(lon, lat)
    if diameter < 0.01:
        raise InputError("All events lie at one place, so they have no fractal dimension.")
    least = min_size or min(max(resolution_km(lon, lat), diameter / 4096), (max_size or diameter) / 16)
    sizes = sizes_between(least, max_size or diameter / 2)
    measures, alone = _measures(x, y, 0 * x if depth_km is None else depth_km, sizes, _PLACEMENTS, threads)
    mean, boxes = measures.mean(axis=0), (10 ** -measures[:, :, 0]).mean(axis=0)
    used = _range(sizes, mean[:, 1], alone / lon.size, boxes, bool(min_size), bool(max_size))
    replicas = (measures - mean) / math.sqrt(len(measures))
    fits = [fit_slope(sizes, mean[:, q], used, replicas[:, :, q]) for q in ORDERS if np.isfinite(mean[used, q]).all()]
    if len(fits) < 3:
        raise InputError(f"Boxes of {sizes[used][0]:.3g} km hold no pairs of events. Give a larger --min-size.")
    return fits, float((alone / boxes)[used][0])


def time_dimension(times: Times, threads: int | None = None) -> Slope:
    """D of the intervals that hold an event, whose share goes as their length in days to the power 1 − D."""
    days = (times - times.min()) / np.timedelta64(1, "D")
    if times.size < MIN_EVENTS or days.max() <= 0:
        raise InputError(f"A dimension in time needs {MIN_EVENTS} events at different times.")
    sizes = sizes_between(days.max() / times.size / 64, days.max() / 4)
    measures = _measures(days, 0 * days, 0 * days, sizes, _PLACEMENTS[::2] * (0, 1, 0, 0), threads)[0][:, :, 0]
    mean = measures.mean(axis=0)
    # Where every event has an interval of its own, the slope is 0 for any catalog.
    used = straight_range(sizes, mean, (10**-mean >= 10) & (10**-mean <= times.size / 2))
    if used is None:
        raise InputError(f"{times.size} events give no range of intervals for a dimension in time.")
    return fit_slope(sizes, mean, used, (measures - mean) / math.sqrt(len(measures)))


def _measures(
    x: Floats, y: Floats, z: Floats, sizes: Floats, places: Floats, threads: int | None
) -> tuple[Floats, Floats]:
    """lg Σp^q/(q − 1) as ``[placement, size, q]``, and the mean number of boxes with one event."""
    from scipy.special import digamma

    measures, alone = np.empty((len(places), sizes.size, len(ORDERS))), np.empty((len(places), sizes.size))

    def work(tile: slice) -> None:
        for place, step in (divmod(own, sizes.size) for own in range(tile.start, tile.stop)):
            boxes = np.bincount(occupancy(x, y, z, sizes[step], places[place])[0])
            n = np.flatnonzero(boxes[1:]) + 1
            alone[place, step], shares = boxes[1], boxes[n] * n / x.size
            # Grassberger's entropy, and falling powers in place of powers.
            entropy = shares @ (digamma(n) + (-1.0) ** n * (digamma((n + 1) / 2) - digamma(n / 2)) / 2) - math.log(
                x.size
            )
            measures[place, step, :2] = -math.log10(boxes[n].sum()), entropy / math.log(10)
            for q in ORDERS[2:]:
                shares = shares * np.maximum(n - q + 1, 0) / (x.size - q + 1)
                measures[place, step, q] = math.log10(shares.sum()) / (q - 1) if shares.any() else np.nan

    scan(len(places) * sizes.size, work, threads=threads)
    return measures, alone.mean(axis=0)


def _range(sizes: Floats, lg: Floats, alone: Floats, boxes: Floats, from_first: bool, to_last: bool) -> Flags:
    if from_first and to_last and boxes[0] >= 4:
        return sizes > 0
    for most_alone, fewest in _DEMANDS:
        if (
            used := straight_range(
                sizes, lg, ((alone <= most_alone) | from_first) & ((boxes >= fewest) | (to_last & (boxes > 2)))
            )
        ) is not None:
            return used
    raise InputError(
        "The events give no range of box sizes for a fractal dimension: they are too few or too coarsely located, or "
        "--min-size and --max-size do not suit them."
    )
