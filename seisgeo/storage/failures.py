"""The true cause of a failed write, with its remedy."""

import errno
from pathlib import Path

from ..errors import Unwritable, readable

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT)
_TOO_LARGE = (
    "A result is larger than one file may be here. Raise the limit on the size of files (ulimit -f), or use a disk "
    "that takes larger ones."
)


def is_lack_of_room(error: OSError) -> bool:
    """Whether a disk or a quota is full, or a file has passed the limit on its size."""
    return error.errno in (*_NO_ROOM, errno.EFBIG)


def folder_failure(folder: Path, error: OSError) -> Unwritable:
    """The error for a results folder that cannot be written."""
    if error.errno == errno.EFBIG:
        return Unwritable(_TOO_LARGE)
    if error.errno in _NO_ROOM:
        remedy = "Make room on its disk, or choose another --out."
    elif getattr(error, "winerror", None):
        remedy = "Close the programs that hold its files, or choose another --out."
    else:
        remedy = "Choose another --out."
    return Unwritable(readable(f"The results cannot be written to {folder}: {error.strerror or error}. {remedy}"))


def scratch_failure(parent: Path, error: OSError) -> Unwritable:
    """The error for a folder of temporary files that cannot be written."""
    if error.errno == errno.EFBIG:
        return Unwritable(_TOO_LARGE)
    remedy = "Make room there, or name" if error.errno in _NO_ROOM else "Name"
    return Unwritable(
        f"Temporary files cannot be written to {parent}: {error.strerror or error}. "
        f"{remedy} another folder in the environment variable TMPDIR."
    )
