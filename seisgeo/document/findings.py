"""The one page that a reader must not miss."""

from __future__ import annotations

from ..translations.prose import say
from . import exposure, numbers, ranges
from .blocks import Block, Column, Heading, Paragraph, Table
from .checks import verdicts
from .results import Results
from .shaking import asked_chance, soil_of
from .towns import main_towns
from .words import name_of_source


def alert(results: Results) -> str:
    """For the cover: which checks failed, if any did."""
    failed = [verdict.name for verdict in verdicts(results) if verdict.has_failed]
    if not failed:
        return ""
    return say("A check failed: {names}. Read its verdict before you use the maps.", names="; ".join(failed))


def blocks(results: Results) -> list[Block]:
    """The level and the place of the hazard, what controls it, and the checks."""
    found: list[Block] = [Paragraph(text, "alert")] if (text := alert(results)) else []
    if results.has("psha"):
        found += [*_level(results), *_control(results)]
    else:
        found.append(
            Paragraph(say("The data support no map of probabilistic hazard. The last chapter says why."), "alert")
        )
    if checks := verdicts(results):
        scope = say(
            "These checks test the rates of earthquakes, and the hazard by the scaling law. "
            "No check sets the probabilistic maps against recorded shaking. The last chapter gives their figures."
        )
        columns = [Column(say("Check"), 3), Column(say("Verdict"))]
        found += [
            Heading(say("How far the maps are borne out")),
            Table("", columns, [(at.name, at.word) for at in checks]),
            Paragraph(scope, "note"),
        ]
    return found


def _level(results: Results) -> list[Block]:
    chance = asked_chance(results)
    opening = say(
        "The shaking below is that which is exceeded with a probability of {chance}, "
        "or once in {period} years on average.",
        chance=chance,
        period=numbers.return_period(*chance[:2]),
    )
    pga = results.overview("psha", "pga")
    of_pga = say("The peak ground acceleration (PGA) is for {ground}.", ground=soil_of(results))
    if pga:
        of_pga = ranges.joined(of_pga, ranges.usual_range(pga, ranges.in_g), ranges.greatest(pga, ranges.in_g))
    else:
        median, highest = (ranges.in_g(results.figure(name, "psha")) for name in ("pga_median", "pga_max"))
        of_pga += " " + say("Its median is {median}, and its highest value {highest}.", median=median, highest=highest)
    paragraphs = [opening, of_pga]

    if intensity := results.overview("psha", "intensity"):
        words = ranges.in_degrees_of_intensity
        of_intensity = say("Intensity, on the scale MSK-64, is for average soil.")
        paragraphs.append(
            ranges.joined(of_intensity, ranges.usual_range(intensity, words), ranges.greatest(intensity, words))
        )
    paragraphs.append(ranges.joined(_uncertainty(results), exposure.in_one_sentence(results)))
    return [Heading(say("The level of the hazard")), *map(Paragraph, filter(None, paragraphs))]


def _uncertainty(results: Results) -> str:
    low, high = (results.overview("psha", name).get("median") for name in ("pga_low", "pga_high"))
    if low is None or high is None:
        return ""
    return say(
        "Other plausible models put the median PGA between {low} and {high}.",
        low=ranges.in_g(low),
        high=ranges.in_g(high),
    )


def _control(results: Results) -> list[Block]:
    rows = [
        (
            town.name,
            numbers.intensity_in_figures(town.at_point["intensity"]),
            numbers.rounded(town.at_point["pga"]),
            f"{town.main_source} ({numbers.percent(town.at_point['main_source_share'])})",
            numbers.fixed(town.at_point["mean_magnitude"], 1),
            numbers.whole(town.at_point["mean_distance_km"]),
        )
        for town in main_towns(results)
    ]
    heading = Heading(say("What controls it"))
    if rows:
        columns = [
            Column(say("Town"), 2.6),
            Column(say("Intensity"), 1.2, is_number=True),
            Column(say("PGA, g"), 1, is_number=True),
            Column(say("Main source, and its share"), 5.6),
            Column(say("Mean M"), 1.2, is_number=True),
            Column(say("Mean distance, km"), 1.6, is_number=True),
        ]
        at_point = say(
            "These figures are for each place's own position and ground, and may differ from the maps' cells."
        )
        return [heading, Table("", columns, rows), Paragraph(at_point, "note")]
    highest = results.figure("highest_cell", "psha")
    if not highest or not highest["main_source"]:
        return []
    text = say(
        "Where the hazard is highest, its main source is “{source}”, with {share}. "
        "The earthquakes behind it have a mean magnitude of {magnitude:.1f}, at {km:.0f} km.",
        source=name_of_source(highest["main_source"]),
        share=numbers.percent(highest["main_source_share"]),
        magnitude=highest["mean_magnitude"],
        km=highest["mean_distance_km"],
    )
    return [heading, Paragraph(text)]
