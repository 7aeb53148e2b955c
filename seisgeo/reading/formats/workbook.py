"""Spreadsheets: xlsx, xls and ods. A sheet is read as the text table that it shows."""

import csv
import io
import re
from collections.abc import Mapping
from datetime import date, time, timedelta
from typing import Any

from seisgeo.errors import InputError
from seisgeo.reading.columns import header_score
from seisgeo.reading.delimited import read_delimited
from seisgeo.reading.formats import zmap
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.table import Table, shorten

MAX_CELLS = 50_000_000


def is_old_workbook(start: bytes) -> bool:
    """Whether data start as an xls file."""
    return start.startswith(b"\xd0\xcf\x11\xe0")


def is_workbook(files: Mapping[str, bytes]) -> bool:
    """Whether the files of a zip archive are those of an xlsx or ods file."""
    return any(own.startswith("xl/workbook.") for own in files) or b"spreadsheet" in files.get("mimetype", b"")


def read_workbook(
    name: str, data: bytes, files: Mapping[str, bytes], options: ReadOptions, *, everything: bool
) -> Table:
    """The sheet that ``--layer`` names, or else the only one that holds a catalog."""
    from python_calamine import CalamineError, CalamineWorkbook

    for own, xml in files.items():
        if own.startswith("xl/worksheets/"):
            _check_span(name, xml)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        if options.layer is not None and options.layer not in book.sheet_names:
            raise InputError(
                f"{name} has no sheet {options.layer!r}. Choose one with --layer: {', '.join(book.sheet_names)}."
            )
        wanted = [own for own in book.sheet_names if options.layer in (None, own)]
        texts = {own: _as_text(book.get_sheet_by_name(own).to_python(skip_empty_area=False)) for own in wanted}
    except (CalamineError, OSError) as error:
        raise InputError(f"{name} is a damaged or locked workbook ({shorten(str(error))}). Save it again.") from None
    tables = {
        own: t for own, text in texts.items() if (t := read_delimited(name, text, options, everything=everything))
    }
    for table in tables.values():
        zmap.name_columns(table, options)
    scores = {own: header_score(table.names, options) for own, table in tables.items()}
    best = [own for own, score in scores.items() if score == max(scores.values())]
    if not best:
        raise InputError(f"No sheet of {name} holds events. One needs a row of names, and then a row for each event.")
    if len(best) > 1:
        raise InputError(
            f"{name} has several sheets of events. Choose one with --layer: {', '.join(map(shorten, best))}."
        )
    table = tables[best[0]]
    table.format, table.line_word = f"sheet {best[0]}", "row"
    return table


def _check_span(name: str, xml: bytes) -> None:
    """A sheet is loaded as a full rectangle, so one stray cell far away could take all memory."""
    widest = max(set(re.findall(rb'<c r="([A-Z]{2,3})', xml)), key=lambda own: (len(own), own), default=b"Z")
    columns = sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(widest)))
    rows = max(map(int, re.findall(rb'<row r="(\d{1,9})', xml)), default=0)
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"A sheet of {name} spans {rows:,} × {columns:,} cells; the limit is {MAX_CELLS:,}. Save it as CSV."
        )


def _as_text(rows: list[list[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue().encode(errors="replace")


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return " ".join(str(value).split())
