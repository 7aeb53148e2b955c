"""The schema of each input, as a process description gives it."""

from typing import Any

from seisgeo.declarations import Kind, Parameter

Schema = dict[str, Any]

GEOTIFF = "image/tiff; application=geotiff"
GEOPACKAGE = "application/geopackage+sqlite3"
CRS_CODE = r"^[A-Za-z]+:\w+$"
MAX_FILES = 100
_CRS84 = "http://www.opengis.net/def/crs/OGC/1.3/CRS84"
_CRS84_WITH_HEIGHTS = "http://www.opengis.net/def/crs/OGC/0/CRS84h"
_JSON_TYPES = {Kind.NUMBER: "number", Kind.INTEGER: "integer", Kind.FLAG: "boolean"}


def text_schema(media_type: str) -> Schema:
    """Of a file that is sent as its text."""
    return {"type": "string", "contentMediaType": media_type}


def binary_schema(media_type: str) -> Schema:
    """Of a file that is sent in base64."""
    return {"type": "string", "format": "byte", "contentEncoding": "base64", "contentMediaType": media_type}


def _numbers(count: int) -> Schema:
    return {"type": "array", "items": {"type": "number"}, "minItems": count, "maxItems": count}


_BBOX = {
    "type": "object",
    "format": "ogc-bbox",
    "required": ["bbox"],
    "properties": {
        "bbox": {"oneOf": [_numbers(4), _numbers(6)]},
        "crs": {"type": "string", "enum": [_CRS84, _CRS84_WITH_HEIGHTS], "default": _CRS84},
    },
}
_JOB_LINK = {
    "type": "object",
    "required": ["href"],
    "properties": {"href": {"type": "string", "description": "Another job's link."}},
}
_PACKED = [binary_schema("application/gzip"), binary_schema("application/zip")]
_LAYERS = [
    {"type": "object", "format": "geojson-feature-collection", "contentMediaType": "application/geo+json"},
    binary_schema(GEOPACKAGE),
    binary_schema("application/vnd.flatgeobuf"),
    *_PACKED,
]
_WORKBOOK = binary_schema("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet")
# The standard takes the first format for the default.
_FILE_FORMATS = {
    Kind.CATALOG: [text_schema("text/csv"), text_schema("application/xml"), _WORKBOOK, *_LAYERS],
    Kind.POINTS: [text_schema("text/csv"), _WORKBOOK, *_LAYERS],
    Kind.RASTER: [binary_schema(GEOTIFF), text_schema("text/plain")],  # The text is a CSEP forecast.
}


def max_occurs(parameter: Parameter) -> int:
    """The number of values that an input takes at most."""
    return MAX_FILES if parameter.many else 1


def value_schema(parameter: Parameter) -> Schema:
    """Of one value of an input, without the wrapping of a qualified value or a link."""
    kind = parameter.kind
    if kind is Kind.FOLDER:
        return _JOB_LINK
    if parameter.is_file:
        return {"oneOf": _FILE_FORMATS.get(kind, _LAYERS)}
    if kind is Kind.EXTENT:
        return {"oneOf": [_BBOX, _numbers(4)]}
    if kind is Kind.POINT:
        return _numbers(2)
    limits = _without_nones({"minimum": parameter.minimum, "maximum": parameter.maximum})
    if kind is Kind.NUMBERS:
        return {"type": "array", "items": {"type": "number", **limits}}
    details = {
        "enum": list(parameter.choices) or None,
        "pattern": CRS_CODE if kind is Kind.CRS else None,
        "default": parameter.default,
    }
    return {"type": _JSON_TYPES.get(kind, "string"), **limits, **_without_nones(details)}


def _without_nones(keywords: Schema) -> Schema:
    return {keyword: value for keyword, value in keywords.items() if value is not None}
