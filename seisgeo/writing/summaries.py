"""The part of summary.json that is known only when a run's files have been written."""

from pathlib import Path
from typing import Any

from seisgeo.storage.record import files_in


def finish_summary(summary: dict[str, Any], folder: Path, seconds_writing: float) -> dict[str, Any]:
    """A run's summary with the files in ``folder``, their sizes, and the time that they took."""
    files = files_in(folder)
    return summary | {
        "seconds": summary["seconds"] | {"write": round(seconds_writing, 4)},
        "files": files,
        "sizes": [(folder / file).stat().st_size for file in files],
    }
