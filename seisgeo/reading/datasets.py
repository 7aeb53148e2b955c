"""A data set may be several files: which they are, their checksums, and a path by which GDAL can open them."""

import hashlib
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from xml.sax.saxutils import unescape

from seisgeo.errors import InputError, is_utf8
from seisgeo.reading.files import first_bytes
from seisgeo.storage.scratch import temporary_folder

_BLOCK_BYTES = 1 << 20
# What GDAL reads with a file of each kind, in place of its suffix. A raster may keep its position and system apart.
_RASTER_PARTS = (".prj", ".hdr", ".wld", ".tfw")
_PARTS = {
    ".shp": (".dbf", ".prj", ".cpg"),
    ".tab": (".dat", ".map", ".id"),
    ".mif": (".mid",),
    ".gml": (".xsd", ".gfs"),
    **dict.fromkeys((".tif", ".tiff", ".asc", ".bil", ".flt", ".img", ".bin"), _RASTER_PARTS),
}
# What it reads after the whole name: edits saved into an open GeoPackage, and a raster's settings and mask.
_APPENDED_PARTS = ("-wal", ".aux.xml", ".msk")
_VIRTUAL_SOURCE = re.compile(r"<(?:SourceFilename|SourceDataset|SrcDataSource)\b[^>]*>([^<]+)<", re.IGNORECASE)


def parts_of(path: Path) -> list[Path]:
    """Every file that the contents of a data set depend on, its own first."""
    parts: list[Path] = []
    _collect_parts(path, parts)
    return parts


def _collect_parts(path: Path, parts: list[Path]) -> None:
    if path.is_dir():
        parts += sorted(part for part in path.iterdir() if part.is_file())
        return
    if any(path.samefile(part) for part in parts):  # A virtual data set may name a file twice.
        return
    real = path.resolve() if path.is_symlink() else path  # SQLite keeps its log beside the file, not beside a link.
    suffixes = _PARTS.get(path.suffix.lower(), ())
    beside = [_in_either_case(path, suffix) for suffix in suffixes]
    beside += [real.with_name(real.name + ending) for ending in _APPENDED_PARTS]
    parts += [path, *(part for part in beside if _holds_data(part))]
    if path.suffix.lower() == ".vrt":
        for name in _VIRTUAL_SOURCE.findall(path.read_text("utf-8", errors="replace")):
            for source in (path.parent / unescape(name.strip()), Path(unescape(name.strip()))):
                if _holds_data(source):
                    _collect_parts(source, parts)


def _in_either_case(path: Path, suffix: str) -> Path:
    lower = path.with_suffix(suffix)
    return lower if _holds_data(lower) else path.with_suffix(suffix.upper())


def _holds_data(path: Path) -> bool:
    try:
        return path.stat().st_size > 0
    except OSError:
        return False


def fingerprints(path: Path) -> list[dict[str, str]]:
    """The path and SHA-256 of each file that makes up a data set."""
    first_bytes(path)
    return [{"path": str(part), "sha256": sha256(part)} for part in parts_of(path)]


def sha256(path: Path) -> str:
    """Of an input's bytes."""
    digest = hashlib.sha256()
    try:
        with path.open("rb") as file:
            while block := file.read(_BLOCK_BYTES):
                digest.update(block)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    return digest.hexdigest()


@contextmanager
def for_gdal(path: Path) -> Iterator[Path]:
    """The path itself, or if that is not UTF-8, which GDAL demands, a link to it among links to its side files."""
    if is_utf8(str(path)):
        yield path
        return
    with tempfile.TemporaryDirectory(prefix="seisgeo-links-", dir=temporary_folder()) as links:
        stem = path.stem if is_utf8(path.stem) else "data"
        for sibling in path.absolute().parent.iterdir():
            if sibling.name.startswith(path.stem):
                Path(links, stem + sibling.name.removeprefix(path.stem)).symlink_to(sibling)
        yield Path(links, stem + path.suffix)
