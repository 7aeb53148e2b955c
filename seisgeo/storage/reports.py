"""A printed report lasts as long as the results that it shows."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path, PurePosixPath

from .folder import ResultsFolder
from .record import State
from .summary import SUMMARY, read_summary, same_run
from .unrecorded import PROJECT, REPORT


def report_files(folder: ResultsFolder, written: Collection[str]) -> list[str]:
    """The files of the reports on any results whose summary is among the ``written`` files."""
    subfolders = [PurePosixPath(name).parent for name in written if PurePosixPath(name).name == SUMMARY]
    return [name for subfolder in subfolders for name in folder.record.made_by(REPORT, subfolder.as_posix())]


def changed_summaries(source: Path, folder: ResultsFolder) -> list[str]:
    """The summaries within ``source`` that tell of another run than those which they will replace."""
    names = [path.relative_to(source) for path in source.rglob(SUMMARY)]
    return [
        name.as_posix()
        for name in names
        if not same_run(read_summary(source / name.parent), read_summary(folder.path / name.parent))
    ]


def is_edited_project(folder: ResultsFolder, name: str) -> bool:
    """A project that the user has saved is theirs. It stays, and its layers show the new maps."""
    return PurePosixPath(name).name == PROJECT and folder.record.state(name) is State.CHANGED
