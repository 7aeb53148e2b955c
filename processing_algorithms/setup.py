"""``seisgeo:setup``, which installs the core."""

from __future__ import annotations

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputString,
    QgsProcessingParameterFile,
    QgsProcessingParameterString,
)

from ..qgis_plugin.installer import install
from ..qgis_plugin.wording import tr
from ..seisgeo.declarations import Tool
from .base import Algorithm, Values

_SETUP = Tool(
    name="setup",
    title="Set up seisgeo",
    group="Getting started",
    summary="Build the Python environment that the other algorithms run in.",
    help=(
        "Run this once, and again after an upgrade of the plugin. "
        "It downloads the libraries from the Python Package Index into a folder of your QGIS profile, "
        "which takes a few minutes and about 1.2 GB. "
        "QGIS's own Python is left alone, and a setup that fails leaves the working one in place."
    ),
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

    def initAlgorithm(self, config: Values | None = None) -> None:
        python = QgsProcessingParameterFile("PYTHON", tr("Python interpreter"), optional=True)
        python.setFileFilter("")  # QGIS's usual filter demands a dot, which /usr/bin/python3 lacks.
        self.add_parameter(python, "Python 3.10 or later. Default: the first that is found.", advanced=True)
        proxy = QgsProcessingParameterString("PROXY", tr("Proxy"), optional=True)
        self.add_parameter(proxy, "Such as http://proxy.example:8080. Default: as pip is configured.", advanced=True)
        wheels = QgsProcessingParameterFile(
            "WHEELS", tr("Folder of wheels"), behavior=QgsProcessingParameterFile.Behavior.Folder, optional=True
        )
        self.add_parameter(wheels, "Install from this folder, with no network.", advanced=True)
        self.addOutput(QgsProcessingOutputString("CORE_PYTHON", tr("The core's interpreter")))

    def work(self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Values:
        python = install(
            feedback,
            base_python=self.parameterAsString(parameters, "PYTHON", context),
            proxy=self.parameterAsString(parameters, "PROXY", context),
            wheels=self.parameterAsString(parameters, "WHEELS", context),
        )
        feedback.pushInfo(tr("seisgeo is ready."))
        return {"CORE_PYTHON": python}
