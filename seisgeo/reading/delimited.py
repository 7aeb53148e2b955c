"""Text tables: pyarrow reads a tidy one at full speed, and any other is read line by line."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.csv

from seisgeo.arrays import Integers
from seisgeo.reading.columns import may_be_needed
from seisgeo.reading.layout import BLANKS, COMMENT_MARKS, Layout, count_numbers, find_layout, is_filler, split_line
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.table import Rejection, Table
from seisgeo.reading.vocabulary import read_heading

_HEAD_LINES = 400
_HEAD_BYTES = 400_000
_MAX_LINES_IN_CELL = 20
_DATE_AND_CLOCK = re.compile(r"(?<![^ \t])(\d+[-/.]\d+[-/.]\d+)[ \t]+(\d+:\d)")

_COPIED_BYTES = 30_000_000


def read_delimited(name: str, data: bytes, options: ReadOptions, *, everything: bool) -> Table | None:
    """The table in UTF-8 ``data``, or None if there is none. Without ``everything``, unneeded columns are skipped."""
    head = data[:_HEAD_BYTES].decode(errors="ignore").split("\n")[:_HEAD_LINES]
    layout = find_layout(head, options)
    if layout is None:
        return None
    everything = everything or not layout.headed
    wanted = [k for k in range(len(layout.names)) if everything or may_be_needed(layout.names, k, options)]
    table = Table(name, "table" if layout.headed else "table without a header", layout.names, {}, np.empty(0, int))
    table.units = layout.units
    table.raw_lines = lambda numbers: lines_of(data, numbers)
    if not (wanted and _read_tidy(table, data, layout, wanted)):
        _read_untidy(table, data.decode().split("\n"), layout, wanted)
    return table


def lines_of(data: bytes, numbers: Integers) -> list[str]:
    """Lines by their numbers, counted from 1."""
    ends = np.concatenate([[-1], np.flatnonzero(np.frombuffer(data, np.uint8) == ord("\n")), [len(data)]])
    return [data[ends[number - 1] + 1 : ends[number]].decode() for number in numbers]


def _read_tidy(table: Table, data: bytes, layout: Layout, wanted: list[int]) -> bool:
    """Succeeds only if every line is one whole row, so that line numbers follow from row numbers."""
    start, stop = 0, len(data)
    for _ in range(layout.first_line):
        start = data.find(b"\n", start) + 1 or stop
    while stop > start and data[stop - 1] == ord("\n"):
        stop -= 1
    if layout.separator == BLANKS or stop == start:
        return False
    body = np.frombuffer(data, np.uint8)[start:stop]
    breaks = np.concatenate([np.flatnonzero(body[k : k + 2**22] == 10) + k for k in range(0, body.size, 2**22)])
    if np.isin(body[np.append(breaks + 1, 0)], [ord(mark[0]) for mark in COMMENT_MARKS]).any():
        return False
    labels = [str(k) for k in range(len(layout.names))]
    try:
        parsed = pyarrow.csv.read_csv(
            _arrow_buffer(body),
            pyarrow.csv.ReadOptions(column_names=labels),
            pyarrow.csv.ParseOptions(delimiter=layout.separator),
            pyarrow.csv.ConvertOptions(
                include_columns=[labels[k] for k in wanted],
                column_types=dict.fromkeys(labels, pa.string()),
                strings_can_be_null=True,
                null_values=[""],
                check_utf8=False,
            ),
        )
    except pa.ArrowInvalid:
        return False
    if parsed.num_rows != breaks.size + 1:
        return False
    table.columns = dict(zip(wanted, parsed.columns, strict=True))
    table.lines = np.arange(parsed.num_rows) + layout.first_line + 1
    return True


def _read_untidy(table: Table, lines: list[str], layout: Layout, wanted: list[int]) -> None:
    width = len(layout.names)
    named = max((k + 1 for k, name in enumerate(layout.names) if name), default=0)
    cells: list[list[str]] = [[] for _ in wanted]
    numbers = []
    for number, line, row in _blank_rows(lines, layout) if layout.separator == BLANKS else _rows(lines, layout):
        if is_filler(line):
            table.rejections.append(Rejection(table.file, number, "marked as a comment", line))
            continue
        if len(row) != width:
            if len(row) < named or any(row[width:]):
                reason = f"wrong number of cells: {len(row)} instead of {width}"
                table.rejections.append(Rejection(table.file, number, reason, line))
                continue
            row += [""] * (width - len(row))
        numbers.append(number)
        for column, k in zip(cells, wanted, strict=True):
            column.append(row[k])
    table.columns = {k: pa.array(column, pa.string()) for k, column in zip(wanted, cells, strict=True)}
    table.lines = np.array(numbers, dtype=int)


def _rows(lines: list[str], layout: Layout) -> Iterator[tuple[int, str, list[str]]]:
    """Rows with their line numbers. A quoted cell may span lines, but a stray quote never swallows other rows."""
    separator, width = layout.separator, len(layout.names)
    at = layout.first_line
    while at < len(lines):
        number, line = at + 1, lines[at]
        at += 1
        if is_filler(line) and not _is_switched_off(line, separator, width):
            continue
        if line.count('"') % 2:
            for more in range(at, min(at + _MAX_LINES_IN_CELL, len(lines))):
                if len(split_line(lines[more].replace('"', ""), separator)) >= width and lines[more][:1] != '"':
                    break
                joined = "\n".join(lines[at - 1 : more + 1])
                if joined.count('"') % 2 == 0 and len(split_line(joined, separator)) == width:
                    line, at = joined, more + 1
                    break
        row = split_line(line, separator)
        if len(row) != width and line.count('"') % 2:
            row = split_line(line.replace('"', ""), separator)
        yield number, line, row


def _is_switched_off(line: str, separator: str, width: int) -> bool:
    """Whether a comment is a row of data, which must then be accounted for."""
    cells = split_line(line, separator)
    return len(cells) == width and count_numbers(cells) >= 3


def _blank_rows(lines: list[str], layout: Layout) -> Iterator[tuple[int, str, list[str]]]:
    """Rows split at blanks; or by position, where the rows are aligned and some have empty cells."""
    width = len(layout.names)
    numbered = [(k + 1, lines[k]) for k in range(layout.first_line, len(lines)) if not is_filler(lines[k])]
    roles = [read_heading(name).roles for name in layout.names]
    one_time_column = layout.headed and sum("time" in role or "date" in role for role in roles) == 1
    texts = [_DATE_AND_CLOCK.sub(r"\1T\2", line, count=1) if one_time_column else line for _, line in numbered]
    rows = [split_line(text, BLANKS) for text in texts]
    if any(len(row) != width for row in rows) and (spans := _aligned_spans(texts, width)):
        rows = [[text[first:stop].strip() for first, stop in spans] for text in texts]
    elif layout.headed and not roles[-1]:  # The last column may be a place name of several words.
        for row in rows:
            if len(row) > width and any(letter.isalpha() for letter in row[width - 1]):
                row[width - 1 :] = [" ".join(row[width - 1 :])]
    for (number, line), row in zip(numbered, rows, strict=True):
        yield number, line, row


def _aligned_spans(texts: list[str], width: int) -> list[tuple[int, int]] | None:
    """The ranges of characters between the positions that are blank in every line, if there are ``width`` of them."""
    filled = np.zeros(max(map(len, texts)) + 1, dtype=bool)
    for text in texts:
        filled[: len(text)] |= np.frombuffer(text.encode("utf-32-le"), np.uint32) > ord(" ")
    edges = np.flatnonzero(np.diff(filled, prepend=False)).tolist()
    spans = list(zip(edges[::2], edges[1::2], strict=True))
    single = all(" " not in text[first:stop].strip() for text in texts for first, stop in spans[:-1])
    return spans if len(spans) == width and single and not any("\t" in text for text in texts) else None


def _arrow_buffer(body: Any) -> Any:
    """A small file is copied: Arrow's threads abort a program that ends just as they let go of Python's memory."""
    if body.size > _COPIED_BYTES:
        return pa.py_buffer(body)
    own = pa.allocate_buffer(body.size)
    np.frombuffer(own, np.uint8)[:] = body
    return own
