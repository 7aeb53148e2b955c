"""The form that every reader hands on: named columns, and where each row came from."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.arrays import Flags, Floats, Integers

Column = Any  # A pyarrow array.


class Rejection(NamedTuple):
    """A row that was left out."""

    file: str
    line: int
    reason: str
    text: str


class Points(NamedTuple):
    """A layer's own coordinates, NaN where a feature has none."""

    x: Floats
    y: Floats
    z: Floats
    crs: str | None


@dataclass
class Table:
    """The rows of one file, not yet interpreted."""

    file: str
    format: str
    names: list[str]
    columns: dict[int, Column]  # By position in ``names``. Those that nothing needs may be absent.
    lines: Integers  # Each row's line, or its number among the features.
    line_word: str = "line"
    units: list[str] = field(default_factory=list)  # From a row under the names.
    points: Points | None = None
    rejections: list[Rejection] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    raw_lines: Callable[[Integers], list[str]] | None = None

    @classmethod
    def of_rows(
        cls, file: str, format: str, names: list[str], rows: dict[int, list[str]], rejections: list[Rejection]
    ) -> "Table":
        """From rows of text, by their line numbers."""
        columns = {k: pa.array([row[k] or None for row in rows.values()], pa.string()) for k in range(len(names))}
        return cls(file, format, names, columns, np.array(list(rows), dtype=int), rejections=rejections)

    def __len__(self) -> int:
        return self.lines.size

    def where(self, row: int) -> str:
        """A row's place, for a message."""
        return f"{self.file}, {self.line_word} {self.lines[row]}"

    def cell(self, column: int, row: int) -> str:
        """A cell as it was written, for a message."""
        return shorten(as_text(self.columns[column].slice(row, 1))[0].as_py())

    def texts(self, rows: Integers) -> list[str]:
        """Whole rows as they were written."""
        if self.raw_lines:
            return self.raw_lines(self.lines[rows])
        cells = (as_text(column.take(rows)).to_pylist() for column in self.columns.values())
        return [", ".join(row) for row in zip(*cells, strict=True)]


def shorten(text: str, length: int = 40) -> str:
    """Text on one line, cut to fit a message."""
    text = " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())
    return text if len(text) <= length else text[: length - 1] + "…"


def as_text(column: Column) -> Column:
    """One array of trimmed strings, with '' for null."""
    if isinstance(column, pa.ChunkedArray):
        column = column.combine_chunks()
    try:
        text = pc.cast(column, pa.string())
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):  # Lists and binary values.
        text = pa.array([None if value is None else str(value) for value in column.to_pylist()], pa.string())
    return pc.utf8_trim(text.fill_null(""), " \t\r\n\0\u00a0\u202f\ufeff")


def as_strings(column: Column) -> Column:
    """``as_text`` without the copy, for a caller that can do with untrimmed strings and nulls."""
    return column if pa.types.is_string(column.type) else as_text(column)


def map_distinct(text: Column, function: Callable[[str], Any], dtype: Any) -> np.ndarray:
    """``function`` of each string, called once for each different one."""
    encoded = pc.dictionary_encode(text)
    return np.array([function(value) for value in encoded.dictionary.to_pylist()], dtype)[encoded.indices.to_numpy()]


def flags(column: Column) -> Flags:
    """A pyarrow array of booleans as NumPy's, with null as false."""
    return np.array(column.fill_null(False).to_numpy(zero_copy_only=False))


def cast_quickly(column: Column, kind: Any, values: np.ndarray) -> Integers:
    """Fill ``values`` by pyarrow's strict parser, a block at a time, and return the rows that are left to do.

    So the few odd rows of a large file send only their own blocks down the slow path.
    """
    block, left = 4096, [np.empty(0, np.int64)]
    for first in range(0, len(column), block):
        part = column.slice(first, block)
        try:
            pc.cast(part.slice(0, 4), kind)  # Failing is slow, so fail on a few.
            values[first : first + block] = pc.cast(part, kind).to_numpy(zero_copy_only=False)
        except pa.ArrowInvalid:
            left.append(np.arange(first, first + len(part)))
    return np.concatenate(left)
