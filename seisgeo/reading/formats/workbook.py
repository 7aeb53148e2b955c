"""Spreadsheets: xlsx, xls and ods. A sheet is read as the text table that it shows."""

import csv
import io
import re
from collections.abc import Iterable, Mapping
from datetime import date, time, timedelta

from seisgeo.errors import InputError
from seisgeo.reading.columns import header_score
from seisgeo.reading.delimited import read_delimited
from seisgeo.reading.formats import zmap
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.table import Table, shorten

MAX_CELLS = 50_000_000

_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
# In the XML of an xlsx sheet, a cell is <c r="AB12"> and a row is <row r="12">.
_COLUMN_PAST_Z = re.compile(rb'<c r="([A-Z]{2,3})')
_ROW_NUMBER = re.compile(rb'<row r="(\d{1,9})')
_LETTERS_IN_ALPHABET = 26


def is_old_workbook(start: bytes) -> bool:
    """Whether data start as an xls file."""
    return start.startswith(_XLS_SIGNATURE)


def is_workbook(files: Mapping[str, bytes]) -> bool:
    """Whether the files of a zip archive are those of an xlsx or ods file."""
    is_xlsx = any(path.startswith("xl/workbook.") for path in files)
    is_ods = b"spreadsheet" in files.get("mimetype", b"")
    return is_xlsx or is_ods


def read_workbook(
    name: str, data: bytes, files: Mapping[str, bytes], options: ReadOptions, *, everything: bool
) -> Table:
    """The sheet that ``--layer`` names, or else the only one that holds a catalog.

    ``files`` are those within ``data``, if that is a zip archive.
    """
    for path, xml in files.items():
        if path.startswith("xl/worksheets/"):
            _check_span(name, xml)
    tables = {}
    for sheet, text in _sheets_as_text(name, data, options.layer).items():
        table = read_delimited(name, text, options, everything=everything)
        if table is not None and len(table):
            zmap.name_columns(table, options)
            tables[sheet] = table
    sheet = _sheet_of_events(name, tables, options)
    table = tables[sheet]
    table.format = f"sheet {sheet}"
    table.line_word = "row"
    return table


def _check_span(name: str, xml: bytes) -> None:
    """A sheet is loaded as a full rectangle, so one stray cell far away could take all memory."""
    columns = max(map(_column_number, set(_COLUMN_PAST_Z.findall(xml))), default=_LETTERS_IN_ALPHABET)
    rows = max(map(int, _ROW_NUMBER.findall(xml)), default=0)
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"A sheet of {name} spans {rows:,} × {columns:,} cells; the limit is {MAX_CELLS:,}. Save it as CSV."
        )


def _column_number(letters: bytes) -> int:
    """1 for A, 26 for Z, 27 for AA."""
    number = 0
    for letter in letters:
        number = number * _LETTERS_IN_ALPHABET + letter - ord("A") + 1
    return number


def _sheets_as_text(name: str, data: bytes, wanted_sheet: str | None) -> dict[str, bytes]:
    """The wanted sheet, or else every sheet, by its name."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        if wanted_sheet is not None and wanted_sheet not in book.sheet_names:
            raise InputError(
                f"{name} has no sheet {wanted_sheet!r}. Choose one with --layer: {', '.join(book.sheet_names)}."
            )
        sheets = book.sheet_names if wanted_sheet is None else [wanted_sheet]
        # Empty rows at the top are kept, so that messages give the row numbers that the user sees.
        return {sheet: _as_text(book.get_sheet_by_name(sheet).to_python(skip_empty_area=False)) for sheet in sheets}
    except (CalamineError, OSError) as error:
        raise InputError(f"{name} is a damaged or locked workbook ({shorten(str(error))}). Save it again.") from None


def _sheet_of_events(name: str, tables: Mapping[str, Table], options: ReadOptions) -> str:
    """The one sheet whose header names the most of what an event needs."""
    if not tables:
        raise InputError(f"No sheet of {name} holds events. One needs a row of names, and then a row for each event.")
    scores = {sheet: header_score(table.names, options) for sheet, table in tables.items()}
    best_score = max(scores.values())
    best = [sheet for sheet, score in scores.items() if score == best_score]
    if len(best) > 1:
        raise InputError(
            f"{name} has several sheets of events. Choose one with --layer: {', '.join(map(shorten, best))}."
        )
    return best[0]


def _as_text(rows: Iterable[Iterable[object]]) -> bytes:
    """A table with tabs, in UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerows([_cell_as_text(value) for value in row] for row in rows)
    return text.getvalue().encode(errors="replace")


def _cell_as_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"  # As many digits as a spreadsheet shows.
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):  # A time of day that is formatted as a duration.
        all_minutes, seconds = divmod(value.total_seconds(), 60)
        hours, minutes = divmod(all_minutes, 60)
        return f"{hours:.0f}:{minutes:02.0f}:{seconds:06.3f}"
    return " ".join(str(value).split())
