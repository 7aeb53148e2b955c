"""Whether a count of earthquakes agrees with the number that a model expects."""

import math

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


def misfit_in_sigmas(observed: float, expected: float, *, allowance: float = 0.0) -> float:
    """How far off the count is beyond the allowance. The root of a Poisson count has a standard deviation of 1/2."""
    too_many = math.sqrt(observed) - math.sqrt(expected * (1 + allowance))
    too_few = math.sqrt(expected * (1 - allowance)) - math.sqrt(observed + 1)
    return 2 * max(too_many, too_few, 0)
