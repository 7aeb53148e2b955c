"""The seisgeo entry in the toolbox."""

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..qgis_plugin.places import ICON
from ..qgis_plugin.wording import tr
from ..seisgeo import __version__
from ..seisgeo.declarations import TOOLS
from .example import ExampleAlgorithm
from .report import ReportAlgorithm
from .setup import SetupAlgorithm
from .tool import ToolAlgorithm


class Provider(QgsProcessingProvider):
    """Lists the algorithms."""

    def id(self) -> str:
        return "seisgeo"

    def name(self) -> str:
        return "seisgeo"

    def longName(self) -> str:
        return tr("seisgeo: maps for seismic zoning")

    def versionInfo(self) -> str:
        return __version__

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def loadAlgorithms(self) -> None:
        for algorithm in (SetupAlgorithm, ExampleAlgorithm, ReportAlgorithm):
            self.addAlgorithm(algorithm())
        for tool in TOOLS.values():
            self.addAlgorithm(ToolAlgorithm(tool))
