"""Reading whole catalogs."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from typing import Any

import numpy as np
import pyarrow as pa

from seisgeo.catalog import Catalog
from seisgeo.declarations import InMemory
from seisgeo.errors import InputError
from seisgeo.reading.events import NOT_AN_EARTHQUAKE, read_events
from seisgeo.reading.fields import event_fields, join_fields
from seisgeo.reading.files import Source
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.repeats import order_without_repeats
from seisgeo.reading.sources import read_tables
from seisgeo.reading.table import Rejection, Table


@dataclass(frozen=True)
class Reading:
    """A catalog in order of time, and an account of every row that is not in it."""

    catalog: Catalog
    rejections: list[Rejection]
    warnings: list[str]
    files: list[dict[str, Any]]  # For each file, as JSON: its name, format, number of events and the columns used.
    fields: pa.Table | None = None  # With ``keep_fields``, what else the files say of each event.


def read_catalog(
    paths: Source | Sequence[Source],
    options: ReadOptions | None = None,
    *,
    strict: bool = True,
    keep_fields: bool = False,
) -> Reading:
    """Read one file or several as one catalog. The format is told from the contents.

    ``options`` settle what a file leaves in doubt, such as the order of day and month. An error names the one needed.

    With ``strict``, one position off the Earth is an error. Without it, a few such rows are set aside like unreadable
    ones, and a file of nothing but blasts gives an empty catalog.

    With ``keep_fields``, the columns besides time, place, depth and magnitude are read too, into ``Reading.fields``.
    """
    options = options or ReadOptions()
    sources = [paths] if isinstance(paths, str | PathLike | InMemory) else paths
    tables = [table for source in sources for table in read_tables(source, options, everything=keep_fields)]
    parts = [read_events(table, options, strict=strict) for table in tables]
    catalog = Catalog.joined([part.catalog for part in parts])
    order, repeat_warnings = order_without_repeats(catalog, parts, drop_all=options.drop_repeats)

    rejections = [rejection for table in tables for rejection in sorted(table.rejections)]
    if not order.size and (strict or not _are_all_other_events(rejections)):
        raise _no_events(tables[0].file, rejections)
    warnings = [warning for table in tables for warning in table.warnings]
    warnings += repeat_warnings
    warnings += [_describe_rejections(table) for table in tables if table.rejections]

    fields = join_fields([event_fields(part) for part in parts]) if keep_fields else None
    is_already_in_order = order.size == len(catalog) and not (np.diff(order) < 0).any()
    if not is_already_in_order:
        catalog = catalog[order]
        fields = None if fields is None else fields.take(order)
    return Reading(catalog, rejections, warnings, [part.describe() for part in parts], fields)


def _are_all_other_events(rejections: list[Rejection]) -> bool:
    """Whether rows were left out, and each of them for being a blast or the like."""
    return bool(rejections) and all(rejection.reason.startswith(NOT_AN_EARTHQUAKE) for rejection in rejections)


def _no_events(file: str, rejections: list[Rejection]) -> InputError:
    cause = f" All {len(rejections):,} rows were left out: {_tally(rejections)}." if rejections else ""
    return InputError(f"{file} holds no events.{cause} Check the file and its columns.")


def _describe_rejections(table: Table) -> str:
    first = min(table.rejections)
    return f"{table.file}: rows left out: {_tally(table.rejections)}. The first is {table.line_word} {first.line}."


def _tally(rejections: list[Rejection]) -> str:
    """Such as ``12 (no magnitude), 3 (no valid time)``."""
    kinds = Counter(rejection.reason.partition(":")[0] for rejection in rejections)
    return ", ".join(f"{count:,} ({kind})" for kind, count in kinds.most_common())
