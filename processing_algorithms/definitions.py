"""A tool's declared parameters and outputs as Processing's."""

from __future__ import annotations

from typing import Any

from qgis import core
from qgis.core import QgsProcessing

from ..qgis_plugin.core import language, tr
from ..seisgeo.declarations import TOOLS, Kind, Output, Parameter, Result, Tool
from ..seisgeo.declarations.zoning import LANGUAGE, SHEETS

AUTOMATIC = "auto"  # Stands for a choice that is left open.
MORE = "MORE_INPUTS"
_SOURCES = {
    Kind.CATALOG: QgsProcessing.SourceType.TypeVector,  # Tables without geometry too.
    Kind.POLYGONS: QgsProcessing.SourceType.TypeVectorPolygon,
    Kind.LINES: QgsProcessing.SourceType.TypeVectorAnyGeometry,  # Outlines of polygons too.
    Kind.POINTS: QgsProcessing.SourceType.TypeVector,
}


def shown(tool: Tool) -> dict[str, Parameter]:
    """The parameters that QGIS offers, by their names there."""
    first = next((parameter for parameter in tool.parameters if parameter.positional), None)
    return {"INPUT" if own is first else own.name.upper(): own for own in tool.parameters if not own.layer_of}


def parameter_definition(name: str, parameter: Parameter) -> Any:
    """The definition that gives a parameter its usual widget."""
    kind, default = parameter.kind, language() if parameter is LANGUAGE else parameter.default
    label = f"{tr(parameter.label)} ({tr(parameter.unit)})" if parameter.unit else tr(parameter.label)
    optional = not parameter.needed and default is None
    if parameter.many and name != "INPUT":
        return core.QgsProcessingParameterMultipleLayers(name, label, _SOURCES[kind], optional=optional)
    if kind in _SOURCES:
        return core.QgsProcessingParameterFeatureSource(name, label, [_SOURCES[kind]], optional=optional)
    if kind in (Kind.NUMBER, Kind.INTEGER):
        types = core.QgsProcessingParameterNumber.Type
        number = core.QgsProcessingParameterNumber(name, label, types.Double, default, optional)
        number.setDataType(types.Integer if kind is Kind.INTEGER else types.Double)
        number.setMinimum(parameter.minimum)
        number.setMaximum(parameter.maximum)
        number.setMetadata({"widget_wrapper": {"decimals": 4}})
        return number
    if kind is Kind.RASTER:
        return core.QgsProcessingParameterRasterLayer(name, label, optional=optional)
    if kind in (Kind.FILE, Kind.FOLDER):
        behaviours = core.QgsProcessingParameterFile.Behavior
        return core.QgsProcessingParameterFile(
            name, label, behaviours.File if kind is Kind.FILE else behaviours.Folder, optional=optional
        )
    if kind is Kind.POINT:
        return core.QgsProcessingParameterPoint(name, label, optional=optional)
    if kind is Kind.FLAG:
        return core.QgsProcessingParameterBoolean(name, label, False)
    if kind is Kind.CHOICE:
        choices = list(parameter.choices) if default else [AUTOMATIC, *parameter.choices]
        return core.QgsProcessingParameterEnum(name, label, choices, False, default or AUTOMATIC, False, True)
    if kind is Kind.COLUMN:
        parent = parameter.column_of.upper() or "INPUT"
        return core.QgsProcessingParameterField(name, label, parentLayerParameterName=parent, optional=True)
    if kind is Kind.EXTENT:
        return core.QgsProcessingParameterExtent(name, label, optional=True)
    if kind is Kind.CRS:
        return core.QgsProcessingParameterCrs(name, label, optional=True)
    # Dates too: the date widget cannot be left empty in every version, nor reach antiquity.
    hint = " (YYYY-MM-DD)" if kind is Kind.DATE else ""
    return core.QgsProcessingParameterString(name, label + hint, default, optional=optional)


def more_inputs_definition(parameter: Parameter) -> Any:
    """Further files for a first input that takes several. ``INPUT`` stays one layer, for the field pickers."""
    label = tr("More files of the same catalog")
    return core.QgsProcessingParameterMultipleLayers(MORE, label, _SOURCES[parameter.kind], optional=True)


def output_name(tool: Tool, output: Output) -> str:
    """The file's stem, or its whole name where an earlier output has that stem."""
    return (output.name if tool.output(output.name) is output else output.file.replace(".", "_")).upper()


def output_definition(name: str, output: Output) -> Any:
    """A file, which a model can chain."""
    kinds = {"raster": core.QgsProcessingOutputRasterLayer, "vector": core.QgsProcessingOutputVectorLayer}
    other = core.QgsProcessingOutputHtml if output.file.endswith(".html") else core.QgsProcessingOutputFile
    return kinds.get(output.kind, other)(name, tr(output.title))


def files(tool: Tool) -> dict[str, tuple[Output, str]]:
    """Each output and its path in the results folder, by its name in QGIS. A zoning adds the maps of its steps."""
    own = {output_name(tool, output): (output, output.file) for output in tool.outputs}
    for step, name in SHEETS if tool.name == "zoning" else ():
        output = TOOLS[step].output(name)
        own[f"{TOOLS[step].module}_{name}".upper()] = (output, f"{step}/{output.file}")
    return own


def result_name(result: Result) -> str:
    """With a prefix, since ``events`` is both a raster and a number."""
    return f"RESULT_{result.name.upper()}"


def result_definition(result: Result) -> Any:
    """A figure of summary.json."""
    kind = core.QgsProcessingOutputNumber if result.numeric else core.QgsProcessingOutputString
    return kind(result_name(result), tr(result.label))
