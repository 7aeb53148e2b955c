"""Numbers, probabilities and places as a report prints them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import islice

from ..basemap.towns import Town, towns_within
from ..declarations.shaking import NUMERALS
from ..translations import translate
from ..translations.prose import in_degrees, say, spoken_language

NO_VALUE = "–"
_ROCK_FROM_VS30 = 750  # Eurocode 8 and ASCE 7 put the limit at 800 and 760 m/s, and New Zealand at 750.
_WHOLE_YEARS_FROM = 10

_SEARCHED_DEGREES = 1.5  # Round a place, for a town to name it by.
_TOWNS_CONSIDERED = 200
_NEAR_KM = 15
_KM_STEP = 5
_SIZE_OF_TOWN_KM = 10  # A town about twice as far away must have eight times the people to be named.


def whole(number: float) -> str:
    """With its thousands parted."""
    return translate(f"{number:,.0f}")


def rounded(number: float | None, digits: int = 2) -> str:
    """To so many significant digits, and never with an exponent.

    >>> [rounded(number) for number in (0.0004567, 0.2, 1.26, 9.99, 12_345, 0, None)]
    ['0.00046', '0.20', '1.3', '10', '12,000', '0', '–']
    """
    if number is None:
        return NO_VALUE
    if not number:
        return "0"
    number = float(f"{number:.{digits}g}")
    decimals = digits - 1 - math.floor(math.log10(abs(number)))
    return f"{number:.{decimals}f}" if decimals > 0 else whole(number)


def fixed(number: float | str | None, decimals: int) -> str:
    """A number, or the cell of a table, which may be empty."""
    if number in (None, ""):
        return NO_VALUE
    return f"{round(float(number or 0), decimals) + 0:.{decimals}f}".replace("-", "−")


def percent(share: float) -> str:
    """A share that is neither none nor all is never rounded to either.

    >>> [percent(share) for share in (0, 0.002, 0.246, 0.997, 1)]
    ['0%', '< 1%', '25%', '> 99%', '100%']
    """
    text = f"{share:.0%}"
    if text == "0%" and share > 0:
        return "< 1%"
    return "> 99%" if text == "100%" and round(share, 5) < 1 else text


def numeral(intensity: float) -> str:
    """Zone VIII runs from 7.5 to below 8.5."""
    return NUMERALS[min(max(math.floor(intensity + 0.5), 1), len(NUMERALS)) - 1]


def intensity_in_figures(intensity: float | str | None) -> str:
    """To a tenth, unless that would round it into the next zone.

    >>> [intensity_in_figures(value) for value in (7.44, 7.47, 7.5)]
    ['7.4', '7.47', '7.5']
    """
    text = fixed(intensity, 1)
    if text == NO_VALUE or numeral(float(text)) == numeral(float(intensity or 0)):
        return text
    return f"{math.floor(float(intensity or 0) * 100) / 100:.2f}"


def chance(probability: float, years: float) -> str:
    """Such as 10% in 50 years."""
    return say("{percent:g}% in {years:g} years", percent=100 * probability, years=years)


def return_period(probability: float, years: float) -> str:
    """The mean years between exceedances.

    >>> [return_period(probability, 50) for probability in (0.5, 0.1, 0.02, 0.01)]
    ['72', '475', '2,475', '4,975']
    """
    period = -years / math.log1p(-probability)
    return whole(period) if period >= _WHOLE_YEARS_FROM else rounded(period)


def soil(vs30: float | None, has_map: bool) -> str:
    """The ground that accelerations are for."""
    if has_map or vs30 is None:
        return say("the local ground, by a map of Vs30")
    return (
        say("rock, Vs30 = {vs30:g} m/s", vs30=vs30)
        if vs30 >= _ROCK_FROM_VS30
        else say("soil, Vs30 = {vs30:g} m/s", vs30=vs30)
    )


def place(point: Mapping[str, float]) -> str:
    """Its position, and its distance from a town that a reader may know."""
    lon, lat = point["lon"], point["lat"]
    position = f"{in_degrees(round(lat, 1), is_latitude=True)} {in_degrees(round(lon, 1), is_latitude=False)}"
    town = _landmark(lon, lat)
    if town is None:
        return position
    name = town.name_in(spoken_language())
    km = town.km_from(lon, lat)
    if km < _NEAR_KM:
        return say("{position}, near {town}", position=position, town=name)
    return say("{position}, {km} km from {town}", position=position, km=_KM_STEP * round(km / _KM_STEP), town=name)


def _landmark(lon: float, lat: float) -> Town | None:
    east_and_west = _SEARCHED_DEGREES / max(math.cos(math.radians(lat)), 0.1)
    near = towns_within(lon - east_and_west, lat - _SEARCHED_DEGREES, lon + east_and_west, lat + _SEARCHED_DEGREES)

    def renown(town: Town) -> float:
        return town.population / (_SIZE_OF_TOWN_KM + town.km_from(lon, lat)) ** 3

    return max(islice(near, _TOWNS_CONSIDERED), key=renown, default=None)
