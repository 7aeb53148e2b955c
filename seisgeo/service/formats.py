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


def check_start(name: str, data: bytes) -> None:
    """The part of the check that is cheap enough to answer a request with."""
    if not data:
        raise InputError(f"{name} is empty.")
    if _VIRTUAL.search(data[:4096]):
        raise _refused(name, "refers to other files")


def check_format(name: str, data: bytes, kind: Kind, depth: int = 0) -> None:
    """Refuse a file, or any member of it, that is not known to stand alone."""
    data = decompress(name, data)
    check_start(name, data)
    if is_compressed(data) or depth > 2:
        raise _refused(name, "is packed too many times")
    tabular = kind in (Kind.CATALOG, Kind.POINTS)
    if is_archive(data):
        files = members(name, data)
        if not (tabular and workbook.is_workbook(files)):
            _check_members(name, files, kind, depth)
    elif _NAMES_A_FILE.search(data):
        raise _refused(name, "names another file in its coordinate system or its tags")
    elif data.startswith(_BINARY) or (tabular and workbook.is_old_workbook(data)):
        return
    elif b"\0\0" in data[:4096] and not wide_encoding(data[:4096]):
        raise _refused(name, "is in no format that the service takes")
    elif (text := to_utf8(data)[0].lstrip()).startswith((b"{", b"[")):
        _check_json(name, text)
    elif text.startswith(b"<"):
        if not (tabular and (quakeml.is_quakeml(text) or isf.is_isf(text))):
            raise _refused(name, "is XML other than QuakeML, which may refer to other files")
    elif not (tabular or (kind is Kind.RASTER and re.match(rb"[-+.\d#]", text))):  # A CSEP forecast is text.
        raise _refused(name, "is in no format that the service takes")


def _check_members(name: str, files: dict[str, bytes], kind: Kind, depth: int) -> None:
    shapefile = any(own.lower().endswith(".shp") for own in files)
    for own, data in files.items():
        if shapefile and own.lower().endswith(_SHAPEFILE):
            if own.lower().endswith(".prj") and _NAMES_A_FILE.search(data):
                raise _refused(f"{name}/{own}", "names another file")
        else:
            check_format(f"{name}/{own}", data, kind, depth + 1)


def _check_json(name: str, text: bytes) -> None:
    """GDAL would fetch a coordinate system that is given as a link."""

    def keep_crs_keys(pairs: list[tuple[str, Any]]) -> list[tuple[str, Any]]:
        own = [(key.lower(), value) for key, value in pairs]
        for key, value in own:
            if key == "crs" and isinstance(value, list) and not _is_plain(value):
                raise _refused(name, "gives its coordinate system by a link or a definition, not a code like EPSG:4326")
        return [pair for pair in own if pair[0] in ("type", "properties", "name", "code")]

    try:
        json.loads(text, object_pairs_hook=keep_crs_keys, parse_float=len)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is no valid GeoJSON: {error}.") from None


def _is_plain(crs: list[Any]) -> bool:
    pairs = [pair for pair in crs if isinstance(pair, tuple)]
    inner = [pair for _, value in pairs if isinstance(value, list) for pair in value if isinstance(pair, tuple)]
    named = all(_PLAIN_CRS.fullmatch(str(value)) for key, value in inner if key == "name")
    return named and all(str(value).lower() in ("name", "epsg") for key, value in pairs if key == "type")


def _refused(name: str, reason: str) -> InputError:
    return InputError(
        f"{name} {reason}. Send a catalog as text, QuakeML or a workbook; a layer as GeoPackage, GeoJSON, FlatGeobuf "
        "or a zipped shapefile; a raster as GeoTIFF."
    )
