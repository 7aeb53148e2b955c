"""A test for characteristic earthquakes: more of the very largest than the smaller ones imply. The test is ours."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.extremes.excesses import Excesses, round_excesses
from seisgeo.extremes.verdicts import SIGNIFICANCE

# As many samples are simulated as make up this number of events, within limits.
_SIMULATED_EVENTS = 4_000_000
_FEWEST_SAMPLES = 199
_MOST_SAMPLES = 1999
_LEAST_MEAN = 1e-9  # A mean excess is divided by, so it must not be 0.


@dataclass(frozen=True)
class Characteristic:
    """A surplus of ``number`` events from ``magnitude`` up.

    ``p_value`` is the chance of so clear a surplus under the Gutenberg–Richter law.
    """

    number: float
    magnitude: float
    p_value: float

    def is_significant(self, significance: float = SIGNIFICANCE) -> bool:
        """Whether the surplus is taken for real, at this rate of false alarms."""
        return self.p_value <= significance


def find_characteristic(excesses: Excesses, rng: np.random.Generator) -> Characteristic:
    """The clearest surplus among the k largest events, for any k up to a quarter of them all.

    The p-value comes from samples of the Gutenberg–Richter law that are rounded and searched in the same way.
    """
    (scores,), (expected,) = _score_largest(excesses.values[None], excesses.step)
    clearest = int(scores.argmax())
    largest_events = clearest + 1

    simulated_scores, _ = _score_largest(_gutenberg_richter_samples(excesses, rng), excesses.step)
    clearest_by_chance = simulated_scores.max(axis=1)
    p_value = ((clearest_by_chance >= scores[clearest]).sum() + 1) / (clearest_by_chance.size + 1)
    return Characteristic(
        number=max(largest_events - expected[clearest], 0),
        magnitude=excesses.threshold + excesses.values[-largest_events],
        p_value=float(p_value),
    )


def _gutenberg_richter_samples(excesses: Excesses, rng: np.random.Generator) -> Floats:
    """Sorted rows of exponential excesses, with the size, slope and rounding of the observed ones."""
    step = excesses.step
    mean = excesses.values.mean()
    # 1/(b·ln 10), with b by maximum likelihood as in ``estimate_b``.
    scale = step / math.log1p(step / max(mean - step / 2, _LEAST_MEAN)) if step else mean
    samples = int(np.clip(_SIMULATED_EVENTS // len(excesses), _FEWEST_SAMPLES, _MOST_SAMPLES))
    return round_excesses(np.sort(rng.exponential(scale, (samples, len(excesses)))), step)


def _score_largest(samples: Floats, step: float) -> tuple[Floats, Floats]:
    """How clear a surplus the k largest of each sorted row are, and the number μ expected in their place.

    Both are ``[row, k − 1]``. The score is the Poisson log-likelihood ratio k·ln(k/μ) − k + μ. It is 0 where there is
    no surplus, and where k would split events of equal magnitude.
    """
    events = samples.shape[1]
    k = np.arange(1, events // 4 + 1)
    others = events - k
    kth_largest = samples[:, others]
    lower_edge = kth_largest - step / 2

    # The slope is fitted to all events, with the k largest censored at their lower edge.
    sum_of_others = np.cumsum(samples, axis=1)[:, others - 1]
    mean_excess = (sum_of_others + k * lower_edge) / others
    log_expected = math.log(events) - lower_edge / np.maximum(mean_excess, _LEAST_MEAN)
    expected = np.exp(log_expected)

    is_surplus = (kth_largest > samples[:, others - 1]) & (k > expected)
    return np.where(is_surplus, k * (np.log(k) - log_expected) - k + expected, 0), expected
