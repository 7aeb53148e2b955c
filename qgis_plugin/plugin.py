"""What QGIS loads."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication

from ..processing_algorithms.provider import Provider


class Plugin:
    """Adds the provider to Processing, on the desktop and in ``qgis_process``."""

    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: Provider | None = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider("seisgeo")
            self.provider = None


def classFactory(iface: Any) -> Plugin:
    """The entry point, which the zip's ``__init__.py`` exports."""
    return Plugin(iface)
