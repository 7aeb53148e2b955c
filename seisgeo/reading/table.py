"""The form that every reader hands on: named columns, and where each row came from."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import DTypeLike

from seisgeo.arrays import Flags, Floats, Integers, Times

Column: TypeAlias = pa.Array | pa.ChunkedArray

# Besides ordinary white space: NUL, the two no-break spaces, and a byte order mark left by joining files.
_PADDING = " \t\r\n\0\u00a0\u202f\ufeff"
_ROWS_CAST_AT_ONCE = 4096
_ROWS_CAST_AS_TRIAL = 4


class Rejection(NamedTuple):
    """A row that was left out."""

    file: str
    line: int
    reason: str  # Its kind, perhaps followed by a colon and the value at fault.
    text: str  # The row as it was written.


class Points(NamedTuple):
    """The coordinates of a layer's geometries, NaN where a feature has none."""

    x: Floats
    y: Floats
    z: Floats
    crs: str | None


@dataclass
class Table:
    """The rows of one file, not yet interpreted.

    Throughout this package, a ``column`` that is a number is a position in ``names``, and a ``row`` is a position in
    the columns. Both count from 0. A ``line`` is what the user sees in an editor, and counts from 1.
    """

    file: str
    format: str
    names: list[str]
    columns: dict[int, Column]  # By position in ``names``. Those that nothing needs may be absent.
    lines: Integers  # Each row's line, or its number among the features.
    line_word: str = "line"  # What messages call an entry of ``lines``: line, row, feature or event.
    units: list[str] = field(default_factory=list)  # From a row under the names.
    points: Points | None = None
    rejections: list[Rejection] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    raw_lines: Callable[[Integers], list[str]] | None = None  # Gives the text of these lines of the file.

    @classmethod
    def of_rows(
        cls, file: str, format: str, names: list[str], rows: dict[int, list[str]], rejections: list[Rejection]
    ) -> "Table":
        """A table from rows of text, each under its line number. Empty cells become null."""
        columns = {
            column: pa.array([cells[column] or None for cells in rows.values()], pa.string())
            for column in range(len(names))
        }
        lines = np.array(list(rows), dtype=int)
        return cls(file, format, names, columns, lines, rejections=rejections)

    def __len__(self) -> int:
        return self.lines.size

    def where(self, row: int) -> str:
        """A row's place for a message, such as ``events.csv, line 7``."""
        return f"{self.file}, {self.line_word} {self.lines[row]}"

    def cell(self, column: int, row: int) -> str:
        """A cell as it was written, for a message."""
        return shorten(as_text(self.columns[column].slice(row, 1))[0].as_py())

    def are_empty(self, rows: Integers) -> Flags:
        """Which of these rows have no text in any column that was loaded."""
        is_empty = np.ones(rows.size, bool)
        for cells in self.columns.values():
            is_empty &= flags(pc.equal(as_text(cells.take(rows)), ""))
        return is_empty

    def texts(self, rows: Integers) -> list[str]:
        """Whole rows as they were written, or, if the file is no text, their cells joined by commas."""
        if self.raw_lines:
            return self.raw_lines(self.lines[rows])
        cells_by_column = [as_text(cells.take(rows)).to_pylist() for cells in self.columns.values()]
        return [", ".join(cells) for cells in zip(*cells_by_column, strict=True)]


def shorten(text: str, length: int = 40) -> str:
    """Text on one line, cut to fit a message."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    line = " ".join(printable.split())
    return line if len(line) <= length else line[: length - 1] + "…"


def as_text(column: Column) -> pa.StringArray:
    """One array of trimmed strings, with '' for null."""
    if isinstance(column, pa.ChunkedArray):
        column = column.combine_chunks()
    try:
        text = pc.cast(column, pa.string())
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):  # Lists and binary values.
        text = pa.array([None if value is None else str(value) for value in column.to_pylist()], pa.string())
    return pc.utf8_trim(text.fill_null(""), _PADDING)


def as_strings(column: Column) -> Column:
    """``as_text`` without the copy, for a caller that can do with untrimmed strings and nulls."""
    return column if pa.types.is_string(column.type) else as_text(column)


def map_distinct(text: pa.StringArray, function: Callable[[str], object], dtype: DTypeLike) -> np.ndarray:
    """``function`` of each string. It is called only once for each different string."""
    encoded = pc.dictionary_encode(text)
    results = np.array([function(value) for value in encoded.dictionary.to_pylist()], dtype)
    return results[encoded.indices.to_numpy()]


def flags(column: Column) -> Flags:
    """A pyarrow array of booleans as NumPy's, with null as false."""
    return np.array(column.fill_null(False).to_numpy(zero_copy_only=False))


def matching(text: Column, pattern: str) -> Flags:
    """Which strings hold a match of ``pattern``. pyarrow's patterns are RE2's, in which ``\\pL`` is any letter."""
    return flags(pc.match_substring_regex(text, pattern))


def without_empty(text: pa.StringArray) -> pa.StringArray:
    """The strings that are not ''."""
    return text.filter(pc.not_equal(text, ""))


def cast_quickly(text: Column, kind: pa.DataType, values: Floats | Times) -> Integers:
    """Fill ``values`` by pyarrow's strict parser, and return the rows that it could not do.

    It works a block at a time, so the few odd rows of a large file send only their blocks down the slow path.
    """
    rows_left = [np.empty(0, np.int64)]
    for first in range(0, len(text), _ROWS_CAST_AT_ONCE):
        block = text.slice(first, _ROWS_CAST_AT_ONCE)
        stop = first + len(block)
        try:
            pc.cast(block.slice(0, _ROWS_CAST_AS_TRIAL), kind)  # Failing is slow, so fail on a few.
            values[first:stop] = pc.cast(block, kind).to_numpy(zero_copy_only=False)
        except pa.ArrowInvalid:
            rows_left.append(np.arange(first, stop))
    return np.concatenate(rows_left)
