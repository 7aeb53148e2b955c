"""Which events to test a map on, and when its tests have clearly failed. The rules are ours."""

import math

from seisgeo.evaluation.consistency import LikelihoodTest

# Of the CSEP's four tests at 5%, one fails by chance for about one sound map in seven. At 1% it is one in thirty.
CLEAR_SIGNIFICANCE = 0.01
# A map that was smoothed from a catalog always expects a little too much of its own peaks. In nats for each event.
_TOLERATED_SHORTFALL = 0.5

# So many events show a rate that is wrong by half. Thousands would condemn the tenth by which magnitude scales drift.
_EVENTS_TO_TEST = 60
_STEPS_PER_UNIT = 10


def places_clearly_fail(test: LikelihoodTest, events: int) -> bool:
    """Whether the S-test fails at 1%, with events in cells whose rates are lower by over a third than it foresees."""
    shortfall = (test.simulated.mean() - test.observed) / events
    return test.quantile < CLEAR_SIGNIFICANCE and bool(shortfall > _TOLERATED_SHORTFALL)


def magnitude_to_test(*, mc: float, expected_events: float, b: float, complete_from: float) -> float:
    """The magnitude from which a map expects about 60 events, if it expects ``expected_events`` from ``mc``.

    It is never below ``mc``, nor below the magnitude that is ``complete_from`` in the tested years.

    >>> magnitude_to_test(mc=4.0, expected_events=600, b=1.0, complete_from=4.5)
    5.0
    """
    wanted = mc + math.log10(expected_events / _EVENTS_TO_TEST) / b
    return max(round(wanted * _STEPS_PER_UNIT) / _STEPS_PER_UNIT, mc, complete_from)
