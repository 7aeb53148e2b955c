"""Epicentres spread evenly over self-similar sets, with Gutenberg–Richter magnitudes."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import YEAR, Catalog
from seisgeo.geometry import unproject

_DEPTH = 24


@dataclass(frozen=True)
class KnownSet:
    """The attractor of the maps z → factor·z + shift in the complex plane, all of one scale. It is 1 wide."""

    factors: tuple[complex, ...]
    shifts: tuple[complex, ...]
    centre: complex = 0

    @property
    def dimension(self) -> float:
        """The similarity dimension."""
        return math.log(len(self.factors)) / -math.log(abs(self.factors[0]))

    def sample(self, count: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """x and y of independent points, about the origin."""
        factors, shifts = np.array(self.factors), np.array(self.shifts)
        points = np.zeros(count, dtype=complex)
        for _ in range(_DEPTH):
            chosen = rng.integers(factors.size, size=count)
            points = factors[chosen] * points + shifts[chosen]
        return points.real - self.centre.real, points.imag - self.centre.imag


def _carpet(*rows: str) -> KnownSet:
    size = len(rows)
    kept = [complex(x, y) for y, row in enumerate(rows) for x, mark in enumerate(row) if mark == "#"]
    return KnownSet((1 / size,) * len(kept), tuple((cell - (size - 1) * (0.5 + 0.5j)) / size for cell in kept))


_TURN = cmath.exp(1j * math.pi / 3)
KNOWN_SETS = {
    "plane": _carpet("##", "##"),
    "line": _carpet("...", "###", "..."),
    "koch": KnownSet(
        (1 / 3, _TURN / 3, 1 / _TURN / 3, 1 / 3), (0, 1 / 3, (1 + _TURN) / 3, 2 / 3), 0.5 + math.sqrt(3) / 12 * 1j
    ),
    "carpet": _carpet("###", "#.#", "###"),
    "ring-carpet": _carpet("####", "#..#", "#..#", "####"),
    "triangle": _carpet("##", "#."),
    "cross": _carpet(".#.", "###", ".#."),
    "dust": _carpet("#.#", "...", "#.#"),
}


def known_catalog(
    name: str,
    events: int,
    rng: np.random.Generator,
    *,
    b: float = 1.0,
    min_mag: float = 4.0,
    delta_m: float = 0.0,
    centre: tuple[float, float] = (0.0, 0.0),
    side: float = 12.0,
    years: float = 30.0,
) -> Catalog:
    """A Poisson catalog from the year 2000 on one of ``KNOWN_SETS``, ``side`` degrees of arc wide.

    With ``delta_m``, magnitudes are rounded to it, and the lowest rounded value, ``min_mag``, is complete.
    """
    x, y = KNOWN_SETS[name].sample(events, rng)
    lon, lat = unproject(x * side, y * side, centre)
    magnitude = min_mag - delta_m / 2 + rng.exponential(1 / (b * math.log(10)), events)
    if delta_m:
        magnitude = np.round(np.round(magnitude / delta_m) * delta_m, 6)
    time = np.datetime64("2000-01-01", "us") + np.sort(rng.random(events)) * years * YEAR.astype("timedelta64[us]")
    return Catalog(time, lon, lat, magnitude, np.full(events, 10.0))
