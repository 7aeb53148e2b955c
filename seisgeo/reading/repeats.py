"""Events that are listed more than once."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Integers
from seisgeo.catalog import Catalog
from seisgeo.reading.events import Events
from seisgeo.reading.table import Rejection, Table

KEPT_REPEATS = "Repeated rows with the time, place and magnitude of another"

# Time, longitude, latitude and magnitude. NumPy gives a time outside the years 1 to 9999 as a number.
_Origin = tuple[datetime | int, float, float, float]


class _Listing(NamedTuple):
    """One row that lists an event."""

    origin: _Origin
    event_id: str
    part: int  # The number of its table.
    row: int  # In that table.


def order_without_repeats(catalog: Catalog, parts: list[Events], *, drop_all: bool) -> tuple[Integers, list[str]]:
    """The numbers of the events in order of time, less those that are surely listed twice; and warnings.

    ``catalog`` is the ``parts`` joined. A repeat has the time, place and magnitude of an earlier row. It is sure if
    that row is in another file, or has the same id. Other repeats stay unless ``drop_all`` is set, since times without
    seconds and rounded places make different events look the same.

    The repeats that are left out are added to their tables' rejections.
    """
    order = np.argsort(catalog.time.view(np.int64), kind="stable")
    tied = _positions_of_equal_times(catalog, order)
    if not tied.size:
        return order, []

    first_listings: dict[_Origin, _Listing] = {}
    seen_ids: set[tuple[_Origin, str]] = set()
    reasons_by_part: list[dict[int, str]] = [{} for _ in parts]
    dropped_positions = []
    kept_repeats = []
    for position, listing in zip(tied, _listings(catalog, parts, order[tied]), strict=True):
        first = first_listings.setdefault(listing.origin, listing)
        if first is not listing:
            has_same_id = listing.event_id and (listing.origin, listing.event_id) in seen_ids
            if drop_all or first.part != listing.part or has_same_id:
                first_place = parts[first.part].table.where(first.row)
                reasons_by_part[listing.part][listing.row] = f"repeated row: as {first_place}"
                dropped_positions.append(position)
            else:
                kept_repeats.append(listing)
        seen_ids.add((listing.origin, listing.event_id))

    for part, reasons in zip(parts, reasons_by_part, strict=True):
        _reject(part.table, reasons)
    warnings = [_describe_kept(kept_repeats, parts)] if kept_repeats else []
    return np.delete(order, dropped_positions), warnings


def _positions_of_equal_times(catalog: Catalog, order: Integers) -> Integers:
    """The positions in ``order`` of the events whose time is that of the one before or after."""
    same_as_next = catalog.time[order[1:]] == catalog.time[order[:-1]]
    is_tied = np.zeros(order.size, bool)
    is_tied[:-1] |= same_as_next
    is_tied[1:] |= same_as_next
    return np.flatnonzero(is_tied)


def _listings(catalog: Catalog, parts: list[Events], events: Integers) -> Iterator[_Listing]:
    """Where these events of the joined catalog came from."""
    part_starts = np.cumsum([0] + [len(part.catalog) for part in parts])
    part_numbers = np.searchsorted(part_starts, events, side="right") - 1
    ids = np.empty(events.size, object)
    rows = np.empty(events.size, np.int64)
    for number, part in enumerate(parts):
        is_in_part = part_numbers == number
        events_of_part = events[is_in_part] - part_starts[number]
        ids[is_in_part] = part.text("id", events_of_part).to_pylist()
        rows[is_in_part] = part.rows[events_of_part]
    quantities = (catalog.time, catalog.lon, catalog.lat, catalog.magnitude)
    origins = zip(*(quantity[events].tolist() for quantity in quantities), strict=True)
    return map(_Listing, origins, ids, part_numbers.tolist(), rows.tolist())


def _reject(table: Table, reasons_by_row: dict[int, str]) -> None:
    if not reasons_by_row:
        return
    texts = table.texts(np.array(list(reasons_by_row)))
    for (row, reason), text in zip(reasons_by_row.items(), texts, strict=True):
        table.rejections.append(Rejection(table.file, int(table.lines[row]), reason, text))


def _describe_kept(repeats: list[_Listing], parts: list[Events]) -> str:
    first = repeats[0]
    return (
        f"{KEPT_REPEATS}: {len(repeats):,}. "
        f"The first is {parts[first.part].table.where(first.row)}. "
        "They were kept; --drop-repeats leaves them out."
    )
