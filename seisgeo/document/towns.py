"""The chapter of the towns: a table of all, and a page on each of the main ones."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ..declarations.psha import PORTRAITS
from ..declarations.zoning import TOWNS_TABLE
from ..translations.prose import say, spoken_language
from . import numbers, ranges
from .blocks import Block, Column, Heading, Paragraph, Plot, Table
from .results import Results
from .shaking import Chance, asked_chance, soil_of, tabled_chances
from .words import name_of_source, shortened

_MOST_TOWNS_LISTED = 80
_MOST_SITES_LISTED = 400  # Of the user's own.
_GREATEST_TOLD_ERROR = 0.5  # Of the factor by area, as a share of it.


class MainTown(NamedTuple):
    """``on_maps`` is its row of the table, and ``at_point`` what was worked out for its very position."""

    name: str
    on_maps: Mapping[str, str]
    at_point: Mapping[str, Any]
    portrait: Path

    @property
    def main_source(self) -> str:
        """In the language being spoken, unless it is a fault's own name."""
        return name_of_source(self.at_point["main_source"])


def main_towns(results: Results) -> list[MainTown]:
    """Those that have a picture."""
    rows = results.rows(TOWNS_TABLE.file)
    are_the_users = bool(results.parameter("sites") or results.parameter("site"))
    found = []
    for number, (site, output) in enumerate(zip(results.figure("sites", "psha") or (), PORTRAITS)):
        namesakes = (row for row in rows if row["town"] == site["site"])
        row = rows[number] if rows and are_the_users else next(namesakes, {"town": site["site"]})
        if portrait := results.file(output.file, "psha"):
            found.append(MainTown(_name(row), row, site, portrait))
    return found


def blocks(results: Results) -> list[Block]:
    """None if the map holds no town."""
    rows = results.rows(TOWNS_TABLE.file)
    if not rows:
        return []
    listed = rows[: _MOST_TOWNS_LISTED if "population" in rows[0] else _MOST_SITES_LISTED]
    text = say(
        "The table gives the values of the maps in each town's cell, "
        "for each probability of exceedance. "
        "Intensity is for average soil, and PGA for {ground}.",
        ground=soil_of(results),
    )
    if len(listed) < len(rows):
        counts = {"listed": numbers.whole(len(listed)), "all": numbers.whole(len(rows))}
        text += " " + say(
            "It lists the first {listed} of {all}; the workbook that comes with this report has them all.", **counts
        )
    if any(town.at_point["vs30"] != results.parameter("vs30", "psha") for town in main_towns(results)):
        text += " " + say("A place's own page is for its own ground.")
    if any(not row["pga"] for row in listed):
        text += " " + say("A dash marks a place outside the maps.")
    pages = [block for town in main_towns(results) for block in _page(town, results)]
    return [Paragraph(text), _table(listed, tabled_chances(results)), *pages]


def _name(row: Mapping[str, str]) -> str:
    return shortened(row.get(f"name_{spoken_language()}") or row["town"])


def _table(rows: list[dict[str, str]], chances: list[Chance]) -> Table:
    has_people = "population" in rows[0]
    columns = [
        Column(say("Town"), 2.8),
        Column(say("Latitude, longitude"), 2.75, is_number=True),
        *([Column(say("People"), 1.7, is_number=True)] if has_people else []),
        *(Column(say("MSK-64, {chance}", chance=chance), 1.1, is_number=True) for chance in chances),
        *(Column(say("PGA in g, {chance}", chance=chance), 1.1, is_number=True) for chance in chances),
    ]
    cells = [
        [
            _name(row),
            ", ".join(numbers.fixed(row[axis], 2) for axis in ("latitude", "longitude")),
            *([numbers.whole(float(row["population"]))] if has_people else []),
            *(numbers.intensity_in_figures(row[f"intensity{chance.suffix}"]) for chance in chances),
            *(numbers.fixed(row[f"pga{chance.suffix}"], 3) for chance in chances),
        ]
        for row in rows
    ]
    return Table("", columns, cells)


def _page(town: MainTown, results: Results) -> list[Block]:
    site = town.at_point
    level = say(
        "With a probability of {chance}, the PGA exceeds {pga} and the intensity {intensity}. "
        "Other plausible models give a PGA of {low} to {high}. The ground is {ground}.",
        chance=asked_chance(results),
        pga=ranges.in_g(site["pga"]),
        intensity=ranges.in_degrees_of_intensity(site["intensity"]),
        low=ranges.in_g(site["pga_low"]),
        high=ranges.in_g(site["pga_high"]),
        ground=numbers.soil(site["vs30"], has_map=False),
    )
    at_point = say(
        "These figures are for the place's own position and ground, so they may differ from those of its cell."
    )
    control = say(
        "The main source is “{source}”, with {share} of the hazard. "
        "The earthquakes that exceed that PGA have a mean magnitude of {magnitude:.1f}, "
        "at a mean distance of {km:.0f} km.",
        source=town.main_source,
        share=numbers.percent(site["main_source_share"]),
        magnitude=site["mean_magnitude"],
        km=site["mean_distance_km"],
    )
    caption = say(
        "Above: how often each PGA is exceeded, and the acceleration of buildings by their period of sway. "
        "The bands hold the middle two thirds of the models. "
        "Below: the shares of the hazard by magnitude and distance, and by source."
    )
    texts = (f"{level} {at_point}", control, _area_factor(town.on_maps))
    return [Heading(town.name, starts_page=True), *map(Paragraph, texts), Plot(town.portrait, caption)]


def _area_factor(row: Mapping[str, str]) -> str:
    if not row.get("area_factor"):
        return say(
            "Too few earthquakes round the town are complete over the years of the scaling law "
            "to tell how they cluster in space."
        )
    factor = float(row["area_factor"])
    text = say(
        "Earthquakes here have the fractal dimension C = {c}. "
        "So the rate of a region of 400 km, scaled by area to a town of 40 km in its active part, "
        "would be too low by a factor of {factor}.",
        c=numbers.fixed(row["c"], 2),
        factor=numbers.fixed(factor, 1),
    )
    error = row["area_factor_error"]
    if not error or float(error) > _GREATEST_TOLD_ERROR * factor:
        return f"{text} {say('That factor is poorly known.')}"
    return f"{text} {say('Its standard error is {error}.', error=numbers.fixed(error, 1))}"
