"""The tools' declarations as process descriptions."""

import mimetypes
import re
from pathlib import PurePosixPath
from typing import Any

from seisgeo import __version__
from seisgeo.declarations import TOOLS, Output, Parameter, Tool
from seisgeo.declarations.zoning import SHEETS
from seisgeo.service.input_schemas import (
    GEOPACKAGE,
    GEOTIFF,
    Schema,
    binary_schema,
    max_occurs,
    text_schema,
    value_schema,
)
from seisgeo.service.roots import HTML, JSON, OGC_RELATION, Root

# The two outputs that are no files.
JSON_OUTPUTS = {
    "results": {"title": "Figures", "description": "As in summary.json.", "schema": {"type": "object"}},
    "warnings": {
        "title": "Warnings",
        "description": "What may make them wrong.",
        "schema": {"type": "array", "items": {"type": "string"}},
    },
}
_MEDIA_TYPES = {
    ".csv": "text/csv",
    ".gpkg": GEOPACKAGE,
    ".gz": "application/gzip",
    ".qml": "application/xml",
    ".tif": GEOTIFF,
    ".toml": "application/toml",
}
_FLAG = re.compile(r"(?<![\w-])(--[a-z][a-z0-9-]*|[A-Z]{5,}\b)")  # As --min-mag, or CATALOG.


def offered_parameters(tool: Tool) -> dict[str, Parameter]:
    """All but two: saved settings name files, and the server shares out the threads."""
    return {parameter.name: parameter for parameter in tool.parameters if parameter.name not in ("config", "threads")}


def is_required(parameter: Parameter, tool: Tool) -> bool:
    """On the command line, zoning may take its catalog from saved settings. Here it cannot."""
    return parameter.needed or (parameter.positional and tool.name == "zoning")


def reword(text: str, tool: Tool) -> str:
    """A message with its options named as a request names them."""
    names = {parameter.flag: name for name, parameter in offered_parameters(tool).items()}
    return _FLAG.sub(lambda flag: names.get(flag[0], flag[0]), text)


def media_type(file: str) -> str:
    """Of a result."""
    return _MEDIA_TYPES.get(PurePosixPath(file).suffix) or mimetypes.guess_type(file)[0] or "application/octet-stream"


def is_text(media_type: str) -> bool:
    """Whether a JSON document holds such a file as its text, rather than in base64."""
    return media_type.startswith("text/") or media_type in ("application/xml", "application/toml")


def output_media_types(tool: Tool) -> dict[str, str]:
    """Of each output that a request may name."""
    return dict.fromkeys(JSON_OUTPUTS, JSON) | {file: media_type(file) for file in _output_files(tool)}


def summarize(tool: Tool, root: Root) -> dict[str, Any]:
    """A tool's entry in the list of processes."""
    path = f"/processes/{tool.name}"
    return {
        "id": tool.name,
        "version": __version__,
        "title": tool.title,
        "description": reword(f"{tool.summary} {tool.help}", tool),
        "keywords": [tool.group],
        "jobControlOptions": ["sync-execute", "async-execute", "dismiss"],
        "outputTransmission": ["value", "reference"] if root.is_standard else ["reference", "value"],
        "links": [
            *root.self_links(path, "Description"),
            root.link(f"/jobs?processID={tool.name}&f=html", OGC_RELATION + "job-list", "Jobs as HTML", HTML),
            root.link(f"/jobs?processID={tool.name}&f=json", OGC_RELATION + "job-list", "Jobs as JSON"),
            root.link(f"{path}/execution?f=json", OGC_RELATION + "execute", "Execution, by POST"),
        ],
    }


def describe(tool: Tool, root: Root) -> dict[str, Any]:
    """The summary with the inputs and outputs. An output that is a file has the file's name."""
    inputs = {name: describe_input(parameter, tool) for name, parameter in offered_parameters(tool).items()}
    files = {file: _describe_file(file, output, tool) for file, output in _output_files(tool).items()}
    return summarize(tool, root) | {"inputs": inputs, "outputs": JSON_OUTPUTS | files}


def describe_input(parameter: Parameter, tool: Tool) -> dict[str, Any]:
    """One input of a process description."""
    return {
        "title": f"{parameter.label} ({parameter.unit})" if parameter.unit else parameter.label,
        "description": reword(parameter.description, tool),
        "schema": value_schema(parameter),
        "minOccurs": 1 if is_required(parameter, tool) else 0,
        "maxOccurs": max_occurs(parameter),
    }


def _output_files(tool: Tool) -> dict[str, Output]:
    files = {output.file: output for output in tool.outputs}
    if tool.name == "zoning":
        files |= {f"{step}/{name}.tif": TOOLS[step].output(name) for step, name in SHEETS}
    return files


def _describe_file(file: str, output: Output, tool: Tool) -> dict[str, Any]:
    description = reword(output.help, tool)
    if output.optional:
        description += " Not every run makes it."
    return {"title": output.title, "description": description, "schema": _file_schema(media_type(file))}


def _file_schema(media_type: str) -> Schema:
    if media_type == JSON:
        return {"type": "object", "contentMediaType": JSON}
    return text_schema(media_type) if is_text(media_type) else binary_schema(media_type)
