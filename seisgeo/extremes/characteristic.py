"""A test for characteristic earthquakes: more of the very largest than the smaller ones imply (ours)."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.extremes.excesses import Excesses

_DRAWS = 4_000_000


@dataclass(frozen=True)
class Characteristic:
    """The surplus ``number`` from ``magnitude`` up, and the chance of so clear a one under Gutenberg–Richter."""

    number: float
    magnitude: float
    p_value: float


def find_characteristic(excesses: Excesses, rng: np.random.Generator) -> Characteristic:
    """Try every count of the largest events up to a quarter; plain samples, rounded alike, are searched in the same
    way.
    """
    step, count = excesses.step, len(excesses)
    scores, expected = _scores(excesses.values[None], step)
    best, mean = int(scores.argmax()), excesses.values.mean()
    scale = step / math.log1p(step / max(mean - step / 2, 1e-9)) if step else mean
    drawn = np.sort(rng.exponential(scale, (int(np.clip(_DRAWS // count, 199, 1999)), count)))
    plain = _scores((np.floor(drawn / step) + 0.5) * step if step else drawn, step)[0].max(axis=1)
    p_value = ((plain >= scores[0, best]).sum() + 1) / (plain.size + 1)
    return Characteristic(
        max(best + 1 - expected[0, best], 0), excesses.threshold + excesses.values[-1 - best], float(p_value)
    )


def _scores(samples: Floats, step: float) -> tuple[Floats, Floats]:
    """For the k largest of each sorted row: the Poisson log-likelihood ratio of k, and the number that is expected."""
    count = samples.shape[1]
    k = np.arange(1, count // 4 + 1)
    edge = samples[:, count - k] - step / 2
    # The slope is that of all events, with the k largest censored at the least of them.
    mean = (np.cumsum(samples, axis=1)[:, count - k - 1] + k * edge) / (count - k)
    log_expected = math.log(count) - edge / np.maximum(mean, 1e-9)
    expected = np.exp(log_expected)
    distinct = samples[:, count - k] > samples[:, count - k - 1]
    return np.where(distinct & (k > expected), k * (np.log(k) - log_expected) - k + expected, 0), expected
