"""How far two agencies' records of one earthquake lie apart, and the distance of two events in those terms."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.preparation.pairs import MAGNITUDE, SECONDS, Pairs, nearest_first

CLOSE = 4.0  # In σ. Nearly all duplicates are nearer than this, and few other pairs.
MIN_CLOSE_PAIRS = 20  # To measure the scatter by.

# Ours. In seconds, km east, km north and magnitude.
_USUAL_SIGMAS = (3.0, 20.0, 20.0, 0.4)
_LEAST_SIGMAS = (0.2, 1.0, 1.0, 0.15)
_MAGNITUDE_CAP = 3.0  # In σ: magnitudes of different types may differ widely, so they never decide alone.

_SIGMA_PER_MEDIAN_DEVIATION = 1.4826  # Of a normal law.
_MAX_ROUNDS = 8
_SETTLED = 0.01  # The relative change of σ at which the rounds stop.


@dataclass(frozen=True)
class Scatter:
    """The typical value and the σ of each row of ``Pairs.differences`` among duplicates."""

    offsets: Floats
    sigmas: Floats

    @classmethod
    def usual(cls) -> "Scatter":
        """For catalogs that have too few duplicates to measure it."""
        return cls(np.zeros(len(_USUAL_SIGMAS)), np.array(_USUAL_SIGMAS))

    def distance(self, pairs: Pairs) -> Floats:
        """√Σ((Δ − offset)/σ)² over time, east, north and magnitude, for each pair."""
        squares = ((pairs.differences - self.offsets[:, None]) / self.sigmas[:, None]) ** 2
        squares[MAGNITUDE] = np.minimum(squares[MAGNITUDE], _MAGNITUDE_CAP**2)
        seconds, east, north, magnitude = squares
        return np.sqrt(seconds + east + north + magnitude)

    def match(self, pairs: Pairs, limit: float) -> Integers:
        """The numbers of the one-to-one pairs within ``limit`` σ."""
        return nearest_first(pairs, self.distance(pairs), limit)


def measure_scatter(pairs: Pairs) -> tuple[Scatter, int]:
    """The medians and robust σ of the differences of the close pairs, and the number of those pairs.

    Which pairs are close depends on the scatter, so the two are refined in turn, starting from the usual scatter.
    """
    scatter = Scatter.usual()
    if pairs.main.size >= MIN_CLOSE_PAIRS:  # A slow clock may put the duplicates far from a delay of zero.
        scatter.offsets[SECONDS] = _commonest(pairs.differences[SECONDS], width=2 * scatter.sigmas[SECONDS])
    for _ in range(_MAX_ROUNDS):
        close = scatter.match(pairs, CLOSE)
        if close.size < MIN_CLOSE_PAIRS:
            break
        previous = scatter
        scatter = _robust_scatter(pairs.differences[:, close])
        if np.allclose(scatter.sigmas, previous.sigmas, rtol=_SETTLED):
            break
    return scatter, close.size


def _commonest(values: Floats, width: float) -> float:
    """The median of the fullest interval of this width."""
    values = np.sort(values)
    counts = np.searchsorted(values, values + width) - np.arange(values.size)  # In the interval that each value starts.
    return float(values[counts.argmax() + counts.max() // 2])


def _robust_scatter(differences: Floats) -> Scatter:
    offsets = np.median(differences, axis=1)
    median_deviations = np.median(np.abs(differences - offsets[:, None]), axis=1)
    return Scatter(offsets, np.maximum(_SIGMA_PER_MEDIAN_DEVIATION * median_deviations, _LEAST_SIGMAS))
