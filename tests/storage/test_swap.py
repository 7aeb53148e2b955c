"""A folder changes all at once or not at all."""

import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, contents

from seisgeo.errors import InputError
from seisgeo.storage.core_lock import take_lock
from seisgeo.storage.folder import Change, hold

RENAMES = 7  # Three results and a side file leave, and the three come anew; the record counts as a result.


def publish(source, out):
    with hold(out, take_lock) as folder:
        folder.publish(source, "usle", Change(written=()))


@pytest.fixture
def new(tmp_path):
    return tmp_path / "new"


@pytest.fixture
def out(tmp_path, new):
    """Earlier results, with a file of the user's and one of GDAL's. ``new`` holds the next ones."""
    for source in (tmp_path / "old", new):
        source.mkdir()
        for name in ("A.tif", "B.tif"):
            (source / name).write_text(source.name)
    publish(tmp_path / "old", tmp_path / "out")
    (tmp_path / "out" / "notes.txt").write_text("mine")
    (tmp_path / "out" / "A.tif.aux.xml").write_text("statistics of the old raster")
    return tmp_path / "out"


def test_results_replace_their_own_files_only(new, out):
    publish(new, out)
    texts = {path.name: path.read_text() for path in out.glob("[!.]*")}
    assert texts == {"A.tif": "new", "B.tif": "new", "notes.txt": "mine"}


@pytest.mark.parametrize("failing", range(RENAMES))
def test_a_failed_rename_is_undone(new, out, monkeypatch, failing):
    before = contents(out)
    rename = Path.rename
    calls = iter(range(99))

    def flaky(path, target):
        if next(calls) == failing:
            raise PermissionError(13, "In use")
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", flaky)
    with pytest.raises(InputError, match="In use"):
        publish(new, out)
    assert contents(out) == before


KILLED_AT_A_RENAME = """
import os, pathlib, sys
from seisgeo.storage.core_lock import take_lock
from seisgeo.storage.folder import Change, hold
rename = pathlib.Path.rename
calls = iter(range(99))
pathlib.Path.rename = lambda path, target: os._exit(9) if next(calls) == int(sys.argv[3]) else rename(path, target)
with hold(pathlib.Path(sys.argv[2]), take_lock) as folder:
    folder.publish(pathlib.Path(sys.argv[1]), "usle", Change(written=()))
"""


@pytest.mark.parametrize("kills", [[2], [5], [6, 1], [6, 3]], ids=["early", "late", "twice", "twice, later"])
def test_a_kill_during_the_swap_or_its_undoing_is_undone_by_the_next_run(new, out, kills):
    before = contents(out)
    for rename in kills:
        command = [sys.executable, "-c", KILLED_AT_A_RENAME, new, out, str(rename)]
        assert subprocess.run(command, cwd=ROOT).returncode == 9
    with hold(out, take_lock):
        pass
    assert contents(out) == before
