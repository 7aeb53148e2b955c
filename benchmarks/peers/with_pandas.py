"""Reading a catalog with pandas."""

import time
from typing import Any

import pandas as pd


def main(path: Any) -> dict[str, Any]:
    """The best of three runs of ``read_csv`` and ``to_datetime``."""
    seconds = []
    for _ in range(3):
        started = time.perf_counter()
        pd.to_datetime(pd.read_csv(str(path))["time"], format="ISO8601", utc=True)
        seconds.append(time.perf_counter() - started)
    return {"seconds": min(seconds)}
