"""The evenly spaced values that a catalog's magnitudes take, such as tenths or energy classes. The rules are ours."""

from dataclasses import dataclass, replace

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import MAGNITUDE_TOLERANCE

USUAL_STEP = 0.1
DECIMALS = 6  # Computed magnitudes are rounded to so many, so that 4.1 + 0.2 is 4.3.

_COARSE_STEPS = (1.0, 0.5, 0.25, 0.2)
_CLASS_STEPS = (1 / 1.8, 0.5 / 1.8, 0.1 / 1.8)  # Whole, half and tenth classes under Rautian's M = (K − 4)/1.8.
_MIN_SHARE_ON_STEP = 0.95

# What it takes to believe in a lattice other than the multiples of a round step.
_MIN_EVENTS = 25
_MIN_SHARE_BESIDE_MODE = 0.8  # Any lattice through the most frequent value holds that one, so the others must agree.
_COMMON_SHARE = 0.8  # The step is sought between the most frequent values, which hold this share and no strays.
_MIN_VALUES_TO_FIT = 3
_FITTED_STEPS = (0.15, 1.1)
_MIN_UNITS_PER_STEP = 2.4  # Of the last written digit. A finer lattice, once rounded, takes nearly every value.

_WRITTEN_DECIMALS = (1, 2, 3, 4)
_MOST_VALUES_FITTED = 100
_TRIALS = np.linspace(-1, 1, 81)  # Of a fitted step or origin, as shares of how far the rounding lets it stray.


@dataclass(frozen=True)
class Lattice:
    """The points origin + k·step for whole numbers k, which a catalog may have rounded to some ``decimals``.

    >>> whole_classes = Lattice(1 / 1.8, decimals=1)
    >>> whole_classes.written(np.arange(6, 10))
    array([3.3, 3.9, 4.4, 5. ])
    """

    step: float
    origin: float = 0.0
    decimals: int | None = None

    @property
    def is_ordinary(self) -> bool:
        """Whether the points are the multiples of a round step, such as 0.1 or 0.5."""
        return self.origin == 0 and self.step in (USUAL_STEP, *_COARSE_STEPS)

    def points(self, numbers: Floats | Integers) -> Floats:
        """The magnitudes that these numbers k stand for."""
        return self.origin + numbers * self.step

    def written(self, numbers: Floats | Integers) -> Floats:
        """The same, as the catalog writes them."""
        return np.round(self.points(numbers), self.decimals or DECIMALS)

    def nearest(self, magnitudes: Floats) -> Floats:
        """The number of the point nearest to each magnitude. A tie goes up."""
        return np.floor((magnitudes - self.origin + MAGNITUDE_TOLERANCE) / self.step + 0.5)

    def holds(self, magnitudes: Floats) -> Flags:
        """Which magnitudes are points of the lattice."""
        numbers = np.round((magnitudes - self.origin) / self.step)
        expected = self.written(numbers) if self.decimals else self.points(numbers)
        return np.abs(magnitudes - expected) < MAGNITUDE_TOLERANCE

    def evenly_spaced(self, magnitudes: Floats) -> Floats:
        """The magnitudes with the rounding to ``decimals`` undone: 3.889 for the 3.9 of a whole class."""
        if not self.decimals:
            return magnitudes
        return np.where(self.holds(magnitudes), self.points(self.nearest(magnitudes)), magnitudes)

    def first_reaching(self, thresholds: Floats) -> Floats:
        """The number of the lowest point that is written as each threshold or more."""
        if not self.decimals:
            return np.ceil((thresholds - self.origin - MAGNITUDE_TOLERANCE) / self.step)
        numbers = self.nearest(thresholds)
        return numbers + (self.written(numbers) < thresholds - MAGNITUDE_TOLERANCE)

    def true_thresholds(self, thresholds: Floats) -> Floats:
        """The true magnitude from which a written one reaches each threshold."""
        return self.points(self.first_reaching(thresholds) - 0.5)

    def bins_from(self, magnitudes: Floats, lowest: float) -> Floats:
        """Each magnitude's bin. Bins are a step wide, and bin 0 has the first point that reaches ``lowest``."""
        if not self.decimals:
            return np.floor((magnitudes - lowest + MAGNITUDE_TOLERANCE) / self.step)
        bins = self.nearest(magnitudes) - self.first_reaching(np.array(lowest))
        return np.where(magnitudes >= lowest - MAGNITUDE_TOLERANCE, np.maximum(bins, 0), np.minimum(bins, -1))

    def values_from(self, lowest: float, count: int) -> Floats:
        """The least magnitude of each of the first ``count`` of those bins, as the catalog writes it."""
        if self.step == USUAL_STEP:  # It also stands for finer steps, so its bins start wherever they are asked to.
            return np.round(lowest + self.step * np.arange(count, dtype=np.float64), DECIMALS)
        return self.written(self.first_reaching(np.array(lowest)) + np.arange(count))


def lattice_of(magnitudes: Floats) -> Lattice:
    """The lattice that nearly all magnitudes lie on. It is that of tenths unless they show another.

    >>> lattice_of(np.repeat([3.3, 3.9, 4.4, 5.0], [72, 20, 6, 2])) == Lattice(1 / 1.8, decimals=1)
    True
    """
    if magnitudes.size >= _MIN_EVENTS:
        values, counts = np.unique(magnitudes, return_counts=True)
        most_frequent_first = np.argsort(-counts, kind="stable")
        values, counts = values[most_frequent_first], counts[most_frequent_first]
        if unusual := _unusual_lattice(values, counts):
            return unusual
    for step in _COARSE_STEPS:
        if Lattice(step).holds(magnitudes).mean() >= _MIN_SHARE_ON_STEP:
            return Lattice(step)
    return Lattice(USUAL_STEP)


def _unusual_lattice(values: Floats, counts: Integers) -> Lattice | None:
    """Energy classes, or else a fitted lattice. The distinct ``values`` are in order of falling ``counts``."""
    if values.size < 2:
        return None
    common = np.searchsorted(counts.cumsum(), _COMMON_SHARE * counts.sum()) + 1
    least_gap = float(np.diff(np.sort(values[: max(common, 2)])).min())
    if abs(least_gap - USUAL_STEP) < MAGNITUDE_TOLERANCE:  # Most catalogs, which need no further look.
        return None
    decimals = _decimals_of(values, counts)
    last_digit = 10.0**-decimals if decimals else 2 * MAGNITUDE_TOLERANCE
    for step in _CLASS_STEPS:
        classes = Lattice(step, decimals=decimals)
        if abs(least_gap - step) < last_digit and _is_shown(classes, values, counts):
            return classes

    finest, coarsest = _FITTED_STEPS
    if not finest <= least_gap <= coarsest:
        return None
    fitted = _fit(values[:_MOST_VALUES_FITTED], counts[:_MOST_VALUES_FITTED], least_gap, decimals)
    occupied = np.unique(fitted.nearest(values[fitted.holds(values)])).size
    return fitted if occupied >= _MIN_VALUES_TO_FIT and _is_shown(fitted, values, counts) else None


def _decimals_of(values: Floats, counts: Integers) -> int | None:
    """The fewest decimals that nearly all magnitudes are written with."""
    for decimals in _WRITTEN_DECIMALS:
        fits = np.abs(values - values.round(decimals)) < MAGNITUDE_TOLERANCE / 10
        if counts[fits].sum() >= _MIN_SHARE_ON_STEP * counts.sum():
            return decimals
    return None


def _is_shown(lattice: Lattice, values: Floats, counts: Integers) -> bool:
    """Whether the lattice holds more of the magnitudes than chance can explain."""
    if lattice.decimals and lattice.step < _MIN_UNITS_PER_STEP * 10.0**-lattice.decimals:
        return False
    held = counts * lattice.holds(values)
    nearly_all = held.sum() >= _MIN_SHARE_ON_STEP * counts.sum()
    return bool(nearly_all and held[1:].sum() >= _MIN_SHARE_BESIDE_MODE * counts[1:].sum())


def _fit(values: Floats, counts: Integers, gap: float, decimals: int | None) -> Lattice:
    """The lattice through the most frequent value, with a step near ``gap``, that holds most events.

    Rounded points leave a range of steps and origins open. Its middle is taken, unless the values are evenly spaced.
    """
    mode = float(values[0])
    even = _even_lattice(mode, gap)
    if not decimals:
        return even
    unit = 10.0**-decimals
    steps, origins = (trials.reshape(-1, 1) for trials in np.meshgrid(gap + unit * _TRIALS, mode + unit / 2 * _TRIALS))
    misses = np.abs(values - origins - np.round((values - origins) / steps) * steps)
    events_held = (misses < unit / 2 - MAGNITUDE_TOLERANCE / 10) @ counts
    best = events_held == events_held.max()
    rounded = Lattice(float(steps[best].mean()), float(origins[best].mean()), decimals)

    # A few strays always fit some rounded lattice, and must not outweigh an even one that holds the rest.
    strays = counts[~even.holds(values)].sum()
    explained = strays - counts[~rounded.holds(values)].sum()
    is_better = explained > 0 and explained >= strays * _MIN_SHARE_BESIDE_MODE
    return rounded if is_better else even


def _even_lattice(point: float, step: float) -> Lattice:
    """The lattice through ``point``. A round step, and an origin of 0, are freed of the errors of arithmetic."""
    if abs(step - round(step, 2)) < MAGNITUDE_TOLERANCE / 10:
        step = round(step, 2)
    multiples = Lattice(step)
    return multiples if multiples.holds(np.array(point)) else replace(multiples, origin=point)
