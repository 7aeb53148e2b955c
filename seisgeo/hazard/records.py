"""Records of shaking: the places that they were made at, and the earthquakes that they belong to (ours)."""

import numpy as np

from seisgeo.arrays import Floats, Integers, Times
from seisgeo.catalog import YEAR
from seisgeo.geometry.sphere import EARTH_RADIUS_KM, unit_vectors

_PLACE_DECIMALS = 4  # Of a degree: about 10 m.

# Records are of one sequence if a chain of steps, none longer than these, joins them.
_SEQUENCE_KM = 200.0
_SEQUENCE_YEARS = 1.0
_ROUNDING_SHARE = 0.1  # Of such a step. Rounding to it bounds the number of pairs.


def places_of(lon: Floats, lat: Floats) -> tuple[Integers, Integers]:
    """The first record of each distinct place, and each record's place."""
    positions = lon.round(_PLACE_DECIMALS) + 1j * lat.round(_PLACE_DECIMALS)
    _, first_record, place = np.unique(positions, return_index=True, return_inverse=True)
    return first_record, place


def largest_of_each_place(place: Integers, values: Floats) -> Integers:
    """The index of the largest record of each place that has one."""
    largest_first = np.argsort(-values, kind="stable")
    _, first = np.unique(place[largest_first], return_index=True)
    return largest_first[first]


def sequences_of(lon: Floats, lat: Floats, time: Times) -> Integers:
    """Number the sequences of earthquakes that records may have in common.

    Records belong together if they have one time, or lie within some 200 km and a year of each other.
    If any time is NaT, the distance alone decides.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial import KDTree

    if not lon.size:
        return np.zeros(0, int)
    is_dated = not np.isnat(time).any()
    years = (time - time.min()) / YEAR if is_dated else np.zeros(lon.size)
    steps = np.vstack([unit_vectors(lon, lat) * EARTH_RADIUS_KM / _SEQUENCE_KM, years / _SEQUENCE_YEARS]).T
    points, point = np.unique(np.round(steps / _ROUNDING_SHARE) * _ROUNDING_SHARE, axis=0, return_inverse=True)
    point = point.ravel()

    pairs = KDTree(points).query_pairs(1, output_type="ndarray")
    if is_dated:
        _, first_of_time, moment = np.unique(time, return_index=True, return_inverse=True)
        pairs = np.vstack([pairs, np.column_stack([point, point[first_of_time[moment]]])])
    links = coo_array((np.ones(len(pairs)), pairs.T), shape=(len(points), len(points)))
    _, sequence = connected_components(links, directed=False)
    return sequence[point]
