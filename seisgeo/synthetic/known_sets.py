"""Epicentres spread evenly over self-similar sets, with Gutenberg–Richter magnitudes."""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import YEAR, Catalog
from seisgeo.geometry import unproject
from seisgeo.synthetic.magnitudes import rounded

DEPTH_KM = 10.0  # Of every synthetic event.
_START = np.datetime64("2000-01-01", "us")
_CONTRACTIONS = 24  # A point is then within 2^−24 of the set.


@dataclass(frozen=True)
class KnownSet:
    """A set in the complex plane, 1 wide, that is made of smaller copies of itself.

    Each copy is the image of the whole under z → factor·z + shift. All factors have the same absolute value.
    """

    factors: tuple[complex, ...]
    shifts: tuple[complex, ...]
    centre: complex = 0

    @property
    def dimension(self) -> float:
        """The similarity dimension: ln(number of copies) / ln(size of the whole over that of a copy).

        >>> round(KNOWN_SETS["koch"].dimension, 3)
        1.262
        """
        return math.log(len(self.factors)) / -math.log(abs(self.factors[0]))

    def sample(self, count: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """x and y of independent points on the set, measured from its centre."""
        factors = np.array(self.factors)
        shifts = np.array(self.shifts)
        points = np.zeros(count, dtype=complex)
        for _ in range(_CONTRACTIONS):
            copy = rng.integers(factors.size, size=count)
            points = factors[copy] * points + shifts[copy]
        return points.real - self.centre.real, points.imag - self.centre.imag


def _carpet(*rows: str) -> KnownSet:
    """The set that has a copy of itself in each square marked #. The rows run from south to north."""
    size = len(rows)
    squares = [complex(x, y) for y, row in enumerate(rows) for x, mark in enumerate(row) if mark == "#"]
    middle = (size - 1) * (0.5 + 0.5j)
    return KnownSet(factors=(1 / size,) * len(squares), shifts=tuple((square - middle) / size for square in squares))


_TURN = cmath.exp(1j * math.pi / 3)  # By 60°.
_KOCH_HEIGHT = math.sqrt(3) / 6
_KOCH_CURVE = KnownSet(
    factors=(1 / 3, _TURN / 3, 1 / _TURN / 3, 1 / 3),
    shifts=(0, 1 / 3, (1 + _TURN) / 3, 2 / 3),
    centre=complex(0.5, _KOCH_HEIGHT / 2),
)
KNOWN_SETS = {
    "plane": _carpet("##", "##"),
    "line": _carpet("...", "###", "..."),
    "koch": _KOCH_CURVE,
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
    """A Poisson catalog from the year 2000 on one of ``KNOWN_SETS``, at a depth of 10 km.

    The set is ``side`` degrees of arc wide, round the longitude and latitude ``centre``.
    With ``delta_m``, magnitudes are rounded to it, and the lowest rounded value, ``min_mag``, is complete.

    >>> len(known_catalog("carpet", 1000, np.random.default_rng(0), centre=(140, 35)))
    1000
    """
    x, y = KNOWN_SETS[name].sample(events, rng)
    lon, lat = unproject(x * side, y * side, centre)
    magnitude = min_mag - delta_m / 2 + rng.exponential(1 / (b * math.log(10)), events)
    time = _START + np.sort(rng.random(events)) * years * YEAR.astype("timedelta64[us]")
    return Catalog(time, lon, lat, rounded(magnitude, delta_m), np.full(events, DEPTH_KM))


def moved_to_start(catalog: Catalog, start: np.datetime64) -> Catalog:
    """A ``known_catalog`` that runs from ``start`` and not from the year 2000."""
    return replace(catalog, time=catalog.time + (start - _START))
