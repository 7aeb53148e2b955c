"""A results folder that changes all at once or not at all. QGIS imports this too, so it keeps to Python 3.9."""

import json
import os
import shutil
import signal
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from ..errors import InputError

_PREFIX = ".seisgeo-"
_JOURNAL = "journal.json"
_BUSY_SECONDS = 60  # A younger staging folder may belong to a run that is still alive.
# GDAL and SQLite keep these beside a file; stale ones would describe the old contents.
_SIDE_FILES = (".aux.xml", ".ovr", "-wal", "-shm")


class Unwritable(InputError):
    """The results cannot be stored; unlike other bad input, it is no reason to go on without one step."""


def read_summary(folder: Path) -> dict[str, Any]:
    """A folder's summary.json, or nothing if it is absent or damaged."""
    try:
        return dict(json.loads((folder / "summary.json").read_text("utf-8")))
    except (OSError, ValueError, TypeError):
        return {}


def check_writable(folder: Path) -> None:
    """Refuse, before any work, a folder that cannot take the results. Leaves no trace."""
    try:
        existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not existing.is_dir():
            raise InputError(f"The results cannot be written to {folder}: {existing} is a file. Choose another --out.")
        Path(tempfile.mkdtemp(prefix=_PREFIX, dir=existing)).rmdir()
    except OSError as error:
        raise unwritable(folder, error) from None


def unwritable(folder: Path, error: OSError) -> InputError:
    """The error for a failed write."""
    return Unwritable(
        f"The results cannot be written to the folder {folder}: {error.strerror or error}. Choose another --out, or "
        "make room, or close the programs that hold its files."
    )


def publish(source: Path, folder: Path, outdated: Iterable[str] = ()) -> None:
    """Put the files of ``source`` into ``folder``, and remove the ``outdated`` ones. Other files there are left alone.

    The files are first copied next to their places and then swapped in by renaming, which takes about a millisecond.
    An error undoes the swap, and a request to stop waits for its end. Should the process be killed just then, the next
    run into the folder puts the old files back.
    """
    new = sorted(path.relative_to(source).as_posix() for path in source.rglob("*") if path.is_file())
    names = [name + side for name in sorted({*new, *outdated}) for side in ("", *_SIDE_FILES)]
    staging = None
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if blocked := [name for name in names if (folder / name).is_dir()]:
            raise InputError(f"{folder / blocked[0]} is a folder, where a result must go. Choose another --out.")
        staging = Path(tempfile.mkdtemp(prefix=_PREFIX, dir=folder))
        (staging / "old").mkdir()
        shutil.copytree(source, staging / "new", copy_function=shutil.copyfile)
        for parent in {Path(name).parent for name in names}:
            (staging / "old" / parent).mkdir(parents=True, exist_ok=True)
        for parent in {Path(name).parent for name in new}:
            (folder / parent).mkdir(parents=True, exist_ok=True)
        with _signals_held():
            (staging / _JOURNAL).write_text(json.dumps(new), encoding="utf-8")
            for name in names:
                if os.path.lexists(folder / name):
                    (folder / name).rename(staging / "old" / name)
            for name in new:
                (staging / "new" / name).rename(folder / name)
            (staging / _JOURNAL).unlink()
    except OSError as error:
        raise unwritable(folder, error) from None
    finally:
        if staging:
            _clear(staging)


def recover(folder: Path) -> None:
    """Undo what killed runs left half done."""
    for staging in folder.glob(_PREFIX + "*"):
        with suppress(OSError, ValueError):
            if (staging / _JOURNAL).exists():
                time.sleep(0.5)  # A live run finishes its swap meanwhile.
            if (staging / _JOURNAL).exists() or time.time() - staging.stat().st_mtime > _BUSY_SECONDS:
                _clear(staging)


def _clear(staging: Path) -> None:
    """Remove a staging folder, after undoing its swap if that is unfinished."""
    journal = staging / _JOURNAL
    if journal.exists():
        for name in json.loads(journal.read_text(encoding="utf-8") or "[]"):
            if not (staging / "new" / name).exists():
                (staging.parent / name).rename(staging / "new" / name)
        for old in [path for path in (staging / "old").rglob("*") if not path.is_dir()]:
            old.rename(staging.parent / old.relative_to(staging / "old"))
    shutil.rmtree(staging, ignore_errors=True)


@contextmanager
def _signals_held() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    caught: list[int] = []
    stops = (signal.SIGINT, signal.SIGTERM)
    handlers = [signal.signal(stop, lambda number, _: caught.append(number)) for stop in stops]
    try:
        yield
    finally:
        for stop, handler in zip(stops, handlers, strict=True):
            signal.signal(stop, handler)
    for number in caught:
        signal.raise_signal(number)
