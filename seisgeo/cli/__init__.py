"""The ``seisgeo`` command."""

import signal
import sys
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from seisgeo.cli.language import language_of
from seisgeo.cli.memory import find_limit, shortage
from seisgeo.cli.parser import parse
from seisgeo.cli.reporting import BarReporter, JsonReporter, PlainReporter
from seisgeo.cli.streams import prepare_streams, write
from seisgeo.declarations import TOOLS
from seisgeo.errors import InputError
from seisgeo.running.without_pandas import hide_pandas
from seisgeo.service.options import Options
from seisgeo.tools import run_tool

BAD_INPUT = 2
INTERRUPTED = 130


def main(arguments: list[str] | None = None) -> int:
    """Run the command and return its exit status."""
    prepare_streams()
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that scratch files are removed.
    owns_process = arguments is None
    if owns_process:
        hide_pandas()
    arguments = sys.argv[1:] if arguments is None else arguments
    # Chosen before parsing, so that a program also hears of bad options in JSON.
    wants_json = "--progress json" in " ".join(arguments).replace("=", " ")
    reporter = JsonReporter() if wants_json else PlainReporter(language_of(arguments))
    try:
        return _exit_status(partial(_start, arguments, reporter, may_fork=owns_process), reporter)
    except MemoryError:
        reporter.fail(shortage(find_limit()))
        return BAD_INPUT


def _exit_status(work: Callable[[], int], reporter: PlainReporter) -> int:
    """Do the work, and tell of a refusal or of Ctrl+C."""
    try:
        return work()
    except InputError as error:
        reporter.fail(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        reporter.fail("Cancelled.")
        return INTERRUPTED
    finally:
        reporter.close()


def _start(arguments: list[str], reporter: PlainReporter, *, may_fork: bool) -> int:
    given = parse(arguments)
    name = given.pop("tool")
    if name == "serve":
        return _serve(Options.of(**given))
    limit = find_limit()
    if limit and may_fork:
        from seisgeo.cli.within_limit import run_within

        return run_within(limit, partial(_run, name, given, reporter))
    return _run(name, given, reporter)


def _run(name: str, given: dict[str, Any], reporter: PlainReporter) -> int:
    out = given.pop("out")
    if given.pop("progress") == "bar" and sys.stderr.isatty():
        reporter = BarReporter(reporter.language)

    def work() -> int:
        summary = run_tool(name, out, listener=reporter, **given)
        reporter.finish(TOOLS[name], summary, out)
        return 0

    return _exit_status(work, reporter)


def _serve(options: Options) -> int:
    try:
        from seisgeo.service.server import serve
    except ModuleNotFoundError as error:
        raise InputError(f"The service needs {error.name}. Install it with pip install 'seisgeo[service]'.") from None
    serve(options, lambda line: write(sys.stdout, f"{line}\n"))
    return 0
