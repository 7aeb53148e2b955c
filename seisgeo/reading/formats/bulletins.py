"""The columns in which the readers of ISF and QuakeML hand on an event."""

from collections.abc import Mapping
from typing import NamedTuple

from seisgeo.reading.vocabulary import ENERGY_CLASS, MAGNITUDE_KINDS

# Each of these kinds gets a column, so that ``homogenize`` finds all of an event's magnitudes.
KINDS = [kind for kind in MAGNITUDE_KINDS if kind != ENERGY_CLASS]


class BulletinEvent(NamedTuple):
    """One origin and one magnitude of an event, as they were written. The fields' names become those of columns."""

    time: str
    latitude: str
    longitude: str
    depth: str
    magnitude: str
    mag_type: str
    event_id: str
    event_type: str
    agency: str
    place: str


def column_names(depth_name: str) -> list[str]:
    """The header of a bulletin's table. ``depth_name`` tells the format's unit of depth."""
    return [depth_name if name == "depth" else name for name in BulletinEvent._fields] + KINDS


def as_row(event: BulletinEvent, magnitudes_by_kind: Mapping[str, str]) -> list[str]:
    """An event's cells under that header."""
    return [*event, *(magnitudes_by_kind.get(kind, "") for kind in KINDS)]
