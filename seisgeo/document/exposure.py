"""The chapter of the people or the assets in each zone."""

from __future__ import annotations

from ..translations.prose import say
from . import numbers
from .blocks import Block, Column, Paragraph, Table
from .results import Results
from .shaking import asked_chance, tabled_chances

_DIGITS = 3


def in_one_sentence(results: Results) -> str:
    """For the findings."""
    total = results.figure("in_zones", "exposure")
    if not total:
        return ""
    values = {
        "chance": asked_chance(results),
        "share": numbers.percent(results.figure("from_vii", "exposure") / total),
        "total": numbers.rounded(total, _DIGITS),
    }
    if results.figure("counted", "exposure") == "assets":
        return say("At {chance}, {share} of the assets on the map lie in zone VII or higher.", **values)
    return say(
        "At {chance}, {share} of the roughly {total} people who were counted live in zone VII or higher.", **values
    )


def blocks(results: Results) -> list[Block]:
    """None if there was nothing to count."""
    if not results.figure("in_zones", "exposure"):
        return []
    counted = results.figure("counted", "exposure")
    what = {
        "towns": say(
            "The table counts the people of the towns of 1,000 or more, each at its centre. "
            "It leaves out the countryside, and may count a city's district twice, so it is a rough guide."
        ),
        "population": say("The table counts people by a map of population that the author supplied."),
        "assets": say("The table counts the assets that the author supplied, in their own unit."),
    }[counted]
    no_losses = say("It tells what lies in each zone of intensity. It estimates no damage and no losses.")
    return [Paragraph(f"{what} {no_losses}"), _table(results, is_of_people=counted != "assets")]


def _table(results: Results, *, is_of_people: bool) -> Table:
    """From the highest zone down."""
    by_chance_and_degree = {
        (float(row["probability"]), float(row["years"]), int(row["intensity"] or 0)): row
        for row in results.rows("exposure.csv", "exposure")
    }
    degrees = {degree for (_, _, degree), row in by_chance_and_degree.items() if float(row["exposed"])}
    rows = []
    for degree in sorted(degrees, reverse=True):
        cells = [numbers.numeral(degree) if degree else say("Outside the map")]
        for chance in tabled_chances(results):
            row = by_chance_and_degree.get((*chance[:2], degree), {"exposed": "0", "share": "0"})
            cells += [numbers.rounded(float(row["exposed"]), _DIGITS), numbers.percent(float(row["share"]))]
        rows.append(cells)
    columns = [Column(say("Zone"), 1.6)]
    for chance in tabled_chances(results):
        columns += [Column(str(chance), 2, is_number=True), Column(say("Share"), 1, is_number=True)]
    return Table(say("People in each zone") if is_of_people else say("Assets in each zone"), columns, rows)
