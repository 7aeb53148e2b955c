"""Unpacking compressed files and archives, within limits that keep a small file from filling the memory."""

import bz2
import io
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from pathlib import PurePosixPath
from typing import IO, cast

from isal import igzip, isal_zlib

from seisgeo.errors import InputError
from seisgeo.reading.files import check_size

MAX_MEMBERS = 10_000
_MAX_RATIO = 200  # Of the unpacked size to the packed. Real catalogs reach 40.
_ANY_RATIO_BYTES = 50_000_000  # Up to this unpacked size, any ratio is harmless.
_BLOCK_BYTES = 1 << 24

# The bytes with which each kind of data starts.
_OPENERS: dict[bytes, Callable[[IO[bytes]], io.BufferedIOBase]] = {
    b"\x1f\x8b": igzip.open,
    b"BZh9": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")  # The second is that of an empty archive.
_TAR_SIGNATURE = b"ustar"
_TAR_SIGNATURE_OFFSET = 257

_ZIP_ENCRYPTED_FLAG = 1
_HIDDEN_PREFIXES = (".", "__MACOSX", "Thumbs.db")
# What the libraries raise on damaged data.
_ISAL_ERROR = cast(type[Exception], isal_zlib.error)  # Its type stub declares an instance by mistake.
_STREAM_ERRORS = (OSError, EOFError, _ISAL_ERROR, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
_ARCHIVE_ERRORS = (*_STREAM_ERRORS, tarfile.TarError, NotImplementedError, ValueError, IndexError)


def is_compressed(start: bytes) -> bool:
    """Whether data start as a gzip, bzip2 or xz stream, whatever their name."""
    return start.startswith(tuple(_OPENERS))


def is_archive(start: bytes) -> bool:
    """Whether data start as a zip or tar archive."""
    return start.startswith(_ZIP_SIGNATURES) or start.startswith(_TAR_SIGNATURE, _TAR_SIGNATURE_OFFSET)


def decompress(name: str, data: bytes) -> bytes:
    """The contents of a compressed stream. Other data are returned as they are."""
    opener = next((opener for signature, opener in _OPENERS.items() if data.startswith(signature)), None)
    if opener is None:
        return data
    unpacked = io.BytesIO()
    try:
        with opener(io.BytesIO(data)) as stream:
            while block := stream.read(_BLOCK_BYTES):
                unpacked.write(block)
                _check_limits(name, unpacked.tell(), len(data))
    except _STREAM_ERRORS:
        raise _damaged(name) from None
    return unpacked.getvalue()


def members(name: str, data: bytes) -> dict[str, bytes]:
    """The files of an archive by their paths, without those that an operating system hid there."""
    try:
        return _zip_members(name, data) if data.startswith(b"PK") else _tar_members(name, data)
    except InputError:  # It is a ValueError too.
        raise
    except _ARCHIVE_ERRORS:
        raise _damaged(name) from None


def _tar_members(name: str, data: bytes) -> dict[str, bytes]:
    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        listed = [member for member in archive if member.isfile() and not _is_hidden(member.name)]
        _check_limits(name, sum(member.size for member in listed), len(data), len(listed))
        return {member.name: file.read() for member in listed if (file := archive.extractfile(member))}


def _zip_members(name: str, data: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        listed = [member for member in archive.infolist() if not member.is_dir() and not _is_hidden(member.filename)]
        _check_limits(name, sum(member.file_size for member in listed), len(data), len(listed))
        if any(member.flag_bits & _ZIP_ENCRYPTED_FLAG for member in listed):
            raise InputError(f"{name} has a password. Unpack it first.")
        # Asking for the stated size keeps a member that lies about it from being unpacked whole.
        return {member.filename: archive.open(member).read(member.file_size + 1) for member in listed}


def _is_hidden(path: str) -> bool:
    return any(part.startswith(_HIDDEN_PREFIXES) for part in PurePosixPath(path).parts)


def _check_limits(name: str, size: int, packed_size: int, file_count: int = 1) -> None:
    check_size(name, size)
    if size > max(_ANY_RATIO_BYTES, _MAX_RATIO * packed_size):
        raise InputError(
            f"{name} unpacks to {size / 1e6:,.0f} MB or more, over the limit of {_MAX_RATIO} times its size. "
            "If it really is a catalog, unpack it first."
        )
    if file_count > MAX_MEMBERS:
        raise InputError(f"{name} holds {file_count:,} files; the limit is {MAX_MEMBERS:,}. Join them first.")


def _damaged(name: str) -> InputError:
    return InputError(f"{name} is a damaged or unfinished archive. Download or pack it again.")
