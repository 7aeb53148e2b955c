"""One job's process. It reads its order as a line of JSON, works in the current folder, and reports in JSON lines."""

import json
import os
import sys
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from seisgeo.declarations import TOOLS, Parameter, Tool
from seisgeo.errors import InputError, Unwritable
from seisgeo.running.without_pandas import hide_pandas
from seisgeo.service.formats import check_format
from seisgeo.service.refusals import DISK_FULL
from seisgeo.storage.failures import is_lack_of_room
from seisgeo.tools import Listener, run_tool


def main() -> None:
    """Check the files, and run the tool."""
    hide_pandas()
    order = json.loads(sys.stdin.readline())
    threading.Thread(target=_end_with_server, daemon=True).start()
    tempfile.tempdir = os.environ["TMPDIR"]  # Or else Python would leave a full folder for one outside the quota.
    try:
        _check_files(TOOLS[order["tool"]], order["values"])
        run_tool(order["tool"], ".", listener=_Progress(), **order["values"])
    except Unwritable as error:
        _report_full_disk(error)
    except OSError as error:
        if not is_lack_of_room(error):
            raise
        _report_full_disk(error)
    except InputError as error:
        _report(status=400, message=str(error))
    except MemoryError:
        _report(status=422, message="There is not enough memory. Select fewer events, or give a larger cell.")
    else:
        _report(status=200, message="Finished")


def _report(**message: object) -> None:
    print(json.dumps(message), flush=True)


def _report_full_disk(error: Exception) -> None:
    """The error names the server's folders, so only the log gets it."""
    _report(status=507, message=DISK_FULL)
    print(f"A job could not store its results: {error}", file=sys.stderr)


class _Progress(Listener):
    def progress(self, share: float, step: str) -> None:
        _report(progress=share, step=step)


def _end_with_server() -> None:
    """The server holds the other end of standard input, which closes when the server dies."""
    while os.read(sys.stdin.fileno(), 1):
        pass
    os._exit(1)


def _check_files(tool: Tool, values: dict[str, Any]) -> None:
    for parameter in tool.parameters:
        if parameter.is_file and values.get(parameter.name):
            for file in _input_files(parameter, values[parameter.name]):
                check_format(file.name, file.read_bytes(), parameter.kind)


def _input_files(parameter: Parameter, value: Any) -> Iterator[Path]:
    for path in map(Path, value if parameter.many else [value]):
        yield from path.iterdir() if path.is_dir() else [path]


if __name__ == "__main__":
    main()
