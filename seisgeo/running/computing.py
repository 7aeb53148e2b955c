"""Running a tool in memory."""

import time
from collections.abc import Hashable
from importlib import import_module
from typing import Any

from seisgeo.loading.loader import Loader
from seisgeo.log import Log
from seisgeo.options import Options
from seisgeo.products.run import Run
from seisgeo.products.steps import StepStore

# The share of a run's progress at which each phase ends. Writing takes the rest.
_LOADED = 0.1
_COMPUTED = 0.85


def compute_run(
    options: Options, log: Log, *, shared: dict[Hashable, Any] | None = None, store: StepStore | None = None
) -> Run:
    """Load a tool's inputs and compute its result. ``shared`` and ``store`` are as in ``Loader``."""
    log.phase("Reading the inputs", until=_LOADED)
    tool = import_module(f"seisgeo.tools.{options.tool.module}")
    loader = Loader(options.tool, log, shared, store)
    started = time.perf_counter()
    inputs = tool.load(options, loader)
    loaded = time.perf_counter()

    log.phase("Computing", until=_COMPUTED)
    result = tool.compute(inputs, options, log)
    seconds = {"read": loaded - started, "compute": time.perf_counter() - loaded}
    return Run(options.tool, result, loader.provenance, tuple(log.warnings), seconds)
