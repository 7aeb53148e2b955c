import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, contents

from seisgeo.errors import InputError
from seisgeo.writing.folder import publish, recover
from seisgeo.writing.tables import write_table


@pytest.fixture
def folders(tmp_path):
    for name, files in {"old": ("A.tif", "A.tif.aux.xml", "B.tif", "notes.txt"), "new": ("A.tif", "B.tif")}.items():
        (tmp_path / name).mkdir()
        for file in files:
            (tmp_path / name / file).write_text(name)
    return tmp_path / "new", tmp_path / "old"


def test_results_replace_their_own_files_only(folders):
    publish(*folders)
    assert {p.name: p.read_text() for p in folders[1].iterdir()} == {"A.tif": "new", "B.tif": "new", "notes.txt": "old"}


@pytest.mark.parametrize("failing", range(5))
def test_a_failed_rename_is_undone(folders, monkeypatch, failing):
    before, rename, calls = contents(folders[1]), Path.rename, iter(range(99))

    def flaky(path, target):
        if next(calls) == failing:
            raise PermissionError(13, "In use")
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", flaky)
    with pytest.raises(InputError, match="In use"):
        publish(*folders)
    assert contents(folders[1]) == before


def test_a_kill_during_the_swap_is_undone_by_the_next_run(folders):
    before = contents(folders[1])
    script = """
import os, sys, pathlib
from seisgeo.writing.folder import publish
rename, calls = pathlib.Path.rename, iter(range(99))
pathlib.Path.rename = lambda path, target: os._exit(9) if next(calls) == 4 else rename(path, target)
publish(*map(pathlib.Path, sys.argv[1:]))
"""
    assert subprocess.run([sys.executable, "-c", script, *folders], cwd=ROOT).returncode == 9
    recover(folders[1])
    assert contents(folders[1]) == before


def test_a_formula_in_a_table_stays_text(tmp_path):
    write_table(tmp_path / "t.csv", ["text", "number"], [("=1+1", -2.5)])
    assert (tmp_path / "t.csv").read_text().splitlines()[1] == "'=1+1,-2.5"
