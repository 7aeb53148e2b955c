"""Running the cases with one source tree, and keeping the named commit's results."""

import hashlib
import json
import os
import shlex
import shutil
import subprocess
import sys
import time
from dataclasses import asdict, dataclass
from importlib import metadata
from pathlib import Path

from filelock import FileLock

from benchmarks.against_release import inputs
from benchmarks.against_release.cases import CASES, Case
from benchmarks.measure import DATA
from scripts.source_trees import environment_of, export_commit, kernel_cache

_LIBRARIES = ("matplotlib", "numba", "numpy", "pyarrow", "pyogrio", "pyproj", "rasterio", "scipy", "shapely")


@dataclass(frozen=True)
class Run:
    """How a command ended."""

    status: int
    messages: list[str]  # Its notes, warnings and error, in order.
    stderr: str
    seconds: float
    cpu_seconds: float


def run_case(source: Path, arguments: list[str], out: Path) -> Run:
    """Run a command into an empty ``out``. If that compiled kernels, run it again, so that its time is fair."""
    kernels = kernel_cache(source)
    started = time.time()
    run = _run_once(source, arguments, out)
    if any(path.stat().st_mtime > started for path in kernels.rglob("*.nbc")):
        return _run_once(source, arguments, out)
    return run


def _run_once(source: Path, arguments: list[str], out: Path) -> Run:
    shutil.rmtree(out, ignore_errors=True)
    out.parent.mkdir(parents=True, exist_ok=True)
    command = [sys.executable, "-m", "seisgeo", *arguments, "--out", out.name, "--progress", "json"]
    before = os.times()
    done = subprocess.run(command, cwd=out.parent, env=environment_of(source), capture_output=True, text=True)
    after = os.times()
    cpu_seconds = after.children_user + after.children_system - before.children_user - before.children_system
    return Run(done.returncode, _messages(done.stdout), done.stderr, after.elapsed - before.elapsed, cpu_seconds)


def _messages(printed: str) -> list[str]:
    lines = [json.loads(line) if line.startswith("{") else {"stray": line} for line in printed.splitlines()]
    return [f"{kind}: {line[kind]}" for line in lines for kind in ("note", "warning", "error", "stray") if kind in line]


class Release:
    """A commit's source and results, in a folder that several work trees may use at once."""

    def __init__(self, commit: str, cache: Path) -> None:
        folder = cache / commit
        folder.mkdir(parents=True, exist_ok=True)
        self.results = folder / "results"
        self._lock = FileLock(folder / "lock")
        self._setting = _describe_setting()
        self._inputs = folder / f"inputs-{_digest(Path(inputs.__file__).read_text('utf-8'))}"
        with self._lock:
            self.source = export_commit(commit, folder / "source")
            if not self._inputs.exists():
                inputs.write_inputs(self._inputs)

    def arguments(self, case: Case) -> list[str]:
        """The words of a case's command, which are the same for both sides."""
        folders = {"data": DATA.resolve(), "inputs": self._inputs, "released": self.results}
        return [case.tool, *(word.format(**folders) for word in shlex.split(case.arguments))]

    def obtain(self, case: Case, *, afresh: bool = False) -> Run:
        """The kept run of a case, which is made first if need be, as are those that it reads."""
        for earlier in _needed_by(case):
            self.obtain(earlier)
        record = self.results / f"{case.name}.json"
        recipe = self._recipe(case)
        with self._lock:
            kept = json.loads(record.read_text("utf-8")) if record.exists() else {}
            if kept.get("recipe") == recipe and not afresh:
                return Run(**kept["run"])
            record.unlink(missing_ok=True)
            run = run_case(self.source, self.arguments(case), self.results / case.name)
            record.write_text(json.dumps({"recipe": recipe, "run": asdict(run)}), "utf-8")
            return run

    def _recipe(self, case: Case) -> str:
        """A hash of what the results depend on, besides the commit and the contents of the real data."""
        earlier = [self._recipe(needed) for needed in _needed_by(case)]
        return _digest(json.dumps([self._setting, self.arguments(case), earlier]))


def _needed_by(case: Case) -> list[Case]:
    return [earlier for earlier in CASES if earlier.name in case.needs]


def _describe_setting() -> list[str]:
    return [sys.version, *(metadata.version(library) for library in _LIBRARIES)]


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]
