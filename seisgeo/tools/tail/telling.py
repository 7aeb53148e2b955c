"""The notes, warnings and check of ``tail``."""

import math
from collections import defaultdict
from collections.abc import Sequence

from seisgeo.catalog import MAGNITUDE_TOLERANCE, day
from seisgeo.declarations import NOT_BOUNDED
from seisgeo.errors import InputError
from seisgeo.extremes.intervals import Interval
from seisgeo.extremes.verdicts import fits_badly, is_beyond_record
from seisgeo.log import Log
from seisgeo.options.declared import TailOptions
from seisgeo.products.checks import Check
from seisgeo.tools.tail.fitting import Tail

_CHECK = "Quantile against the catalog"


def interval_in_words(magnitudes: Interval) -> str:
    """Such as "M 8.31 (90% interval 8.10 to 8.75)"."""
    best, low, high = magnitudes
    if math.isinf(best):
        return NOT_BOUNDED
    if math.isinf(high):
        return f"M {best:.2f} (90% interval from {low:.2f}, its top {NOT_BOUNDED})"
    return f"M {best:.2f} (90% interval {low:.2f} to {high:.2f})"


def tell_of_tail(tail: Tail, options: TailOptions, log: Log) -> None:
    """Say which years were fitted and what came of it."""
    if tail.period.start > tail.main_shocks.time.min():
        log.note(f"The years from {day(tail.period.start)} are fitted, as they are complete from M {tail.threshold:g}.")
    quantile = tail.intervals.quantile
    if math.isfinite(quantile.best):
        log.note(
            f"With probability {options.probability:g}, no event in {options.years:g} years "
            f"exceeds {interval_in_words(quantile)}."
        )
    log.warn(*warnings_of(tail).values())


def warnings_of(tail: Tail, *, with_check: bool = False) -> dict[str, str]:
    """A fit's warnings by their kind. ``with_check`` adds the verdict of a failed check."""
    warnings = {}
    if with_check and (check := check_of_quantile(tail)).passed is False:
        warnings["check"] = check.verdict
    if text := _lack_of_bounds(tail):
        warnings[text] = text
    quantile = tail.intervals.quantile.best
    if math.isfinite(quantile) and is_beyond_record(quantile):
        warnings["record"] = (
            "The quantile is above any earthquake on record: the catalog is too short to show where the tail bends."
        )
    if tail.threshold < tail.complete.min_mag - MAGNITUDE_TOLERANCE:
        warnings["incomplete"] = (
            f"The main shocks are complete only from M {tail.complete.min_mag:g}, "
            f"but --threshold is {tail.threshold:g}."
        )
    if fits_badly(tail.fit_p_value):
        warnings["fit"] = (
            f"The Pareto law fits badly (p = {tail.fit_p_value:.3f}). See stability.png, and try a higher --threshold."
        )
    if isinstance(tail.gev, InputError):
        warnings["gev"] = str(tail.gev)
    return warnings


def _lack_of_bounds(tail: Tail) -> str | None:
    quantile = tail.intervals.quantile
    m_max = tail.intervals.m_max
    if math.isinf(quantile.best):
        return f"The quantile and M_max are {NOT_BOUNDED}: the catalog is too short to show where the tail bends."
    if math.isinf(m_max.best):
        return f"M_max is {NOT_BOUNDED}. Use the quantile."
    if math.isinf(m_max.high):
        return f"M_max is unstable, and the top of its interval is {NOT_BOUNDED}. Use the quantile."
    return None


def check_of_quantile(tail: Tail) -> Check:
    """Whether the main shocks of all years, also of those that were not fitted, exceed the quantile too often."""
    test = tail.quantile_test
    if math.isinf(test.quantile):
        return Check(_CHECK, None, f"The quantile is {NOT_BOUNDED}, so it cannot be tested.")
    counts = (
        f"Main shocks above it in {test.years:.0f} years: {test.exceeding:,}, where {test.expected:.2g} are expected."
    )
    if test.refutes:
        return Check(_CHECK, False, f"The quantile of magnitude, {test.quantile:.2f}, is too low. {counts}")
    return Check(_CHECK, True, f"The catalog does not contradict the quantile of magnitude. {counts}")


def warn_of_zones(tails: Sequence[tuple[str, Tail]], zones: int, log: Log) -> None:
    """One warning of each kind, with the number of zones that have it."""
    by_kind = defaultdict(list)
    for name, tail in tails:
        for kind, text in warnings_of(tail, with_check=True).items():
            by_kind[kind].append((name, text))
    for warned in by_kind.values():
        name, text = warned[0]
        log.warn(f"{len(warned):,} of {zones:,} zones have this warning, and the first is {name}. {text}")
