"""Catalogs drawn from maps of λ and b, and their aftershocks."""

import math
from dataclasses import dataclass, replace

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.catalog import YEAR, Catalog, Period
from seisgeo.errors import InputError
from seisgeo.geometry.field import Field
from seisgeo.geometry.sphere import destination

MAX_EVENTS = 10_000_000
_DELTA_M = 2.0
_MAX_BRANCHING = 0.9


@dataclass(frozen=True)
class Aftershocks:
    """An event's direct aftershocks within 2 of its magnitude are Poisson, with a mean that is itself exponential.

    That mean averages ``productivity``. Times follow Omori's law. Distances have the density (1 + r²/L²)^−2.5, with
    L = 10^(M/2 − 2) km (ours).
    """

    productivity: float = 4.0
    omori_p: float = 1.2
    omori_c_days: float = 0.01


def draw_magnitudes(rng: np.random.Generator, b: Floats, low: float, high: float) -> Floats:
    """One for each b, from the Gutenberg–Richter law cut at ``high``."""
    return low - np.log10(1 - rng.random(b.size) * (1 - 10 ** (-b * (high - low)))) / b


def check_size(events: float) -> None:
    """Refuse a simulation that would not fit in memory."""
    if events > MAX_EVENTS:
        raise InputError(
            f"The simulation would hold {events:,.0f} events; the limit is {MAX_EVENTS:,}. Give fewer --years or a "
            "higher --min-mag."
        )


def draw_background(
    rate: Field, b: Floats, period: Period, rng: np.random.Generator, *, min_mag: float, max_mag: float
) -> tuple[Catalog, Floats]:
    """Poisson events at 10 km depth, from the yearly ``rate`` above ``min_mag`` and the b of its cells; and each one's
    b.
    """
    cells = rate.cells
    due = rate.values.ravel()[cells] * period.years
    check_size(due.sum())
    rows = rng.permutation(np.repeat(np.arange(cells.size), rng.poisson(due)))
    time = period.start + np.sort(rng.random(rows.size)) * period.years * YEAR.astype("timedelta64[us]")
    lon, lat = rate.points(cells[rows], *rng.uniform(1e-6, 1 - 1e-6, (2, rows.size)))
    return Catalog(time, lon, lat, draw_magnitudes(rng, b[rows], min_mag, max_mag), np.full(rows.size, 10.0)), b[rows]


def max_productivity(b: Floats, span: float) -> float:
    """That which gives an event 0.9 direct aftershocks on average at the worst b, for this ``span`` of magnitudes."""
    branching = 10 ** (-b * _DELTA_M) * b * math.log(10) * span
    return math.floor(100 * _MAX_BRANCHING / branching.max(initial=1e-3)) / 100


def add_aftershocks(
    background: Catalog,
    b: Floats,
    end: np.datetime64,
    rng: np.random.Generator,
    law: Aftershocks,
    *,
    min_mag: float,
    max_mag: float,
) -> tuple[Catalog, Integers]:
    """All generations before ``end`` in order of time, and each event's parent or -1. A cluster keeps its first b."""
    span = max_mag - min_mag
    if law.productivity > (most := max_productivity(b, span)):
        raise InputError(
            f"With b down to {b.min():.2f}, sequences would hardly end. Give --productivity {most:g} or less."
        )
    generations, parents, total = [background], [np.full(len(background), -1)], len(background)
    while len(last := generations[-1]):
        mean = law.productivity * 10 ** (b * (last.magnitude - _DELTA_M - min_mag)) * (1 - 10 ** (-b * span))
        counts = rng.poisson(np.minimum(rng.exponential(mean), 1e12))
        check_size(total + counts.sum())
        own = np.repeat(np.arange(len(last)), counts)
        with np.errstate(over="ignore"):
            days = law.omori_c_days * ((1 - rng.random(own.size)) ** (1 / (1 - law.omori_p)) - 1)
        in_time = days < (end - last.time[own]) / np.timedelta64(1, "D")
        own, days = own[in_time], days[in_time]
        mothers, b = last[own], b[own]
        km = 10 ** (mothers.magnitude / 2 - 2) * np.sqrt((1 - rng.random(own.size)) ** (-1 / 1.5) - 1)
        lon, lat = destination(mothers.lon, mothers.lat, km, rng.uniform(0, 2 * math.pi, own.size))
        time = mothers.time + (days * 86_400e6 + 1000).astype("timedelta64[us]")
        generations.append(
            replace(mothers, time=time, lon=lon, lat=lat, magnitude=draw_magnitudes(rng, b, min_mag, max_mag))
        )
        parents.append(own + total - len(last))
        total += own.size
    whole, parent = Catalog.joined(generations), np.concatenate(parents)
    order = np.argsort(whole.time, kind="stable")
    return whole[order], np.where(parent < 0, -1, np.argsort(order)[parent])[order]
