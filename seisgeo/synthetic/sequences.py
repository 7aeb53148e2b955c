"""Catalogs drawn from maps of λ and b, and their aftershocks."""

import math
from dataclasses import dataclass, replace

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.catalog import YEAR, Catalog, Period
from seisgeo.errors import InputError
from seisgeo.geometry.field import Field
from seisgeo.geometry.sphere import destination
from seisgeo.synthetic.known_sets import DEPTH_KM
from seisgeo.synthetic.magnitudes import draw_magnitudes

MAX_EVENTS = 10_000_000
_INSET = 1e-6  # As a share of a cell. It keeps events off the edges, which may belong to the next cell.

_PRODUCTIVITY_RANGE = 2.0  # Productivity counts the aftershocks that are at most so much weaker than their parent.
_MAX_BRANCHING = 0.9  # Direct aftershocks of the average event. From 1 up, sequences need never end.
_NEGLIGIBLE_BRANCHING = 1e-3  # It stands in where there is no event.
_MAX_POISSON_MEAN = 1e12  # NumPy refuses far larger ones, before ``check_size`` could.

# Ours: distances have the density (1 + r²/L²)^−2.5, with lg L = M/2 − 2 in km.
_DISTANCE_DECAY = 2.5
_LG_KM_PER_MAGNITUDE = 0.5
_LG_KM_AT_MAGNITUDE_0 = -2

_MICROSECONDS_PER_DAY = 86_400e6
_MIN_DELAY_MICROSECONDS = 1000  # Files hold milliseconds, and an aftershock must come later than its parent there too.


@dataclass(frozen=True)
class Aftershocks:
    """How an event triggers others.

    The number of its direct aftershocks is Poisson, with a mean that is itself exponentially distributed. On average,
    ``productivity`` of them are no more than 2 units of magnitude weaker than the event.
    Their delays follow Omori's law, with a density that goes as (t + c)^−p.
    """

    productivity: float = 4.0
    omori_p: float = 1.2
    omori_c_days: float = 0.01


def check_size(events: float) -> None:
    """Refuse a simulation that would not fit in memory."""
    if events > MAX_EVENTS:
        raise InputError(
            f"The simulation would hold {events:,.0f} events; the limit is {MAX_EVENTS:,}. "
            "Give fewer --years or a higher --min-mag."
        )


def draw_background(
    rate: Field, b: Floats, period: Period, rng: np.random.Generator, *, min_mag: float, max_mag: float
) -> tuple[Catalog, Floats]:
    """A Poisson catalog at a depth of 10 km, and the b of each event's cell.

    ``rate`` is the yearly number of events from ``min_mag`` up, and ``b`` has a value for each of its cells.
    """
    cells = rate.cells
    expected = rate.values.ravel()[cells] * period.years
    check_size(expected.sum())
    cell_of_event = rng.permutation(np.repeat(np.arange(cells.size), rng.poisson(expected)))
    events = cell_of_event.size
    time = period.start + np.sort(rng.random(events)) * period.years * YEAR.astype("timedelta64[us]")
    across, down = rng.uniform(_INSET, 1 - _INSET, (2, events))
    lon, lat = rate.points(cells[cell_of_event], across, down)
    b_of_event = b[cell_of_event]
    magnitude = draw_magnitudes(rng, b_of_event, min_mag, max_mag)
    return Catalog(time, lon, lat, magnitude, np.full(events, DEPTH_KM)), b_of_event


def max_productivity(b: Floats, span: float) -> float:
    """The productivity, rounded down to 0.01, at which an event has 0.9 direct aftershocks on average for the worst b.

    ``span`` is the largest magnitude less the least. Averaged over Gutenberg–Richter magnitudes, an event has
    productivity · 10^(−2b) · b·ln 10 · span direct aftershocks.
    """
    branching_per_unit = 10 ** (-b * _PRODUCTIVITY_RANGE) * b * math.log(10) * span
    return math.floor(100 * _MAX_BRANCHING / branching_per_unit.max(initial=_NEGLIGIBLE_BRANCHING)) / 100


def choose_productivity(b: Floats, span: float) -> float:
    """The usual productivity, or less where sequences would hardly end with it."""
    return min(Aftershocks.productivity, max_productivity(b, span))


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
    """The background with every generation of aftershocks before ``end``, and the index of each event's parent or -1.

    The events are in order of time. ``b`` has a value for each background event, which its whole sequence inherits.
    """
    limit = max_productivity(b, max_mag - min_mag)
    if law.productivity > limit:
        raise InputError(
            f"With b down to {b.min():.2f}, sequences would hardly end. Give --productivity {limit:g} or less."
        )
    generations = [background]
    parents = [np.full(len(background), -1)]
    total = len(background)
    while len(generations[-1]):
        triggers = generations[-1]
        counts = _draw_counts(triggers.magnitude, b, rng, law, min_mag, max_mag)
        check_size(total + counts.sum())
        trigger_of_event = np.repeat(np.arange(len(triggers)), counts)
        days = _draw_delays(trigger_of_event.size, rng, law)
        before_end = days < (end - triggers.time[trigger_of_event]) / np.timedelta64(1, "D")
        trigger_of_event = trigger_of_event[before_end]
        b = b[trigger_of_event]

        placed = _placed_after(triggers[trigger_of_event], days[before_end], rng)
        generations.append(replace(placed, magnitude=draw_magnitudes(rng, b, min_mag, max_mag)))
        first_trigger = total - len(triggers)
        parents.append(first_trigger + trigger_of_event)
        total += len(placed)
    return _in_order_of_time(Catalog.joined(generations), np.concatenate(parents))


def _draw_counts(
    magnitude: Floats, b: Floats, rng: np.random.Generator, law: Aftershocks, min_mag: float, max_mag: float
) -> Integers:
    """The number of each event's direct aftershocks between ``min_mag`` and ``max_mag``."""
    from_min_mag = law.productivity * 10 ** (b * (magnitude - _PRODUCTIVITY_RANGE - min_mag))
    share_below_max_mag = 1 - 10 ** (-b * (max_mag - min_mag))
    means = rng.exponential(from_min_mag * share_below_max_mag)
    return rng.poisson(np.minimum(means, _MAX_POISSON_MEAN))


def _draw_delays(count: int, rng: np.random.Generator, law: Aftershocks) -> Floats:
    """Days by Omori's law, under which the share (1 + t/c)^(1 − p) of the aftershocks comes later than t."""
    share_later = 1 - rng.random(count)
    with np.errstate(over="ignore"):
        return law.omori_c_days * (share_later ** (1 / (1 - law.omori_p)) - 1)


def _placed_after(parents: Catalog, days: Floats, rng: np.random.Generator) -> Catalog:
    """Each parent moved on by so many ``days``, and by a random distance in a random direction."""
    scale_km = 10 ** (_LG_KM_PER_MAGNITUDE * parents.magnitude + _LG_KM_AT_MAGNITUDE_0)
    share_further = 1 - rng.random(len(parents))  # It is (1 + r²/L²)^(1 − decay).
    km = scale_km * np.sqrt(share_further ** (1 / (1 - _DISTANCE_DECAY)) - 1)
    azimuth = rng.uniform(0, 2 * math.pi, len(parents))
    lon, lat = destination(parents.lon, parents.lat, km, azimuth)
    delay = (days * _MICROSECONDS_PER_DAY + _MIN_DELAY_MICROSECONDS).astype("timedelta64[us]")
    return replace(parents, time=parents.time + delay, lon=lon, lat=lat)


def _in_order_of_time(catalog: Catalog, parent: Integers) -> tuple[Catalog, Integers]:
    by_time = np.argsort(catalog.time, kind="stable")
    new_index = np.argsort(by_time)
    return catalog[by_time], np.where(parent < 0, -1, new_index[parent])[by_time]
