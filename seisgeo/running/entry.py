"""From a tool's name and what a user gave, to its results in a folder."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from seisgeo.declarations import TOOLS
from seisgeo.errors import InputError
from seisgeo.log import Listener, Log

if TYPE_CHECKING:
    from seisgeo.options import Options


def run_tool(name: str, out: str | PathLike[str], *, listener: Listener | None = None, **given: Any) -> dict[str, Any]:
    """Run a tool as the command line does, and return its summary. ``--min-mag 4`` is ``min_mag=4``."""
    options = options_from(name, given)
    from seisgeo.running.publishing import run_into_folder  # Slow to import, so bad options are refused first.

    return run_into_folder(options, Path(out), Log(listener))


def options_from(name: str, given: Mapping[str, Any]) -> "Options":
    """A tool's checked options. Those that are stated override the saved settings of ``config``."""
    from seisgeo.options import OPTIONS_OF
    from seisgeo.running.configuration import read_configuration

    if name not in TOOLS:
        raise InputError(f"There is no tool {name!r}. The tools are: {', '.join(TOOLS)}.")
    if given.get("config") and name == "zoning":
        stated = {option: value for option, value in given.items() if _is_stated(value)}
        given = read_configuration(Path(given["config"]), TOOLS[name]) | stated
    return OPTIONS_OF[name].from_values(given)


def _is_stated(value: object) -> bool:
    """The command line has None, False or an empty list for what was not typed."""
    return not (value is None or value is False or (isinstance(value, list) and not value))
