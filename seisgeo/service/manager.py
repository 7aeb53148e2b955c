"""A bounded queue in front of the worker processes."""

import logging
import math
import os
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import datetime, timezone
from statistics import fmean

from seisgeo.declarations import Tool
from seisgeo.errors import InputError
from seisgeo.service.descriptions import reword
from seisgeo.service.execution import ExecuteRequest
from seisgeo.service.formats import skipped_drivers
from seisgeo.service.inputs import take_inputs
from seisgeo.service.jobs import Job, timestamp
from seisgeo.service.options import Options
from seisgeo.service.refusals import DISK_FULL, Refusal
from seisgeo.service.roots import Root
from seisgeo.service.store import Store
from seisgeo.service.supervision import Order, Supervisor
from seisgeo.service.uploads import Uploads

_RECENT_JOBS = 200  # Their durations give the estimate for Retry-After.
_ASSUMED_JOB_SECONDS = 10  # Until a job has finished.
_MAX_RETRY_SECONDS = 300
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Ticket:
    """A job's place in the queue, from its acceptance to its end."""

    future: Future[None]
    stop: threading.Event
    ended: threading.Event = field(default_factory=threading.Event)


class Manager:
    """Accepts, runs and dismisses jobs. Its methods raise ``Refusal``."""

    def __init__(self, options: Options) -> None:
        self.store = Store(options)
        self._options = options
        self._supervisor = Supervisor(options, self.store, skipped_drivers())
        self._pool = ThreadPoolExecutor(options.workers)
        self._places = threading.BoundedSemaphore(options.workers + options.queue)
        self._tickets: dict[str, _Ticket] = {}

    def submit(self, tool: Tool, request: ExecuteRequest, root: Root) -> str:
        """Queue a job, and return its id."""
        if not self._places.acquire(blocking=False):
            raise self._queue_full()
        try:
            order = self._accept(tool, request, root)
        except BaseException:
            self._places.release()
            raise
        stop = threading.Event()
        ticket = _Ticket(self._pool.submit(self._run, order, stop), stop)
        self._tickets[order.job_id] = ticket
        ticket.future.add_done_callback(lambda _: self._release(order.job_id))
        return order.job_id

    def wait(self, job_id: str) -> None:
        """Return once the job has ended or been dismissed."""
        if ticket := self._tickets.get(job_id):
            ticket.ended.wait()

    def dismiss(self, job_id: str) -> Job:
        """Stop a job and remove its files. Returns it as it was."""
        job = self.store.get(job_id)
        self.store.forget(job_id)
        if ticket := self._tickets.get(job_id):
            ticket.stop.set()
            ticket.future.cancel()
            ticket.ended.wait()
        self.store.remove(job_id)
        return job

    def close(self) -> None:
        """Stop the workers. The next start marks their jobs as failed."""
        self._pool.shutdown(wait=False, cancel_futures=True)
        for ticket in self._tickets.copy().values():
            ticket.stop.set()

    def _accept(self, tool: Tool, request: ExecuteRequest, root: Root) -> Order:
        self.store.quota.check_room_for_new_job()
        try:
            job_id = self.store.make_folder()
            try:
                return self._record(job_id, tool, request, root)
            except BaseException:
                self.store.remove(job_id)
                raise
        except InputError as error:
            raise Refusal(400, reword(str(error), tool)) from None
        except OSError as error:
            _log.warning("A job could not be stored: %s", error)
            raise Refusal(507, DISK_FULL) from None

    def _record(self, job_id: str, tool: Tool, request: ExecuteRequest, root: Root) -> Order:
        uploads = Uploads(self.store, job_id, root.server_url)
        values, warnings = take_inputs(tool, request.inputs, uploads, exact_types=root.is_standard)
        if any(parameter.name == "threads" for parameter in tool.parameters):
            values["threads"] = max((os.cpu_count() or 1) // self._options.workers, 1)
        self.store.accept(Job(job_id, tool.name, request.outputs, request.response, request.transmission, warnings))
        return Order(job_id, tool, values)

    def _run(self, order: Order, stop: threading.Event) -> None:
        try:
            self.store.update(order.job_id, status="running", started=timestamp(), message="Starting")
            self._supervisor.run(order, stop)
        except Refusal as reason:
            if not stop.is_set():
                self.store.fail(order.job_id, reason)
        except Exception:
            _log.exception("The job %s could not be run.", order.job_id)
            self.store.fail(order.job_id, Refusal(500, "The server could not run the job. Its log has the reason."))
        else:
            self.store.succeed(order.job_id)

    def _release(self, job_id: str) -> None:
        self._places.release()
        self._tickets.pop(job_id).ended.set()

    def _queue_full(self) -> Refusal:
        """It says about when the next place will be free, going by the latest jobs."""
        now = datetime.now(timezone.utc)
        recent_jobs = self.store.newest_first()[:_RECENT_JOBS]
        durations = [job.duration_seconds(now) for job in recent_jobs if job.status == "successful"]
        usual_seconds = fmean(durations) if durations else _ASSUMED_JOB_SECONDS
        retry_seconds = min(math.ceil(usual_seconds / self._options.workers), _MAX_RETRY_SECONDS)
        refusal = Refusal(429, f"The queue is full. Send the job again in {retry_seconds} s.")
        refusal.headers["Retry-After"] = str(retry_seconds)
        return refusal
