"""Numbers as people write them."""

import re
import unicodedata
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.arrays import Flags, Floats
from seisgeo.reading.table import Column, as_strings, as_text, cast_quickly, flags, map_distinct, matching
from seisgeo.reading.vocabulary import fold, is_not_given

# Marks are letters that may stand beside a number, here with what they multiply it by. O is west: oeste, ovest.
EAST_WEST = {"e": 1.0, "w": -1.0, "o": -1.0, "вд": 1.0, "зд": -1.0, "deg": 1.0}
NORTH_SOUTH = {"n": 1.0, "s": -1.0, "сш": 1.0, "юш": -1.0, "deg": 1.0}
MAGNITUDE_MARKS = dict.fromkeys(("m", "mw", "ms", "mb", "ml", "md"), 1.0)

_UNREADABLE = np.inf  # Until ``read_numbers`` returns, this tells an unreadable cell from an empty one, which is NaN.
_SAMPLE_ROWS = 1000

_PLAIN_NUMBER = r"^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$"  # 12, -1.5, .5 or 1e-3
_WHOLE_NUMBER = r"^[-+]?\d+$"
_MARKED_NUMBER = re.compile(
    r"""
    (?P<before> [^\W\d_]* ) \s*                                     # Letters, as in N38.3 or ML 4.1.
    (?P<digits> [-+]? (?:\d[\d.,]* | [.,]\d+) (?:[eE][-+]?\d+)? )   # With any points and commas.
    \s* [°º]? \s*
    (?P<after> \D* )                                                # As in 38.3 N or 10 km.
    """,
    re.VERBOSE,
)
_QUALIFIER = re.compile(r"[-+<>%)?]")  # After a number, as in "5+" or "5?", these make it no exact value.
_DEGREES_AND_MINUTES = re.compile(  # 38°18', 38°18'30" or 38:18:30
    r"""
    (?P<sign> [-+]? ) (?P<degrees> \d+ ) \s* [°º:] \s*
    (?P<minutes> \d+ (?:[.,]\d+)? ) \s* ['′’:]? \s*
    (?P<seconds> \d+ (?:[.,]\d+)? )? \s* ["″”′']*
    """,
    re.VERBOSE,
)
_TYPOGRAPHIC_MINUS = re.compile("[−–—]")
_BLANK_BETWEEN_THOUSANDS = re.compile(r"(?<=\d) (?=\d{3}(?!\d))")  # As in 12 500.
_GROUPED_IN_THOUSANDS = {
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),  # 12,500.5
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),  # 12.500,5
}


class Numbers(NamedTuple):
    """A column of numbers."""

    values: Floats  # NaN where there is none.
    unreadable: Flags  # Where something was written that is no number.


def read_numbers(column: Column, *, marks: dict[str, float] | None = None, thousands: str = "") -> Numbers:
    """Read decimal points and commas, typographic signs and digits, and degrees with minutes.

    ``marks`` are the letters allowed beside a number, such as ``EAST_WEST``. Minutes are read only if some are given.
    ``thousands`` is the character that groups digits in this file. Give it for a column whose values can reach 1,000.
    """
    if pa.types.is_integer(column.type) or pa.types.is_float64(column.type):
        values = np.array(pc.cast(column, pa.float64(), safe=False).to_numpy(zero_copy_only=False))
    else:  # Through text even from float32, whose 4.1 is then 4.1 and not 4.0999999.
        values = _from_text(as_strings(column), marks or {}, thousands)
    unreadable = np.isinf(values)
    values[unreadable] = np.nan
    return Numbers(values, unreadable)


def group_numbers(groups: pa.StructArray, name: str) -> Floats:
    """A named group of pyarrow's ``extract_regex`` as numbers: 0 where it is empty, NaN where the pattern failed."""
    text = pc.replace_substring(pc.struct_field(groups, name), ",", ".")
    filled = pc.if_else(pc.equal(text, ""), "0", text)
    return np.array(pc.cast(filled, pa.float64()).to_numpy(zero_copy_only=False))


def decimal_mark(column: Column) -> str:
    """The decimal point or comma of a column whose values have no thousands, such as magnitudes."""
    text = as_text(column.slice(0, _SAMPLE_ROWS))
    with_comma = flags(pc.match_substring(text, ",")).sum()
    with_point = flags(pc.match_substring(text, ".")).sum()
    return "," if with_comma > with_point else "."


def _from_text(text: Column, marks: dict[str, float], thousands: str) -> Floats:
    """Try three ways, each slower than the one before: whole blocks, the plain cells among the rest, and one by one."""
    values = np.full(len(text), np.nan)
    points_group_thousands = thousands == "."  # pyarrow would take 12.500 for 12.5.
    rows = np.arange(len(text)) if points_group_thousands else cast_quickly(text, pa.float64(), values)
    if not rows.size:
        return values

    cells = as_text(text.take(rows))
    with_points = cells if thousands else pc.replace_substring(cells, ",", ".")
    is_plain = matching(with_points, _WHOLE_NUMBER if points_group_thousands else _PLAIN_NUMBER)
    plain_cells = pc.utf8_ltrim(with_points.filter(is_plain), "+")
    values[rows[is_plain]] = pc.cast(plain_cells, pa.float64()).to_numpy()

    other_cells = cells.filter(~is_plain)
    values[rows[~is_plain]] = map_distinct(other_cells, lambda cell: _read_cell(cell, marks, thousands), float)
    return values


def _read_cell(cell: str, marks: dict[str, float], thousands: str) -> float:
    """One number in any spelling: NaN if none is given, and ``_UNREADABLE`` if it cannot be read."""
    if is_not_given(cell):
        return np.nan
    cell = cell.replace("º", "°")  # Normalising would turn this look-alike into the letter o, which is west.
    cell = _TYPOGRAPHIC_MINUS.sub("-", unicodedata.normalize("NFKC", cell))
    if thousands:
        cell = _BLANK_BETWEEN_THOUSANDS.sub("", cell)
    if marks and (angle := _DEGREES_AND_MINUTES.search(cell)):
        degrees = _in_decimal_degrees(angle)
        if degrees is None:
            return _UNREADABLE
        cell = cell.replace(angle.group(), degrees)
    return _read_marked_number(cell, marks, thousands)


def _in_decimal_degrees(angle: re.Match[str]) -> str | None:
    """Such as 38.3000000000 for 38°18'. None if the minutes or seconds pass 60."""
    minutes = float(angle["minutes"].replace(",", "."))
    seconds = float((angle["seconds"] or "0").replace(",", "."))
    if minutes > 60 or seconds > 60:
        return None
    degrees = int(angle["degrees"]) + minutes / 60 + seconds / 3600
    return f"{angle['sign']}{degrees:.10f}"


def _read_marked_number(cell: str, marks: dict[str, float], thousands: str) -> float:
    match = _MARKED_NUMBER.fullmatch(cell)
    if not match or _QUALIFIER.search(match["after"]):
        return _UNREADABLE
    mark = fold(match["before"] + match["after"])
    if mark and mark not in marks:
        return _UNREADABLE
    factor = marks.get(mark, 1.0)
    digits = match["digits"]
    if factor == -1 and digits.startswith("-"):  # "-20 S" may mean either hemisphere.
        return _UNREADABLE
    if thousands and _GROUPED_IN_THOUSANDS[thousands].fullmatch(digits):
        digits = digits.replace(thousands, "")
    try:
        return float(digits.replace(",", ".")) * factor
    except ValueError:
        return _UNREADABLE
