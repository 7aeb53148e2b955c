"""The chapter of the maps of probabilistic hazard."""

from __future__ import annotations

from collections.abc import Iterator

from ..declarations.psha import spectral_outputs
from ..translations.prose import say
from . import numbers, ranges
from .blocks import Block, Column, Heading, Paragraph, Sheet, Table, ZoneSheets
from .results import Results
from .shaking import Chance, asked_chance, conditions, mapped_chances, soil_of, tabled_chances
from .words import shortened


def blocks(results: Results) -> list[Block]:
    """How to read the maps, the areas of the zones, and the maps."""
    if not results.has("psha"):
        return []
    sheets = [*_pga_sheets(results), *_intensity_sheets(results), *_spectral_sheets(results), *_range_sheets(results)]
    of_zones = [ZoneSheets(sheets[0], say("The zones, one by one"))] if results.file("zones.gpkg") else []
    return [*_how_to_read(results), *_areas(results), *_zones(results), *sheets, *of_zones]


def _how_to_read(results: Results) -> list[Block]:
    texts = (
        say(
            "Each map shows the shaking that is exceeded at a place with a stated probability. "
            "It sums all the earthquakes that may occur, near and far, and the scatter of the shaking that each gives. "
            "It is not the shaking of any one earthquake, nor the strongest that is possible."
        ),
        say(
            "Accelerations are in g, the acceleration of gravity, and are for {ground}. "
            "Vs30 is the mean speed of shear waves in the top 30 m. Softer ground can shake much more strongly.",
            ground=soil_of(results),
        ),
        say(
            "All maps of acceleration have the same classes, and so have all maps of intensity. "
            "Values are worked out at the centres of cells of {cell:g}°, and drawn smoothly between them.",
            cell=results.parameter("cell", "psha"),
        ),
    )
    effects = (
        ("V", "4.5–5.5", say("Felt by most indoors. Objects swing, and sleepers wake.")),
        ("VI", "5.5–6.5", say("Felt by all. Fine cracks appear in plaster.")),
        ("VII", "6.5–7.5", say("People run outside. Masonry walls crack, and chimneys fall.")),
        ("VIII", "7.5–8.5", say("Masonry is heavily damaged, and weak buildings partly collapse.")),
        ("IX", "8.5–9.5", say("Many weak buildings collapse, and frames are heavily damaged.")),
        ("X", "9.5–10.5", say("Most masonry collapses. Bridges and dams are damaged.")),
        ("XI, XII", "≥ 10.5", say("Nearly all buildings are destroyed, and the ground is torn.")),
    )
    columns = [Column(say("Zone"), 1.2), Column(say("Intensity"), 1.6), Column(say("What is seen"), 8)]
    scale = Table(
        say("The scale of intensity MSK-64, for buildings that were not designed for earthquakes"), columns, effects
    )
    return [Heading(say("How to read the maps")), *map(Paragraph, texts), scale]


def _areas(results: Results) -> list[Block]:
    areas = {
        (float(row["probability"]), float(row["years"]), int(row["intensity"])): float(row["area_km2"])
        for row in results.rows("areas.csv", "psha")
    }
    chances = [chance[:2] for chance in tabled_chances(results)]
    degrees = sorted({key[2] for key in areas if key[:2] in chances}, reverse=True)
    if not degrees:
        return []
    rows = [
        (numbers.numeral(degree), *(numbers.rounded(areas.get((*chance, degree), 0), 3) for chance in chances))
        for degree in degrees
    ]
    columns = [Column(say("Zone")), *(Column(numbers.chance(*chance), 2, is_number=True) for chance in chances)]
    return [Table(say("The area of each zone in km², counted in whole cells, on land and water"), columns, rows)]


def _zones(results: Results) -> list[Block]:
    """The user's own."""
    rows = [
        (
            shortened(zone["zone"]),
            *(numbers.fixed(zone[name], 3) for name in ("pga_min", "pga_max")),
            *(numbers.intensity_in_figures(zone[name]) for name in ("intensity_min", "intensity_max")),
        )
        for zone in results.figure("zones") or ()
    ]
    titles = (say("Least PGA, g"), say("Greatest PGA, g"), say("Least intensity"), say("Greatest intensity"))
    columns = [Column(say("Name"), 2.5), *(Column(title, is_number=True) for title in titles)]
    return [Table(say("The author's zones, {chance}", chance=asked_chance(results)), columns, rows)] if rows else []


def _sheet(results: Results, name: str, title: str, chance: Chance, meaning: str) -> Iterator[Sheet]:
    """The sheet of a map, if the run made it."""
    if picture := results.picture(name, "psha"):
        is_intensity = name.startswith("intensity")
        words = ranges.in_degrees_of_intensity if is_intensity else ranges.in_g
        ground = say("average soil") if is_intensity else soil_of(results)
        overview = results.overview("psha", name)
        text = ranges.joined(meaning, ranges.usual_range(overview, words), ranges.greatest(overview, words))
        yield Sheet(picture, title, conditions(chance, ground), text)


def _pga_sheets(results: Results) -> Iterator[Sheet]:
    meaning = say("The peak ground acceleration (PGA) is the strongest horizontal acceleration of the ground.")
    for chance in mapped_chances(results):
        title = say("Peak ground acceleration, {chance}", chance=chance)
        yield from _sheet(results, f"pga{chance.suffix}", title, chance, meaning)


def _intensity_sheets(results: Results) -> Iterator[Sheet]:
    meaning = say("Intensity tells the effects of the shaking on people and buildings, on the scale MSK-64.")
    for chance in mapped_chances(results):
        yield from _sheet(
            results, f"intensity{chance.suffix}", say("Intensity, {chance}", chance=chance), chance, meaning
        )


def _spectral_sheets(results: Results) -> Iterator[Sheet]:
    chance = asked_chance(results)
    for period in results.parameter("periods", "psha") or ():
        title = say("Spectral acceleration at {period:g} s, {chance}", period=period, chance=chance)
        meaning = say(
            "This is the peak acceleration of a building that sways with a period of {period:g} s and has 5% damping. "
            "A building's period is about 0.1 s for each storey.",
            period=period,
        )
        yield from _sheet(results, spectral_outputs(float(period))[0].name, title, chance, meaning)


def _range_sheets(results: Results) -> Iterator[Sheet]:
    chance = asked_chance(results)
    caveat = say("The errors of the rates of earthquakes and of slip are not in this range.")
    low = say("Of the plausible models, weighted by their credibility, 16% give a lower PGA than this.")
    high = say("Of the plausible models, weighted by their credibility, 16% give a higher PGA than this.")
    yield from _sheet(
        results, "pga_low", say("Low estimate of PGA, {chance}", chance=chance), chance, f"{low} {caveat}"
    )
    yield from _sheet(
        results, "pga_high", say("High estimate of PGA, {chance}", chance=chance), chance, f"{high} {caveat}"
    )
