"""Scratch folders, which outlive a killed run only until the next one starts."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import is_utf8
from .failures import scratch_failure
from .locks import TakeLock

_PREFIX = "seisgeo-scratch-"
_LOCK = "running.lock"
_FILES = "files"


def temporary_folder() -> Path:
    """The system's folder for temporary files, under a name that GDAL can take."""
    usual = tempfile.gettempdir()
    return Path(usual if is_utf8(usual) else os.sep + "tmp")


@contextmanager
def scratch_folder(take_lock: TakeLock) -> Iterator[Path]:
    """An empty folder that is removed afterwards. Its lock tells other runs that it is in use."""
    try:
        parent = temporary_folder()
    except OSError as error:
        raise scratch_failure(Path(os.environ.get("TMPDIR", os.sep + "tmp")), error) from None
    _remove_abandoned(parent, take_lock)
    home = None
    release = None
    try:
        try:
            home = Path(tempfile.mkdtemp(prefix=_PREFIX, dir=parent))
            release = take_lock(home / _LOCK)
            (home / _FILES).mkdir()  # Only now, for it marks a folder whose lock has been taken.
        except OSError as error:
            raise scratch_failure(parent, error) from None
        yield home / _FILES
    finally:
        if home:
            shutil.rmtree(home / _FILES, ignore_errors=True)
            if release:
                release()
            shutil.rmtree(home, ignore_errors=True)


def _remove_abandoned(parent: Path, take_lock: TakeLock) -> None:
    for home in parent.glob(_PREFIX + "*"):
        with suppress(OSError):  # Another user's, or one that another run is just removing.
            is_scratch = not home.is_symlink() and {path.name for path in home.iterdir()} == {_LOCK, _FILES}
            if is_scratch and (release := take_lock(home / _LOCK)):
                shutil.rmtree(home / _FILES, ignore_errors=True)
                release()
                home.rmdir()
