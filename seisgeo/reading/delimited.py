"""Text tables: pyarrow reads a tidy one at full speed, and any other is read line by line."""

from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.csv
from numpy.typing import NDArray

from seisgeo.arrays import Integers
from seisgeo.reading.columns import may_be_needed
from seisgeo.reading.layout import BLANKS, COMMENT_MARKS, Layout, find_layout
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.table import Table
from seisgeo.reading.untidy import read_untidy

WITHOUT_HEADER = "table without a header"  # The ``format`` of such a table.

# The header is sought within both of these limits.
_HEAD_LINES = 400
_HEAD_BYTES = 400_000

_NEWLINE = ord("\n")
_FIRST_BYTES_OF_COMMENTS = [ord(mark[0]) for mark in COMMENT_MARKS]
_BYTES_SEARCHED_AT_ONCE = 2**22
_MOST_BYTES_COPIED = 30_000_000


def read_delimited(name: str, data: bytes, options: ReadOptions, *, everything: bool) -> Table | None:
    """The table in UTF-8 ``data``, or None if there is none. Without ``everything``, unneeded columns are skipped."""
    head = data[:_HEAD_BYTES].decode(errors="ignore").split("\n")[:_HEAD_LINES]
    layout = find_layout(head, options)
    if layout is None:
        return None
    wanted = [
        column
        for column in range(len(layout.names))
        if everything or not layout.headed or may_be_needed(layout.names, column, options)
    ]
    table = Table(
        file=name,
        format="table" if layout.headed else WITHOUT_HEADER,
        names=layout.names,
        columns={},
        lines=np.empty(0, int),
        units=layout.units,
        raw_lines=partial(_lines_by_number, data),
    )
    was_tidy = bool(wanted) and _read_tidy(table, data, layout, wanted)
    if not was_tidy:
        read_untidy(table, data.decode().split("\n"), layout, wanted)
    return table


def _lines_by_number(data: bytes, numbers: Integers) -> list[str]:
    """Lines by their numbers, counted from 1."""
    newlines = np.flatnonzero(np.frombuffer(data, np.uint8) == _NEWLINE)
    ends = np.concatenate([[-1], newlines, [len(data)]])  # Line n lies between ends[n - 1] and ends[n].
    return [data[ends[number - 1] + 1 : ends[number]].decode() for number in numbers]


def _read_tidy(table: Table, data: bytes, layout: Layout, wanted: list[int]) -> bool:
    """Fill the table's columns and lines by pyarrow, and return whether that worked.

    It works only if every line is one whole row, so that line numbers follow from row numbers.
    """
    body = _bytes_of_rows(data, layout.first_line)
    if layout.separator == BLANKS or not body.size:
        return False
    line_starts = _line_starts(body)
    if np.isin(body[line_starts], _FIRST_BYTES_OF_COMMENTS).any():
        return False
    labels = [str(column) for column in range(len(layout.names))]  # The real names may be empty or repeated.
    try:
        parsed = pyarrow.csv.read_csv(
            _arrow_buffer(body),
            pyarrow.csv.ReadOptions(column_names=labels),
            pyarrow.csv.ParseOptions(delimiter=layout.separator),
            pyarrow.csv.ConvertOptions(
                include_columns=[labels[column] for column in wanted],
                column_types=dict.fromkeys(labels, pa.string()),
                strings_can_be_null=True,
                null_values=[""],
                check_utf8=False,
            ),
        )
    except pa.ArrowInvalid:
        return False
    if parsed.num_rows != line_starts.size:
        return False
    table.columns = dict(zip(wanted, parsed.columns, strict=True))
    table.lines = np.arange(parsed.num_rows) + layout.first_line + 1
    return True


def _bytes_of_rows(data: bytes, first_line: int) -> NDArray[np.uint8]:
    """A view of the data from ``first_line``, counted from 0, without the line ends at their end."""
    start = 0
    for _ in range(first_line):
        newline = data.find(b"\n", start)
        start = newline + 1 if newline >= 0 else len(data)
    stop = len(data)
    while stop > start and data[stop - 1] == _NEWLINE:
        stop -= 1
    return np.frombuffer(data, np.uint8)[start:stop]


def _line_starts(body: NDArray[np.uint8]) -> Integers:
    """The position of each line's first byte. Searching in blocks saves an array of flags as large as the file."""
    starts = [np.zeros(1, np.int64)]
    for first in range(0, body.size, _BYTES_SEARCHED_AT_ONCE):
        block = body[first : first + _BYTES_SEARCHED_AT_ONCE]
        starts.append(first + np.flatnonzero(block == _NEWLINE) + 1)
    return np.concatenate(starts)


def _arrow_buffer(body: NDArray[np.uint8]) -> pa.Buffer:
    """The bytes for pyarrow to read.

    A small file is copied into Arrow's memory, since Arrow's threads abort a program that ends just as they let go of
    Python's. A large file is not, to save memory.
    """
    if body.size > _MOST_BYTES_COPIED:
        return pa.py_buffer(body)
    copy = pa.allocate_buffer(body.size)
    np.frombuffer(copy, np.uint8)[:] = body
    return copy
