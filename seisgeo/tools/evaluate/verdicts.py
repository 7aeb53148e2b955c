"""The tests of ``evaluate``, in words."""

from seisgeo.catalog import Period, day
from seisgeo.evaluation.assessment import Assessment
from seisgeo.evaluation.verdicts import CLEAR_SIGNIFICANCE, places_clearly_fail
from seisgeo.log import Log
from seisgeo.products.checks import Check, expected_in_words
from seisgeo.recurrence.poisson import could_show_a_threefold_error

_LEAST_EVENTS_FOR_PATTERN = 5  # Ours.


def forecast_checks(assessment: Assessment, min_mag: float, period: Period) -> list[Check]:
    """Of the number, the places and the sizes. The L-test joins the three, and has no verdict of its own."""
    checks = [_check_number(assessment, min_mag, period)]
    if assessment.observed_events < _LEAST_EVENTS_FOR_PATTERN:
        return checks
    tests = assessment.likelihood_tests
    if places_clearly_fail(tests["S"], assessment.observed_events):
        verdict = "Too many of the tested earthquakes fell where the map expects few, or close together (S-test)."
        checks.append(Check("Places of the tested earthquakes", False, verdict))
    else:
        verdict = "The tested earthquakes fell about where the map expects them."
        checks.append(Check("Places of the tested earthquakes", True, verdict))
    if "M" in tests and tests["M"].quantile < CLEAR_SIGNIFICANCE:
        verdict = "The magnitudes of the tested earthquakes do not follow the map's b-values (M-test)."
        checks.append(Check("Sizes of the tested earthquakes", False, verdict))
    elif "M" in tests:
        verdict = "The magnitudes of the tested earthquakes follow the map's b-values."
        checks.append(Check("Sizes of the tested earthquakes", True, verdict))
    return checks


def _check_number(assessment: Assessment, min_mag: float, period: Period) -> Check:
    name = "Number of the tested earthquakes"
    counts = (
        f"From {day(period.start)} to {day(period.end)} the tested map expects "
        f"{expected_in_words(assessment.expected_events)} earthquakes from M {min_mag:g} up, "
        f"and {assessment.observed_events:,} came."
    )
    if assessment.smaller_tail >= CLEAR_SIGNIFICANCE / 2:
        if could_show_a_threefold_error(assessment.expected_events, CLEAR_SIGNIFICANCE):
            return Check(name, True, f"{counts} That is within chance.")
        return Check(name, None, f"{counts} So few cannot tell a right rate from a wrong one.")
    if assessment.observed_events > assessment.expected_events:
        return Check(name, False, f"{counts} That is too many for chance (N-test), so the rates may be too low.")
    return Check(name, False, f"{counts} That is too few for chance (N-test), so the rates may be too high.")


def warn_of_narrow_failures(assessment: Assessment, checks: list[Check], log: Log) -> None:
    """Tests that fail at the CSEP's 5%, where no check has failed."""
    if assessment.failed and all(check.passed is not False for check in checks):
        log.warn(
            f"These strict tests fail at the level of 5%: {', '.join(assessment.failed)}. "
            "The departures are too small, or too likely by chance, to condemn the map."
        )
