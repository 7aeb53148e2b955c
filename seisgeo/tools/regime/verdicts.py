"""The checks of ``regime``, in words."""

from seisgeo.evaluation import LikelihoodTest
from seisgeo.products.checks import Check, expected_in_words
from seisgeo.recurrence.b_value import Estimate
from seisgeo.recurrence.earlier_years import RateChange
from seisgeo.recurrence.levels import year_of
from seisgeo.regime.checks import MAX_B_MISMATCH, b_values_differ
from seisgeo.regime.observed_rates import USUAL_B, Comparison, Count, is_unusual_b


def check_counts(comparison: Comparison) -> Check:
    """The model against the observed main shocks, at the lowest magnitude and at round ones."""
    name = "Earthquakes by magnitude"
    counts = comparison.judged()
    if not counts:
        return Check(name, None, "The map holds too few main shocks to compare the model with.")
    if missed := [count for count in counts if not count.agrees]:
        return Check(name, False, f"The model does not give the observed numbers of main shocks. {_in_words(missed)}")
    return Check(name, True, f"The model gives the observed numbers of main shocks within chance. {_in_words(counts)}")


def check_deep_counts(comparison: Comparison) -> list[Check]:
    """The same for the layers below the first, which its many events would hide. None if they have too few."""
    name = "Deep earthquakes by magnitude"
    counts = comparison.judged()
    if missed := [count for count in counts if not count.agrees]:
        verdict = f"The model does not give the observed numbers of deep main shocks. {_in_words(missed)}"
        return [Check(name, False, verdict)]
    return (
        [Check(name, True, "The model gives the observed numbers of deep main shocks within chance.")] if counts else []
    )


def _in_words(counts: list[Count]) -> str:
    return " ".join(
        f"From M {count.magnitude:.3g} up it expects {expected_in_words(count.expected)}, and {count.observed:,} came."
        for count in counts
    )


def check_steadiness(change: RateChange) -> Check:
    """The years of the lowest level against those before, at magnitudes that both recorded."""
    earlier_rate = change.earlier_events / change.earlier.years
    later_rate = change.later_events / change.later.years
    rates = (
        f"From M {change.min_mag:g} up there were {expected_in_words(earlier_rate)} main shocks a year "
        f"in {year_of(change.earlier.start)}–{year_of(change.earlier.end)}, "
        f"and {expected_in_words(later_rate)} a year since."
    )
    if change.is_clear:
        meaning = "The catalog's coverage, its magnitudes or the true rate must have changed."
        return Check("Steadiness of the rate", False, f"{rates} {meaning}")
    return Check(
        "Steadiness of the rate", True, f"{rates} Chance, with a change by up to half, can explain the difference."
    )


def check_b(regional: Estimate) -> Check:
    """Whether the regional b is one that earthquakes have."""
    lowest, highest = USUAL_B
    found = f"{regional.b:.2f} ± {regional.error:.2f}"
    if is_unusual_b(regional):
        verdict = (
            f"The b-value, {found}, lies outside the usual {lowest:g} to {highest:g}. "
            "Blasts, swarms, missing events or mixed scales do that, and spoil the rates of large earthquakes."
        )
        return Check("Slope of the magnitudes", False, verdict)
    return Check("Slope of the magnitudes", True, f"The b-value, {found}, is one that earthquakes usually have.")


def check_rebuilt_b(rebuilt: float, regional: float) -> Check:
    """The paper's check that the cells together give the region's b back."""
    name = "Slope of all cells together"
    if b_values_differ(rebuilt, regional):
        verdict = f"The b rebuilt from the cells differs from the regional one by over {MAX_B_MISMATCH:g}."
        return Check(name, False, verdict)
    return Check(name, True, f"The b rebuilt from the cells is within {MAX_B_MISMATCH:g} of the regional one.")


def check_likelihood(test: LikelihoodTest) -> Check:
    """The paper's L-test. Only a map of circles can fail it, since a kernel is largest at its own event."""
    name = "Places of the mapped earthquakes"
    if test.fails:
        verdict = "The L-test fails: the events are more concentrated than the map allows. Try --method best."
        return Check(name, False, verdict)
    return Check(name, True, "The L-test passes: the events are no more concentrated than the map allows.")
