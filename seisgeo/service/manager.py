"""pygeoapi's job manager: a bounded queue in front of worker processes."""

import logging
import math
import os
import threading
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from contextvars import ContextVar
from datetime import datetime
from typing import Any
from urllib.parse import quote

from pygeoapi.process.manager.base import BaseManager
from pygeoapi.util import JobStatus, RequestedProcessExecutionMode

from seisgeo.declarations import TOOLS
from seisgeo.errors import InputError
from seisgeo.results.summary import read_summary
from seisgeo.service.descriptions import describe, media_type, reword
from seisgeo.service.formats import skipped_drivers
from seisgeo.service.inputs import take_inputs
from seisgeo.service.options import Options
from seisgeo.service.refusals import Refusal
from seisgeo.service.store import Store, now
from seisgeo.service.supervision import supervise

URL: ContextVar[str] = ContextVar("url")  # The service's address as the current request knows it.
_JSON = "application/json"


class Manager(BaseManager):
    """Its methods raise ``Refusal``."""

    def __init__(self, definition: dict[str, Any]) -> None:
        super().__init__(definition)
        self.is_async = True
        self.options: Options = definition["options"]
        self.store = Store(self.options.jobs)
        self._skipped = skipped_drivers()
        self._pool = ThreadPoolExecutor(self.options.workers)
        self._places = threading.BoundedSemaphore(self.options.workers + self.options.queue)
        self._live: dict[str, tuple[Future[None], threading.Event]] = {}

    def execute_process(
        self, process_id: str, data_dict: Any, execution_mode: Any = None, requested_outputs: Any = None, **_: Any
    ) -> tuple[str, str, Any, Any, dict[str, str]]:
        """Queue a job, and wait for it unless the client would rather not."""
        if not self._places.acquire(blocking=False):
            raise Refusal(429, f"The queue is full. Send the job again in {self.retry_seconds()} s.")
        try:
            name, values = self._accept(process_id, data_dict, requested_outputs)
        except BaseException:
            self._places.release()
            raise
        stop, ended = threading.Event(), threading.Event()
        future = self._pool.submit(self._run, name, {"tool": process_id, "values": values}, stop)
        self._live[name] = future, stop

        def release(_: object) -> None:
            self._live.pop(name)
            self._places.release()
            ended.set()

        future.add_done_callback(release)
        if execution_mode == RequestedProcessExecutionMode.respond_async:
            return name, _JSON, {}, JobStatus.accepted, {"Preference-Applied": "respond-async"}
        ended.wait()
        return name, *self.get_job_result(name), JobStatus.successful, {}

    def _accept(self, process_id: str, inputs: Any, outputs: Any) -> tuple[str, dict[str, Any]]:
        tool, name = TOOLS[process_id], self.store.new_name()
        try:
            known = describe(tool)["outputs"]
            if outputs and not (isinstance(outputs, dict) and set(outputs) <= set(known)):
                raise InputError(f'"outputs" must be an object with some of these keys: {", ".join(known)}.')
            values = take_inputs(tool, inputs, self.store, name, URL.get())
            if any(own.name == "threads" for own in tool.parameters):
                values["threads"] = max((os.cpu_count() or 1) // self.options.workers, 1)
            self.store.accept(name, process_id, list(outputs) if outputs else None)
        except BaseException as error:
            self.store.remove(name)
            if isinstance(error, InputError):
                raise Refusal(400, reword(str(error), tool)) from None
            raise
        return name, values

    def _run(self, name: str, order: dict[str, Any], stop: threading.Event) -> None:
        def report(share: float, step: str) -> None:
            self.store.update(name, progress=min(int(100 * share), 99), message=step)

        try:
            self.store.update(name, status="running", started=now(), message="Starting")
            status, message = supervise(order, self.store.results(name), self.options, self._skipped, report, stop)
        except Exception:
            logging.getLogger(__name__).exception("The job %s could not be run.", name)
            status, message = 500, "The server could not run the job. Its log has the reason."
        if status == 200 or not stop.is_set():
            self.store.end(name, status, reword(message, TOOLS[order["tool"]]))

    def retry_seconds(self) -> int:
        """About when the next place will be free, going by the latest jobs."""
        spans = [
            datetime.fromisoformat(job["finished"][:-1]) - datetime.fromisoformat(job["started"][:-1])
            for job in self.store.all()[:200]
            if job["status"] == "successful"
        ]
        usual = sum(own.total_seconds() for own in spans) / len(spans) if spans else 10
        return min(math.ceil(usual / self.options.workers), 300)

    def get_jobs(self, status: Any = None, limit: int = 100, offset: int = 0) -> dict[str, Any]:
        """One page of them."""
        jobs = self.store.all()
        return {"jobs": jobs[offset : offset + limit], "numberMatched": len(jobs)}

    def get_job(self, job_id: str) -> dict[str, Any]:
        """Its record."""
        return self.store.get(job_id)

    def get_job_result(self, job_id: str) -> tuple[str, dict[str, Any]]:
        """The figures and warnings as values, and each file as a link."""
        job = self.store.get(job_id)
        if job["status"] == "failed":
            raise Refusal(job["http_status"], job["message"])
        summary, tool = read_summary(self.store.file(job_id, "")), TOOLS[job["process_id"]]
        if not summary:
            raise Refusal(404, f"The files of the job {job_id} are gone from the server. Send it again.")
        found: dict[str, Any] = {
            file: {"href": f"{URL.get()}/jobs/{job_id}/files/{quote(file)}", "type": media_type(file)}
            for file in [*summary["files"], "summary.json"]
            if not file.startswith("work/")
        }
        found["results"] = {"value": summary["results"]}
        found = {key: own for key, own in found.items() if key in (job["outputs"] or found)}
        return _JSON, found | {"warnings": [reword(text, tool) for text in summary["warnings"]]}

    def delete_job(self, job_id: str) -> bool:
        """Stop it, and remove its files."""
        self.store.forget(self.store.get(job_id)["identifier"])
        with suppress(KeyError):
            future, stop = self._live[job_id]
            stop.set()
            if not future.cancel():
                wait([future])
        self.store.remove(job_id)
        return True

    def close(self) -> None:
        """Stop the workers. The next start marks their jobs as failed."""
        self._pool.shutdown(wait=False, cancel_futures=True)
        for _, stop in self._live.copy().values():
            stop.set()
