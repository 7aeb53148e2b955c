"""Telling by its content what a file is, and reading it into tables."""

import re
from pathlib import Path, PurePosixPath

from seisgeo.declarations import InMemory
from seisgeo.errors import InputError
from seisgeo.reading.archives import decompress, is_archive, is_compressed, members
from seisgeo.reading.delimited import read_delimited
from seisgeo.reading.files import START_BYTES, Source, first_bytes, name_of, read_bytes
from seisgeo.reading.formats import isf, ndk, quakeml, workbook, zmap
from seisgeo.reading.layers import read_point_layer
from seisgeo.reading.memory import FileInMemory
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.table import Table
from seisgeo.reading.text import to_utf8, wide_encoding

# How the text formats that GDAL reads begin, in lower case.
_GDAL_TEXT = re.compile(
    rb"\{|\[\s*\{"  # JSON
    rb"|\x1e"  # A sequence of GeoJSON texts
    rb"|<[?!\w]"  # XML, such as GML and KML
    rb"|!table|version \d+\s+charset"  # MapInfo's TAB and MIF
    rb"|# @vgmt"  # GMT
)
_GEOJSON_GEOMETRY = re.compile(rb'"geometry"\s*:\s*\{')  # The member of a feature, unless it is null.

# An archive with such a file is one data set of several files, which GDAL reads whole.
_GDAL_PART_SUFFIXES = (".shp", ".gdbtable", ".mif", ".map")
# The names of files that may lie beside catalogs in an archive.
_DOCUMENT_NAME = re.compile(
    r"read.?me|licen[cs]e|citation"  # Anywhere in the name.
    r"|\.(pdf|docx?|md|html?|png|jpe?g|qml|csvt|prj)$",  # Documents, pictures, and the side files of a layer.
    re.IGNORECASE,
)
_MAX_NESTING = 2  # Enough for a workbook or a zipped Shapefile within an archive.


def read_tables(source: Source, options: ReadOptions, *, everything: bool) -> list[Table]:
    """The tables in one file. Without ``everything``, columns that no event needs may be skipped."""
    name = name_of(source)
    if isinstance(source, FileInMemory):
        return _read_data(name, source.data, options, everything=everything, nesting=0)
    if isinstance(source, InMemory):
        return [read_point_layer(name, source, options, everything=everything)]
    path = Path(source)
    start = first_bytes(path)
    if is_compressed(start) or is_archive(start) or workbook.is_old_workbook(start):
        return _read_data(name, read_bytes(path), options, everything=everything, nesting=0)
    if path.is_dir() or _is_binary(start):
        return [read_point_layer(name, path, options, everything=everything)]
    return [_read_text(name, read_bytes(path), path, options, everything=everything)]


def _is_binary(data: bytes) -> bool:
    return b"\0\0" in data[:START_BYTES] and not wide_encoding(data)


def _read_data(name: str, data: bytes, options: ReadOptions, *, everything: bool, nesting: int) -> list[Table]:
    """The tables in bytes that may be packed, and that lie within ``nesting`` archives."""
    data = decompress(name, data)
    if workbook.is_old_workbook(data):
        return [workbook.read_workbook(name, data, {}, options, everything=everything)]
    if is_archive(data):
        return _read_archive(name, data, options, everything=everything, nesting=nesting)
    if _is_binary(data):
        return [read_point_layer(name, data, options, everything=everything)]
    return [_read_text(name, data, None, options, everything=everything)]


def _read_archive(name: str, data: bytes, options: ReadOptions, *, everything: bool, nesting: int) -> list[Table]:
    if nesting >= _MAX_NESTING:
        raise InputError(f"{name} is an archive within archives. Unpack it first.")
    files = members(name, data)
    if workbook.is_workbook(files):
        return [workbook.read_workbook(name, data, files, options, everything=everything)]
    if any(member.lower().endswith(_GDAL_PART_SUFFIXES) for member in files):
        return [read_point_layer(name, data, options, everything=everything)]

    documents = [member for member in files if _DOCUMENT_NAME.search(PurePosixPath(member).name)]
    catalogs = sorted(files.keys() - documents)
    if not catalogs:
        raise InputError(f"{name} holds no catalog. Check that it is the right archive.")
    tables = []
    for member in catalogs:  # Each is popped, so that its memory can be freed once it is read.
        tables += _read_data(f"{name}/{member}", files.pop(member), options, everything=everything, nesting=nesting + 1)
    if documents:
        tables[0].warnings.append(f"{name}: not read, as they are no catalogs: {', '.join(documents)}.")
    return tables


def _read_text(name: str, data: bytes, path: Path | None, options: ReadOptions, *, everything: bool) -> Table:
    """The table in a text of any format. ``path`` is None if the text was unpacked, and so is no file on disk."""
    text, code_page = to_utf8(data)
    start = text[:START_BYTES].lstrip().lower()
    if isf.is_isf(text):  # This comes first, as the ISC serves it inside a web page.
        return isf.read_isf(name, text)
    if start.startswith((b"<!doctype html", b"<html")):
        raise InputError(f"{name} is a web page, not a catalog. Download it again.")
    is_xml = start.startswith(b"<")
    if is_xml and b"<!ENTITY" in text:
        raise InputError(f"{name} declares XML entities, which are not expanded. Save it without its DOCTYPE.")
    if is_xml and quakeml.is_quakeml(text):
        return quakeml.read_quakeml(name, text)
    if _GDAL_TEXT.match(start):
        # JSON must be UTF-8. The other formats declare their encoding or have side files, so GDAL gets the file.
        is_json = start.startswith((b"{", b"["))
        table = read_point_layer(name, text if is_json or path is None else path, options, everything=everything)
        if table.format == "GeoJSON":
            _refuse_lost_features(table, text)
        return table
    if ndk.is_ndk(text):
        return ndk.read_ndk(name, text)
    return _read_plain_table(name, text, code_page, options, everything=everything)


def _refuse_lost_features(table: Table, geojson: bytes) -> None:
    """GDAL silently skips the entries of a collection that are not marked as features."""
    lost = len(_GEOJSON_GEOMETRY.findall(geojson)) - len(table)
    if lost > 0:
        raise InputError(
            f'{table.file} has {lost:,} entries whose "type" is not "Feature", and would be lost. Mend them.'
        )


def _read_plain_table(
    name: str, text: bytes, code_page: str | None, options: ReadOptions, *, everything: bool
) -> Table:
    table = read_delimited(name, text, options, everything=everything)
    if table is None:
        raise InputError(
            f"{name} holds no table of events. "
            "It needs a row of names with time, longitude, latitude and magnitude, and then a row for each event."
        )
    zmap.name_columns(table, options)
    if code_page:
        table.format += f" ({code_page})"
    return table
