"""Telling whether a file still holds what was written."""

from __future__ import annotations

import hashlib
from pathlib import Path

_BLOCK_BYTES = 1 << 20
_SQLITE_MARK = b"SQLite format 3\0"
# Opening a GeoPackage in QGIS can switch its journal mode, which rewrites these fields of SQLite's header: the file
# format versions, the change counter, and the version numbers (sqlite.org/fileformat.html, section 1.3).
_SQLITE_BOOKKEEPING = (slice(18, 20), slice(24, 28), slice(92, 100))


def checksum(path: Path) -> str:
    """The SHA-256 of a file, but for the bytes of a GeoPackage that change when it is only looked at."""
    digest = hashlib.sha256()
    with path.open("rb") as file:
        start = bytearray(file.read(_BLOCK_BYTES))
        if start.startswith(_SQLITE_MARK):
            for field in _SQLITE_BOOKKEEPING:
                start[field] = bytes(len(start[field]))
        digest.update(start)
        while block := file.read(_BLOCK_BYTES):
            digest.update(block)
    return digest.hexdigest()


def has_logged_edits(path: Path) -> bool:
    """Whether edits were saved into a GeoPackage that is still open. They lie in its write-ahead log until then."""
    log = path.with_name(path.name + "-wal")
    return log.is_file() and log.stat().st_size > 0
