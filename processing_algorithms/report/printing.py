"""Layouts as one PDF and as PNG sheets."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path

from qgis.core import Qgis, QgsLayoutExporter, QgsPrintLayout, QgsProcessingException, QgsProcessingFeedback
from qgis.PyQt.QtCore import QMarginsF, QSizeF
from qgis.PyQt.QtGui import QPageSize, QPainter, QPdfWriter

from ...qgis_plugin.child import Cancelled
from ...seisgeo.storage.unrecorded import PDF

_REMEDY = "Make room in the folder for temporary files (TMPDIR), or lower DPI."
_PNG_QUALITY = 80  # A PNG loses nothing. A higher quality only compresses less, and is faster.
# The part of the progress bar that printing fills.
_START_PERCENT = 10
_PRINTING_PERCENT = 85


def print_all(
    layouts: Mapping[str, QgsPrintLayout], folder: Path, title: str, dpi: int, feedback: QgsProcessingFeedback
) -> int:
    """Write report.pdf and sheets/NAME.png, and return the number of pages."""
    printer = _Printer(folder, title, dpi)
    try:
        for printed, (name, layout) in enumerate(layouts.items()):
            feedback.setProgress(_START_PERCENT + _PRINTING_PERCENT * printed / len(layouts))
            feedback.setProgressText(layout.name())
            layout.renderContext().setDpi(dpi)
            layout.renderContext().setTextRenderFormat(Qgis.TextRenderFormat.AlwaysText)  # So it can be searched.
            for file_stem, page in _pages(name, layout):
                if feedback.isCanceled():
                    raise Cancelled
                printer.print_page(layout, page, file_stem)
    finally:
        printer.close()
    _require_whole(folder / PDF)
    return printer.page_count


class _Printer:
    """Prints each page twice: into the PDF, and as a sheet."""

    def __init__(self, folder: Path, title: str, dpi: int) -> None:
        self.page_count = 0
        self._dpi = dpi
        self._sheets = folder / "sheets"
        self._sheets.mkdir()
        self._pdf = QPdfWriter(str(folder / PDF))
        self._pdf.setResolution(dpi)
        self._pdf.setTitle(title)
        self._pdf.setCreator("seisgeo")
        self._painter = QPainter()

    def print_page(self, layout: QgsPrintLayout, page: int, file_stem: str) -> None:
        has_pdf_page = self._start_pdf_page(QSizeF(layout.pageCollection().page(page).rect().size()))
        exporter = QgsLayoutExporter(layout)
        exporter.renderPage(self._painter, page)
        image = exporter.renderPageToImage(page, dpi=self._dpi)
        if not (has_pdf_page and image.save(str(self._sheets / f"{file_stem}.png"), quality=_PNG_QUALITY)):
            raise QgsProcessingException(f"The page {file_stem} cannot be written. {_REMEDY}")
        self.page_count += 1

    def _start_pdf_page(self, millimetres: QSizeF) -> bool:
        """Returns whether that worked."""
        self._pdf.setPageSize(QPageSize(millimetres, QPageSize.Unit.Millimeter))
        self._pdf.setPageMargins(QMarginsF())
        if self.page_count == 0:
            return self._painter.begin(self._pdf)
        return self._pdf.newPage()

    def close(self) -> None:
        if self._painter.isActive():
            self._painter.end()


def _require_whole(pdf: Path) -> None:
    """Qt is silent about a full disk, so look for the mark that ends a PDF."""
    if not pdf.read_bytes().rstrip().endswith(b"%%EOF"):
        raise QgsProcessingException(f"{pdf.name} cannot be written whole. {_REMEDY}")


def _pages(name: str, layout: QgsPrintLayout) -> Iterator[tuple[str, int]]:
    """The file stem and the index of each page. While a zone's page is yielded, the atlas is turned to that zone."""
    atlas = layout.atlas()
    if not (atlas.enabled() and atlas.beginRender()):
        yield from _numbered_pages(name, layout)
        return
    for zone in range(atlas.count()):
        zone_name = f"{name}_{zone + 1:03}" if atlas.seekTo(zone) else name
        yield from _numbered_pages(zone_name, layout)
    atlas.endRender()


def _numbered_pages(name: str, layout: QgsPrintLayout) -> Iterator[tuple[str, int]]:
    """A template may have several pages. They are called NAME, NAME_2 and so on."""
    for page in range(layout.pageCollection().pageCount()):
        file_stem = name if page == 0 else f"{name}_{page + 1}"
        yield file_stem, page
