"""The tools' declarations as process descriptions."""

import mimetypes
import re
from pathlib import PurePosixPath
from typing import Any

from pygeoapi.process.base import BaseProcessor

from seisgeo import __version__
from seisgeo.declarations import TOOLS, Kind, Parameter, Tool
from seisgeo.declarations.zoning import SHEETS

_TYPES = {".tif": "image/tiff; application=geotiff", ".gpkg": "application/geopackage+sqlite3", ".csv": "text/csv"}
_TYPES |= {".qml": "application/xml", ".toml": "application/toml", ".gz": "application/gzip"}
_FILE = {
    "type": "object",
    "properties": {
        "value": {"description": "The file's text, its bytes in base64, or a GeoJSON object."},
        "encoding": {"type": "string", "enum": ["base64", "utf-8"]},
        "filename": {"type": "string"},
        "href": {"type": "string", "description": "In place of value: a link among another job's results."},
    },
}
_FOLDER = {"type": "object", "properties": {"href": {"type": "string", "description": "Another job's link."}}}
_LENGTHS = {Kind.EXTENT: 4, Kind.POINT: 2, Kind.NUMBERS: 0}


def offered(tool: Tool) -> dict[str, Parameter]:
    """Saved settings name files, and the server shares out its own threads."""
    return {own.name: own for own in tool.parameters if own.name not in ("config", "threads")}


def media_type(file: str) -> str:
    """Of a result."""
    return _TYPES.get(PurePosixPath(file).suffix) or mimetypes.guess_type(file)[0] or "application/octet-stream"


def reword(text: str, tool: Tool) -> str:
    """A message with its options named as a request names them."""
    names = {own.flag: name for name, own in offered(tool).items()}
    return re.sub(r"(?<![\w-])(--[a-z][a-z0-9-]*|[A-Z]{5,}\b)", lambda flag: names.get(flag[0], flag[0]), text)


def schema(parameter: Parameter) -> dict[str, Any]:
    """Of one value."""
    kind = parameter.kind
    if parameter.is_file:
        return dict(_FOLDER if kind is Kind.FOLDER else _FILE)
    if kind in _LENGTHS:
        length = {"minItems": _LENGTHS[kind], "maxItems": _LENGTHS[kind]} if _LENGTHS[kind] else {}
        return {"type": "array", "items": {"type": "number"}, **length}
    own = {
        "type": {Kind.NUMBER: "number", Kind.INTEGER: "integer", Kind.FLAG: "boolean"}.get(kind, "string"),
        "minimum": parameter.minimum,
        "maximum": parameter.maximum,
        "enum": list(parameter.choices) or None,
        "default": parameter.default,
    }
    return {key: value for key, value in own.items() if value is not None}


def describe(tool: Tool) -> dict[str, Any]:
    """Outputs are named as their files."""
    inputs = {
        name: {
            "title": f"{own.label} ({own.unit})" if own.unit else own.label,
            "description": reword(own.description, tool),
            "schema": schema(own),
            "minOccurs": int(own.needed or (own.positional and tool.name == "zoning")),
            "maxOccurs": "unbounded" if own.many else 1,
        }
        for name, own in offered(tool).items()
    }
    files = {own.file: own for own in tool.outputs}
    files |= {f"{step}/{name}.tif": TOOLS[step].output(name) for step, name in SHEETS if tool.name == "zoning"}
    outputs = {
        "results": {"title": "Figures", "description": "As in summary.json.", "schema": {"type": "object"}},
        "warnings": {"title": "Warnings", "description": "What may make them wrong.", "schema": {"type": "array"}},
    }
    for file, own in files.items():
        content = {"type": "string", "contentMediaType": media_type(file)}
        outputs[file] = {"title": own.title, "description": reword(own.help, tool), "schema": content}
    return {
        "id": tool.name,
        "version": __version__,
        "title": tool.title,
        "description": reword(f"{tool.summary} {tool.help}", tool),
        "keywords": [tool.group],
        "inputs": inputs,
        "outputs": outputs,
    }


class Processor(BaseProcessor):
    """Gives pygeoapi a description. The manager runs the tool, in a process of its own."""

    def __init__(self, definition: dict[str, Any]) -> None:
        super().__init__(definition, describe(TOOLS[definition["tool"]]))
