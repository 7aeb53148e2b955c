"""Finding blasts by the hour of day, after Wiemer and Baer (2000), who map the ratio of daytime to night-time events.

They remove every daytime event of a place, which halves its true rate. The rest is ours: the test also finds short
peaks by day or night, and only the excess over the quiet hours is removed.
"""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog
from seisgeo.geometry.sphere import KM_PER_DEGREE, unit_vectors
from seisgeo.preparation.places import place_numbers
from seisgeo.preparation.spreading import own_chances

NEVER_A_BLAST = 5.0  # From this magnitude up. Distant arrays have given Scandinavian blasts mb 4.9 and more.
DEEPEST_BLAST_KM = 40  # Agencies often fix an unknown depth at 33 or 35 km.
MIN_EVENTS = 10  # A place with events on fewer days is not tested.

_PLACE_SIDES_KM = (5, 15, 45, 135, 405, 1215)  # From one quarry to a mining country seen from afar.
_FALSE_ALARMS = 0.05  # The most, in all places and hours of a catalog together.

HOURS = 24
_DAY = np.isin(np.arange(HOURS), range(6, 19))  # In local solar time.
_DAY_WIDTHS = (1, 2, 4, 7, 10, 13)  # Of the spans of hours that are tested.
_NIGHT_WIDTHS = (1, 2, 3)
# Noise changes what a network detects through the day, so a rate may be this many times another without any blast.
_NATURAL_RATIO = 1.5

# The excess is removed from each class of magnitude that shows one, so that larger earthquakes are not taken for it.
_CLASS_WIDTH = 0.5
_CLASS_SIGNIFICANCE = 0.05
_RARELY_A_BLAST = 4.0  # From here up, the excess must also pass the natural ratio.
_NEIGHBOURS = 16
_MAGNITUDES_AS_FAR_AS_A_SIDE = 3  # In finding neighbours; so is the whole span of time.


@dataclass(frozen=True)
class Blasts:
    """What the test by the hour of day found."""

    tested: Flags  # The events that could be blasts.
    excess: Flags  # Those to remove: as many as there are blasts, and the likeliest to be.


def solar_hours(catalog: Catalog) -> Floats:
    """Each event's local mean solar time, in hours since 1970."""
    return (catalog.time - np.datetime64(0, "s")) / np.timedelta64(1, "h") + catalog.lon % 360 * HOURS / 360


def find_blasts(catalog: Catalog, *, seed: int = 0) -> Blasts:
    """Remove the excess of small places first, and then what is left of it in ever larger ones."""
    has_time_of_day = catalog.time != catalog.time.astype("datetime64[h]")
    tested = has_time_of_day & ~catalog.matches(min_mag=NEVER_A_BLAST) & catalog.matches(max_depth_km=DEEPEST_BLAST_KM)
    # In this order, the first of several events is one at random.
    shuffled = np.flatnonzero(tested)[np.argsort(own_chances(catalog[tested], seed))]
    suspects = catalog[shuffled]
    days, hours = np.divmod(np.floor(solar_hours(suspects)).astype(np.int64), HOURS)

    is_excess = np.zeros(len(suspects), bool)
    for side_km in _PLACE_SIDES_KM:
        places = place_numbers(suspects, side_km)
        for place, is_blasting in _blasting_places(places, days, hours).items():
            left = np.flatnonzero((places == place) & ~is_excess)
            if left.size > 1:
                in_blasting_hours = is_blasting[hours[left]]
                is_excess[left] = _excess_at_place(suspects[left], in_blasting_hours, is_blasting.mean(), side_km)
    excess = np.zeros(len(catalog), bool)
    excess[shuffled] = is_excess
    return Blasts(tested, excess)


def _blasting_places(places: Integers, days: Integers, hours: Integers) -> dict[int, Flags]:
    """The hours of blasting at each place that has any."""
    if places.size < MIN_EVENTS:
        return {}
    place_count = places.max() + 1
    # One event of each place and day counts, so that a sequence cannot fill an hour.
    _, counted = np.unique(days * place_count + places, return_index=True)
    counts = np.bincount(places[counted] * HOURS + hours[counted], minlength=place_count * HOURS).reshape(-1, HOURS)
    testable = np.flatnonzero(counts.sum(axis=1) >= MIN_EVENTS)
    if not testable.size:
        return {}
    is_blasting = blasting_hours(counts[testable], _FALSE_ALARMS / len(_PLACE_SIDES_KM) / testable.size)
    return {int(place): row for place, row in zip(testable, is_blasting, strict=True) if row.any()}


def blasting_hours(counts: Integers, significance: float) -> Flags:
    """For each row of 24 counts, the hours in which blasts are set off; none if the counts may be natural.

    A span of the day is set against all other hours. A span of the night is set against the rest of the night, since
    more is detected then. An excess by day marks the whole day, and one at night its span and an hour either side.
    """
    day_spans = _spans_within(_DAY, _DAY_WIDTHS)
    night_spans = _spans_within(~_DAY, _NIGHT_WIDTHS)
    significance /= len(day_spans) + len(night_spans)
    by_day = _chance_of_counts(counts, day_spans, np.ones(HOURS, bool))
    by_night = _chance_of_counts(counts, night_spans, ~_DAY)

    peak = night_spans[by_night.argmin(axis=1)]
    round_peak = peak | np.roll(peak, 1, axis=1) | np.roll(peak, -1, axis=1)
    blasts_by_day = by_day.min(axis=1, keepdims=True) < significance
    blasts_by_night = by_night.min(axis=1, keepdims=True) < significance
    return (blasts_by_day & _DAY) | (blasts_by_night & round_peak)


def _spans_within(hours: Flags, widths: tuple[int, ...]) -> Flags:
    """A row for each run of successive hours, of each width, that lies within ``hours``."""
    spans = [np.roll(np.arange(HOURS) < width, first) for width in widths for first in range(HOURS)]
    return np.array([span for span in spans if hours[span].all()])


def _chance_of_counts(counts: Integers, spans: Flags, compared: Flags) -> Floats:
    """The chance of each span holding at least its share of the ``compared`` hours' events, at the natural ratio."""
    from scipy.special import bdtrc

    natural_share = _share_of_events(spans.sum(axis=1) / compared.sum(), _NATURAL_RATIO)
    return np.asarray(bdtrc(counts @ spans.T - 1, (counts @ compared)[:, np.newaxis], natural_share))


def _share_of_events(share_of_hours: Floats | float, ratio: float) -> Floats | float:
    """The share of events in some hours whose rate is ``ratio`` times that of the others."""
    return ratio * share_of_hours / (ratio * share_of_hours + 1 - share_of_hours)


def _excess_at_place(catalog: Catalog, in_blasting_hours: Flags, share_of_hours: float, side_km: float) -> Flags:
    """Leave the blasting hours as many events as the quiet hours' rate gives, class by class of magnitude."""
    from scipy.special import bdtrc

    least_natural_first = np.argsort(_quiet_neighbours(catalog, ~in_blasting_hours, side_km), kind="stable")
    classes = np.floor((catalog.magnitude + MAGNITUDE_TOLERANCE) / _CLASS_WIDTH)
    excess = np.zeros(len(catalog), bool)
    for magnitude_class in np.unique(classes):
        members = least_natural_first[classes[least_natural_first] == magnitude_class]
        suspects = members[in_blasting_hours[members]]
        ratio = _NATURAL_RATIO if magnitude_class * _CLASS_WIDTH >= _RARELY_A_BLAST else 1
        if bdtrc(suspects.size - 1, members.size, _share_of_events(share_of_hours, ratio)) < _CLASS_SIGNIFICANCE:
            earthquakes = (members.size - suspects.size) * share_of_hours / (1 - share_of_hours)
            excess[suspects[: max(suspects.size - round(earthquakes), 0)]] = True
    return excess


def _quiet_neighbours(catalog: Catalog, in_quiet_hours: Flags, side_km: float) -> Integers:
    """How many of each event's neighbours in place, date and magnitude came in quiet hours. A blast has few."""
    from scipy.spatial import KDTree

    place = unit_vectors(catalog.lon, catalog.lat) * np.degrees(KM_PER_DEGREE) / side_km
    date = (catalog.time - catalog.time.min()) / max(np.ptp(catalog.time), np.timedelta64(1, "D"))
    points = np.column_stack([*place, date, catalog.magnitude / _MAGNITUDES_AS_FAR_AS_A_SIDE])
    _, nearest = KDTree(points).query(points, min(_NEIGHBOURS, len(catalog)))
    return np.asarray(in_quiet_hours[nearest].sum(axis=1))
