"""Numbers as people write them."""

import re
import unicodedata
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.arrays import Flags, Floats
from seisgeo.reading.table import Column, as_strings, as_text, cast_quickly, flags, map_distinct
from seisgeo.reading.vocabulary import fold, is_not_given

_PLAIN = r"^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$"
_DRESSED = re.compile(r"([^\W\d_]*)\s*([-+]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*[°º]?\s*(\D*)")
_SEXAGESIMAL = re.compile(r"""([-+]?)(\d+)\s*[°º:]\s*(\d+(?:[.,]\d+)?)\s*['′’:]?\s*(\d+(?:[.,]\d+)?)?\s*["″”′']*""")
_GROUPED = {
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}

# Letters that may stand beside a number, and what they multiply it by. O is west: oeste, ovest.
EAST_WEST = {"e": 1.0, "w": -1.0, "o": -1.0, "вд": 1.0, "зд": -1.0, "deg": 1.0}
NORTH_SOUTH = {"n": 1.0, "s": -1.0, "сш": 1.0, "юш": -1.0, "deg": 1.0}
MAGNITUDE_MARKS = dict.fromkeys(("m", "mw", "ms", "mb", "ml", "md"), 1.0)


class Numbers(NamedTuple):
    """A column of numbers."""

    values: Floats  # NaN where there is none.
    unreadable: Flags  # Where something was written that is no number.


def read_numbers(column: Column, *, marks: dict[str, float] | None = None, thousands: str = "") -> Numbers:
    """Read decimal points and commas, typographic signs and digits, and degrees with minutes.

    ``thousands`` is the mark that groups digits in this file, for a column whose values can reach 1,000.
    """
    if pa.types.is_integer(column.type) or pa.types.is_float64(column.type):
        values = np.array(pc.cast(column, pa.float64(), safe=False).to_numpy(zero_copy_only=False))
    else:  # Through text even from float32, whose 4.1 is then 4.1 and not 4.0999999.
        values = _from_text(as_strings(column), marks or {}, thousands)
    unreadable = np.isinf(values)
    values[unreadable] = np.nan
    return Numbers(values, unreadable)


def decimal_mark(column: Column) -> str:
    """The decimal mark of a column whose values have no thousands, such as magnitudes."""
    text = as_text(column.slice(0, 1000))
    return "," if flags(pc.match_substring(text, ",")).sum() > flags(pc.match_substring(text, ".")).sum() else "."


def _from_text(text: Column, marks: dict[str, float], thousands: str) -> Floats:
    values = np.full(len(text), np.nan)
    rows = np.arange(len(text)) if thousands == "." else cast_quickly(text, pa.float64(), values)
    if rows.size:
        rest = as_text(text.take(rows))
        pointed = rest if thousands else pc.replace_substring(rest, ",", ".")
        plain = flags(pc.match_substring_regex(pointed, r"^[-+]?\d+$" if thousands == "." else _PLAIN))
        values[rows[plain]] = pc.cast(pc.utf8_ltrim(pointed.filter(plain), "+"), pa.float64()).to_numpy()
        values[rows[~plain]] = map_distinct(rest.filter(~plain), lambda cell: _one(cell, marks, thousands), float)
    return values


def _one(cell: str, marks: dict[str, float], thousands: str) -> float:
    """One dressed-up number: NaN if none is given, infinity if it cannot be read."""
    if is_not_given(cell):
        return np.nan
    cell = re.sub("[−–—]", "-", unicodedata.normalize("NFKC", cell.replace("º", "°")))
    cell = re.sub(r"(?<=\d) (?=\d{3}(?!\d))", "", cell) if thousands else cell
    if marks and (angle := _SEXAGESIMAL.search(cell)):
        minutes, seconds = (float((part or "0").replace(",", ".")) for part in angle.group(3, 4))
        if minutes > 60 or seconds > 60:
            return np.inf
        cell = cell.replace(angle[0], f"{angle[1]}{int(angle[2]) + minutes / 60 + seconds / 3600:.10f}")
    match = _DRESSED.fullmatch(cell)
    if not match or re.search(r"[-+<>%)?]", match[3]):
        return np.inf
    mark, digits = fold(match[1] + match[3]), match[2]
    if mark and (mark not in marks or (marks[mark] == -1 and digits.startswith("-"))):
        return np.inf
    if thousands and _GROUPED[thousands].fullmatch(digits):
        digits = digits.replace(thousands, "")
    try:
        return float(digits.replace(",", ".")) * marks.get(mark, 1.0)
    except ValueError:
        return np.inf
