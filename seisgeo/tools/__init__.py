"""The tools: each module reads, computes and writes for one declaration."""

from os import PathLike
from pathlib import Path
from typing import Any

from seisgeo.declarations import TOOLS, check_values
from seisgeo.errors import InputError
from seisgeo.tools.configuration import read_configuration
from seisgeo.tools.job import Listener
from seisgeo.tools.running import execute

__all__ = ["Listener", "run_tool"]


def run_tool(name: str, out: str | PathLike[str], *, listener: Listener | None = None, **given: Any) -> dict[str, Any]:
    """Run a tool as the command line does, and return its summary. ``--min-mag 4`` is ``min_mag=4``."""
    if name not in TOOLS:
        raise InputError(f"There is no tool {name!r}. The tools are: {', '.join(TOOLS)}.")
    tool = TOOLS[name]
    if given.get("config") and name == "zoning":
        stated = {
            key: value for key, value in given.items() if value is not None and value is not False and value != []
        }
        given = read_configuration(Path(given["config"]), tool) | stated
    return execute(tool, check_values(tool, given), Path(out), listener or Listener())
