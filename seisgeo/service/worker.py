"""One job's process: it reads its order as a line of JSON, works in the current folder, and reports as the command
does.
"""

import json
import os
import sys
import threading
from pathlib import Path

from seisgeo.declarations import TOOLS
from seisgeo.errors import InputError
from seisgeo.service.formats import check_format
from seisgeo.tools import Listener, run_tool


def _tell(**message: object) -> None:
    print(json.dumps(message), flush=True)


class _Progress(Listener):
    def progress(self, share: float, step: str) -> None:
        _tell(progress=share, step=step)


def _end_with_server() -> None:
    while os.read(0, 1):
        pass
    os._exit(1)


def main() -> None:
    """Check the files, and run the tool."""
    order = json.loads(sys.stdin.readline())
    threading.Thread(target=_end_with_server, daemon=True).start()
    values = order["values"]
    try:
        for parameter in TOOLS[order["tool"]].parameters:
            if parameter.is_file and (paths := values.get(parameter.name)):
                for path in map(Path, paths if parameter.many else [paths]):
                    for file in path.iterdir() if path.is_dir() else [path]:
                        check_format(file.name, file.read_bytes(), parameter.kind)
        run_tool(order["tool"], ".", listener=_Progress(), **values)
    except InputError as error:
        _tell(status=400, message=str(error))
    except MemoryError:
        _tell(status=422, message="There is not enough memory. Select fewer events, or give a larger cell.")
    else:
        _tell(status=200, message="Finished")


if __name__ == "__main__":
    main()
