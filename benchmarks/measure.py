"""What the benchmarks share."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

DATA = Path(os.environ.get("SEISGEO_DATA", Path(__file__).parents[2] / "shared" / "data"))
COMCAT = DATA / "global" / "comcat_M3.5_1800-2025.csv.gz"
PEERS = os.environ.get("SEISGEO_PEERS", str(Path(__file__).parents[1] / "build" / "peers" / "bin" / "python"))
_ASKER = (
    "import sys, numpy, {script}; given = dict(numpy.load(sys.argv[1] + '/in.npz')); "
    "numpy.savez(sys.argv[1] + '/out.npz', **{script}.main(**given))"
)
_Value = TypeVar("_Value")
# A child inherits its parent's peak memory, so the command is started by a small process in between.
_LAUNCHER = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def timed(work: Callable[[], _Value], repeats: int = 3) -> tuple[float, _Value]:
    """The shortest of several runs, in seconds, and the result."""
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - started)
    return min(seconds), result


def peak_megabytes(*arguments: object) -> float:
    """The peak resident memory of a new Python process with these arguments."""
    command = [sys.executable, "-c", _LAUNCHER, sys.executable, *map(str, arguments)]
    peak = int(subprocess.run(command, check=True, capture_output=True).stdout)
    return peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def whole_run(*arguments: object) -> dict[str, Any]:
    """The summary of a ``seisgeo`` command in a new process, with its ``wall`` seconds and peak ``megabytes``."""
    with tempfile.TemporaryDirectory() as out:
        wall, megabytes = timed(lambda: peak_megabytes("-m", "seisgeo", *arguments, "--out", out), 2)
        return {**json.loads(Path(out, "summary.json").read_text("utf-8")), "wall": wall, "megabytes": megabytes}


def ask_peer(script: str, **arrays: Any) -> dict[str, Any]:
    """Call ``main`` of a script in benchmarks/peers, in the environment of ``make peers``, and return its answer."""
    with tempfile.TemporaryDirectory() as folder:
        np.savez(Path(folder, "in.npz"), **arrays)
        code = _ASKER.format(script=script)
        subprocess.run([PEERS, "-W", "ignore", "-c", code, folder], check=True, cwd=Path(__file__).parent / "peers")
        return dict(np.load(Path(folder, "out.npz")))


def describe_run(name: str, run: dict[str, Any]) -> None:
    """Print the phases of a whole run."""
    phases = ", ".join(f"{phase} {seconds:.2f} s" for phase, seconds in run["seconds"].items())
    print(f"{name}: {run['wall']:.1f} s in all ({phases}), peak {run['megabytes']:.0f} MB")
