"""Sentences on the values of a map, from a zoning's overview of it."""

from __future__ import annotations

from collections.abc import Callable

from ..translations.prose import say
from . import numbers
from .results import Summary

Words = Callable[[float], str]


def in_g(value: float) -> str:
    """An acceleration."""
    return f"{numbers.rounded(value)} g"


def in_degrees_of_intensity(value: float) -> str:
    """With its zone."""
    return f"{numbers.intensity_in_figures(value)} ({numbers.numeral(value)})"


def usual_range(overview: Summary, words: Words) -> str:
    """Where nine tenths of a map lie."""
    if not overview:
        return ""
    values = {name: words(overview[name]) for name in ("low", "median", "high")}
    if overview["of_land"]:
        return say("On nine tenths of the land it lies between {low} and {high}; the median is {median}.", **values)
    return say(
        "On nine tenths of the area with a value it lies between {low} and {high}; the median is {median}.", **values
    )


def greatest(overview: Summary, words: Words) -> str:
    """The highest value and its place."""
    if not overview:
        return ""
    values = {"value": words(overview["greatest"]["value"]), "place": numbers.place(overview["greatest"])}
    if overview["of_land"]:
        return say("The highest value on land is {value}, at {place}.", **values)
    return say("The highest value is {value}, at {place}.", **values)


def least(overview: Summary, words: Words) -> str:
    """The lowest value and its place."""
    if not overview:
        return ""
    point = overview["least"]
    return say("The lowest value is {value}, at {place}.", value=words(point["value"]), place=numbers.place(point))


def joined(*sentences: str) -> str:
    """Those that are not empty, as one text."""
    return " ".join(filter(None, sentences))
