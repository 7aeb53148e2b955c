"""A results folder while one run holds it."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from ..errors import Unwritable
from .failures import folder_failure
from .locks import TakeLock
from .record import Record, State, files_in
from .swap import copy_files, recover, swap_in

_LOCK = ".seisgeo.lock"
_UNVERIFIED_PREFIX = ".seisgeo-unverified-"
_EDITED_IN_PLACE = (".gpkg", ".csv")  # An edit often leaves the size of such a file as it was.
_MOST_NAMED = 5  # Files in one message.


@dataclass(frozen=True)
class Change:
    """What a run may do to a folder, as far as that is known. Files are named by their paths within the folder."""

    written: Collection[str]
    outdated: Collection[str] = ()  # They go if seisgeo wrote them. A user's file of such a name stays.
    inputs: Collection[Path] = ()  # What the run reads, wherever it lies.
    saved_elsewhere: Collection[str] = ()  # Files of the user's that may be replaced, since the run keeps a copy.


@dataclass(frozen=True)
class Published:
    """What became of the earlier files."""

    removed: set[str]
    copies: Path | None  # A folder with those that may have held edits, though nothing showed it.


class ResultsFolder:
    """Made by ``hold``. It replaces and removes only files that are as seisgeo wrote them."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.record = Record(path)

    def check(self, change: Change) -> None:
        """Refuse a change that would cost the user a file."""
        try:
            self._check_folders(change.written)
            states = {name: self.record.state(name) for name in {*change.written, *change.outdated}}
            affected = {
                name: state
                for name, state in sorted(states.items())
                if state is not State.ABSENT and name not in change.saved_elsewhere
                if name in change.written or state is not State.FOREIGN
            }
            self._check_inputs(affected, change.inputs)
        except OSError as error:
            raise Unwritable(
                f"{error.filename} cannot be read, so it is not known whether it may be replaced: {error.strerror}. "
                "Move it, or choose another --out."
            ) from None
        if foreign := [name for name, state in affected.items() if state is State.FOREIGN]:
            raise self._refusal(foreign, "which seisgeo has no record of writing")
        if changed := [name for name, state in affected.items() if state is State.CHANGED]:
            raise self._refusal(changed, "which changed after seisgeo wrote {it}")

    def publish(self, source: Path, maker: str, change: Change) -> Published:
        """Put the files of ``source`` into the folder all at once."""
        written = files_in(source)
        outdated = set(change.outdated) - set(written)
        exact = Change(written, outdated, change.inputs, change.saved_elsewhere)
        self.check(exact)
        try:
            removed = {name for name in outdated if self.record.state(name) not in (State.ABSENT, State.FOREIGN)}
            copies = self._copy_unverified({*written, *removed})
            self.record.write_next(source, maker, removed)
            swap_in(source, self.path, removed, last_check=lambda: self.check(exact))
        except OSError as error:
            raise folder_failure(self.path, error) from None
        self.record = Record(self.path)
        return Published(removed, copies)

    def _copy_unverified(self, names: set[str]) -> Path | None:
        unverified = [
            name for name in names if name.endswith(_EDITED_IN_PLACE) and self.record.state(name) is State.LIKELY_OURS
        ]
        if not unverified:
            return None
        copies = Path(tempfile.mkdtemp(prefix=_UNVERIFIED_PREFIX, dir=self.path))
        try:
            copy_files({name: self.path / name for name in unverified}, copies)
        except OSError:
            shutil.rmtree(copies, ignore_errors=True)
            raise
        return copies

    def _check_folders(self, written: Collection[str]) -> None:
        for parent in sorted({parent for name in written for parent in Path(name).parents}):
            if os.path.lexists(self.path / parent) and not (self.path / parent).is_dir():
                raise Unwritable(
                    f"{self.path / parent} is a file, where a folder of results must go. "
                    "Rename it, or choose another --out."
                )

    def _check_inputs(self, affected: Collection[str], inputs: Collection[Path]) -> None:
        """Files are compared by identity, so that no link or other spelling of a path hides an input."""
        present = [self.path / name for name in affected if (self.path / name).exists()]
        for given in inputs:
            if os.path.exists(given) and any(path.samefile(given) for path in present):  # noqa: PTH110 (never raises)
                raise Unwritable(f"The results would overwrite the input {given}. Rename it, or choose another --out.")

    def _refusal(self, names: list[str], reason: str) -> Unwritable:
        listed = ", ".join(str(self.path / name) for name in names[:_MOST_NAMED])
        if len(names) > _MOST_NAMED:
            listed += f" and {len(names) - _MOST_NAMED} more"
        pronoun = "it" if len(names) == 1 else "them"
        return Unwritable(
            f"The results would replace {listed}, {reason.format(it=pronoun)}. "
            f"Move, rename or delete {pronoun}, or choose another --out."
        )


@contextmanager
def hold(path: Path, take_lock: TakeLock) -> Iterator[ResultsFolder]:
    """Make and lock a results folder, or refuse at once. A new folder that gets no results is removed again."""
    made: list[Path] = []
    release = None
    try:
        try:
            made = _make_folder(path)
            release = take_lock(path / _LOCK)
            if release is None:
                raise Unwritable(f"Another run is writing to {path}. Wait for its end, or choose another --out.")
            recover(path)
        except OSError as error:
            if release is None and isinstance(error, PermissionError) and os.path.lexists(path / _LOCK):
                raise Unwritable(
                    f"{path / _LOCK} is the lock of another user's run. If that run has ended, delete the file."
                ) from None
            raise folder_failure(path, error) from None
        yield ResultsFolder(path)
    finally:
        if release is not None:
            release()
        for folder in made:
            with suppress(OSError):
                folder.rmdir()


def _make_folder(path: Path) -> list[Path]:
    """Returns the folders that did not exist, the innermost first."""
    missing = []
    for folder in (path, *path.parents):
        if folder.is_dir():
            break
        if folder.exists():
            raise Unwritable(f"The results cannot be written to {path}: {folder} is a file. Choose another --out.")
        missing.append(folder)
    path.mkdir(parents=True, exist_ok=True)
    return missing
