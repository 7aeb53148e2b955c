"""Finding a text table's separator and header among titles and comments."""

import csv
import re
from dataclasses import dataclass

from seisgeo.reading.columns import header_score
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.vocabulary import unit_of

BLANKS = " "
COMMENT_MARKS = ("#", "%", "//", "```")
_SEPARATORS = ("\t", ";", "|", ",", BLANKS)
_ALL_NAMED, _FIT_BONUS = 4, 2
_SPREADSHEET_ERROR = re.compile(r"#(N/A|Н/Д|[A-ZА-Я/0]+[!?])|#+[,;\t|]")
_NUMBER = re.compile(r"[-+−]?\d[\d.,:/T -]*Z?")


@dataclass(frozen=True)
class Layout:
    """Where the data start and how they are split."""

    separator: str
    names: list[str]
    units: list[str]
    first_line: int  # Counted from 0.
    headed: bool = True


def split_line(line: str, separator: str) -> list[str]:
    """The trimmed cells of one line."""
    if '"' not in line:
        return line.split() if separator == BLANKS else [cell.strip() for cell in line.split(separator)]
    line = " ".join(line.split()) if separator == BLANKS else line
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    except csv.Error:
        return [cell.strip() for cell in line.split(separator)]


def is_filler(line: str) -> bool:
    """Whether a line is a comment, a rule, or nothing but separators."""
    comment = line.lstrip().startswith(COMMENT_MARKS) and not _SPREADSHEET_ERROR.match(line.lstrip())
    return comment or not line.strip(' \t,;|"-=_+:\0\x1a\u00a0')


def is_units_row(cells: list[str]) -> bool:
    """Whether a row under the names gives their units."""
    return any(unit_of(cell) for cell in cells) and not any(_NUMBER.fullmatch(cell) for cell in cells)


def count_numbers(cells: list[str]) -> int:
    """How many cells look like numbers, dates or times."""
    return sum(bool(_NUMBER.fullmatch(cell)) for cell in cells)


def find_layout(lines: list[str], options: ReadOptions) -> Layout | None:
    """The layout of a table that starts with these lines, or None if they hold no table."""
    return _by_header(lines, options) or _by_data(lines)


def _header_cells(line: str, separator: str) -> list[str]:
    line = line.lstrip().lstrip("#%") if line.lstrip().startswith(("#", "%")) else line
    if separator == BLANKS:  # A unit in brackets belongs to the name before it.
        line = re.sub(r"\s*([(\[][^)\]]*[)\]])", lambda match: "".join(match[1].split()), line)
    return split_line(line, separator)


def _by_header(lines: list[str], options: ReadOptions) -> Layout | None:
    """The line that names the most of what we need, and that fits the rows under it."""
    best, found = (0, False, False, 0), None
    for number, line in enumerate(lines):
        for separator in _SEPARATORS:
            names = _header_cells(line, separator)
            score = header_score(names, options) if count_numbers(names) < 3 and len(names) > 1 else 0
            if score < 2:
                continue
            below = [split_line(row, separator) for row in lines[number + 1 : number + 30] if not is_filler(row)]
            fits = any(len(row) == len(names) and count_numbers(row) for row in below)
            rank = (score + _FIT_BONUS * fits, fits, separator != BLANKS, -number)
            if rank > best:
                best, found = rank, (number, separator, names)
        if best[0] == _ALL_NAMED + _FIT_BONUS and best[2]:  # Nothing can beat it.
            break
    if found is None:
        return None
    number, separator, names = found
    units = split_line(lines[number + 1], separator) if number + 1 < len(lines) else []
    if not is_units_row(units):
        return Layout(separator, names, [], number + 1)
    return Layout(separator, names, units if len(units) == len(names) else [], number + 2)


def _by_data(lines: list[str]) -> Layout | None:
    """The first row of numbers, with the line above it for names if that fits."""
    for number, line in enumerate(lines):
        for separator in _SEPARATORS:
            cells = split_line(line, separator)
            if count_numbers(cells) >= 2 and len(cells) >= 3 and not is_filler(line):
                names = _header_cells(lines[number - 1], separator) if number else []
                if len(names) == len(cells) and 2 * sum(map(bool, names)) > len(names) > 2 * count_numbers(names):
                    return Layout(separator, names, [], number)
                return Layout(separator, [f"column {k + 1}" for k in range(len(cells))], [], number, headed=False)
    return None
