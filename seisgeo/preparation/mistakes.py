"""How many duplicates a threshold of distance misses, and how many of those that it takes are false."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.preparation.scatter import CLOSE

THRESHOLDS = np.geomspace(0.5, 60, 200)  # In σ: those for which mistakes are counted.
_NEGLIGIBLE_PAIRS = 0.01

# Student's law is fitted on a grid of its two parameters.
_DIMENSIONS = 4  # Time, east, north and magnitude.
_NEARLY_NORMAL = 100  # Degrees of freedom.
_FREEDOMS = (1.5, 2, 3, 4, 6, 10, 20, _NEARLY_NORMAL)
_SCALES = np.geomspace(0.3, 2, 30)  # Of the squared distance.
_FITTED_REACH = 1.5 * CLOSE  # Further out, too many pairs are there by chance.
_MAX_FITTED_PAIRS = 5000


@dataclass(frozen=True)
class Tail:
    """The law of the distances of true duplicates."""

    freedom: float  # Student's degrees of freedom: the fewer, the more duplicates lie far out.
    share_beyond: Floats  # Each of ``THRESHOLDS``.

    @classmethod
    def usual(cls) -> "Tail":
        """For too few duplicates to fit a law to: all are taken to be close."""
        return cls(_NEARLY_NORMAL, np.where(THRESHOLDS < CLOSE, 1.0, 0.0))

    def gain(self, distance: Floats, threshold: float) -> Floats:
        """In proportion to the log-likelihood of each pair over that of a pair at the threshold."""
        return np.log1p(threshold**2 / self.freedom) - np.log1p(distance**2 / self.freedom)


@dataclass(frozen=True)
class Mistakes:
    """The expected numbers of missed and of false duplicates at each of ``THRESHOLDS``."""

    missed: Floats
    false: Floats

    def balance(self) -> float:
        """The lowest threshold that misses no more duplicates than it takes falsely; else the highest."""
        balanced = THRESHOLDS[self.missed <= np.maximum(self.false, _NEGLIGIBLE_PAIRS)]
        return float(balanced[0] if balanced.size else THRESHOLDS[-1])


def fit_tail(distances: Floats) -> Tail:
    """Student's law in four dimensions, fitted by maximum likelihood to the distances of the near pairs.

    With ν degrees of freedom and a scale s, a distance r has r²/(4s) distributed as Fisher's F(4, ν).
    The density of r² is then r²·(1 + r²/(νs))^−(2 + ν/2) / ((νs)²·B(2, ν/2)), and is cut off at the fitted reach.
    """
    from scipy.special import betaln, fdtr

    near = distances[distances < _FITTED_REACH]
    stride = 1 + near.size // _MAX_FITTED_PAIRS
    squares = near[::stride] ** 2

    def share_within(distance: float | Floats, freedom: float, scale: float) -> Floats:
        return fdtr(_DIMENSIONS, freedom, distance**2 / (_DIMENSIONS * scale))

    def mean_log_likelihood(freedom: float, scale: float) -> float:
        """Without the factor r², which is the same for all parameters."""
        spread = freedom * scale
        log_density = -(2 + freedom / 2) * np.log1p(squares / spread) - 2 * np.log(spread) - betaln(2, freedom / 2)
        return float(log_density.mean() - np.log(share_within(_FITTED_REACH, freedom, scale)))

    fits = [(mean_log_likelihood(freedom, scale), freedom, scale) for freedom in _FREEDOMS for scale in _SCALES]
    _, freedom, scale = max(fits)
    return Tail(freedom, 1 - share_within(THRESHOLDS, freedom, scale))


def count_mistakes(nearest: Floats, by_chance: Floats, shifts: int, tail: Tail) -> Mistakes:
    """From the sorted distances of the one-to-one pairs, and of those that so many ``shifts`` in time gave together."""
    false = np.searchsorted(by_chance, THRESHOLDS) / shifts
    surplus = np.maximum(np.searchsorted(nearest, THRESHOLDS) - false, 0)
    true = np.maximum.accumulate(surplus)  # The true duplicates within a threshold cannot fall as it rises.

    missed_by_law = true[np.searchsorted(THRESHOLDS, CLOSE)] * tail.share_beyond
    most_missed = true[-1] - true + 1  # Those seen further out, and one that is not seen.
    return Mistakes(np.minimum(missed_by_law, most_missed), false)
