"""The chapter of the maps that describe the earthquakes themselves, and of the scaling law's hazard."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..translations.prose import say
from . import numbers, ranges
from .blocks import Block, Column, Heading, Paragraph, Sheet, Table
from .ranges import Words
from .results import Results
from .shaking import asked_chance, soil_of
from .words import in_words_of_readers

_TO_A_TENTH = partial(numbers.fixed, decimals=1)
_TO_A_HUNDREDTH = partial(numbers.fixed, decimals=2)


def blocks(results: Results) -> list[Block]:
    """The laws and their symbols, and then a sheet for each."""
    sheets = [*_scaling_law(results), *_regime(results), *_cycle_and_faults(results), *_hazard_of_law(results)]
    return [*_laws(), *sheets] if sheets else []


def _laws() -> list[Block]:
    texts = (
        say(
            "These maps describe the earthquakes and the faults, and not the shaking. Two laws lie behind them. "
            "By that of Gutenberg and Richter, a cell has λ·10^(−b·(M − Mc)) earthquakes a year from magnitude M up."
        ),
        say(
            "The Unified Scaling Law adds the size of the area: lg N = A + B·(5 − M) + C·lg L. "
            "Earthquakes gather on faults, so their number grows more slowly than the area."
        ),
        say(
            "A, B, C and τ0 need one period for all magnitudes, which is found apart, so their years may differ from "
            "those of the hazard model. Each value stands for a wide window round its place. "
            "So one rich sequence can draw a disc or a ring on these maps, which is no geological feature."
        ),
    )
    symbols = (
        ("M", say("Magnitude. One unit more is about 32 times the energy.")),
        ("Mc", say("The least magnitude that is counted.")),
        ("lg", say("The logarithm to base 10.")),
        ("N", say("The yearly number of earthquakes within 0.25 of magnitude M, in an active square of side L.")),
        ("L", say("The side of that square in degrees of arc, of 111 km each.")),
        ("A", say("Activity: lg N for M 5 in a square of 1°. A = −1 is one such earthquake in ten years.")),
        ("B, b", say("How fast earthquakes grow rarer with magnitude. At 1, each unit makes them ten times rarer.")),
        ("C", say("The fractal dimension of the epicentres: 1 if they lie on a line, and 2 if they fill the plane.")),
        ("λ", say("The yearly number of main shocks from Mc up in one cell of the map.")),
        (
            "τ0",
            say(
                "The failure cycle: the mean time between earthquakes of magnitude M0 "
                "in a volume the size of their source."
            ),
        ),
        ("d", say("The fractal dimension of the hypocentres, on which the failure cycle rests.")),
        ("q", say("How the failure cycle grows with the size of the source. At 0 it is the same for all sizes.")),
        ("D0", say("The box dimension of the faults: 1 for a lone line, and near 2 for a dense network.")),
        ("Mmax", say("The magnitude that a source reaches with a stated probability.")),
    )
    table = Table("", [Column(say("Symbol"), 1), Column(say("Meaning"), 8)], symbols)
    return [*map(Paragraph, texts), Heading(say("Symbols")), table]


def _sheet(
    results: Results,
    step: str,
    name: str,
    title: str,
    meaning: str,
    words: Words,
    *,
    end: str = "greatest",
    extra: str = "",
) -> Iterator[Sheet]:
    """The sheet of a map, if the run made it. ``end`` is the extreme that is worth telling, if either is."""
    if picture := results.picture(name, step):
        overview = results.overview(step, name)
        extremes = {"greatest": ranges.greatest, "least": ranges.least}
        extreme = extremes[end](overview, words) if end else ""
        text = ranges.joined(meaning, ranges.usual_range(overview, words), extreme, extra)
        yield Sheet(picture, title, in_words_of_readers(picture.note, results), text)


def _scaling_law(results: Results) -> Iterator[Sheet]:
    sheet = partial(_sheet, results, "usle")
    activity = say("A is the logarithm of the yearly number of earthquakes of about M 5 in an active square of 1°.")
    wait = ""
    if (median := results.overview("usle", "A").get("median")) is not None:
        wait = say("At the median, such a square has {rate} of them a year.", rate=numbers.rounded(10**median))
    yield from sheet("A", say("A: seismic activity"), activity, _TO_A_TENTH, extra=wait)

    slope = say("B tells the balance of small and large earthquakes. Where it is low, large ones have a greater share.")
    yield from sheet("B", say("B: the balance of magnitudes"), slope, _TO_A_HUNDREDTH, end="")

    dimension = say("C is near 1 where the epicentres follow one fault zone, and near 2 where they fill the area.")
    gathering = ""
    if (median := results.overview("usle", "C").get("median")) is not None:
        gathering = say(
            "At the median, a rate that is scaled by area from 400 km to 40 km comes out {factor:.1f} times too low.",
            factor=10 ** (2 - min(median, 2)),
        )
    yield from sheet(
        "C", say("C: the fractal dimension of the epicentres"), dimension, _TO_A_HUNDREDTH, end="", extra=gathering
    )


def _regime(results: Results) -> Iterator[Sheet]:
    if not results.has("regime"):
        return
    sheet = partial(_sheet, results, "regime")
    rate = say(
        "λ is the yearly number of earthquakes from M {mc:g} up in each cell, at all depths. "
        "It is smoothed from the past ones.",
        mc=results.figure("mc"),
    )
    total = results.figure("rate", "regime")
    in_all = say("The whole map has {rate} a year.", rate=numbers.rounded(total)) if total else ""
    yield from sheet("lambda", say("λ: the rate of earthquakes"), rate, numbers.rounded, extra=in_all)

    slope = say(
        "b is the same balance as B, for the main shocks of the hazard model. "
        "Where it is low, large ones have a greater share. "
        "A local value is used only as far as the data bear it out."
    )
    regional = say("The value for the whole study is {b}.", b=_TO_A_HUNDREDTH(results.figure("b_regional", "regime")))
    yield from sheet(
        "b_value", say("b: the slope of the recurrence graph"), slope, _TO_A_HUNDREDTH, end="", extra=regional
    )


def _cycle_and_faults(results: Results) -> Iterator[Sheet]:
    if results.has("failure-cycle"):
        sheet = partial(_sheet, results, "failure-cycle")
        cycle = say(
            "τ0 is the mean time in years between earthquakes of M {magnitude:g} in a volume the size of their source. "
            "It is extrapolated from smaller ones, and is no forecast.",
            magnitude=results.parameter("reference_mag", "failure-cycle"),
        )
        yield from sheet("tau0", say("τ0: the failure cycle"), cycle, numbers.rounded, end="least")
        growth = say("Where q is above 0, a large volume of rock takes longer to fail again than a small one.")
        yield from sheet("q", say("q: the growth of the cycle with size"), growth, _TO_A_HUNDREDTH, end="")
    network = say(
        "D0 is near 1 for lone faults, and higher where they form a network. It also shows how fully they are mapped."
    )
    title = say("D0: the box dimension of the faults")
    yield from _sheet(results, "fault-dimension", "D0", title, network, _TO_A_HUNDREDTH)


def _hazard_of_law(results: Results) -> Iterator[Sheet]:
    """An alternative to the probabilistic maps, whose probability means something else."""
    if not results.has("hazard"):
        return
    of_magnitudes = say(
        "From the magnitudes that are exceeded with a probability of {chance}.", chance=asked_chance(results, "hazard")
    )
    not_for_design = say(
        "The probability belongs to the magnitudes and not to the shaking, so this map is not for design."
    )
    magnitude = say(
        "Mmax is the magnitude that one small source reaches by the scaling law. A whole region reaches more."
    )
    comparison = ""
    if ratio := results.figure("law_over_psha"):
        comparison = say("In the median it is {ratio:.2f} times the probabilistic PGA.", ratio=ratio)
    strongest = say("This is the strongest median shaking that any source's Mmax gives.")
    maps = (
        ("mmax", say("Mmax by the scaling law"), magnitude, _TO_A_TENTH, "", ""),
        (
            "pga",
            say("PGA by the scaling law"),
            f"{strongest} {not_for_design}",
            ranges.in_g,
            comparison,
            soil_of(results, "hazard"),
        ),
        (
            "intensity",
            say("Intensity by the scaling law"),
            f"{strongest} {not_for_design}",
            ranges.in_degrees_of_intensity,
            "",
            say("average soil"),
        ),
    )
    for name, title, meaning, words, extra, ground in maps:
        for sheet in _sheet(results, "hazard", name, title, meaning, words, extra=extra):
            conditions = ranges.joined(of_magnitudes, ground and say("Ground: {ground}.", ground=ground))
            yield Sheet(sheet.picture, title, conditions, sheet.text)
