"""Receiving a request when the disk is full.

waitress keeps a large body in a temporary file, and hangs up without an answer if it cannot write it. Here the rest of
the body is read and dropped, so that the application can say what happened.
"""

from collections.abc import Mapping
from contextlib import suppress

from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser

_LOST_BODY = "SEISGEO_LOST_BODY"  # It reaches the application as a header of the request.


def body_was_lost(environ: Mapping[str, object]) -> bool:
    """Whether there was no room for the body of this request."""
    return f"HTTP_{_LOST_BODY}" in environ


class _Spool(OverflowableBuffer):
    def __init__(self, bytes_in_memory: int, request_headers: dict[str, str]) -> None:
        super().__init__(bytes_in_memory)
        self._request_headers = request_headers

    def append(self, data: bytes) -> None:
        if _LOST_BODY in self._request_headers:
            return
        try:
            super().append(data)
        except OSError:
            self._request_headers[_LOST_BODY] = "true"
            with suppress(OSError):
                self.close()
            self.buf = None  # Empty again.


class _Parser(HTTPRequestParser):
    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.body_rcv is not None:
            self.body_rcv.buf = _Spool(self.adj.inbuf_overflow, self.headers)


class Channel(HTTPChannel):
    """A connection that outlives a full disk."""

    parser_class = _Parser
