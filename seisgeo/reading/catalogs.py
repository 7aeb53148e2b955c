"""Reading whole catalogs."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from typing import Any

import numpy as np

from seisgeo.arrays import Integers
from seisgeo.catalog import Catalog
from seisgeo.declarations import InMemory
from seisgeo.errors import InputError
from seisgeo.reading.events import Events, read_events
from seisgeo.reading.fields import event_fields, join_fields
from seisgeo.reading.files import Source
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.sources import read_tables
from seisgeo.reading.table import Rejection


@dataclass(frozen=True)
class Reading:
    """A catalog in order of time, and an account of every row that is not in it."""

    catalog: Catalog
    rejections: list[Rejection]
    warnings: list[str]
    files: list[dict[str, Any]]  # The format and the columns of each.
    fields: Any = None  # With ``keep_fields``, a pyarrow table of what else the files say of each event.


def read_catalog(
    paths: Source | Sequence[Source],
    options: ReadOptions | None = None,
    *,
    strict: bool = True,
    keep_fields: bool = False,
) -> Reading:
    """Read one file or several as one catalog.

    With ``strict``, one position off the Earth is an error; without it, a few are set aside like unreadable rows,
    and a file of nothing but blasts gives an empty catalog.
    """
    options = options or ReadOptions()
    sources = [paths] if isinstance(paths, str | PathLike | InMemory) else paths
    tables = [table for source in sources for table in read_tables(source, options, everything=keep_fields)]
    parts = [read_events(table, options, strict=strict) for table in tables]
    joined = Catalog.joined([part.catalog for part in parts])
    order, warnings = _order_without_repeats(joined, parts, options)

    rejections = [rejection for table in tables for rejection in sorted(table.rejections)]
    understood = all(own.reason.startswith("not an earthquake") for own in rejections)
    if not order.size and (strict or not rejections or not understood):
        why = f" All {len(rejections):,} rows were left out: {_tally(rejections)}." if rejections else ""
        raise InputError(f"{tables[0].file} holds no events.{why} Check the file and its columns.")
    warnings = [warning for table in tables for warning in table.warnings] + warnings
    for table in tables:
        if table.rejections:
            first = min(table.rejections)
            warnings.append(
                f"{table.file}: rows left out: {_tally(table.rejections)}. The first is {table.line_word} {first.line}."
            )
    kept = join_fields([event_fields(part) for part in parts]) if keep_fields else None
    if order.size < len(joined) or (np.diff(order) < 0).any():
        joined, kept = joined[order], None if kept is None else kept.take(order)
    return Reading(joined, rejections, warnings, [part.describe() for part in parts], kept)


def _tally(rejections: list[Rejection]) -> str:
    kinds = Counter(rejection.reason.split(":")[0] for rejection in rejections)
    return ", ".join(f"{count:,} ({reason})" for reason, count in kinds.most_common())


def _order_without_repeats(catalog: Catalog, parts: list[Events], options: ReadOptions) -> tuple[Integers, list[str]]:
    """The events by time, less those that are surely listed twice: in two files, or under one id.

    Other repeats stay, since times without seconds and rounded places make different events look the same.
    """
    order = np.argsort(catalog.time.view(np.int64), kind="stable")
    same_time = catalog.time[order[1:]] == catalog.time[order[:-1]]
    tied = np.flatnonzero(np.append(same_time, False) | np.append(False, same_time))[: order.size]
    if not tied.size:
        return order, []
    events = order[tied]
    starts = np.cumsum([0] + [len(part.catalog) for part in parts])
    owners = np.searchsorted(starts, events, side="right") - 1
    ids = np.empty(events.size, object)
    for owner, part in enumerate(parts):
        ids[owners == owner] = part.text("id", events[owners == owner] - starts[owner]).to_pylist()
    keys = zip(*(getattr(catalog, name)[events].tolist() for name in ("time", "lon", "lat", "magnitude")), strict=True)

    seen: dict[tuple[Any, ...], tuple[int, str]] = {}
    seen_ids = set()
    dropped: list[list[tuple[int, str]]] = [[] for _ in parts]
    kept_repeats, gone = [], []
    for position, event, owner, event_id, key in zip(tied, events, owners, ids, keys, strict=True):
        part = parts[owner]
        row = int(part.rows[event - starts[owner]])
        if key not in seen:
            seen[key] = (owner, part.table.where(row))
        elif options.drop_repeats or seen[key][0] != owner or (event_id and (key, event_id) in seen_ids):
            dropped[owner].append((row, seen[key][1]))
            gone.append(position)
        else:
            kept_repeats.append(part.table.where(row))
        seen_ids.add((key, event_id))
    for part, repeats in zip(parts, dropped, strict=True):
        table = part.table
        texts = table.texts(np.array([row for row, _ in repeats])) if repeats else []
        for (row, first), text in zip(repeats, texts, strict=True):
            table.rejections.append(Rejection(table.file, int(table.lines[row]), f"repeated row: as {first}", text))
    warnings = []
    if kept_repeats:
        warnings.append(
            f"Repeated rows with the time, place and magnitude of another: {len(kept_repeats):,}. The first is "
            f"{kept_repeats[0]}. They were kept; --drop-repeats leaves them out."
        )
    return np.delete(order, gone), warnings
