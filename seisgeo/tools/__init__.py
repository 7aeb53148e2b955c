"""The tools. Each is a module with ``load(options, loader)``, and ``compute(inputs, options, log)`` for its result."""

from seisgeo.log import Listener
from seisgeo.running.entry import run_tool

__all__ = ["Listener", "run_tool"]
