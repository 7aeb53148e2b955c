"""Finding a text table's separator and header among titles and comments."""

import csv
import re
from dataclasses import dataclass
from typing import NamedTuple

from seisgeo.reading.columns import FULL_HEADER_SCORE, header_score
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.vocabulary import unit_of

BLANKS = " "  # As a separator, it stands for any run of white space.
COMMENT_MARKS = ("#", "%", "//", "```")
FEWEST_NUMBERS_IN_DATA = 3  # A line with so many numbers is a row of data, and no header or comment.

_SEPARATORS = ("\t", ";", "|", ",", BLANKS)  # In order of preference.
# Separators, quotes, what rules are drawn with, NUL, the end-of-file mark of DOS, and the no-break space.
_FILLER_CHARACTERS = ' \t,;|"-=_+:\0\x1a\u00a0'

_LEAST_HEADER_SCORE = 2
_BONUS_FOR_FITTING = 2  # Added to the score of a header that has as many cells as some row of numbers under it.
_LINES_TRIED_FOR_FIT = 29

# Cells that start like a comment: #N/A in English or Russian, #DIV/0! or #NAME?, and the #### of a narrow column.
_SPREADSHEET_ERROR = re.compile(r"#(N/A|Н/Д|[A-ZА-Я/0]+[!?])|#+[,;\t|]")
# A number, a date or a time: a digit, and then only digits and what stands between them.
_NUMBER = re.compile(r"[-+−]?\d[\d.,:/T -]*Z?")
# Text in round or square brackets, with the blanks before it.
_BRACKETED = re.compile(r"\s*[(\[][^)\]]*[)\]]")


@dataclass(frozen=True)
class Layout:
    """Where the data start and how they are split."""

    separator: str
    names: list[str]
    units: list[str]  # From a row under the names; else empty.
    first_line: int  # Of the data, counted from 0.
    headed: bool = True  # If not, the names are "column 1" and so on.


class _HeaderRank(NamedTuple):
    """How good a header a line is. Ranks are compared field by field, and of two equal ones the first line wins."""

    score: int
    fits_rows: bool
    has_visible_separator: bool


_BEST_POSSIBLE_RANK = _HeaderRank(FULL_HEADER_SCORE + _BONUS_FOR_FITTING, fits_rows=True, has_visible_separator=True)


def split_line(line: str, separator: str) -> list[str]:
    """The trimmed cells of one line. A separator within quotes does not split."""
    if '"' not in line:
        return line.split() if separator == BLANKS else [cell.strip() for cell in line.split(separator)]
    if separator == BLANKS:
        line = " ".join(line.split())
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        cells = line.split(separator)
    return [cell.strip() for cell in cells]


def is_filler(line: str) -> bool:
    """Whether a line is a comment, a rule, or nothing but separators."""
    start = line.lstrip()
    is_comment = start.startswith(COMMENT_MARKS) and not _SPREADSHEET_ERROR.match(start)
    return is_comment or not line.strip(_FILLER_CHARACTERS)


def count_numbers(cells: list[str]) -> int:
    """How many cells look like numbers, dates or times."""
    return sum(bool(_NUMBER.fullmatch(cell)) for cell in cells)


def find_layout(lines: list[str], options: ReadOptions) -> Layout | None:
    """The layout of a table that starts with these lines, or None if they hold no table."""
    return _layout_from_header(lines, options) or _layout_from_data(lines)


def _header_cells(line: str, separator: str) -> list[str]:
    """The cells of a line that may be a header, even one that is marked as a comment."""
    if line.lstrip().startswith(("#", "%")):
        line = line.lstrip().lstrip("#%")
    if separator == BLANKS:  # A unit in brackets belongs to the name before it, so its blanks are removed.
        line = _BRACKETED.sub(lambda match: "".join(match.group().split()), line)
    return split_line(line, separator)


def _layout_from_header(lines: list[str], options: ReadOptions) -> Layout | None:
    """By the line that names the most of what we need, and that fits the rows under it."""
    best_rank = None
    best_layout = None
    for position, line in enumerate(lines):
        for separator in _SEPARATORS:
            names = _header_cells(line, separator)
            if len(names) < 2 or count_numbers(names) >= FEWEST_NUMBERS_IN_DATA:
                continue
            score = header_score(names, options)
            if score < _LEAST_HEADER_SCORE:
                continue
            lines_below = lines[position + 1 : position + 1 + _LINES_TRIED_FOR_FIT]
            fits_rows = _any_row_fits(lines_below, separator, len(names))
            rank = _HeaderRank(score + _BONUS_FOR_FITTING * fits_rows, fits_rows, separator != BLANKS)
            if best_rank is None or rank > best_rank:
                best_rank = rank
                best_layout = _layout_under_header(lines, position, separator, names)
        if best_rank == _BEST_POSSIBLE_RANK:
            break
    return best_layout


def _any_row_fits(lines: list[str], separator: str, width: int) -> bool:
    rows = (split_line(line, separator) for line in lines if not is_filler(line))
    return any(len(cells) == width and count_numbers(cells) for cells in rows)


def _layout_under_header(lines: list[str], header: int, separator: str, names: list[str]) -> Layout:
    """The data start on the next line, unless that gives the units."""
    following = split_line(lines[header + 1], separator) if header + 1 < len(lines) else []
    is_row_of_units = any(unit_of(cell) for cell in following) and not count_numbers(following)
    if not is_row_of_units:
        return Layout(separator, names, units=[], first_line=header + 1)
    units = following if len(following) == len(names) else []
    return Layout(separator, names, units, first_line=header + 2)


def _layout_from_data(lines: list[str]) -> Layout | None:
    """By the first line with three cells or more, of which two are numbers. The line above may give their names."""
    for position, line in enumerate(lines):
        for separator in _SEPARATORS:
            cells = split_line(line, separator)
            if len(cells) < 3 or count_numbers(cells) < 2 or is_filler(line):
                continue
            above = _header_cells(lines[position - 1], separator) if position else []
            if len(above) == len(cells) and _look_like_names(above):
                return Layout(separator, above, units=[], first_line=position)
            numbered = [f"column {number}" for number in range(1, len(cells) + 1)]
            return Layout(separator, numbered, units=[], first_line=position, headed=False)
    return None


def _look_like_names(cells: list[str]) -> bool:
    """Whether most cells are filled, and fewer than half are numbers."""
    half = len(cells) / 2
    return sum(map(bool, cells)) > half and count_numbers(cells) < half
