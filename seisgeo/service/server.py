"""``seisgeo serve``."""

import threading
from collections.abc import Callable
from contextlib import ExitStack

import filelock
import waitress

from seisgeo.errors import InputError
from seisgeo.service.app import Service
from seisgeo.service.options import Options

_SPARE_THREADS = 16  # Beyond one for each job that a client may be waiting for, so that status requests get through.


def serve(options: Options, announce: Callable[[str], None] = print) -> None:
    """Answer requests until interrupted."""
    with ExitStack() as stack:
        try:
            options.jobs.mkdir(mode=0o700, parents=True, exist_ok=True)
            stack.enter_context(filelock.FileLock(options.jobs / "server.lock", timeout=0))
        except filelock.Timeout:
            raise InputError(f"Another server keeps its jobs in {options.jobs}. Choose another --jobs.") from None
        except OSError as error:
            raise InputError(
                f"Jobs cannot be kept in {options.jobs}: {error.strerror}. Choose another --jobs."
            ) from None
        service, threads = Service(options), options.workers + options.queue + _SPARE_THREADS
        stack.callback(service.manager.close)
        host = "127.0.0.1" if options.host == "localhost" else options.host.strip("[]")
        host = f"[{host}]" if ":" in host else host
        try:
            server = waitress.create_server(
                service.app,
                listen=f"{host}:{options.port}",
                threads=threads,
                connection_limit=threads + 200,
                asyncore_use_poll=True,
                channel_timeout=120,
                # A body that is cut off here may cost the client its answer, so a little too much is read first.
                max_request_body_size=int(options.max_upload * 2e6) + 10_000_000,
                ident="seisgeo",
            )
        except (OSError, ValueError) as error:
            raise InputError(f"{host}:{options.port} cannot be listened on: {error}. Choose another --port.") from None
        done = threading.Event()
        stack.callback(done.set)
        threading.Thread(target=_expire, args=(service, options.keep_hours, done), daemon=True).start()
        announce(f"Listening on http://{host}:{getattr(server, 'effective_port', options.port)}")
        announce(options.limits)
        server.run()


def _expire(service: Service, hours: float, done: threading.Event) -> None:
    while not done.wait(min(hours * 360, 60)):
        service.manager.store.expire(hours)
