"""Telling by its content what a file is, and reading it into tables."""

import re
from pathlib import Path, PurePosixPath

from seisgeo.declarations import InMemory
from seisgeo.errors import InputError
from seisgeo.reading.archives import decompress, is_archive, is_compressed, members
from seisgeo.reading.delimited import read_delimited
from seisgeo.reading.files import Source, first_bytes, name_of, read_bytes
from seisgeo.reading.formats import isf, ndk, quakeml, workbook, zmap
from seisgeo.reading.layers import read_point_layer
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.table import Table
from seisgeo.reading.text import to_utf8, wide_encoding

# JSON and its sequences, XML, MapInfo and GMT.
_GDAL_TEXT = re.compile(rb"\{|\[\s*\{|\x1e|<[?!\w]|!table|version \d+\s+charset|# @vgmt")
_GDAL_IN_ARCHIVE = (".shp", ".gdbtable", ".mif", ".map")  # Parts of data sets of several files.
_NO_CATALOG = re.compile(r"(?i)read.?me|licen[cs]e|citation|\.(pdf|docx?|md|html?|png|jpe?g|qml|csvt|prj)$")
_MAX_NESTING = 2


def read_tables(source: Source, options: ReadOptions, *, everything: bool) -> list[Table]:
    """The tables in one file. Without ``everything``, columns that no event needs may be skipped."""
    if isinstance(source, InMemory):
        return [read_point_layer(name_of(source), source, options, everything=everything)]
    path = Path(source)
    start = first_bytes(path)
    packed = is_compressed(start) or is_archive(start) or workbook.is_old_workbook(start)
    if not packed and (path.is_dir() or _is_binary(start)):
        return [read_point_layer(name_of(path), path, options, everything=everything)]
    return _read(name_of(path), read_bytes(path), None if packed else path, options, everything, 0)


def _is_binary(start: bytes) -> bool:
    return b"\0\0" in start[:4096] and not wide_encoding(start)


def _read(name: str, data: bytes, path: Path | None, options: ReadOptions, everything: bool, depth: int) -> list[Table]:
    data = decompress(name, data)
    if workbook.is_old_workbook(data):
        return [workbook.read_workbook(name, data, {}, options, everything=everything)]
    if is_archive(data):
        return _read_archive(name, data, options, everything, depth)
    if _is_binary(data):
        return [read_point_layer(name, data, options, everything=everything)]
    return [_read_text(name, data, path, options, everything)]


def _read_archive(name: str, data: bytes, options: ReadOptions, everything: bool, depth: int) -> list[Table]:
    if depth >= _MAX_NESTING:
        raise InputError(f"{name} is an archive within archives. Unpack it first.")
    files = members(name, data)
    if workbook.is_workbook(files):
        return [workbook.read_workbook(name, data, files, options, everything=everything)]
    if any(own.lower().endswith(_GDAL_IN_ARCHIVE) for own in files):
        return [read_point_layer(name, data, options, everything=everything)]
    skipped = [own for own in files if _NO_CATALOG.search(PurePosixPath(own).name)]
    wanted = [own for own in sorted(files) if own not in skipped]
    if not wanted:
        raise InputError(f"{name} holds no catalog. Check that it is the right archive.")
    tables = [t for own in wanted for t in _read(f"{name}/{own}", files.pop(own), None, options, everything, depth + 1)]
    if skipped:
        tables[0].warnings.append(f"{name}: not read, as they are no catalogs: {', '.join(skipped)}.")
    return tables


def _read_text(name: str, data: bytes, path: Path | None, options: ReadOptions, everything: bool) -> Table:
    text, code_page = to_utf8(data)
    start = text[:4096].lstrip().lower()
    if isf.is_isf(text):  # The ISC serves it inside a web page.
        return isf.read_isf(name, text)
    if start.startswith((b"<!doctype html", b"<html")):
        raise InputError(f"{name} is a web page, not a catalog. Download it again.")
    if start.startswith(b"<") and b"<!ENTITY" in text:
        raise InputError(f"{name} declares XML entities, which are not expanded. Save it without its DOCTYPE.")
    if start.startswith(b"<") and quakeml.is_quakeml(text):
        return quakeml.read_quakeml(name, text)
    if _GDAL_TEXT.match(start):
        as_saved = path is not None and not start.startswith((b"{", b"["))
        layer = read_point_layer(name, path if path and as_saved else text, options, everything=everything)
        if layer.format == "GeoJSON" and (lost := len(re.findall(rb'"geometry"\s*:\s*\{', text)) - len(layer)) > 0:
            raise InputError(
                f'{name} has {lost:,} entries whose "type" is not "Feature", and would be lost. Mend them.'
            )
        return layer
    if ndk.is_ndk(text):
        return ndk.read_ndk(name, text)
    table = read_delimited(name, text, options, everything=everything)
    if table is None:
        raise InputError(
            f"{name} holds no table of events. It needs a row of names with time, longitude, latitude and magnitude, "
            "and then a row for each event."
        )
    zmap.name_columns(table, options)
    if code_page:
        table.format += f" ({code_page})"
    return table
