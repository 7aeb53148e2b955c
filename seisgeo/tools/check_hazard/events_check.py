"""The misses among later earthquakes, against the number that the map's own sources give."""

import numpy as np

from seisgeo.arrays import Flags, Integers
from seisgeo.catalog import Catalog
from seisgeo.clustering import window_parents
from seisgeo.hazard.own_model import nearest_sources
from seisgeo.hazard.significance import LEAST_POWER, SIGNIFICANCE, SequenceTest, events_per_sequence, excess_p_value
from seisgeo.products.checks import Check
from seisgeo.products.result import Figures
from seisgeo.recurrence.rounding import magnitude_step, on_step, true_thresholds
from seisgeo.tools.check_hazard.basis import Basis, count_in_words, p_in_words
from seisgeo.tools.check_hazard.evidence import LaterEvents

NAME = "Later earthquakes that exceed the hazard map"
_WHAT_IS_EXCEEDED = {
    "magnitude": "the map of magnitudes",
    "pga": "the map of PGA in the modelled shaking at their epicentre",
    **dict.fromkeys(("worden", "shebalin-blake"), "the map of intensity in the modelled shaking at their epicentre"),
}


def check_against_sources(later: LaterEvents, missed: Flags, basis: Basis) -> tuple[Check, Figures]:
    """For a map that carries its sources."""
    assert basis.sources
    assert later.due
    events = later.events
    nearest = nearest_sources(basis.sources, events)
    expected = later.due.above(_true_min_mag(events, later.min_mag))
    test = sequence_test(events, missed & ~nearest.lacks_law, expected, basis)
    passed = test.passed
    figures = figures_of_test(test)
    sentences = [count_sentence(later, missed, basis)]
    lawless_misses = missed & nearest.lacks_law
    if lawless_misses.any():
        sentences.append(f"Misses in cells without a law, which are judged apart: {lawless_misses.sum():,}.")
    sentences += judging_sentences(test)
    lawless_p_value = _p_value_without_law(later, lawless_misses, basis)
    if lawless_p_value < SIGNIFICANCE:
        passed = False
        figures["p_value"] = min(test.p_value, lawless_p_value)
        sentences.append(
            "The cells without a law have more misses than the map's probability allows "
            f"({p_in_words(lawless_p_value)}): "
            "their largest observed magnitude understates the hazard."
        )
    if basis.is_of_magnitudes and (outside := int((~nearest.is_within).sum())):
        sentences.append(f"The map expects no earthquake outside its source cells, where {outside:,} came.")
    return Check(NAME, passed, " ".join(sentences)), figures


def _p_value_without_law(later: LaterEvents, misses: Flags, basis: Basis) -> float:
    """Of the misses in cells without a law, each of which the map's probability allows at most so often."""
    if not (basis.rate and later.due and misses.any()):
        return 1.0
    sequences = np.unique(sequence_numbers(later.events)[misses]).size
    return excess_p_value(np.ones(sequences), later.due.cells_without_law * basis.rate * later.period.years)


def sequence_test(events: Catalog, counted: Flags, expected: float, basis: Basis) -> SequenceTest:
    """The test of the misses that are ``counted``."""
    sequence = sequence_numbers(events)
    clustering = events_per_sequence(events.magnitude, sequence, int(counted.sum()))
    sequences = np.unique(sequence[counted]).size
    return SequenceTest(sequences, expected, clustering, counts_aftershocks=basis.is_of_magnitudes)


def sequence_numbers(events: Catalog) -> Integers:
    """The index of each event's main shock, by the windows of Gardner and Knopoff."""
    parent = window_parents(events, "gardner-knopoff", foreshock_window=1.0)
    return np.where(parent < 0, np.arange(len(events)), parent)


def figures_of_test(test: SequenceTest) -> Figures:
    """For the summary."""
    return {
        "expected_misses": test.expected,
        "missed_sequences": test.sequences,
        "p_value": test.p_value,
        "power": min(test.power_if_too_low, test.power_if_too_high),
    }


def count_sentence(later: LaterEvents, missed: Flags, basis: Basis) -> str:
    """How many events missed, and in what."""
    what = _WHAT_IS_EXCEEDED[basis.measure.equation]
    return f"{missed.sum():,} of {missed.size:,} earthquakes of M ≥ {later.min_mag:g} exceed {what}."


def judging_sentences(test: SequenceTest) -> list[str]:
    """The count against the expected one, and what follows."""
    count = (
        f"Sequences with such a miss number {test.sequences:,}, "
        f"and the map's own model expects {count_in_words(test.expected)} misses ({p_in_words(test.p_value)})."
    )
    if test.passed:
        return [count, "The two agree, and a rate that is wrong by a factor of 3 would have shown."]
    if test.passed is False and test.has_too_many:
        return [count, "That is too many: the map understates the hazard of these years."]
    if test.passed is False:
        return [count, "That is too few: the map overstates the hazard of these years, or the catalog lacks events."]
    if test.power_if_too_low >= LEAST_POWER:
        return [count, "Rates 3 times too low would have shown, but rates 3 times too high might not."]
    return [count, "The test is too weak to tell: a rate that is wrong by a factor of 3 might not show."]


def _true_min_mag(events: Catalog, min_mag: float) -> float:
    """Rounded magnitudes reach ``min_mag`` from somewhat below it."""
    step = magnitude_step(events.magnitude)
    if_rounded = float(true_thresholds(np.array(min_mag), step))
    return min_mag + float(on_step(events.magnitude, step).mean()) * (if_rounded - min_mag)
