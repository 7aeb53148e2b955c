"""The one period and minimum magnitude that all steps of a zoning use. The rules are ours."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.catalog import Catalog, Period
from seisgeo.recurrence import choose_min_mag, completeness_table, find_shortfall
from seisgeo.recurrence.periods import latest_mc

AMPLE_EVENTS = 10_000  # More do not make a map better, whereas more years always do.
SHORT_YEARS = 20  # A map of fewer years mostly shows a few sequences.
_LEARNING_SHARE = 0.75


@dataclass(frozen=True)
class CompletePart:
    """Events from ``min_mag`` up are recorded steadily through ``period``."""

    min_mag: float
    period: Period


def whole_days(span: Period) -> Period:
    """From the midnight before a span to the one after it."""
    first_day = span.start.astype("datetime64[D]")
    day_after = span.end.astype("datetime64[D]") + np.timedelta64(1, "D")
    return Period(first_day.astype("datetime64[us]"), day_after.astype("datetime64[us]"))


def worth(years: float, events: int) -> float:
    """How good a basis for maps a part of a catalog is. Errors of rates fall as the root of the number of events."""
    return years * math.sqrt(min(events, AMPLE_EVENTS))


def choose_complete_part(
    events: Catalog, span: Period, *, min_mag: float | None, keep_start: bool, keep_end: bool
) -> CompletePart:
    """Of the levels of the completeness table, the one of the greatest ``worth``, less thin years at its ends.

    A ``min_mag`` that is given stays as it is, and so do the ends of ``span`` that are to be kept.
    """
    start = span.start
    level_mag = min_mag
    if not keep_start:
        level_mag, start = _best_level(events, span, min_mag)
    period = Period(start, span.end)
    if min_mag is None:
        min_mag = choose_min_mag(events.select(start=start), period)
        if level_mag is not None:
            min_mag = max(min_mag, level_mag)
    if shortfall := find_shortfall(events.select(start=start, min_mag=min_mag).time, period):
        steady = shortfall.steady
        period = Period(period.start if keep_start else steady.start, period.end if keep_end else steady.end)
    return CompletePart(min_mag, period)


def _best_level(events: Catalog, span: Period, min_mag: float | None) -> tuple[float, np.datetime64]:
    """A magnitude, and the time from which it is complete."""
    if min_mag is not None:
        return completeness_table(events, span, min_mag)[0]

    def worth_of(level: tuple[float, np.datetime64]) -> float:
        magnitude, start = level
        return worth(Period(start, span.end).years, len(events.select(start=start, min_mag=magnitude)))

    return max(completeness_table(events, span, latest_mc(events)), key=worth_of)


def end_of_learning(period: Period) -> np.datetime64:
    """Maps are made from the first three quarters of a period, to be tested on the last."""
    return period.start + (period.end - period.start) * _LEARNING_SHARE
