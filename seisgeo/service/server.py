"""``seisgeo serve``."""

import threading
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import filelock
import waitress
from flask import Flask
from waitress.server import BaseWSGIServer

from seisgeo.errors import InputError
from seisgeo.service.app import create_app
from seisgeo.service.manager import Manager
from seisgeo.service.options import BYTES_PER_MB, Options
from seisgeo.service.roots import STANDARD_PREFIX
from seisgeo.service.spooling import Channel
from seisgeo.service.store import Store

_SPARE_THREADS = 16  # Beyond one for each job that a client may be waiting for, so that status requests get through.
_SPARE_CONNECTIONS = 200
_IDLE_CONNECTION_SECONDS = 120
_UNSENT_BYTES = 4 * BYTES_PER_MB  # A streamed answer pauses while so much is waiting for its client.
_MAX_EXPIRY_DELAY_SECONDS = 60


def serve(options: Options, announce: Callable[[str], None] = print) -> None:
    """Answer requests until interrupted."""
    with ExitStack() as stack:
        _lock_folder(options.jobs, stack)
        manager = Manager(options)
        stack.callback(manager.close)
        server = _listen(create_app(options, manager), options)
        stopping = threading.Event()
        stack.callback(stopping.set)
        threading.Thread(target=_expire, args=(manager.store, options.keep_hours, stopping), daemon=True).start()
        url = f"http://{_host_in_url(options.host)}:{getattr(server, 'effective_port', options.port)}"
        announce(f"Listening on {url}")
        announce(f"Clients of OGC API – Processes use {options.url or url}{STANDARD_PREFIX}")
        announce(options.limits)
        server.run()


def _lock_folder(folder: Path, stack: ExitStack) -> None:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        stack.enter_context(filelock.FileLock(folder / "server.lock", timeout=0))
    except filelock.Timeout:
        raise InputError(f"Another server keeps its jobs in {folder}. Choose another --jobs.") from None
    except OSError as error:
        raise InputError(f"Jobs cannot be kept in {folder}: {error.strerror}. Choose another --jobs.") from None


def _host_in_url(host: str) -> str:
    address = "127.0.0.1" if host == "localhost" else host.strip("[]")
    return f"[{address}]" if ":" in address else address


def _listen(app: Flask, options: Options) -> Any:
    """A server of waitress, whose class depends on the number of addresses that the host has."""
    address = f"{_host_in_url(options.host)}:{options.port}"
    threads = options.workers + options.queue + _SPARE_THREADS
    listeners: dict[int, object] = {}
    try:
        server = waitress.create_server(
            app,
            map=listeners,
            listen=address,
            threads=threads,
            connection_limit=threads + _SPARE_CONNECTIONS,
            asyncore_use_poll=True,
            channel_timeout=_IDLE_CONNECTION_SECONDS,
            # A body that is cut off here may cost the client its answer, so a little too much is read first.
            max_request_body_size=int((2 * options.max_upload + 10) * BYTES_PER_MB),
            outbuf_high_watermark=_UNSENT_BYTES,
            outbuf_overflow=4 * _UNSENT_BYTES,  # Never reached by a stream, so results are served from a full disk too.
            ident="seisgeo",
        )
    except (OSError, ValueError) as error:
        raise InputError(f"{address} cannot be listened on: {error}. Choose another --port.") from None
    for listener in listeners.values():
        if isinstance(listener, BaseWSGIServer):
            listener.channel_class = Channel
    return server


def _expire(store: Store, keep_hours: float, stopping: threading.Event) -> None:
    """A job outlives its time by a tenth at most."""
    keep_seconds = keep_hours * 3600
    while not stopping.wait(min(keep_seconds / 10, _MAX_EXPIRY_DELAY_SECONDS)):
        store.expire(keep_hours)
