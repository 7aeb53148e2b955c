"""One run at a time in a folder, and nothing left behind by a killed one."""

import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager

from support import ROOT, refusal, run


@contextmanager
def paused_run(*arguments, out, temporary):
    """A command that is stopped in mid-run, and killed afterwards."""
    command = [sys.executable, "-m", "seisgeo", *arguments, "--progress=json", "--out", out]
    environment = {**os.environ, "TMPDIR": str(temporary)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=ROOT, env=environment) as child:
        try:
            next(line for line in child.stdout if "progress" in json.loads(line))
            child.send_signal(signal.SIGSTOP)
            yield child
        finally:
            child.kill()


def test_a_second_run_is_refused_until_the_first_is_killed(few_events, tmp_path, capsys):
    out = tmp_path / "out"
    with paused_run("zoning", few_events, out=out, temporary=tmp_path):
        (tmp_path / "link").symlink_to(out)
        assert "Another run is writing" in refusal(capsys, "zoning", few_events, out=tmp_path / "link")
        assert "Another run is writing" in refusal(capsys, "catalog", few_events, out=out)
    run("catalog", few_events, out=out)
    assert [path.name for path in out.glob(".*")] == [".seisgeo.json"]


def test_the_scratch_folder_of_a_killed_run_is_cleared_but_not_that_of_a_living_one(few_events, tmp_path, monkeypatch):
    temporary = tmp_path / "tmp"
    users = {temporary / "seisgeo-usle", temporary / "seisgeo-scratch-notes"}
    for folder in users:
        (folder / "files").mkdir(parents=True)
    monkeypatch.setattr("tempfile.tempdir", str(temporary))
    with paused_run("catalog", few_events, out=tmp_path / "first", temporary=temporary):
        run("catalog", few_events, out=tmp_path / "second")
        assert len(set(temporary.iterdir()) - users) == 1
    run("catalog", few_events, out=tmp_path / "second")
    assert set(temporary.iterdir()) == users
