"""CSV tables."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any


def write_table(path: Path, names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """UTF-8 with commas. Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(names)
        writer.writerows([_inert(cell) for cell in row] for row in rows)


def _inert(cell: Any) -> Any:
    if not isinstance(cell, str):
        return "" if cell != cell else cell
    cell = cell.replace("\0", "")
    return "'" + cell if cell.lstrip()[:1] in ("=", "+", "-", "@") else cell


def write_columns(path: Path, table: Any) -> None:
    """``write_table`` for a large pyarrow table."""
    import pyarrow as pa
    import pyarrow.compute as pc
    import pyarrow.csv

    inert = [
        pc.replace_substring_regex(own, r"^(\s*[=+@-])", r"'\1") if own.type == pa.string() else own
        for own in table.columns
    ]
    with path.open("wb") as file:
        file.write((",".join(table.column_names) + "\n").encode())
        pyarrow.csv.write_csv(pa.table(inert, table.column_names), file, pyarrow.csv.WriteOptions(include_header=False))
