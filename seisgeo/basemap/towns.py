"""The bundled towns."""

from __future__ import annotations

import csv
import gzip
import math
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from . import DATA

TOWNS = DATA / "towns.csv.gz"  # From the largest down.
FEWEST_PEOPLE = 1000
_KM_PER_DEGREE = 111.195

_MOST_CANDIDATES = 2000
_SPACING_OVER_ROOM = 0.4  # Labelled towns lie apart by this share of the side of the square that each has to itself.


class Town(NamedTuple):
    """``russian`` is empty where no Russian name is known."""

    lon: float
    lat: float
    population: int
    name: str
    russian: str

    def name_in(self, language: str) -> str:
        """In Latin letters, unless the language is Russian and the town has a name in it."""
        return (language == "ru" and self.russian) or self.name

    def km_from(self, lon: float, lat: float) -> float:
        """As on a plane, which serves within some hundreds of km."""
        east = ((lon - self.lon + 180) % 360 - 180) * math.cos(math.radians((lat + self.lat) / 2))
        return _KM_PER_DEGREE * math.hypot(east, lat - self.lat)


def towns_within(west: float, south: float, east: float, north: float) -> Iterator[Town]:
    """From the largest down. Across the antimeridian, ``east`` passes 180.

    >>> next(towns_within(100, 50, 110, 55)).name_in("ru")
    'Иркутск'
    """
    for line in _lines():
        lat, lon, rest = line.split(",", 2)
        if south <= float(lat) <= north and (float(lon) - west) % 360 <= east - west:
            population, name, russian = next(csv.reader([rest]))
            yield Town(float(lon), float(lat), int(population), name, russian)


def spaced(towns: Iterable[Town], km: float, most: int) -> list[Town]:
    """The first towns that lie at least so far from all those before them."""
    chosen: list[Town] = []
    for town in towns:
        if len(chosen) == most:
            break
        if all(town.km_from(other.lon, other.lat) >= km for other in chosen):
            chosen.append(town)
    return chosen


def towns_to_label(west: float, south: float, east: float, north: float, most: int) -> list[Town]:
    """The largest towns of a box, spread over it."""
    width = (east - west) * math.cos(math.radians((south + north) / 2))
    room_km = _KM_PER_DEGREE * math.sqrt(width * (north - south) / max(most, 1))
    candidates = islice(towns_within(west, south, east, north), _MOST_CANDIDATES)
    return spaced(candidates, _SPACING_OVER_ROOM * room_km, most)


@cache
def _lines() -> list[str]:
    _header, *lines = gzip.decompress(TOWNS.read_bytes()).decode().splitlines()
    return lines
