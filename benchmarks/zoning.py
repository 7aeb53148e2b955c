"""A whole zoning of Italy and ``--help``, beside the release: python -m benchmarks.zoning"""

import compileall
import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks.measure import DATA, timed
from scripts.source_trees import RELEASE, RELEASES, ROOT, environment_of, export_commit

ITALY = [str(path) for path in (*DATA.glob("italy/horus*"), "--faults", *DATA.glob("faults/gem*"))]
_ZONING_REPEATS = 3
_HELP_REPEATS = 20
_LOOK_SECONDS = 0.2
# The release did not need pandas, and is not to be slowed by libraries that import it because it is installed now.
_WITHOUT_PANDAS = """
import runpy, sys
class Refusal:
    def find_spec(self, name, path=None, target=None):
        if name in ("pandas", "geopandas"):
            raise ModuleNotFoundError(name=name)
sys.meta_path.insert(0, Refusal())
runpy.run_module("seisgeo", run_name="__main__")
"""


class Cost(NamedTuple):
    """Of one command. The memory is the sampled peak of all its processes together."""

    seconds: float
    megabytes: float


def run_command(source: Path, *arguments: str) -> Cost:
    """Run ``seisgeo`` from a source tree."""
    command = [sys.executable, "-c", _WITHOUT_PANDAS, *arguments]
    started = time.perf_counter()
    peak_bytes = 0
    with psutil.Popen(
        command, cwd=source, env=environment_of(source), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    ) as process:
        while True:
            with suppress(psutil.Error):
                peak_bytes = max(peak_bytes, sum(part.memory_info().rss for part in (process, *process.children())))
            with suppress(subprocess.TimeoutExpired):
                _, errors = process.communicate(timeout=_LOOK_SECONDS)
                break
    if process.returncode:
        raise SystemExit(errors.decode())
    return Cost(time.perf_counter() - started, peak_bytes / 1e6)


def first_zoning(source: Path) -> Cost:
    """Into a new folder."""
    with tempfile.TemporaryDirectory() as out:
        return run_command(source, "zoning", *ITALY, "--out", out)


def compare_zonings(release: Path) -> None:
    """Print the quickest of each side's runs. The sides take turns."""
    pairs = [(first_zoning(release), first_zoning(ROOT)) for _ in range(_ZONING_REPEATS)]
    released, current = (min(side) for side in zip(*pairs, strict=True))
    print(f"Zoning: {_as_ratio(current.seconds, released.seconds)}")
    print(f"Its memory: {current.megabytes:.0f} MB, and {released.megabytes:.0f} MB at {RELEASE}")


def compare_help(release: Path) -> None:
    """The same for ``--help``, which is too quick to be watched for its memory."""

    def seconds_of(source: Path) -> float:
        command = [sys.executable, "-m", "seisgeo", "--help"]
        return timed(lambda: subprocess.run(command, cwd=source, capture_output=True, check=True), repeats=1)[0]

    pairs = [(seconds_of(release), seconds_of(ROOT)) for _ in range(_HELP_REPEATS)]
    released, current = (min(side) for side in zip(*pairs, strict=True))
    print(f"--help: {_as_ratio(current, released)}")


def _as_ratio(seconds: float, released_seconds: float) -> str:
    return f"{seconds:.3g} s, and {released_seconds:.3g} s at {RELEASE}, a ratio of {seconds / released_seconds:.2f}"


def print_shares() -> None:
    """Each step's share of the time, the slowest first, and the time of a second run that changes nothing."""
    with tempfile.TemporaryDirectory() as out:
        total = run_command(ROOT, "zoning", *ITALY, "--out", out).seconds
        steps = json.loads(Path(out, "summary.json").read_text("utf-8"))["results"]["steps"]
        again = run_command(ROOT, "zoning", *ITALY, "--out", out).seconds
    seconds = {name: step["seconds"] for name, step in steps.items()}
    seconds["the rest"] = total - sum(seconds.values())
    for name in sorted(seconds, key=lambda name: -seconds[name]):
        print(f"{name:20} {seconds[name] / total:4.0%}")
    print(f"A second run takes {again / total:.0%} of the first.")


def main() -> None:
    """Print the figures."""
    release = export_commit(RELEASE, RELEASES / RELEASE / "source")
    for source in (release, ROOT):
        compileall.compile_dir(source / "seisgeo", quiet=1)  # As an installation does.
    compare_help(release)
    compare_zonings(release)
    print_shares()


if __name__ == "__main__":
    main()
