"""Telling an event that two catalogs both list from two events that are merely close. The details are ours.

The distance of two events is √Σ((Δ − offset)/σ)² over time, east, north and magnitude. Offsets and σ come from the
close pairs. How many pairs are close by chance is seen by moving one catalog a few minutes in time, which keeps
its aftershock sequences where they are.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.geometry import Extent
from seisgeo.preparation.mistakes import THRESHOLDS, Tail, count_mistakes, fit_tail
from seisgeo.preparation.pairs import MAGNITUDE, SECONDS, Pairs, best_assignment, close_pairs, km_apart, nearest_first
from seisgeo.preparation.scatter import CLOSE, MIN_CLOSE_PAIRS, Scatter, measure_scatter

SHIFTS = (-2, 2)  # In units of ``max_seconds``: far enough that no duplicate stays within reach of its partner.
_FAR = 99  # Beyond any threshold of distance, and any difference of magnitudes.
_LONGEST_DELAY = np.timedelta64(1, "D")  # The most that ``max_seconds`` may be.

# Copies of one origin may differ by rounding to whole seconds, and to hundredths of a degree.
_COPY_SECONDS = 1.0
_COPY_KM = 0.75

# The close pairs are surely more than chance gives if they exceed that by this share and so many Poisson errors.
_MIN_SURPLUS_SHARE = 0.2
_MIN_SURPLUS_SIGMAS = 4
_MIN_ODDS = 2  # Of a close pair being true, for any to be taken where the scatter could not be measured.

# More mistakes than both of these make a merge doubtful.
_TOLERATED_SHARE_OF_MISTAKES = 0.02
_TOLERATED_MISTAKES = 2


@dataclass(frozen=True)
class Duplicates:
    """The pairs that are one event, and how they were told."""

    main: Integers  # Each pair's event in the main catalog.
    other: Integers  # And in the other.
    differences: Floats  # The other less the main one, in the rows seconds, km east, km north and magnitude.
    distance: Floats  # In σ; 0 for a copy.
    offsets: Floats  # One for each row of ``differences``.
    sigmas: Floats
    threshold: float
    estimated: bool  # Whether offsets and σ come from these catalogs, and not from usual values.
    expected_missed: float
    expected_false: float
    nearest: Floats  # The distances of one-to-one pairs on both sides of the threshold.
    by_chance: Floats  # The same for two shifts in time, together.


def find_duplicates(
    main: Catalog, other: Catalog, *, max_seconds: float = 120.0, max_km: float = 300.0, threshold: float | None = None
) -> Duplicates:
    """Pair events one to one, up to the distance at which missed and false duplicates balance.

    Events more than ``max_seconds`` or ``max_km`` apart are never paired; widen these for catalogs of early years.
    A ``threshold``, in σ, takes the place of the balance.
    """
    pairs = close_pairs(main, other, max_seconds, max_km)
    shifted = [close_pairs(main, other, max_seconds, max_km, shift * max_seconds) for shift in SHIFTS]
    copies = _copies(pairs)
    pairs = pairs.without_events_of(copies)
    shifted = [chance_pairs.without_events_of(copies) for chance_pairs in shifted]

    scatter, close = measure_scatter(pairs)
    close_by_chance = float(np.mean([scatter.match(chance_pairs, CLOSE).size for chance_pairs in shifted]))
    estimated = _exceeds_chance(close, close_by_chance)
    if not estimated:
        scatter = Scatter.usual()

    distance = scatter.distance(pairs)
    matched = nearest_first(pairs, distance, THRESHOLDS[-1])
    if estimated:  # Only events with no duplicate can be paired falsely.
        sure = pairs.take(matched[distance[matched] < CLOSE])
        shifted = [chance_pairs.without_events_of(sure) for chance_pairs in shifted]
    nearest = np.sort(distance[matched])
    by_chance = _matched_distances(shifted, scatter)
    tail = fit_tail(nearest) if estimated else Tail.usual()
    mistakes = count_mistakes(nearest, by_chance, len(SHIFTS), tail)

    if threshold is None:
        trust_close_pairs = estimated or _are_likely_true(close, close_by_chance)
        threshold = mistakes.balance() if trust_close_pairs else 0.0
    chosen = best_assignment(pairs, tail.gain(distance, threshold))
    likely = pairs.take(chosen)
    return Duplicates(
        main=np.concatenate([copies.main, likely.main]),
        other=np.concatenate([copies.other, likely.other]),
        differences=np.hstack([copies.differences, likely.differences]),
        distance=np.concatenate([np.zeros(copies.main.size), distance[chosen]]),
        offsets=scatter.offsets,
        sigmas=scatter.sigmas,
        threshold=threshold,
        estimated=estimated,
        expected_missed=float(np.interp(threshold, THRESHOLDS, mistakes.missed)),
        expected_false=float(np.interp(threshold, THRESHOLDS, mistakes.false)),
        nearest=nearest,
        by_chance=by_chance,
    )


def are_hard_to_tell(duplicates: Duplicates) -> bool:
    """Whether so many duplicates are expected to be missed or false that the user should look."""
    tolerated = max(_TOLERATED_SHARE_OF_MISTAKES * duplicates.main.size, _TOLERATED_MISTAKES)
    return duplicates.expected_missed + duplicates.expected_false > tolerated


def within_reach(catalog: Catalog, *, start: str | None, end: str | None, box: Extent | None, max_km: float) -> Flags:
    """The events that lie in a period and a box, or whose duplicate may.

    Leaving the rest out before the search makes the measured scatter that of the region and the period.
    """
    reached = catalog.matches(
        start=np.datetime64(start) - _LONGEST_DELAY if start else None,
        end=np.datetime64(end) + _LONGEST_DELAY if end else None,
    )
    if box:
        reached &= box.widened(max_km).contains(catalog.lon, catalog.lat)
    return reached


def _copies(pairs: Pairs) -> Pairs:
    """The pairs in which one agency reprints the other's origin. They are sure, and say nothing of the scatter."""
    differences = pairs.differences
    same_origin = (np.abs(differences[SECONDS]) < _COPY_SECONDS) & (km_apart(differences) < _COPY_KM)
    magnitudes_apart = np.where(same_origin, np.abs(differences[MAGNITUDE]), np.inf)
    return pairs.take(nearest_first(pairs, magnitudes_apart, _FAR))


def _exceeds_chance(close: int, by_chance: float) -> bool:
    """Whether the close pairs hold enough duplicates for their scatter to be that of duplicates."""
    least_surplus = _MIN_SURPLUS_SHARE * by_chance + _MIN_SURPLUS_SIGMAS * np.sqrt(by_chance)
    return bool(close >= MIN_CLOSE_PAIRS and close - by_chance > least_surplus)


def _are_likely_true(close: int, by_chance: float) -> bool:
    """Whether a close pair is much more often a duplicate than a coincidence."""
    return by_chance == 0 or close - by_chance > _MIN_ODDS * by_chance


def _matched_distances(sets_of_pairs: Sequence[Pairs], scatter: Scatter) -> Floats:
    """The sorted distances of the one-to-one pairs of each set."""
    matched = []
    for pairs in sets_of_pairs:
        distance = scatter.distance(pairs)
        matched.append(distance[nearest_first(pairs, distance, _FAR)])
    return np.sort(np.concatenate(matched))
