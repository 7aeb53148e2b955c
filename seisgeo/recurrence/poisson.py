"""Whether a count of earthquakes agrees with the number that a model expects."""

import math

import numpy as np

from seisgeo.arrays import Floats

_TAIL_OF_95_PERCENT = 0.025


def chance_of_so_far_off(observed: int, expected: float, *, allowance: float = 0.0) -> float:
    """The smaller of the Poisson chances of at least and of at most so many.

    The true mean may differ from ``expected`` by the share ``allowance``, and the kindest such mean is taken.

    >>> round(chance_of_so_far_off(0, 3.0), 3), round(chance_of_so_far_off(0, 3.0, allowance=0.25), 3)
    (0.05, 0.105)
    """
    from scipy.special import pdtr, pdtrc

    at_most = pdtr(observed, expected * (1 - allowance))
    at_least = pdtrc(observed - 1, expected * (1 + allowance)) if observed else 1.0
    return float(min(at_most, at_least))


def agrees(observed: int, expected: float, *, allowance: float = 0.0) -> bool:
    """Whether the count lies within the 95% Poisson range."""
    return chance_of_so_far_off(observed, expected, allowance=allowance) >= _TAIL_OF_95_PERCENT


def range_of_95_percent(expected: Floats, *, allowance: float = 0.0) -> tuple[Floats, Floats]:
    """The fewest and the most events that agree with each expected number."""
    from scipy.special import pdtrik

    fewest = np.ceil(pdtrik(_TAIL_OF_95_PERCENT, expected * (1 - allowance)))
    most = np.ceil(pdtrik(1 - _TAIL_OF_95_PERCENT, expected * (1 + allowance)))
    return np.nan_to_num(fewest), np.nan_to_num(most)


def misfit_in_sigmas(observed: Floats, expected: Floats, allowance: Floats) -> Floats:
    """How far off each count is beyond its allowance. The root of a Poisson count has a standard deviation of 1/2."""
    too_many = np.sqrt(observed) - np.sqrt(expected * (1 + allowance))
    too_few = np.sqrt(expected * (1 - allowance)) - np.sqrt(observed + 1)
    return 2 * np.maximum(np.maximum(too_many, too_few), 0)


def could_show_a_threefold_error(expected: float, significance: float) -> bool:
    """Whether a two-sided test would more often than not fail a model whose true rate is three times this one."""
    typical_count = math.floor(3 * expected)
    return typical_count > 0 and chance_of_so_far_off(typical_count, expected) < significance / 2
