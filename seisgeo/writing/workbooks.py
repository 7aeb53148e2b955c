"""Tables as Excel workbooks. Text stays text, whatever it starts with."""

import io
import math
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

_WIDEST_COLUMN = 40  # In letters.
_NARROWEST_COLUMN = 13
_HEADER_HEIGHT_POINTS = 48
_FIXED_DATE = datetime(2000, 1, 1)  # So that equal tables give equal files.


class WorkbookColumn(NamedTuple):
    """``number_format`` is Excel's, such as 0.00. It changes how a number is shown, and not the number."""

    title: str
    cells: Sequence[str | float | None]
    number_format: str = "General"


def write_workbook(path: Path, sheet_name: str, columns: Sequence[WorkbookColumn]) -> None:
    """One sheet with a header row. NaN and None become empty cells."""
    import xlsxwriter  # Only now, as few runs need it.

    memory = io.BytesIO()
    with xlsxwriter.Workbook(memory, {"in_memory": True}) as book:
        book.set_properties({"created": _FIXED_DATE})
        sheet = book.add_worksheet(sheet_name)
        header = book.add_format({"bold": True, "text_wrap": True, "valign": "top"})
        sheet.set_row(0, _HEADER_HEIGHT_POINTS)
        sheet.freeze_panes(1, 1)
        for number, column in enumerate(columns):
            longest = max((len(cell) for cell in column.cells if isinstance(cell, str)), default=0)
            width = min(max(longest + 1, _NARROWEST_COLUMN), _WIDEST_COLUMN)
            sheet.set_column(number, number, width, book.add_format({"num_format": column.number_format}))
            sheet.write_string(0, number, column.title, header)
            for row, cell in enumerate(column.cells, start=1):
                if isinstance(cell, str):
                    sheet.write_string(row, number, _as_plain_text(cell))
                elif cell is not None and math.isfinite(cell):
                    sheet.write_number(row, number, cell)
    path.write_bytes(memory.getbuffer())


def _as_plain_text(text: str) -> str:
    """XlsxWriter takes text between <r> and </r> for markup of its own. A blank after it prevents that."""
    text = text.encode(errors="replace").decode()
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text
