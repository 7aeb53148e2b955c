"""Settling which magnitudes count in which years, the same way for ``regime`` and for a zoning."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from seisgeo.catalog import Catalog, Period, day
from seisgeo.errors import InputError
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.reading.completeness import parse_completeness
from seisgeo.recurrence.last_years import find_odd_end
from seisgeo.recurrence.level_search import find_completeness
from seisgeo.recurrence.levels import Completeness
from seisgeo.recurrence.periods import Level


@dataclass(frozen=True, match_args=False)
class CompletenessOptions(Protocol):
    """What a user can say of a catalog's completeness."""

    start: str | None
    end: str | None
    min_mag: float | None
    completeness: str | None


def choose_completeness(
    main_shocks: Catalog,
    span: Period,
    options: CompletenessOptions,
    choices: Choices,
    log: Log,
    *,
    ample_events: int | None = None,
) -> Completeness:
    """The user's table; or the one level that ``--start`` and ``--min-mag`` make together; or else the one found.

    ``main_shocks`` lie within ``span``, and include the small ones of any year.
    ``ample_events`` is as in ``find_completeness``.
    """
    if options.completeness:
        completeness = given_completeness(parse_completeness(options.completeness), span)
        if options.min_mag is not None:
            completeness = completeness.from_magnitude(options.min_mag)
    elif options.start and options.min_mag is not None:
        completeness = Completeness(((options.min_mag, span.start),), span.end)
    else:
        if not options.end:
            span = _without_odd_end(main_shocks, span, choices, log)
        completeness = find_completeness(main_shocks, span, min_mag=options.min_mag, ample_events=ample_events)
        if options.min_mag is None:
            reason = "the main shocks are complete from there, and follow one law"
            choices.choose("min_mag", completeness.min_mag, reason)
        choices.choose("completeness", str(completeness), "each magnitude is recorded steadily from its year")
    choices.use("min_mag", completeness.min_mag)
    return completeness


def given_completeness(table: Sequence[Level], span: Period) -> Completeness:
    """The table of ``--completeness``, cut to a span."""
    completeness = Completeness.within(span, table)
    if not completeness.levels:
        raise InputError(f"Every year of --completeness lies after the period's end, {day(span.end)}.")
    return completeness


def _without_odd_end(main_shocks: Catalog, span: Period, choices: Choices, log: Log) -> Period:
    odd_end = find_odd_end(main_shocks, span)
    if odd_end is None:
        return span
    log.warn(
        f"From {day(odd_end.start)} on, the catalog has {odd_end.factor:.2g} times the main shocks "
        "of the years before, small and large alike. "
        "Unreviewed or missing records do that, so those years are left out of the rates. "
        "If the change is real, give --end."
    )
    choices.use("end", f"{day(odd_end.start)}T00:00:00")
    return Period(span.start, odd_end.start)
