"""``seisgeo:report``: a results folder as a QGIS project, a PDF and PNG sheets."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsMapLayer,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputFile,
    QgsProcessingOutputNumber,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFile,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterString,
)

from ...qgis_plugin.wording import tr
from ...seisgeo.declarations import Tool, check_value
from ...seisgeo.declarations.model import integer
from ...seisgeo.declarations.zoning import AUTHOR, BORDERS, LANGUAGE
from ...seisgeo.document import Document, Results, compose
from ...seisgeo.errors import InputError
from ...seisgeo.storage.summary import read_summary
from ...seisgeo.storage.unrecorded import PDF, PROJECT
from ...seisgeo.translations import speaking
from ..base import Algorithm, Values
from ..definitions import choice_definition, parameter_definition
from ..options import chosen_word
from ..values import as_list, evaluated
from .outline import add_layouts
from .printing import print_all
from .project import Project
from .storing import storing_report

_REPORT = Tool(
    name="report",
    title="Report: project, PDF and sheets",
    group="Getting started",
    summary="Lay out the maps of a results folder for print.",
    help=(
        "Give the folder of zoning, or of any tool that makes maps. "
        "It writes the project zoning.qgz with editable layouts, report.pdf, and a PNG of each page in sheets. "
        "Zones given to zoning get a page each."
    ),
    parameters=(),
    outputs=(),
    results=(),
)
_DPI = integer("dpi", "Resolution", "Of the PDF and the sheets.", limits=(50, 600), default=300, unit="dpi")


class ReportAlgorithm(Algorithm):
    """Runs in QGIS alone, without the core."""

    def __init__(self) -> None:
        super().__init__(_REPORT)

    def createInstance(self) -> ReportAlgorithm:
        return ReportAlgorithm()

    def flags(self) -> QgsProcessingAlgorithm.Flags:
        """Layouts belong to the main thread."""
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagNoThreading

    def initAlgorithm(self, config: Values | None = None) -> None:
        results = QgsProcessingParameterFile("INPUT", tr("Results folder"), QgsProcessingParameterFile.Behavior.Folder)
        self.add_parameter(results, "Of zoning, or of one map tool.")

        title = QgsProcessingParameterString("TITLE", tr("Title"), optional=True)
        self.add_parameter(title, "Default: the zoning's.")

        author = QgsProcessingParameterString("AUTHOR", tr(AUTHOR.label), optional=True)
        self.add_parameter(author, "Default: the zoning's.")

        any_layer = QgsProcessing.SourceType.TypeMapLayer
        layers = QgsProcessingParameterMultipleLayers("LAYERS", tr("Your own layers"), any_layer, optional=True)
        self.add_parameter(layers, "Such as a tectonic map. Vectors are drawn over the maps and rasters under them.")

        template = QgsProcessingParameterFile("TEMPLATE", tr("Layout template"), extension="qpt", optional=True)
        tooltip = "Its items with the ids map, legend, title, subtitle and note are filled in."
        self.add_parameter(template, tooltip, advanced=True)

        language = choice_definition("LANGUAGE", tr("Language"), LANGUAGE.choices, default=None)
        self.add_parameter(language, "Default: the zoning's.", advanced=True)

        borders = QgsProcessingParameterBoolean("BORDERS", tr(BORDERS.label), defaultValue=False)
        self.add_parameter(borders, "They are also drawn if the zoning has them.", advanced=True)

        self.add_parameter(parameter_definition("DPI", _DPI), _DPI.description, advanced=True)

        out = QgsProcessingParameterFolderDestination(
            "OUTPUT", tr("Folder for the report"), optional=True, createByDefault=False
        )
        self.add_parameter(out, "Default: the results folder.")

        self.addOutput(QgsProcessingOutputFile("PROJECT", tr("Project")))
        self.addOutput(QgsProcessingOutputFile("REPORT", tr("Report")))
        self.addOutput(QgsProcessingOutputNumber("PAGES", tr("Pages")))

    def work(self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Values:
        dpi = check_value(_DPI, evaluated(parameters.get("DPI"), context))
        template = self.parameterAsString(parameters, "TEMPLATE", context)
        folder = Path(self.parameterAsString(parameters, "INPUT", context)).resolve()
        results = Results(folder, read_summary(folder))
        document = self._document(results, parameters, context)
        out = self._report_folder(parameters, context) or folder
        user_layers = self._user_layers(parameters, context)
        borders = self.parameterAsBoolean(parameters, "BORDERS", context) or bool(results.parameter("borders"))

        inputs = [Path(layer.source()) for layer in user_layers]
        with storing_report(results, out, inputs) as draft, speaking(document.language):
            project = Project(results, document, user_layers, borders=borders)
            try:
                layouts = add_layouts(project, Path(template) if template else None)
                draft.check_sheets(list(layouts))
                page_count = print_all(layouts, draft.folder, document.title, dpi, feedback)
                draft.add_project(project.qgis)
            finally:
                project.qgis.clear()
        return {"OUTPUT": str(out), "PAGES": page_count, "PROJECT": str(out / PROJECT), "REPORT": str(out / PDF)}

    def _document(self, results: Results, parameters: Values, context: QgsProcessingContext) -> Document:
        choices = self.parameterDefinition("LANGUAGE").options()
        language = chosen_word(choices, self.parameterAsString(parameters, "LANGUAGE", context))
        document = compose(
            results,
            title=self.parameterAsString(parameters, "TITLE", context),
            author=self.parameterAsString(parameters, "AUTHOR", context),
            language=str(language) if language in LANGUAGE.choices else "",
        )
        if not any(document.sheets()):
            raise InputError(
                f"{results.folder} holds no map. Give the results folder of zoning or of a map tool as INPUT."
            )
        return document

    def _report_folder(self, parameters: Values, context: QgsProcessingContext) -> Path | None:
        if not evaluated(parameters.get("OUTPUT"), context):
            return None
        return Path(self.parameterAsString(parameters, "OUTPUT", context)).resolve()

    def _user_layers(self, parameters: Values, context: QgsProcessingContext) -> list[QgsMapLayer]:
        """Processing would leave out a layer that it cannot open, in silence."""
        layers = self.parameterAsLayerList(parameters, "LAYERS", context)
        if len(layers) < len(as_list(parameters.get("LAYERS"), context)):
            raise QgsProcessingException("One of LAYERS cannot be opened. Check its name and folder.")
        return layers
