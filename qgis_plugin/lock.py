"""The plugin's lock on a folder, by Qt. It and the core's respect each other, as both rest on the system's locks."""

from __future__ import annotations

import errno
import tempfile
from pathlib import Path

from qgis.PyQt.QtCore import QLockFile

from ..seisgeo.storage.locks import Release

_NO_WAIT = 0  # As a timeout.


def take_lock(path: Path) -> Release | None:
    """Lock a file and return the function that releases it, or None if another process holds it.

    This is the plugin's ``seisgeo.storage.locks.TakeLock``.
    """
    lock = QLockFile(str(path))
    if lock.tryLock(_NO_WAIT):
        return lock.unlock
    if lock.error() == QLockFile.LockError.LockFailedError:
        # The file is there. Qt removes it only if no living process holds it.
        if lock.removeStaleLockFile() and lock.tryLock(_NO_WAIT):
            return lock.unlock
        return None
    # Qt does not say why it cannot write the file. Writing another one there raises the system's error.
    with tempfile.TemporaryFile(dir=path.parent, buffering=0) as trial:
        trial.write(b"trial")
    raise OSError(errno.EIO, "its lock cannot be made", str(path))
