"""Changing many files of a folder all at once, or not at all. The caller holds the folder's lock.

The new files are first copied into a hidden staging folder beside their places, and then swapped in by renaming, which
takes about a millisecond. A journal lists them meanwhile, so that an unfinished swap can be undone.
"""

from __future__ import annotations

import json
import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from .record import files_in

_PREFIX = ".seisgeo-"
_RANDOM_LETTERS = 8  # That mkdtemp adds to it.
_JOURNAL = "journal.json"
_NEW = "new"
_OLD = "old"
# GDAL and SQLite keep statistics, overviews and logs beside a file. They would describe its old contents.
_SIDE_FILES = (".aux.xml", ".ovr", "-wal", "-shm")


def swap_in(source: Path, folder: Path, removed: Collection[str], last_check: Callable[[], None]) -> None:
    """Put the files of ``source`` into ``folder``, and take the ``removed`` ones out.

    ``last_check`` is called after the slow copying, and may raise. An error undoes the swap, and a request to stop
    waits for its end. If the process is killed just then, ``recover`` puts the old files back.
    """
    new = files_in(source)
    leaving = [name + side for name in sorted({*new, *removed}) for side in ("", *_SIDE_FILES)]
    staging = Path(tempfile.mkdtemp(prefix=_PREFIX, dir=folder))
    try:
        copy_files({name: source / name for name in new}, staging / _NEW)
        for name in leaving:
            (staging / _OLD / name).parent.mkdir(parents=True, exist_ok=True)
        last_check()
        with _signals_held():
            (staging / _JOURNAL).write_text(json.dumps(new), encoding="utf-8")
            for name in leaving:
                if os.path.lexists(folder / name):
                    (folder / name).rename(staging / _OLD / name)
            for name in new:
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (staging / _NEW / name).rename(folder / name)
            (staging / _JOURNAL).unlink()
    finally:
        _clear(staging)
    _remove_emptied_folders(folder, removed)


def copy_files(files: Mapping[str, Path], target: Path) -> None:
    """Copy files to their names within ``target``. Unlike ``shutil.copytree``, it keeps the cause of a failure."""
    for name, path in files.items():
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, target / name)


def recover(folder: Path) -> None:
    """Undo the swap of a run that was killed, and remove its staging folder."""
    for staging in folder.glob(_PREFIX + "?" * _RANDOM_LETTERS):
        if staging.is_dir() and {path.name for path in staging.iterdir()} <= {_NEW, _OLD, _JOURNAL}:
            _clear(staging)


def _clear(staging: Path) -> None:
    """Remove a staging folder, after undoing its swap if that is unfinished."""
    folder = staging.parent
    try:
        new = json.loads((staging / _JOURNAL).read_text(encoding="utf-8"))
    except (FileNotFoundError, ValueError):  # The swap has ended, or it never began.
        pass
    else:
        for name in new:
            if not (staging / _NEW / name).exists():
                with suppress(FileNotFoundError):
                    (folder / name).rename(staging / _NEW / name)
                (staging / _NEW / name).touch()  # So that a second recovery does not take the old file for the new.
        for path in [path for path in (staging / _OLD).rglob("*") if not path.is_dir()]:
            path.rename(folder / path.relative_to(staging / _OLD))
        (staging / _JOURNAL).unlink()
    shutil.rmtree(staging, ignore_errors=True)


def _remove_emptied_folders(folder: Path, removed: Collection[str]) -> None:
    parents = {parent for name in removed for parent in Path(name).parents if parent.parts}
    for parent in sorted(parents, reverse=True):
        with suppress(OSError):
            (folder / parent).rmdir()


@contextmanager
def _signals_held() -> Iterator[None]:
    """Put off Ctrl+C and a request to stop until the block has ended."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    caught: list[int] = []
    handlers = {
        stop: signal.signal(stop, lambda number, _: caught.append(number))
        for stop in (signal.SIGINT, signal.SIGTERM)
        if signal.getsignal(stop) is not None  # A handler of QGIS's own could not be put back from Python.
    }
    try:
        yield
    finally:
        for stop, handler in handlers.items():
            signal.signal(stop, handler)
    for number in caught:
        signal.raise_signal(number)
