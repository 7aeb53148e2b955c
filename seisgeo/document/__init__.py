"""What a report says, in its order and its language. The page and the PDF only lay it out.

QGIS imports this package too, so it keeps to the standard library, relative imports and Python 3.9.
"""

from __future__ import annotations

from datetime import date

from ..translations import speaking, translate
from ..translations.prose import say
from . import data, exposure, findings, hazard_maps, method, one_tool, seismicity, towns
from .blocks import Block, Chapter, Document
from .results import Results
from .words import in_words_of_readers

__all__ = ["Document", "Results", "compose"]


def compose(results: Results, *, title: str = "", author: str = "", language: str = "") -> Document:
    """An empty title, author or language means that of the run."""
    language = language or results.parameter("language") or "en"
    with speaking(language):
        chapters: list[Chapter] = []
        for key, name, blocks in _parts_of_zoning(results) if results.is_zoning else one_tool.parts(results):
            if blocks:
                chapters.append(Chapter(key, len(chapters) + 1, name, blocks))
        return Document(
            language=language,
            subject=say("Seismic zoning") if results.is_zoning else translate(results.tool.title),
            title=title or results.parameter("title") or results.folder.name,
            author=author or results.parameter("author") or "",
            date=date.today().isoformat(),
            alert=findings.alert(results),
            caution=in_words_of_readers(results.tool.caution, results),
            program=f"seisgeo {results.summary['version']}",
            chapters=chapters,
        )


def _parts_of_zoning(results: Results) -> list[tuple[str, str, list[Block]]]:
    return [
        ("findings", say("Findings"), findings.blocks(results)),
        ("hazard", say("Maps of hazard"), hazard_maps.blocks(results)),
        ("towns", say("Towns"), towns.blocks(results)),
        ("exposure", say("Exposure"), exposure.blocks(results)),
        ("data", say("Data and sources"), data.blocks(results)),
        ("seismicity", say("Maps of seismicity"), seismicity.blocks(results)),
        ("method", say("Method, checks and limits"), method.blocks(results)),
    ]
