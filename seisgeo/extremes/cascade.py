"""The multiplicative cascade: an event of size X goes on with some probability, and otherwise ends."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.geometry.scan import Progress

_CHUNK = 500_000
_OVERFLOW = 1e300


@dataclass(frozen=True)
class Cascade:
    """X becomes r·X − r2(X/A2)² + r3(X/A3)³ − r4(X/A4)⁴; a step that would shrink it ends the event (ours).

    r − 1 is gamma distributed, with the mean ``growth`` − 1 and a standard deviation of ``spread`` times that.
    """

    probability: float = 0.63
    growth: float = 2.0
    spread: float = 0.0
    r2: float = 0.0
    r3: float = 0.0
    r4: float = 0.0
    a2: float = 300.0
    a3: float = 400.0
    a4: float = 1500.0

    @property
    def beta(self) -> float:
        """The slope of the linear cascade, which solves p·E[r^β] = 1."""
        from scipy.optimize import brentq
        from scipy.special import gammaincinv

        if not self.spread:
            return -math.log(self.probability) / math.log(self.growth)
        logs = np.log1p(
            (self.growth - 1) * self.spread**2 * gammaincinv(self.spread**-2, (np.arange(20_000) + 0.5) / 20_000)
        )
        return brentq(lambda beta: np.logaddexp.reduce(beta * logs) + math.log(self.probability / logs.size), 0, 1e4)


def cascade_sizes(cascade: Cascade, events: int, rng: np.random.Generator, progress: Progress | None = None) -> Floats:
    """Events start between 1 and ``growth``, evenly in the logarithm, so that sizes are not all powers of it."""
    sizes = np.empty(events)
    terms = [
        (r, a, power)
        for r, a, power in ((-cascade.r2, cascade.a2, 2), (cascade.r3, cascade.a3, 3), (-cascade.r4, cascade.a4, 4))
        if r
    ]
    for first in range(0, events, _CHUNK):
        going = np.arange(first, min(first + _CHUNK, events))
        sizes[going] = cascade.growth ** rng.random(going.size)
        while (going := going[rng.random(going.size) < cascade.probability]).size:
            factor = rng.gamma(cascade.spread**-2, cascade.spread**2, going.size) if cascade.spread else 1.0
            now = sizes[going]
            with np.errstate(over="ignore", invalid="ignore"):
                after = (1 + (cascade.growth - 1) * factor) * now + sum(r * (now / a) ** power for r, a, power in terms)
            if not (after < _OVERFLOW).all():
                raise InputError(
                    "The cascade overflows: its sizes pass 1e300. Give --r4 above 0 to end them, or a lower "
                    "--probability or --growth."
                )
            going, after = going[after > now], after[after > now]
            sizes[going] = after
        if progress:
            progress(min(first + _CHUNK, events) / events)
    return sizes


def fitted_beta(ordered: Floats, cascade: Cascade) -> float:
    """The slope of lg(events above X) where the cascade is linear within 2% and 100 events remain; NaN if nowhere."""
    terms = ((cascade.r2, cascade.a2, 2), (cascade.r3, cascade.a3, 3), (cascade.r4, cascade.a4, 4))
    top = min(
        [
            ordered[-100],
            *((0.02 * (cascade.growth - 1) * a**power / r) ** (1 / (power - 1)) for r, a, power in terms if r),
        ]
    )
    low = cascade.growth ** (1 + 2 * bool(cascade.spread))
    if top < cascade.growth * low:
        return math.nan
    sizes = np.geomspace(low, top, 200)
    above = ordered.size - np.searchsorted(ordered, sizes)
    return -float(np.polyfit(np.log(sizes), np.log(above), 1, w=above**0.25)[0])
