"""The share of each step in a whole zoning of Italy, its memory, and a second run that changes nothing."""

import json
import tempfile
from pathlib import Path

from benchmarks.measure import DATA, peak_megabytes, timed


def main() -> None:
    """Print the figures."""
    inputs = (*DATA.glob("italy/horus*"), "--faults", *DATA.glob("faults/gem*"))
    with tempfile.TemporaryDirectory() as out:
        wall, megabytes = timed(lambda: peak_megabytes("-m", "seisgeo", "zoning", *inputs, "--out", out), 1)
        summary = json.loads(Path(out, "summary.json").read_text("utf-8"))
        again, _ = timed(lambda: peak_megabytes("-m", "seisgeo", "zoning", *inputs, "--out", out), 1)
    steps = {name: own["seconds"] for name, own in summary["results"]["steps"].items()}
    print(f"{wall:.1f} s, peak {megabytes:.0f} MB; a second run takes {again / wall:.0%} of that")
    print(", ".join(f"{phase} {seconds / wall:.0%}" for phase, seconds in summary["seconds"].items()))
    for name, seconds in sorted({**steps, "the rest": wall - sum(steps.values())}.items(), key=lambda own: -own[1]):
        print(f"{name:20} {seconds / wall:4.0%}")


if __name__ == "__main__":
    main()
