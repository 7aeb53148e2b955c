"""What QGIS loads."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import QgsApplication

from ..processing_algorithms.provider import Provider
from .desktop import Desktop

if TYPE_CHECKING:
    from qgis.gui import QgisInterface


class Plugin:
    """Adds the provider to Processing, on the desktop and in ``qgis_process``."""

    def __init__(self, iface: QgisInterface) -> None:
        self.iface = iface
        self.provider: Provider | None = None
        self.desktop: Desktop | None = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()
        self.desktop = Desktop(self.iface)

    def unload(self) -> None:
        if self.desktop is not None:
            self.desktop.remove()
            self.desktop = None
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider("seisgeo")
            self.provider = None


def classFactory(iface: QgisInterface) -> Plugin:
    """The entry point, which the zip's ``__init__.py`` exports."""
    return Plugin(iface)
