"""``seisgeo:setup``."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputString, QgsProcessingParameterFile, QgsProcessingParameterString

from ..qgis_plugin.core import tr
from ..qgis_plugin.installer import install
from ..seisgeo.declarations import Tool
from .base import Algorithm

_SETUP = Tool(
    name="setup",
    title="Set up seisgeo",
    group="Getting started",
    summary="Build the Python environment that the other algorithms run in.",
    help="Run this once, and again after an upgrade of the plugin. It downloads the libraries from the Python Package "
    "Index into a folder of your QGIS profile, which takes a few minutes and about 800 MB. QGIS's own Python is left "
    "alone, and a setup that fails leaves the working one in place.",
    parameters=(),
    outputs=(),
    results=(),
)


class SetupAlgorithm(Algorithm):
    """Installs the core."""

    def __init__(self) -> None:
        super().__init__(_SETUP)

    def createInstance(self) -> SetupAlgorithm:
        return SetupAlgorithm()

    def initAlgorithm(self, config: Any = None) -> None:
        python = QgsProcessingParameterFile("PYTHON", tr("Python interpreter"), optional=True)
        self.add(python, "Python 3.10 or later. Default: the first that is found.", advanced=True)
        proxy = QgsProcessingParameterString("PROXY", tr("Proxy"), optional=True)
        self.add(proxy, "Such as http://proxy.example:8080. Default: as pip is configured.", advanced=True)
        folder = QgsProcessingParameterFile.Behavior.Folder
        wheels = QgsProcessingParameterFile("WHEELS", tr("Folder of wheels"), behavior=folder, optional=True)
        self.add(wheels, "Install from this folder, with no network.", advanced=True)
        self.addOutput(QgsProcessingOutputString("CORE_PYTHON", tr("The core's interpreter")))

    def work(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        base, proxy, wheels = (
            self.parameterAsString(parameters, own, context) for own in ("PYTHON", "PROXY", "WHEELS")
        )
        python = install(feedback, base=base, proxy=proxy, wheels=wheels)
        feedback.pushInfo(tr("seisgeo is ready."))
        return {"CORE_PYTHON": python}
