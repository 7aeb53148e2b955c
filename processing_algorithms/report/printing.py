"""Layouts as one PDF and as PNG sheets."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsLayoutExporter, QgsProcessingException
from qgis.PyQt.QtCore import QMarginsF, QSizeF
from qgis.PyQt.QtGui import QPageSize, QPainter, QPdfWriter

from ...qgis_plugin.child import Cancelled

_REMEDY = "Make room in the folder for temporary files (TMPDIR), or lower DPI."


def print_all(layouts: dict[str, Any], folder: Path, title: str, dpi: int, feedback: Any) -> int:
    """Write report.pdf and sheets/NAME.png, and return the number of pages."""
    (folder / "sheets").mkdir()
    pdf, painter, count = QPdfWriter(str(folder / "report.pdf")), QPainter(), 0
    pdf.setResolution(dpi)
    pdf.setTitle(title)
    pdf.setCreator("seisgeo")
    try:
        for done, (name, layout) in enumerate(layouts.items()):
            feedback.setProgress(10 + 85 * done / len(layouts))
            feedback.setProgressText(layout.name())
            layout.renderContext().setDpi(dpi)
            layout.renderContext().setTextRenderFormat(Qgis.TextRenderFormat.AlwaysText)
            exporter = QgsLayoutExporter(layout)
            for stem, page in _pages(name, layout):
                if feedback.isCanceled():
                    raise Cancelled
                paper = layout.pageCollection().page(page).rect().size()
                pdf.setPageSize(QPageSize(QSizeF(paper), QPageSize.Unit.Millimeter))
                pdf.setPageMargins(QMarginsF())
                started = pdf.newPage() if count else painter.begin(pdf)
                exporter.renderPage(painter, page)
                image = exporter.renderPageToImage(page, dpi=dpi)
                if not (started and image.save(str(folder / "sheets" / f"{stem}.png"), quality=80)):
                    raise QgsProcessingException(f"The page {stem} cannot be written. {_REMEDY}")
                count += 1
    finally:
        if painter.isActive():
            painter.end()
    if not (folder / "report.pdf").read_bytes().rstrip().endswith(b"%%EOF"):  # Qt is silent about a full disk.
        raise QgsProcessingException(f"report.pdf cannot be written whole. {_REMEDY}")
    return count


def _pages(name: str, layout: Any) -> Iterator[tuple[str, int]]:
    """The name and number of each page, with an atlas turned to its zone."""
    atlas, pages = layout.atlas(), range(layout.pageCollection().pageCount())
    zoned = atlas.enabled() and atlas.beginRender()
    for zone in range(atlas.count() if zoned else 1):
        stem = f"{name}_{zone + 1:03}" if zoned and atlas.seekTo(zone) else name
        yield from ((f"{stem}_{page + 1}" if page else stem, page) for page in pages)
    if zoned:
        atlas.endRender()
