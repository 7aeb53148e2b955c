"""The core's lock, by the library filelock. QGIS does not import this module."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

import filelock

from .locks import Release

_OPEN_TO_ALL = 0o666  # So that in a shared folder a colleague can take over the lock of a killed run.


def take_lock(path: Path) -> Release | None:
    """See ``locks.TakeLock``."""
    lock = filelock.FileLock(path, mode=_OPEN_TO_ALL, thread_local=False)
    try:
        lock.acquire(timeout=0)
    except filelock.Timeout:
        return None

    def release() -> None:
        # The file goes while it is still locked, so that nobody can lock it in between. Windows refuses that, but it
        # also refuses the second attempt if somebody has opened the file meanwhile.
        try:
            path.unlink(missing_ok=True)
        except OSError:
            lock.release()
            with suppress(OSError):
                path.unlink()
        else:
            lock.release()

    return release
