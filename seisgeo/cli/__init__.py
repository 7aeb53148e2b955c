"""The ``seisgeo`` command."""

import io
import signal
import sys
import threading

from seisgeo.cli.parser import parse
from seisgeo.cli.reporting import BarReporter, JsonReporter, PlainReporter
from seisgeo.declarations import TOOLS
from seisgeo.errors import InputError
from seisgeo.service.options import Options
from seisgeo.tools import run_tool

BAD_INPUT, INTERRUPTED = 2, 130


def main(arguments: list[str] | None = None) -> int:
    """Run the command and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # A console in a legacy code page has no ≥.
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that scratch files are removed.
    arguments = sys.argv[1:] if arguments is None else arguments
    # Chosen before parsing, so that a program also hears of bad options in JSON.
    reporter = JsonReporter() if "--progress json" in " ".join(arguments).replace("=", " ") else PlainReporter()
    try:
        given = parse(arguments)
        if (name := given.pop("tool")) == "serve":
            return _serve(Options.of(**given))
        out = given.pop("out")
        if given.pop("progress") == "bar" and sys.stderr.isatty():
            reporter = BarReporter()
        reporter.finish(TOOLS[name], run_tool(name, out, listener=reporter, **given), out)
    except InputError as error:
        reporter.fail(str(error))
        return BAD_INPUT
    except MemoryError:
        reporter.fail("There is not enough memory. Select fewer events, or give a larger --cell.")
        return BAD_INPUT
    except KeyboardInterrupt:
        reporter.fail("Cancelled.")
        return INTERRUPTED
    finally:
        reporter.close()
    return 0


def _serve(options: Options) -> int:
    try:
        from seisgeo.service.server import serve
    except ModuleNotFoundError as error:
        raise InputError(f"The service needs {error.name}. Install it with pip install 'seisgeo[service]'.") from None
    serve(options, lambda line: print(line, flush=True))
    return 0
