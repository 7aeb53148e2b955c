"""The share of each step in a whole zoning of Italy, its memory, and a second run that changes nothing."""

import json
import tempfile
from pathlib import Path

from benchmarks.measure import DATA, peak_megabytes, timed


def run_zoning(out: str) -> tuple[float, float]:
    """The seconds and the peak megabytes of one run."""
    inputs = (*DATA.glob("italy/horus*"), "--faults", *DATA.glob("faults/gem*"))
    return timed(lambda: peak_megabytes("-m", "seisgeo", "zoning", *inputs, "--out", out), repeats=1)


def print_steps(seconds_by_step: dict[str, float], total_seconds: float) -> None:
    """Print each step's share of the time, the slowest first."""
    parts = {**seconds_by_step, "the rest": total_seconds - sum(seconds_by_step.values())}
    for name in sorted(parts, key=lambda name: parts[name], reverse=True):
        print(f"{name:20} {parts[name] / total_seconds:4.0%}")


def main() -> None:
    """Print the figures."""
    with tempfile.TemporaryDirectory() as out:
        total_seconds, megabytes = run_zoning(out)
        summary = json.loads(Path(out, "summary.json").read_text("utf-8"))
        rerun_seconds, _ = run_zoning(out)
    rerun_share = rerun_seconds / total_seconds
    print(f"{total_seconds:.1f} s, peak {megabytes:.0f} MB; a second run takes {rerun_share:.0%} of that")
    print(", ".join(f"{phase} {seconds / total_seconds:.0%}" for phase, seconds in summary["seconds"].items()))
    print_steps({name: step["seconds"] for name, step in summary["results"]["steps"].items()}, total_seconds)


if __name__ == "__main__":
    main()
