"""What a zoning's maps of shaking are for: their probabilities and their soil."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..translations.prose import say
from . import numbers
from .results import Results

STANDARD_PERCENTS = (10, 5, 1)
STANDARD_YEARS = 50


class Chance(NamedTuple):
    """A probability of exceedance, and the end of the names of its maps."""

    probability: float
    years: float
    suffix: str

    def __str__(self) -> str:
        return numbers.chance(self.probability, self.years)


def asked_chance(results: Results, step: str = "psha") -> Chance:
    """That of the maps whose names have no suffix."""
    return Chance(results.parameter("probability", step), results.parameter("years", step), "")


def mapped_chances(results: Results) -> list[Chance]:
    """The one that was asked for, and then the standard ones that differ from it."""
    asked = asked_chance(results)
    standard = (Chance(percent / 100, STANDARD_YEARS, f"_{percent}in50") for percent in STANDARD_PERCENTS)
    return [asked, *(chance for chance in standard if chance[:2] != asked[:2])]


def tabled_chances(results: Results) -> list[Chance]:
    """The same, from the likeliest down."""
    return sorted(mapped_chances(results), key=lambda chance: math.log1p(-chance.probability) / chance.years)


def soil_of(results: Results, step: str = "psha") -> str:
    """The ground that the accelerations are for."""
    return numbers.soil(results.parameter("vs30", step), has_map=bool(results.parameter("vs30_map", step)))


def conditions(chance: Chance, ground: str) -> str:
    """The line under a map's title."""
    return say(
        "Exceeded with a probability of {chance}, or once in {period} years on average. Ground: {ground}.",
        chance=chance,
        period=numbers.return_period(*chance[:2]),
        ground=ground,
    )
