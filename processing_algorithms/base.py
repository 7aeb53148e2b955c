"""What all of the algorithms share."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingException, QgsProcessingParameterDefinition
from qgis.PyQt.QtGui import QIcon

from ..qgis_plugin.child import Cancelled
from ..qgis_plugin.core import ICON, reword, tr
from ..seisgeo.declarations import Tool
from ..seisgeo.errors import InputError


class Algorithm(QgsProcessingAlgorithm):
    """An algorithm that takes its names and help from a declaration, and does its ``work``."""

    def __init__(self, tool: Tool) -> None:
        super().__init__()
        self.tool = tool

    def name(self) -> str:
        return self.tool.module

    def displayName(self) -> str:
        return tr(self.tool.title)

    def group(self) -> str:
        return tr(self.tool.group)

    def groupId(self) -> str:
        return self.tool.group.lower().replace(" ", "_")

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def tags(self) -> list[str]:
        return ["earthquake", "seismic", self.tool.name]

    def shortDescription(self) -> str:
        return escape(tr(self.tool.summary), quote=False)

    def shortHelpString(self) -> str:
        files = "\n".join(f"{output.file}: {tr(output.title)}" for output in self.tool.outputs)
        parts = (tr(self.tool.summary), tr(self.tool.help), f"{tr('Files written')}:\n{files}" if files else "")
        return escape("\n\n".join(part for part in parts if part), quote=False)

    def add(self, definition: Any, help: str, *, advanced: bool = False) -> None:
        """Add a parameter with its tooltip."""
        definition.setHelp(escape(tr(help), quote=False))
        if advanced:
            definition.setFlags(definition.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        self.addParameter(definition)

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        try:
            return self.work(parameters, context, feedback)
        except Cancelled:
            raise QgsProcessingException("Cancelled. Earlier results are unchanged.") from None
        except InputError as error:
            raise QgsProcessingException(reword(str(error), {"--out": "OUTPUT"})) from None

    def work(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        """Do the job, and return the outputs."""
        raise NotImplementedError
