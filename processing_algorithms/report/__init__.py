"""``seisgeo:report``: a results folder as a QGIS project, a PDF and PNG sheets."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis import core
from qgis.core import QgsProcessingException, QgsProcessingParameterFile

from ...qgis_plugin.core import tr
from ...seisgeo.declarations import Tool, check_value
from ...seisgeo.declarations.model import integer
from ...seisgeo.declarations.zoning import LANGUAGE
from ..base import Algorithm
from ..definitions import AUTOMATIC, parameter_definition
from ..values import listed, plain
from . import pages, sheets
from .contents import Contents
from .printing import print_all
from .project import Project
from .storing import storing_report

MAX_ZONES = 200
_REPORT = Tool(
    name="report",
    title="Report: project, PDF and sheets",
    group="Getting started",
    summary="Lay out the maps of a results folder for print.",
    help="Give the folder of zoning, or of any tool that makes maps. It writes the project zoning.qgz with editable "
    "layouts, report.pdf, and a PNG of each page in sheets. Zones given to zoning get a page each.",
    parameters=(),
    outputs=(),
    results=(),
)
_DPI = integer("dpi", "Resolution", "Of the PDF and the sheets.", (50, 600), 300, unit="dpi")
_OUTPUTS = {"PROJECT": ("zoning.qgz", "Project"), "REPORT": ("report.pdf", "Report")}


class ReportAlgorithm(Algorithm):
    """Runs in QGIS alone, without the core."""

    def __init__(self) -> None:
        super().__init__(_REPORT)

    def createInstance(self) -> ReportAlgorithm:
        return ReportAlgorithm()

    def flags(self) -> Any:
        """Layouts belong to the main thread."""
        return super().flags() | core.QgsProcessingAlgorithm.Flag.FlagNoThreading

    def initAlgorithm(self, config: Any = None) -> None:
        folder = QgsProcessingParameterFile.Behavior.Folder
        self.add(QgsProcessingParameterFile("INPUT", tr("Results folder"), folder), "Of zoning, or of one map tool.")
        self.add(core.QgsProcessingParameterString("TITLE", tr("Title"), optional=True), "Default: the zoning's.")
        any_layer = core.QgsProcessing.SourceType.TypeMapLayer
        layers = core.QgsProcessingParameterMultipleLayers("LAYERS", tr("Your own layers"), any_layer, optional=True)
        self.add(layers, "Such as a tectonic map. Vectors are drawn over the maps and rasters under them.")
        template = QgsProcessingParameterFile("TEMPLATE", tr("Layout template"), extension="qpt", optional=True)
        self.add(template, "Its items with the ids map, legend, title, subtitle and note are filled in.", advanced=True)
        choices = [AUTOMATIC, *LANGUAGE.choices]
        language = core.QgsProcessingParameterEnum("LANGUAGE", tr("Language"), choices, False, AUTOMATIC, False, True)
        self.add(language, "Default: the zoning's.", advanced=True)
        self.add(parameter_definition("DPI", _DPI), _DPI.description, advanced=True)
        out = core.QgsProcessingParameterFolderDestination("OUTPUT", tr("Folder for the report"), None, True, False)
        self.add(out, "Default: the results folder.")
        for name, (_, title) in _OUTPUTS.items():
            self.addOutput(core.QgsProcessingOutputFile(name, tr(title)))
        self.addOutput(core.QgsProcessingOutputNumber("PAGES", tr("Pages")))

    def work(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        folder, title, template, language = (
            self.parameterAsString(parameters, own, context) for own in ("INPUT", "TITLE", "TEMPLATE", "LANGUAGE")
        )
        language = {"1": "en", "2": "ru"}.get(language, language)
        dpi = check_value(_DPI, plain(parameters.get("DPI"), context))
        results = Path(folder).resolve()
        contents = Contents(results, title, language if language in LANGUAGE.choices else "")
        given = plain(parameters.get("OUTPUT"), context)
        out = Path(self.parameterAsString(parameters, "OUTPUT", context)).resolve() if given else results
        own_layers = self.parameterAsLayerList(parameters, "LAYERS", context)
        if len(own_layers) < len(listed(parameters.get("LAYERS"), context)):
            raise QgsProcessingException("One of LAYERS cannot be opened. Check its name and folder.")
        inputs = [Path(layer.source()) for layer in own_layers]
        with storing_report(contents, out, inputs) as draft:
            project = Project(contents, own_layers)
            try:
                layouts = _layouts(project, Path(template) if template else None)
                draft.check_sheets(list(layouts))
                count = print_all(layouts, draft.folder, contents.title, dpi, feedback)
                draft.add_project(project.qgis)
            finally:
                project.qgis.clear()
        return {"OUTPUT": str(out), "PAGES": count, **{name: str(out / own[0]) for name, own in _OUTPUTS.items()}}


def _layouts(project: Project, template: Path | None) -> dict[str, Any]:
    """By the names of their sheets, in the order of the report."""
    contents = project.contents
    made = [("summary", contents.say("Main figures"), pages.summary_page(project))]
    for number, picture in enumerate(contents.maps):
        name = f"{picture.tool.module}_{picture.output.name}"
        made.append((name, contents.say(picture.output.label), sheets.map_sheet(project, number, template)))
    if project.zones is not None:
        if project.zones.featureCount() > MAX_ZONES:
            raise QgsProcessingException(f"There are {project.zones.featureCount()} zones; the limit is {MAX_ZONES}.")
        made.append(("zone", contents.say("Zones"), sheets.atlas(project, template)))
    made += [(own.tool.module, contents.say(own.tool.title), pages.check_page(project, own)) for own in contents.plots]
    made += [("warnings", contents.say("Warnings"), own) for own in pages.warning_pages(project)]
    for number, (_, title, layout) in enumerate(made, start=1):
        layout.setName(f"{number:02} {title}")
        project.qgis.layoutManager().addLayout(layout)
    return {f"{number:02}_{name}": layout for number, (name, _, layout) in enumerate(made, start=1)}
