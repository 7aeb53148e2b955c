"""``seisgeo demo``: the main job on the bundled example."""

from pathlib import Path

from seisgeo.declarations import TOOLS, check_values
from seisgeo.tools import usle
from seisgeo.tools.job import Job

EXAMPLE = Path(__file__).parent.parent / "example" / "japan.csv.gz"
_OPTIONS = {"start": "1973-01-01", "end": "2025-01-01", "max_depth": 100, "extent": (126, 28, 150, 48)}


def run(job: Job) -> None:
    """Run ``usle``, which chooses the rest."""
    job.delegate(TOOLS["usle"], check_values(TOOLS["usle"], {"catalog": EXAMPLE, **_OPTIONS}))
    usle.run(job)
