"""What all of the algorithms share."""

from __future__ import annotations

from html import escape

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingParameterDefinition,
)
from qgis.PyQt.QtGui import QIcon

from ..qgis_plugin.child import Cancelled
from ..qgis_plugin.places import ICON
from ..qgis_plugin.wording import error_in_words, tr
from ..seisgeo.declarations import Tool
from ..seisgeo.errors import InputError

# Processing's parameters or outputs, by name. A script may give a value as text, a number, a layer or an expression.
Values = dict[str, object]


class Algorithm(QgsProcessingAlgorithm):
    """An algorithm that takes its names and help from a declaration, and does its ``work``."""

    def __init__(self, tool: Tool) -> None:
        super().__init__()
        self.tool = tool
        self.names_by_flag = {"--out": "OUTPUT"}  # What QGIS calls the options that messages name.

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
        paragraphs = [tr(text) for text in (self.tool.summary, self.tool.help) if text]
        if self.tool.outputs:
            files = [f"{output.file}: {tr(output.title)}" for output in self.tool.outputs]
            paragraphs.append("\n".join([f"{tr('Files written')}:", *files]))
        return escape("\n\n".join(paragraphs), quote=False)

    def add_parameter(
        self, definition: QgsProcessingParameterDefinition, tooltip: str, *, advanced: bool = False
    ) -> None:
        """Add a parameter with its tooltip, which is translated here."""
        definition.setHelp(escape(tr(tooltip), quote=False))
        if advanced:
            definition.setFlags(definition.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        self.addParameter(definition)

    def processAlgorithm(
        self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Values:
        try:
            return self.work(parameters, context, feedback)
        except Cancelled:
            raise QgsProcessingException(tr("Cancelled. Earlier results are unchanged.")) from None
        except (InputError, QgsProcessingException) as error:
            raise QgsProcessingException(error_in_words(error, self.names_by_flag)) from None

    def work(self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Values:
        """Do the job, and return the outputs. Errors are raised in English, and translated for all in one place."""
        raise NotImplementedError
