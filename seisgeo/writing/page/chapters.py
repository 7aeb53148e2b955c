"""The chapters of a report as HTML."""

import base64
from html import escape
from pathlib import Path

from seisgeo.document.blocks import Block, Chapter, Heading, Paragraph, Plot, Sheet, Table, ZoneSheets


def chapter_as_html(chapter: Chapter, opening: str) -> str:
    """``opening`` is HTML that goes under the chapter's heading."""
    blocks = "\n".join(map(_as_html, chapter.blocks))
    return f'<section id="{chapter.key}"><h2>{escape(chapter.heading)}</h2>{opening}{blocks}</section>'


def _as_html(block: Block) -> str:
    match block:
        case Heading():
            return f"<h3>{escape(block.text)}</h3>"
        case Paragraph():
            return f'<p class="{block.style}">{escape(block.text)}</p>'
        case Table():
            return _table(block)
        case Plot():
            return (
                f"<figure>{_image(block.path, block.caption)}<figcaption>{escape(block.caption)}</figcaption></figure>"
            )
        case Sheet():
            image = _image(block.picture.path.with_suffix(".png"), block.title)
            return (
                f'<h3>{escape(block.title)}</h3><p class="conditions">{escape(block.conditions)}</p>'
                f"<figure>{image}</figure><p>{escape(block.text)}</p>"
            )
        case ZoneSheets():
            return ""


def _table(table: Table) -> str:
    kinds = [' class="number"' if column.is_number else "" for column in table.columns]
    header = "".join(f"<th{kind}>{escape(column.title)}" for column, kind in zip(table.columns, kinds, strict=True))
    rows = (
        "<tr>" + "".join(f"<td{kind}>{escape(cell)}" for cell, kind in zip(row, kinds, strict=True))
        for row in table.rows
    )
    caption = f'<p class="caption">{escape(table.caption)}</p>' if table.caption else ""
    return f'{caption}<div class="wide"><table><thead><tr>{header}<tbody>{"".join(rows)}</table></div>'


def _image(path: Path, description: str) -> str:
    return (
        f'<img alt="{escape(description)}" src="data:image/png;base64,{base64.b64encode(path.read_bytes()).decode()}">'
    )
