"""Events of two catalogs that are close in time and space, and pairing them one to one."""

from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.geometry.sphere import KM_PER_DEGREE, distance_km, wrap_longitude

# The rows of ``Pairs.differences``.
SECONDS = 0
EAST_KM = 1
NORTH_KM = 2
MAGNITUDE = 3

MAX_PAIRS = 30_000_000
_PAIRS_AT_ONCE = 1_000_000
_MAX_RIVALS = 20_000  # A larger group of pairs that compete for events is too large for a full matrix.
_MICROSECONDS = 1e6  # In a second.


class Pairs(NamedTuple):
    """Pairs of events, by their numbers in the main catalog and in the other."""

    main: Integers
    other: Integers
    differences: Floats  # The other event less the main one. A column for each pair; the rows are named above.

    def take(self, pairs: Integers | Flags) -> "Pairs":
        """Some of the pairs."""
        return Pairs(self.main[pairs], self.other[pairs], self.differences[:, pairs])

    def without_events_of(self, settled: "Pairs") -> "Pairs":
        """The pairs that share no event with any of the ``settled`` ones."""
        return self.take(~(np.isin(self.main, settled.main) | np.isin(self.other, settled.other)))


def km_apart(differences: Floats) -> Floats:
    """The distance between the epicentres of each pair."""
    return np.hypot(differences[EAST_KM], differences[NORTH_KM])


def close_pairs(main: Catalog, other: Catalog, seconds: float, km: float, shift: float = 0.0) -> Pairs:
    """All pairs within ``seconds`` and ``km``, once the other's times are moved ``shift`` seconds earlier."""
    main_times = main.time.view(np.int64)
    other_times = other.time.view(np.int64) - round(shift * _MICROSECONDS)
    reach = round(seconds * _MICROSECONDS)

    # Each other event is close in time to a run of main events.
    by_time = np.argsort(main.time, kind="stable")
    sorted_times = main_times[by_time]
    run_starts = np.searchsorted(sorted_times, other_times - reach)
    run_lengths = np.searchsorted(sorted_times, other_times + reach, side="right") - run_starts
    total = int(run_lengths.sum())
    if total > MAX_PAIRS:
        raise InputError(
            f"{total:,} pairs of events lie within {seconds:g} s of each other; the limit is {MAX_PAIRS:,}. "
            "Give a smaller --max-seconds, or merge shorter periods."
        )

    # Those pairs are numbered run after run, and tested for distance in batches.
    pairs_through_run = np.cumsum(run_lengths)
    pairs_before_run = pairs_through_run - run_lengths
    batches = [np.empty((2, 0), np.int64)]
    for first_pair in range(0, total, _PAIRS_AT_ONCE):
        numbers = np.arange(first_pair, min(first_pair + _PAIRS_AT_ONCE, total))
        in_other = np.searchsorted(pairs_through_run, numbers, side="right")
        in_main = by_time[run_starts[in_other] + numbers - pairs_before_run[in_other]]
        near = distance_km(main.lon[in_main], main.lat[in_main], other.lon[in_other], other.lat[in_other]) <= km
        batches.append(np.stack([in_main[near], in_other[near]]))
    in_main, in_other = np.concatenate(batches, axis=1)

    mean_latitude = np.radians(main.lat[in_main] + other.lat[in_other]) / 2
    degrees_east = wrap_longitude(other.lon[in_other] - main.lon[in_main])
    differences = np.empty((4, in_main.size))
    differences[SECONDS] = (other_times[in_other] - main_times[in_main]) / _MICROSECONDS
    differences[EAST_KM] = degrees_east * np.cos(mean_latitude) * KM_PER_DEGREE
    differences[NORTH_KM] = (other.lat[in_other] - main.lat[in_main]) * KM_PER_DEGREE
    differences[MAGNITUDE] = other.magnitude[in_other] - main.magnitude[in_main]
    return Pairs(in_main, in_other, differences)


def nearest_first(pairs: Pairs, distance: Floats, limit: float) -> Integers:
    """The numbers of one-to-one pairs within ``limit``: the nearest is taken, its events are struck out, and so on."""
    within = np.flatnonzero(distance <= limit)
    left = within[np.argsort(distance[within], kind="stable")]
    taken = [np.empty(0, np.int64)]
    while left.size:
        # Each round takes all the pairs that are the nearest of both their events.
        in_main = pairs.main[left]
        in_other = pairs.other[left]
        _, nearest_of_main = np.unique(in_main, return_index=True)
        _, nearest_of_other = np.unique(in_other, return_index=True)
        mutual = np.intersect1d(nearest_of_main, nearest_of_other, assume_unique=True)
        taken.append(left[mutual])
        left = left[~(np.isin(in_main, in_main[mutual]) | np.isin(in_other, in_other[mutual]))]
    return np.concatenate(taken)


def best_assignment(pairs: Pairs, gain: Floats) -> Integers:
    """The numbers of the one-to-one pairs with the largest sum of gains."""
    useful = np.flatnonzero(gain > 0)
    if not useful.size:
        return useful
    groups = _groups_of_rivals(pairs.main[useful], pairs.other[useful])
    is_alone = np.bincount(groups)[groups] == 1
    taken: list[Integers] = [useful[is_alone]]

    contested = np.flatnonzero(~is_alone)
    if contested.size:
        contested = contested[np.argsort(groups[contested], kind="stable")]
        group_starts = np.flatnonzero(np.diff(groups[contested])) + 1
        for rivals in np.split(useful[contested], group_starts):
            taken.append(rivals[_best_of_rivals(pairs.take(rivals), gain[rivals])])
    return np.sort(np.concatenate(taken))


def _groups_of_rivals(in_main: Integers, in_other: Integers) -> Integers:
    """A label for each pair. Pairs that share an event, directly or through other pairs, have the same."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    # A graph with a vertex for each event, the main ones first, and an edge for each pair.
    main_vertices = _renumbered(in_main)
    other_vertices = _renumbered(in_other) + main_vertices.max() + 1
    vertices = other_vertices.max() + 1
    graph = coo_array((np.ones(in_main.size), (main_vertices, other_vertices)), (vertices, vertices))
    _, labels = connected_components(graph, directed=False)
    return labels[main_vertices]


def _best_of_rivals(rivals: Pairs, gain: Floats) -> Integers:
    """``best_assignment`` within one group. Of a huge group, the greatest gain is simply taken first."""
    from scipy.optimize import linear_sum_assignment

    if gain.size > _MAX_RIVALS:
        return nearest_first(rivals, -gain, limit=0)
    rows = _renumbered(rivals.main)
    columns = _renumbered(rivals.other)
    pair_numbers = np.full((rows.max() + 1, columns.max() + 1), -1)  # -1 where two events make no pair.
    pair_numbers[rows, columns] = np.arange(gain.size)
    gains = np.where(pair_numbers < 0, 0, gain[pair_numbers])
    chosen = pair_numbers[linear_sum_assignment(gains, maximize=True)]
    return chosen[chosen >= 0]


def _renumbered(events: Integers) -> Integers:
    """The same events, numbered from 0 without gaps."""
    _, numbers = np.unique(events, return_inverse=True)
    return numbers
