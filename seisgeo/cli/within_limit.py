"""Running under a limit on memory, such as a cluster's ``ulimit -v``, and telling when it was too low.

Where Python runs out of memory it raises an error. The compiled libraries instead abort, hang, or send a signal that
looks like Ctrl+C. So under such a limit the tool runs in a child process, and the parent tells how that ended.
"""

import ctypes
import os
import re
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO, NoReturn

from seisgeo.cli.memory import ENOUGH_BYTES, Limit

# How the libraries word it: OpenBLAS, LLVM, GEOS, GDAL, SQLite, Arrow, threads, and the loader of shared libraries.
_SIGNS = re.compile(
    r"memory|alloc|failed to map segment|can't start new thread|pthread_create|failed to launch|"
    r"resource temporarily unavailable|could not find/load shared object",
    re.IGNORECASE,
)
_OUT_OF_MEMORY = 3  # The child's exit status.
_ORDERLY_STATUSES = (0, 2, 130)  # Success, bad input and Ctrl+C, of which the child has told the user itself.
_KILLED_BY_SIGNAL = 128  # A shell adds the signal's number to this.
_LOOK_SECONDS = 0.05
# OpenBLAS asks for 32 MB for ever. A child that stays so near the limit without growing is taken to be stuck in that.
_NEAR_BYTES = 40e6
_STUCK_SECONDS = 5
_PR_SET_PDEATHSIG = 1  # From linux/prctl.h.
_M_ARENA_MAX = -8  # From glibc's malloc.h.


def run_within(limit: Limit, work: Callable[[], int]) -> int:
    """The exit status of ``work``, which runs in a child process. Raises MemoryError if the limit ended it."""
    with os.fdopen(os.memfd_create("remarks"), "w+b") as remarks:
        child = os.fork()
        if not child:
            _work_as_child(work, remarks)
        for stop in (signal.SIGINT, signal.SIGTERM):
            signal.signal(stop, lambda *_: os.kill(child, signal.SIGTERM))
        status, was_near = _wait(child, limit)
        remarks.seek(0)
        said = remarks.read().decode(errors="replace")
    ended_in_order = status in _ORDERLY_STATUSES
    # A library may also crash without a word, and too soon to be seen near the limit.
    limit_is_likely_cause = was_near or limit.bytes < ENOUGH_BYTES or _SIGNS.search(said)
    if status == _OUT_OF_MEMORY or (not ended_in_order and limit_is_likely_cause):
        raise MemoryError
    if not ended_in_order:
        sys.stderr.write(said)
    return status if status >= 0 else _KILLED_BY_SIGNAL - status


def _work_as_child(work: Callable[[], int], remarks: BinaryIO) -> NoReturn:
    """What the libraries print, and any traceback, go to ``remarks``. Our own messages go where they always do."""
    status = 1
    try:
        _spare_address_space()
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent passes a real Ctrl+C on as SIGTERM.
        sys.stderr = os.fdopen(os.dup(2), "w", encoding=sys.stderr.encoding, errors="replace")
        os.dup2(remarks.fileno(), 2)
        threading.excepthook = lambda failure: _remark(failure.exc_value)
        status = work()
    except MemoryError:
        status = _OUT_OF_MEMORY
    except BaseException as error:
        _remark(error)
    finally:
        os._exit(status)


def _remark(error: BaseException | None) -> None:
    os.write(2, "".join(traceback.format_exception(error)).encode(errors="replace"))


def _spare_address_space() -> None:
    """By default the allocators reserve over a gigabyte that they never use, and it counts against the limit."""
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with suppress(AttributeError):  # A C library other than glibc.
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def _wait(child: int, limit: Limit) -> tuple[int, bool]:
    """The child's exit status, negative for a signal, and whether it came near the limit."""
    was_near = False
    last_size = 0
    last_change = time.monotonic()
    while True:
        ended, status = os.waitpid(child, os.WNOHANG)
        if ended:
            return os.waitstatus_to_exitcode(status), was_near
        size = _size(child, limit.counter)
        is_near = size > limit.bytes - _NEAR_BYTES
        was_near |= is_near
        if size != last_size:
            last_size = size
            last_change = time.monotonic()
        elif is_near and time.monotonic() - last_change > _STUCK_SECONDS:
            os.kill(child, signal.SIGKILL)
        time.sleep(_LOOK_SECONDS)


def _size(process: int, counter: str) -> int:
    kilobytes = re.search(rf"{counter}:\s*(\d+)", Path(f"/proc/{process}/status").read_text("utf-8", errors="replace"))
    return int(kilobytes[1]) * 1024 if kilobytes else 0
