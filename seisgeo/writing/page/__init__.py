"""A zoning's report as one HTML page that needs no other file."""

from collections.abc import Sequence
from html import escape
from importlib.resources import files
from pathlib import Path

from seisgeo.document import Document, Results, compose
from seisgeo.products.drawn_lines import DrawnLines
from seisgeo.translations import speaking
from seisgeo.translations.prose import say
from seisgeo.writing.page.chapters import chapter_as_html
from seisgeo.writing.page.explorer import explorer_as_html
from seisgeo.writing.page_policy import POLICY, SCRIPT


def write_page(path: Path, results: Results, traces: Sequence[DrawnLines]) -> None:
    """The map to click on opens the chapter of the maps."""
    document = compose(results)
    with speaking(document.language):
        explorer = explorer_as_html(results, list(document.sheets()), traces)
        parts = [
            _head(document),
            _cover(document),
            *(chapter_as_html(chapter, explorer if chapter.key == "hazard" else "") for chapter in document.chapters),
            f"<footer>{escape(document.program)}</footer>",
            f"<script>{SCRIPT}</script>" if explorer else "",
            "</html>",
        ]
    path.write_text("\n".join(parts), "utf-8", errors="replace", newline="\n")


def _head(document: Document) -> str:
    style = (files(__package__) / "page.css").read_text("utf-8")
    return (
        f'<!doctype html><html lang="{document.language}"><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(document.title)}</title><style>{style}</style>"
    )


def _cover(document: Document) -> str:
    byline = " · ".join(filter(None, (document.author, document.date)))
    alert = f'<p class="alert">{escape(document.alert)}</p>' if document.alert else ""
    links = "".join(f'<li><a href="#{chapter.key}">{escape(chapter.title)}</a>' for chapter in document.chapters)
    return (
        f'<header><p class="subject">{escape(document.subject)}</p><h1>{escape(document.title)}</h1>'
        f'<p>{escape(byline)}</p>{alert}<p class="note">{escape(document.caution)}</p></header>'
        f"<nav><h2>{escape(say('Contents'))}</h2><ol>{links}</ol></nav>"
    )
