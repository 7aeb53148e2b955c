"""CSV tables, in UTF-8 with commas. Text that a spreadsheet would run as a formula gets an apostrophe in front."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

_FORMULA_SIGNS = ("=", "+", "-", "@")


def write_table(path: Path, names: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """NaN and None become empty cells."""
    with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(names)
        writer.writerows([_inert(cell) for cell in row] for row in rows)


def _inert(cell: object) -> object:
    if isinstance(cell, str):
        text = cell.replace("\0", "")
        return "'" + text if text.lstrip().startswith(_FORMULA_SIGNS) else text
    return "" if isinstance(cell, float | np.floating) and np.isnan(cell) else cell


def write_columns(path: Path, table: pa.Table) -> None:
    """The same for a large table."""
    columns = [
        pc.replace_substring_regex(column, r"^(\s*[=+@-])", r"'\1") if column.type == pa.string() else column
        for column in table.columns
    ]
    with path.open("wb") as file:
        file.write((",".join(table.column_names) + "\n").encode())  # pyarrow would put the names in quotes.
        options = pyarrow.csv.WriteOptions(include_header=False)
        pyarrow.csv.write_csv(pa.table(columns, table.column_names), file, options)
