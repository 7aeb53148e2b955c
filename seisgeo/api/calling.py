"""Running a tool for a function of the API."""

import warnings
from collections.abc import Mapping

import shapely
from geopandas import GeoDataFrame

from seisgeo.api.inputs import as_sources
from seisgeo.api.option_values import as_plain
from seisgeo.api.results import NoteTaker, Result
from seisgeo.api.spelling import in_python
from seisgeo.declarations import TOOLS, InMemory, Parameter, Tool
from seisgeo.errors import InputError
from seisgeo.log import Log
from seisgeo.options import Options
from seisgeo.products.run import Run
from seisgeo.reading.memory import LayerInMemory
from seisgeo.running.computing import compute_run
from seisgeo.running.entry import options_from

_USERS_LINE = 4  # Up the stack from ``_compute``: ``call``, the tool's function, and then its caller.


class SeisgeoWarning(UserWarning):
    """Something that may make a result wrong. The result's ``warnings`` keep it too."""


def call(name: str, arguments: Mapping[str, object]) -> Result:
    """Run a tool on a function's arguments."""
    return _compute(TOOLS[name], arguments)


def call_for_events(arguments: Mapping[str, object]) -> GeoDataFrame:
    """Run ``catalog`` on the arguments of ``read_catalog``, and give only its layer."""
    renamed = {"catalog" if name == "path" else name: value for name, value in arguments.items()}
    return _compute(TOOLS["catalog"], renamed).layers["catalog"]


def signature_default(tool: Tool, parameter: Parameter) -> object:
    """A tool that takes saved settings must tell what was stated from what was not, so its defaults are None."""
    takes_settings = any(other.name == "config" for other in tool.parameters)
    return None if takes_settings and parameter.default is not False else parameter.default


def _compute(tool: Tool, arguments: Mapping[str, object]) -> Result:
    taker = NoteTaker()
    try:
        options = options_from(tool.name, _stated(tool, arguments))
        _refuse_layers_of_frames(options)
        run = compute_run(options, Log(taker))
    except InputError as error:
        raise type(error)(in_python(str(error), tool)) from None
    result = Result(run, taker.notes)
    for text in (*_unused_heights(options, run), *result.warnings):
        warnings.warn(text, SeisgeoWarning, stacklevel=_USERS_LINE)
    return result


def _stated(tool: Tool, arguments: Mapping[str, object]) -> dict[str, object]:
    """The arguments as the command would have them. It leaves out what was not typed, and so do we."""
    stated: dict[str, object] = {}
    for name, value in arguments.items():
        parameter = tool.parameter(name)
        default = signature_default(tool, parameter)
        if value is None or (type(value) is type(default) and value == default):
            continue
        stated[name] = as_sources(parameter, value) if parameter.is_file else as_plain(parameter, value)
    return stated


def _refuse_layers_of_frames(options: Options) -> None:
    sources = options.sources()
    for parameter in options.tool.parameters:
        given = sources.get(parameter.layer_of)
        if given and getattr(options, parameter.name) and all(isinstance(source, InMemory) for source in given):
            raise InputError(
                f"`{parameter.name}` picks a layer in a file, but `{parameter.layer_of}` is no file. Leave it out."
            )


def _unused_heights(options: Options, run: Run) -> list[str]:
    """A GeoJSON file's third coordinate is read as depth. In a frame that geopandas read from one, nothing says so."""
    without_depth = {file["file"] for file in run.provenance.catalogs if "depth" not in file["columns"]}
    if getattr(options, "depth_unit", None):
        return []
    return [
        f"{source.name} has no depth column, and the third coordinate of its points was not taken for depth. "
        'If it is the depth, give its unit, as with `depth_unit="km"`.'
        for sources in options.sources().values()
        for source in sources
        if isinstance(source, LayerInMemory) and source.name in without_depth and shapely.has_z(source.shapes).any()
    ]
