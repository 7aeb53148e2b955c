"""The time to print a page of Italy's report in QGIS, beside the release: python -m benchmarks.report

Each side prints its own zoning at 300 dpi. The start of QGIS is taken off.
"""

import json
import subprocess
import tempfile
from pathlib import Path

from benchmarks.measure import timed
from benchmarks.zoning import ITALY, run_command
from scripts.interface.lists import find_qgis_process, install_plugin
from scripts.source_trees import RELEASE, RELEASES, ROOT, export_commit


def seconds_a_page(source: Path) -> float:
    """Of a source tree's plugin. It also prints the figures."""
    program = find_qgis_process()
    assert program, "QGIS is not installed."
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        environment = install_plugin(source, home)

        def qgis(*arguments: str) -> str:
            return subprocess.run(
                [program, *arguments], env=environment, capture_output=True, text=True, check=True
            ).stdout

        qgis("plugins", "enable", "seisgeo_qgis")
        run_command(source, "zoning", *ITALY, "--out", str(home / "zoning"))
        start, _ = timed(lambda: qgis("help", "seisgeo:report"), repeats=1)
        seconds, answer = timed(
            lambda: qgis("--json", "run", "seisgeo:report", "--", f"INPUT={home / 'zoning'}"), repeats=1
        )
    pages = json.loads(answer)["results"]["PAGES"]
    print(f"{source.name}: {pages} pages in {seconds - start:.1f} s")
    return (seconds - start) / pages


def main() -> None:
    """Print the ratio."""
    released = seconds_a_page(export_commit(RELEASE, RELEASES / RELEASE / "source"))
    current = seconds_a_page(ROOT)
    print(f"A page: {current:.2f} s, and {released:.2f} s at {RELEASE}, a ratio of {current / released:.2f}")


if __name__ == "__main__":
    main()
