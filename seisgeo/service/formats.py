"""The formats that the service takes: only those that cannot refer to another file or to a URL.

Two guards overlap. Contents are checked here, so that the refusal is clear; and a worker's GDAL has only ``DRIVERS``.
"""

import json
import re
from typing import Any

from seisgeo.declarations import Kind
from seisgeo.errors import InputError
from seisgeo.reading.archives import decompress, is_archive, is_compressed, members
from seisgeo.reading.formats import isf, quakeml, workbook
from seisgeo.reading.text import to_utf8, wide_encoding

DRIVERS = {"COG", "ESRI Shapefile", "FlatGeobuf", "GeoJSON", "GPKG", "GTiff", "MEM", "Memory"}
_TABLES = (Kind.CATALOG, Kind.POINTS)
_START_BYTES = 4096  # Enough to tell a file's format by.
_MAX_ARCHIVE_DEPTH = 2
# How GeoPackage, FlatGeobuf, TIFF and BigTIFF start; the last two in either byte order.
_BINARY = (b"SQLite format 3\0", b"fgb\x03", b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_SHAPEFILE = (".shp", ".shx", ".dbf", ".prj", ".cpg", ".qix", ".qmd", ".sbn", ".sbx", ".shp.xml")
_VIRTUAL = re.compile(rb"(?i)<(OGRVRTDataSource|VRTDataset|GDAL_WM|OGRWFS|GDALTileIndex|MRF_META)")
_NAMES_A_FILE = re.compile(rb"PARAMETERFILE|PROJ4_GRIDS|OVERVIEW_FILE|\+(?:\w*grids|init|file)=(?!@null\b|epsg:)", re.I)
_PLAIN_CRS = re.compile(r"(?i)(urn:ogc:def:crs:)?\w+:[\d.]*:?\w+")


def skipped_drivers() -> str:
    """The value of GDAL_SKIP that leaves only ``DRIVERS``."""
    import pyogrio
    import rasterio

    with rasterio.Env() as gdal:
        return ",".join(sorted({*gdal.drivers(), *pyogrio.list_drivers()} - DRIVERS))


def looks_like_a_file(data: bytes) -> bool:
    """Whether the bytes start as a known binary format does, or are text with lines or markup."""
    if is_compressed(data) or is_archive(data) or data.startswith(_BINARY) or workbook.is_old_workbook(data):
        return True
    start = data[:_START_BYTES]
    return b"\n" in start or start.startswith((b'{"', b"<?xml"))


def check_start(name: str, data: bytes) -> None:
    """The part of the check that is cheap enough to answer a request with."""
    if not data:
        raise InputError(f"{name} is empty.")
    if _VIRTUAL.search(data[:_START_BYTES]):
        raise _refused(name, "refers to other files")


def check_format(name: str, data: bytes, kind: Kind, depth: int = 0) -> None:
    """Refuse a file, or any member of it, that is not known to stand alone. ``depth`` counts the archives round it."""
    data = decompress(name, data)
    check_start(name, data)
    if is_compressed(data) or depth > _MAX_ARCHIVE_DEPTH:
        raise _refused(name, "is packed too many times")
    if is_archive(data):
        files = members(name, data)
        if not (kind in _TABLES and workbook.is_workbook(files)):
            _check_members(name, files, kind, depth)
    elif _NAMES_A_FILE.search(data):
        raise _refused(name, "names another file in its coordinate system or its tags")
    elif not (data.startswith(_BINARY) or (kind in _TABLES and workbook.is_old_workbook(data))):
        _check_text(name, data, kind)


def _check_text(name: str, data: bytes, kind: Kind) -> None:
    start = data[:_START_BYTES]
    if b"\0\0" in start and not wide_encoding(start):
        raise _refused(name, "is in no format that the service takes")
    text = to_utf8(data)[0].lstrip()
    is_csep_forecast = kind is Kind.RASTER and re.match(rb"[-+.\d#]", text)
    if text.startswith((b"{", b"[")):
        _check_json(name, text)
    elif text.startswith(b"<"):
        if not (kind in _TABLES and (quakeml.is_quakeml(text) or isf.is_isf(text))):
            raise _refused(name, "is XML other than QuakeML, which may refer to other files")
    elif not (kind in _TABLES or is_csep_forecast):
        raise _refused(name, "is in no format that the service takes")


def _check_members(name: str, files: dict[str, bytes], kind: Kind, depth: int) -> None:
    has_shapefile = any(member.lower().endswith(".shp") for member in files)
    for member, data in files.items():
        if has_shapefile and member.lower().endswith(_SHAPEFILE):
            if member.lower().endswith(".prj") and _NAMES_A_FILE.search(data):
                raise _refused(f"{name}/{member}", "names another file")
        else:
            check_format(f"{name}/{member}", data, kind, depth + 1)


def _check_json(name: str, text: bytes) -> None:
    """GDAL would fetch a coordinate system that is given as a link.

    Objects are read as lists of pairs, so that a repeated key cannot hide one. To save memory, only the keys that a
    coordinate system has are kept, and decimals are not converted.
    """

    def keep_crs_keys(pairs: list[tuple[str, Any]]) -> list[tuple[str, Any]]:
        lowered = [(key.lower(), value) for key, value in pairs]
        for key, value in lowered:
            if key == "crs" and isinstance(value, list) and not _is_crs_code(value):
                raise _refused(name, "gives its coordinate system by a link or a definition, not a code like EPSG:4326")
        return [(key, value) for key, value in lowered if key in ("type", "properties", "name", "code")]

    try:
        json.loads(text, object_pairs_hook=keep_crs_keys, parse_float=len)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is no valid GeoJSON: {error}.") from None


def _is_crs_code(crs: list[Any]) -> bool:
    """Whether GeoJSON's ``{"type": …, "properties": {"name": …}}`` holds nothing but a code."""
    types = [value for key, value in _pairs(crs) if key == "type"]
    names = [value for _, properties in _pairs(crs) for key, value in _pairs(properties) if key == "name"]
    types_are_plain = all(str(crs_type).lower() in ("name", "epsg") for crs_type in types)
    return types_are_plain and all(_PLAIN_CRS.fullmatch(str(name)) for name in names)


def _pairs(value: object) -> list[tuple[str, Any]]:
    """The members of an object as ``_check_json`` reads it. Other values have none."""
    return [pair for pair in value if isinstance(pair, tuple)] if isinstance(value, list) else []


def _refused(name: str, reason: str) -> InputError:
    return InputError(
        f"{name} {reason}. Send a catalog as text, QuakeML or a workbook; "
        "a layer as GeoPackage, GeoJSON, FlatGeobuf or a zipped shapefile; a raster as GeoTIFF."
    )
