"""Unpacking, never further than the limits."""

import bz2
import io
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from pathlib import PurePosixPath
from typing import IO, Any

from isal import igzip, isal_zlib

from seisgeo.errors import InputError
from seisgeo.reading.files import check_size

_STREAMS: dict[bytes, Callable[[IO[bytes]], Any]] = {b"\x1f\x8b": igzip.open, b"BZh9": bz2.open, b"\xfd7zXZ": lzma.open}
_DAMAGE: tuple[Any, ...] = (OSError, EOFError, isal_zlib.error, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
MAX_MEMBERS = 10_000
# Catalogs pack to no less than a fortieth.
_MAX_RATIO, _ANY_RATIO_BYTES = 200, 50_000_000


def is_compressed(start: bytes) -> bool:
    """Whether data start as a gzip, bzip2 or xz stream, whatever their name."""
    return start.startswith(tuple(_STREAMS))


def is_archive(start: bytes) -> bool:
    """Whether data start as a zip or tar archive."""
    return start.startswith((b"PK\x03\x04", b"PK\x05\x06")) or start[257:262] == b"ustar"


def decompress(name: str, data: bytes) -> bytes:
    """The contents of a compressed stream; other data as they are."""
    opener = next((opener for mark, opener in _STREAMS.items() if data.startswith(mark)), None)
    if opener is None:
        return data
    whole = io.BytesIO()
    try:
        with opener(io.BytesIO(data)) as packed:
            while part := packed.read(1 << 24):
                whole.write(part)
                _check(name, whole.tell(), len(data))
    except _DAMAGE:
        raise _damaged(name) from None
    return whole.getvalue()


def members(name: str, data: bytes) -> dict[str, bytes]:
    """The files of an archive, without those that an operating system hid there."""
    try:
        if not data.startswith(b"PK"):
            with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as tar:
                files = [member for member in tar if member.isfile() and _is_wanted(member.name)]
                _check(name, sum(member.size for member in files), len(data), len(files))
                return {own.name: file.read() for own in files if (file := tar.extractfile(own))}
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            listed = [member for member in archive.infolist() if not member.is_dir() and _is_wanted(member.filename)]
            _check(name, sum(member.file_size for member in listed), len(data), len(listed))
            if any(member.flag_bits & 1 for member in listed):
                raise InputError(f"{name} has a password. Unpack it first.")
            # Asking for the stated size keeps a member that lies about it from being unpacked whole.
            return {own.filename: archive.open(own).read(own.file_size + 1) for own in listed}
    except InputError:
        raise
    except (*_DAMAGE, tarfile.TarError, NotImplementedError, ValueError, IndexError):
        raise _damaged(name) from None


def _is_wanted(path: str) -> bool:
    return not any(part.startswith((".", "__MACOSX", "Thumbs.db")) for part in PurePosixPath(path).parts)


def _check(name: str, size: int, packed_size: int, count: int = 1) -> None:
    check_size(name, size)
    if size > max(_ANY_RATIO_BYTES, _MAX_RATIO * packed_size):
        raise InputError(
            f"{name} unpacks to {size / 1e6:,.0f} MB or more, over the limit of {_MAX_RATIO} times its size. "
            "If it really is a catalog, unpack it first."
        )
    if count > MAX_MEMBERS:
        raise InputError(f"{name} holds {count:,} files; the limit is {MAX_MEMBERS:,}. Join them first.")


def _damaged(name: str) -> InputError:
    return InputError(f"{name} is a damaged or unfinished archive. Download or pack it again.")
