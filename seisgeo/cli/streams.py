"""Standard output and error, which may be closed, full, or in a code page without our symbols."""

import io
import os
import sys
from contextlib import suppress
from typing import TextIO


def prepare_streams() -> None:
    """Make both streams exist, and take any character."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # The shell closed it.
            setattr(sys, name, io.StringIO())
        elif isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # A console in a legacy code page has no ≥.


def can_show(stream: TextIO, text: str) -> bool:
    """Whether the stream's code page has every letter of a text."""
    try:
        text.encode(stream.encoding or "utf-8")
    except UnicodeEncodeError:
        return False
    return True


def write(stream: TextIO, text: str) -> None:
    """Write at once. If the stream fails, the run goes on without it, since its results are files."""
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        _discard(stream)
        if stream is sys.stdout and not isinstance(error, BrokenPipeError):  # The reader of a pipe chose to leave.
            write(sys.stderr, f"Warning: Standard output cannot be written: {error.strerror}. The run goes on.\n")


def _discard(stream: TextIO) -> None:
    """Lead the stream nowhere, so that neither later lines nor Python's last flush fail."""
    with suppress(OSError, ValueError):
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, stream.fileno())
        os.close(nowhere)
