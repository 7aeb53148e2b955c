"""Telling by its content what a file is, and reading it into tables."""

from pathlib import Path

from seisgeo.errors import InputError
from seisgeo.reading.delimited import read_delimited
from seisgeo.reading.files import first_bytes, is_gzipped, read_bytes
from seisgeo.reading.layers import read_point_layer
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.table import Table
from seisgeo.reading.text import to_utf8, wide_encoding

# JSON and its sequences, XML, MapInfo and GMT.
_GDAL_TEXT = (b"{", b"[{", b"\x1e", b"<", b"!table", b"version ", b"# @vgmt")


def read_tables(path: Path, options: ReadOptions, *, everything: bool) -> list[Table]:
    """The tables in one file."""
    packed = is_gzipped(path)
    if not packed and (path.is_dir() or _is_binary(first_bytes(path))):
        return [read_point_layer(path.name, path, options, everything=everything)]
    return [_read(path.name, read_bytes(path), None if packed else path, options, everything)]


def _is_binary(start: bytes) -> bool:
    return start.startswith(b"PK\x03\x04") or (b"\0\0" in start[:4096] and not wide_encoding(start))


def _read(name: str, data: bytes, path: Path | None, options: ReadOptions, everything: bool) -> Table:
    if _is_binary(data[:4096]):
        return read_point_layer(name, data, options, everything=everything)
    text, code_page = to_utf8(data)
    start = text[:4096].lstrip().lower()
    if start.startswith((b"<!doctype html", b"<html")):
        raise InputError(f"{name} is a web page, not a catalog. Download it again.")
    if start.startswith(_GDAL_TEXT):
        as_saved = path is not None and not start.startswith((b"{", b"[{"))
        return read_point_layer(name, path if path and as_saved else text, options, everything=everything)
    table = read_delimited(name, text, options, everything=everything)
    if table is None:
        raise InputError(
            f"{name} holds no table of events. It needs a row of names with time, longitude, latitude and magnitude, "
            "and then a row for each event."
        )
    if code_page:
        table.format += f" ({code_page})"
    return table
