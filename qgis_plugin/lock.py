"""The plugin's lock on a folder, by Qt. It and the core's respect each other, as both rest on the system's locks."""

from __future__ import annotations

import errno
import tempfile
from pathlib import Path

from qgis.PyQt.QtCore import QLockFile

from ..seisgeo.storage.locks import Release


def take_lock(path: Path) -> Release | None:
    """See ``seisgeo.storage.locks.TakeLock``."""
    lock = QLockFile(str(path))
    if lock.tryLock(0):
        return lock.unlock
    # The file is there. Qt removes it only if no living process holds it.
    if lock.error() == QLockFile.LockError.LockFailedError and not (lock.removeStaleLockFile() and lock.tryLock(0)):
        return None
    if lock.isLocked():
        return lock.unlock
    with tempfile.TemporaryFile(dir=path.parent, buffering=0) as trial:  # Qt withholds the cause, which this raises.
        trial.write(b"trial")
    raise OSError(errno.EIO, "its lock cannot be made", str(path))
