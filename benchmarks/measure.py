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

_ROOT = Path(__file__).parent.parent
DATA = Path(os.environ.get("SEISGEO_DATA", _ROOT.parent / "shared" / "data"))
COMCAT = DATA / "global" / "comcat_M3.5_1800-2025.csv.gz"
PEERS = os.environ.get("SEISGEO_PEERS", str(_ROOT / "build" / "peers" / "bin" / "python"))

_Value = TypeVar("_Value")

# Run by the peers' Python, with which arrays are exchanged through two files.
_CALL_PEER = """
import importlib, sys, numpy
script, question_file, answer_file = sys.argv[1:]
answer = importlib.import_module(script).main(**numpy.load(question_file))
numpy.savez(answer_file, **answer)
"""
# A child inherits its parent's peak memory, so the command is started by this small process in between.
_PRINT_PEAK_MEMORY = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
_BYTES_PER_MAXRSS_UNIT = 1 if sys.platform == "darwin" else 1024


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
    command = [sys.executable, "-c", _PRINT_PEAK_MEMORY, sys.executable, *map(str, arguments)]
    maxrss = int(subprocess.run(command, check=True, capture_output=True).stdout)
    return maxrss * _BYTES_PER_MAXRSS_UNIT / 1e6


def whole_run(*arguments: object) -> dict[str, Any]:
    """The summary of a ``seisgeo`` command in a new process, with its ``wall`` seconds and peak ``megabytes``."""
    with tempfile.TemporaryDirectory() as out:
        seconds, megabytes = timed(lambda: peak_megabytes("-m", "seisgeo", *arguments, "--out", out), repeats=2)
        summary = json.loads(Path(out, "summary.json").read_text("utf-8"))
    return {**summary, "wall": seconds, "megabytes": megabytes}


def ask_peer(script: str, **arrays: Any) -> dict[str, Any]:
    """Call ``main`` of a script in benchmarks/peers, in the environment of ``make peers``, and return its answer."""
    with tempfile.TemporaryDirectory() as folder:
        question_file = Path(folder, "question.npz")
        answer_file = Path(folder, "answer.npz")
        np.savez(question_file, **arrays)
        command = [PEERS, "-W", "ignore", "-c", _CALL_PEER, script, str(question_file), str(answer_file)]
        subprocess.run(command, check=True, cwd=_ROOT / "benchmarks" / "peers")
        return dict(np.load(answer_file))


def describe_run(name: str, run: dict[str, Any]) -> None:
    """Print the phases of a whole run."""
    phases = ", ".join(f"{phase} {seconds:.2f} s" for phase, seconds in run["seconds"].items())
    print(f"{name}: {run['wall']:.1f} s in all ({phases}), peak {run['megabytes']:.0f} MB")
