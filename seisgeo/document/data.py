"""The chapter of the catalog, its completeness, and the sources of the hazard."""

from __future__ import annotations

from ..translations.prose import say
from . import numbers, ranges
from .blocks import Block, Column, Heading, Paragraph, Plot, Table
from .results import Results


def plot_of(results: Results, step: str, file: str, caption: str) -> list[Block]:
    """A step's picture, if it drew one."""
    path = results.file(file, step)
    return [Plot(path, caption)] if path else []


def blocks(results: Results) -> list[Block]:
    """Each part is left out where the run has nothing to say of it."""
    return [*_catalog(results), *_completeness(results), *_sources(results)]


def _catalog(results: Results) -> list[Block]:
    sentences = []
    if results.has("prepare"):
        sentences.append(
            say(
                "The study rests on {events} earthquakes of {first} to {last}, "
                "with magnitudes from {least:.1f} to {largest:.1f}.",
                events=numbers.whole(results.figure("events", "prepare")),
                first=_year(results.figure("first_time", "prepare")),
                last=_year(results.figure("last_time", "prepare")),
                least=results.figure("min_magnitude", "prepare"),
                largest=results.figure("max_magnitude", "prepare"),
            )
        )
        sentences.append(say("They include those round the map, since distant earthquakes shake it too."))
        if older := results.figure("historical", "prepare"):
            sentences.append(say("Older catalogs supplied {events} of them.", events=numbers.whole(older)))
        sentences.append(_magnitudes(results))
    if results.has("decluster"):
        sentences.append(
            say(
                "Of the {events} that were sorted into sequences, {main_shocks} are main shocks; "
                "the rest are foreshocks and aftershocks.",
                events=numbers.whole(results.figure("events", "decluster")),
                main_shocks=numbers.whole(results.figure("background_events", "decluster")),
            )
        )
    return [Heading(say("The catalog")), Paragraph(ranges.joined(*sentences))] if sentences else []


def _year(time: str) -> int:
    return int(time[: time.index("-", 1)])


def _magnitudes(results: Results) -> str:
    if converted := results.figure("converted", "prepare"):
        return say("The magnitudes of {events} were converted to moment magnitude, M.", events=numbers.whole(converted))
    return say("Their magnitudes were taken for moment magnitudes, M, as they are given.")


def _completeness(results: Results) -> list[Block]:
    end = results.figure("end")
    table = results.figure("completeness") or f"{_year(results.figure('start'))}:{results.figure('mc'):g}"
    levels = [level.split(":") for level in reversed(table.split(","))]
    text = say(
        "Small earthquakes have been recorded only in recent times, and large ones for longer. "
        "So each magnitude counts only over the years in which none was missed. These years end on {end}.",
        end=end,
    )
    columns = [Column(say("From magnitude"), is_number=True), Column(say("Complete since"), is_number=True)]
    caption = say(
        "Left: the main shocks on the map through time, and the magnitude from which they are complete. "
        "Right: their numbers from each magnitude up, beside those that the model expects."
    )
    return [
        Heading(say("Completeness")),
        Paragraph(text),
        Table("", columns, [(magnitude, year) for year, magnitude in levels]),
        *plot_of(results, "regime", "rates.png", caption),
    ]


def _sources(results: Results) -> list[Block]:
    moments = results.figure("moment_rates", "psha")
    if not moments:
        return []
    text = say(
        "The hazard has up to three kinds of source. Past main shocks, smoothed over the map in layers of depth, "
        "stand for the faults that are not known. A known fault with a rate of slip "
        "releases that slip in large earthquakes. "
        "So does the interface on which one plate sinks under another. No earthquake is counted twice."
    )
    counts = say(
        "Faults within reach: {faults}, of which {with_slip} have a rate of slip. Interfaces: {interfaces}.",
        faults=numbers.whole(results.figure("faults", "psha")),
        with_slip=numbers.whole(results.figure("faults_with_slip", "psha")),
        interfaces=results.figure("interfaces", "psha"),
    )
    total = sum(moments[kind] for kind in ("seismicity", "faults", "interfaces"))
    shares = say(
        "Of the seismic moment, which measures the slip of all the earthquakes, "
        "the smoothed main shocks have {seismicity}, the faults {faults} and the interfaces {interfaces}.",
        **{kind: numbers.percent(moments[kind] / total) for kind in ("seismicity", "faults", "interfaces")},
    )
    caption = say(
        "The sources on the map and round it. Grey shows the yearly rate of shallow earthquakes. "
        "A coloured outline holds four fifths of the earthquakes of a deeper layer."
    )
    return [
        Heading(say("Sources")),
        Paragraph(text),
        Paragraph(f"{counts} {shares}"),
        *_layers(results),
        *plot_of(results, "psha", "sources.png", caption),
    ]


def _layers(results: Results) -> list[Block]:
    rows = [
        (
            _depths(layer["top_km"], layer["bottom_km"]),
            numbers.whole(layer["events"]),
            numbers.rounded(layer["rate"]),
            f"{numbers.fixed(layer['b'], 2)} ± {numbers.fixed(layer['b_error'], 2)}",
        )
        for layer in results.figure("layers", "regime") or ()
    ]
    columns = [
        Column(say("Depth, km")),
        Column(say("Main shocks counted"), is_number=True),
        Column(say("Earthquakes a year"), is_number=True),
        Column(say("Slope b"), is_number=True),
    ]
    caption = say("The earthquakes on the map from magnitude {mc:g} up, by depth", mc=results.figure("mc"))
    return [Table(caption, columns, rows)] if rows else []


def _depths(top_km: float | None, bottom_km: float | None) -> str:
    if bottom_km is None:
        return say("All") if top_km is None else f"> {top_km:g}"
    return f"{top_km or 0:g}–{bottom_km:g}"
