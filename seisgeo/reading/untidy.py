"""Text tables that must be read line by line: with comments, ragged rows, stray quotes or blanks between cells."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from seisgeo.reading.layout import BLANKS, FEWEST_NUMBERS_IN_DATA, Layout, count_numbers, is_filler, split_line
from seisgeo.reading.table import Rejection, Table
from seisgeo.reading.vocabulary import read_heading

# A row's line number from 1, its text, and its cells.
_Row = tuple[int, str, list[str]]

_MAX_LINES_IN_CELL = 20
_DATE_AND_CLOCK = re.compile(
    r"(?<![^ \t])"  # At the start of a cell:
    r"(?P<date>\d+[-/.]\d+[-/.]\d+)"  # a date,
    r"[ \t]+"  # blanks,
    r"(?P<clock>\d+:\d)"  # and the start of a time of day.
)


def read_untidy(table: Table, lines: list[str], layout: Layout, wanted: list[int]) -> None:
    """Fill the table's ``wanted`` columns and its lines, and list the rows that do not fit as its rejections.

    A row may lack cells that have no name in the header, and may have more cells if they are empty.
    """
    width = len(layout.names)
    named_width = max((column + 1 for column, name in enumerate(layout.names) if name), default=0)
    rows = _rows_at_blanks(lines, layout) if layout.separator == BLANKS else _rows_at_separator(lines, layout)
    cells_by_column: dict[int, list[str]] = {column: [] for column in wanted}
    line_numbers = []
    for number, line, cells in rows:
        if is_filler(line):
            table.rejections.append(Rejection(table.file, number, "marked as a comment", line))
            continue
        if len(cells) != width:
            if len(cells) < named_width or any(cells[width:]):
                reason = f"wrong number of cells: {len(cells)} instead of {width}"
                table.rejections.append(Rejection(table.file, number, reason, line))
                continue
            cells += [""] * (width - len(cells))
        line_numbers.append(number)
        for column, collected in cells_by_column.items():
            collected.append(cells[column])
    table.columns = {column: pa.array(collected, pa.string()) for column, collected in cells_by_column.items()}
    table.lines = np.array(line_numbers, dtype=int)


def _rows_at_separator(lines: list[str], layout: Layout) -> Iterator[_Row]:
    """Rows split at a comma or the like. A quoted cell may span lines, but a stray quote never swallows other rows."""
    separator = layout.separator
    width = len(layout.names)
    position = layout.first_line
    while position < len(lines):
        text = lines[position]
        line_count = 1
        if not is_filler(text) or _is_commented_row(text, separator, width):
            if _has_open_quote(text):
                line_count = _count_lines_of_row(lines, position, separator, width)
                text = "\n".join(lines[position : position + line_count])
            cells = split_line(text, separator)
            if len(cells) != width and _has_open_quote(text):
                cells = split_line(text.replace('"', ""), separator)
            yield position + 1, text, cells
        position += line_count


def _is_commented_row(line: str, separator: str, width: int) -> bool:
    """Whether a comment is a row of data, which must then be listed among those left out."""
    cells = split_line(line, separator)
    return len(cells) == width and count_numbers(cells) >= FEWEST_NUMBERS_IN_DATA


def _has_open_quote(text: str) -> bool:
    return text.count('"') % 2 == 1


def _count_lines_of_row(lines: list[str], first: int, separator: str, width: int) -> int:
    """How many lines a row spans whose ``first`` line leaves a quote open; 1 if that quote is a stray one."""
    for last in range(first + 1, min(first + 1 + _MAX_LINES_IN_CELL, len(lines))):
        line = lines[last]
        is_whole_row = len(split_line(line.replace('"', ""), separator)) >= width
        if is_whole_row and not line.startswith('"'):
            break
        joined = "\n".join(lines[first : last + 1])
        if not _has_open_quote(joined) and len(split_line(joined, separator)) == width:
            return last - first + 1
    return 1


def _rows_at_blanks(lines: list[str], layout: Layout) -> Iterator[_Row]:
    """Rows split at blanks; or by position, where the rows are aligned and some have empty cells."""
    width = len(layout.names)
    positions = [position for position in range(layout.first_line, len(lines)) if not is_filler(lines[position])]
    texts = [lines[position] for position in positions]
    if _has_one_time_column(layout):  # The blank between a date and its time of day then parts no cells.
        texts = [_DATE_AND_CLOCK.sub(r"\g<date>T\g<clock>", text, count=1) for text in texts]

    rows = [split_line(text, BLANKS) for text in texts]
    if any(len(cells) != width for cells in rows) and (spans := _aligned_spans(texts, width)):
        rows = [[text[span].strip() for span in spans] for text in texts]
    elif layout.headed and not read_heading(layout.names[-1]).roles:
        _join_words_of_last_cell(rows, width)
    for position, cells in zip(positions, rows, strict=True):
        yield position + 1, lines[position], cells


def _has_one_time_column(layout: Layout) -> bool:
    headings = [read_heading(name) for name in layout.names]
    return layout.headed and sum("time" in heading.roles or "date" in heading.roles for heading in headings) == 1


def _join_words_of_last_cell(rows: list[list[str]], width: int) -> None:
    """The last column may be a place name of several words."""
    last = width - 1
    for cells in rows:
        if len(cells) > width and any(letter.isalpha() for letter in cells[last]):
            cells[last:] = [" ".join(cells[last:])]


def _aligned_spans(texts: list[str], width: int) -> list[slice] | None:
    """The ranges of characters between the positions that are blank in every line, if they are the ``width`` cells.

    Only the last may hold several words. Tabs make positions meaningless.
    """
    is_ever_filled = np.zeros(max(map(len, texts)) + 1, dtype=bool)
    for text in texts:
        code_points = np.frombuffer(text.encode("utf-32-le"), np.uint32)
        is_ever_filled[: len(text)] |= code_points > ord(" ")
    edges = np.flatnonzero(np.diff(is_ever_filled, prepend=False)).tolist()
    spans = [slice(first, stop) for first, stop in zip(edges[::2], edges[1::2], strict=True)]
    if len(spans) != width or any("\t" in text for text in texts):
        return None
    has_several_words = any(" " in text[span].strip() for text in texts for span in spans[:-1])
    return None if has_several_words else spans
