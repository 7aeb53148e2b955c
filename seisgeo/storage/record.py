"""The record of the files that seisgeo wrote into a folder, and so may replace."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from enum import Enum
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from .checksums import checksum, has_logged_edits
from .unrecorded import claims

RECORD = ".seisgeo.json"
_FORMAT = 1
_DEEPEST_STEP = 2  # A zoning's record covers steps this far down, as work/sources.
_CHANGED = ""  # In place of the checksum of a file that had changed before it was first recorded.


class State(Enum):
    """Whose a file is."""

    ABSENT = "absent"
    OURS = "as seisgeo wrote it"
    LIKELY_OURS = "written by seisgeo, and unchanged as far as size and time tell"
    EMPTIED = "written by seisgeo, and empty now, as after a power cut"
    CHANGED = "written by seisgeo, and changed since"
    FOREIGN = "not written by seisgeo"


class Entry(NamedTuple):
    """One file as it was written."""

    maker: str
    sha256: str
    is_sure: bool = True  # False if the checksum was taken later than the file was written.


class Record:
    """Files are named by their paths within ``folder``, with / between the parts.

    A zoning's record covers the folders of its steps, and a tool may also be run straight into one of those. So a file
    is looked up in the records of all the folders above it that may know it.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder.resolve()
        self._recorded: dict[Path, dict[str, Entry]] = {}
        self._inferred: dict[Path, dict[str, Entry]] = {}
        self._checksums: dict[tuple[Path, int, int], str] = {}

    def state(self, name: str) -> State:
        """Whose the file is now."""
        path = self._folder / name
        if not os.path.lexists(path):
            return State.ABSENT
        entries = self._entries_for(path)
        if not entries or not path.is_file():
            return State.FOREIGN
        if path.is_symlink() or has_logged_edits(path):
            return State.CHANGED
        if matching := [entry for entry in entries if entry.sha256 == self._checksum(path)]:
            return State.OURS if any(entry.is_sure for entry in matching) else State.LIKELY_OURS
        return State.CHANGED if path.stat().st_size else State.EMPTIED

    def makers(self, name: str) -> set[str]:
        """The tools that may have written a file as it is now, or before the user changed it."""
        path = self._folder / name
        try:
            entries = self._entries_for(path) if path.is_file() else []
            matching = [entry for entry in entries if entry.sha256 == self._checksum(path)]
        except OSError:
            return set()
        return {entry.maker for entry in matching or entries}

    def made_by(self, maker: str, subfolder: str = "") -> list[str]:
        """The files that are still there of those which ``maker`` wrote into the folder, or into one within it."""
        entries = self._all_entries_in(self._folder / subfolder)
        names = [PurePosixPath(subfolder, name).as_posix() for name, entry in entries.items() if entry.maker == maker]
        return [name for name in names if os.path.lexists(self._folder / name)]

    def write_next(self, source: Path, maker: str, removed: set[str]) -> None:
        """Write into ``source`` the record that will hold once its files are in the folder and the ``removed`` gone."""
        entries = {
            name: entry
            for name, entry in self._all_entries_in(self._folder).items()
            if name not in removed and os.path.lexists(self._folder / name)
        }
        entries.update({name: Entry(maker, checksum(source / name)) for name in files_in(source)})
        files = {name: entries[name]._asdict() for name in sorted(entries)}
        (source / RECORD).write_text(json.dumps({"format_version": _FORMAT, "files": files}, indent=1), "utf-8")

    def _entries_for(self, path: Path) -> list[Entry]:
        """What the records say of a file. Only if none knows it is the summary beside it asked."""
        recorded = [self._read_record(folder).get(name) for folder, name in self._folders_above(path)]
        if any(recorded):
            return [entry for entry in recorded if entry]
        within = [(folder, name) for folder, name in self._folders_above(path) if folder.is_relative_to(self._folder)]
        claimed = [self._infer_record(folder).get(name) for folder, name in within]
        return [entry for entry in claimed if entry][:1]

    def _folders_above(self, path: Path) -> Iterator[tuple[Path, str]]:
        """Each folder whose record may know the file, the nearest first, with the file's name from there."""
        depth = len(path.relative_to(self._folder).parts) + _DEEPEST_STEP
        for folder in list(path.parents)[:depth]:
            yield folder, path.relative_to(folder).as_posix()

    def _all_entries_in(self, folder: Path) -> dict[str, Entry]:
        """A folder's own record. For a folder without one, it is inferred from the summary and the records above."""
        if recorded := self._read_record(folder):
            return recorded
        return {name: self._entries_for(folder / name)[0] for name in self._infer_record(folder)}

    def _read_record(self, folder: Path) -> dict[str, Entry]:
        if folder not in self._recorded:
            try:
                files = json.loads((folder / RECORD).read_text("utf-8"))["files"]
                entries = {name: Entry(file["maker"], file["sha256"], file["is_sure"]) for name, file in files.items()}
            except (OSError, ValueError, KeyError, TypeError, AttributeError):
                entries = {}
            self._recorded[folder] = {name: entry for name, entry in entries.items() if _stays_within(name)}
        return self._recorded[folder]

    def _infer_record(self, folder: Path) -> dict[str, Entry]:
        """From a folder's summary.json and report.pdf, with the checksums of the files as they are now."""
        if folder not in self._inferred:
            self._inferred[folder] = {
                name: Entry(claim.maker, self._checksum(folder / name) if claim.unchanged else _CHANGED, False)
                for name, claim in claims(folder).items()
                if _stays_within(name)
            }
        return self._inferred[folder]

    def _checksum(self, path: Path) -> str:
        """Files are checked before a run and again after it, but read again only if they were touched meanwhile."""
        status = path.stat()
        key = (path, status.st_size, max(status.st_mtime_ns, status.st_ctime_ns))
        if key not in self._checksums:
            self._checksums[key] = checksum(path)
        return self._checksums[key]


def files_in(folder: Path) -> list[str]:
    """The paths of all files within a folder, in order."""
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def _stays_within(name: str) -> bool:
    """A record comes with its folder, perhaps from someone else, and must not make us remove files outside it."""
    return all(part not in ("", ".", "..") and not {"\\", ":"} & set(part) for part in name.split("/"))
