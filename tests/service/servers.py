"""A real server to test, and a client that holds each of its answers against its OpenAPI document."""

import base64
import json
import os
import re
import subprocess
import sys
import time
import uuid
from functools import cached_property
from urllib.parse import urlsplit

import psutil
import requests
from openapi_schema_validator import OAS30Validator
from support import ROOT

PATIENCE_SECONDS = 200
ASYNC = {"Prefer": "respond-async"}


def upload(source, name=None):
    """A path's or bytes' content as an input."""
    content = source if isinstance(source, bytes) else source.read_bytes()
    return {"value": base64.b64encode(content).decode(), "encoding": "base64", "filename": name or source.name}


def refused(answer, status):
    """The message of an answer that must have this status."""
    assert answer.status_code == status, answer.text
    return answer.json()["description"]


def wait_until(condition):
    """The first true value of the condition."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return value


def write_version_1_job(jobs_folder, files=None, **members):
    """A finished job as seisgeo 0.1.0 stored it. ``files`` maps names to bytes. Returns the job's id."""
    files = files or {}
    job_id = str(uuid.uuid4())
    results = jobs_folder / job_id / "results"
    results.mkdir(parents=True)
    for name, content in files.items():
        (results / name).parent.mkdir(exist_ok=True)
        (results / name).write_bytes(content)
    summary = {"files": list(files), "results": {"events": 100}, "warnings": ["Few events."]}
    (results / "summary.json").write_text(json.dumps(summary))
    now = time.strftime("%Y-%m-%dT%H:%M:%S.000000Z", time.gmtime())
    record = {
        "format_version": 1,
        "identifier": job_id,
        "process_id": "simulate",
        "outputs": None,
        "progress": 100,
        "status": "successful",
        "message": "Finished",
        "mimetype": "application/json",
        "http_status": 200,
        **dict.fromkeys(("created", "started", "updated", "finished"), now),
    }
    (results.parent / "job.json").write_text(json.dumps(record | members))
    return job_id


class Client:
    """Of one root of a server."""

    def __init__(self, url, headers):
        self.url = url
        self.headers = headers

    @cached_property
    def openapi(self):
        return requests.get(f"{self.url}/openapi", headers=self.headers, timeout=PATIENCE_SECONDS).json()

    def ask(self, method, path, headers=None, **more):
        address = path if path.startswith(self.url) else self.url + path
        all_headers = self.headers | (headers or {})
        answer = requests.request(method, address, headers=all_headers, timeout=PATIENCE_SECONDS, **more)
        self._check_documented(method, urlsplit(address.removeprefix(self.url)).path, answer)
        return answer

    def _check_documented(self, method, path, answer):
        for template, operations in self.openapi["paths"].items():
            pattern = re.sub(r"{\w+}", "[^/]+", template.replace("{file}", ".+"))
            if re.fullmatch(pattern, path) and method.lower() in operations:
                self._check_response(operations[method.lower()]["responses"], answer)

    def _check_response(self, responses, answer):
        components = self.openapi["components"]
        status = str(answer.status_code)
        assert status in responses, f"{answer.url} answers with the undocumented status {status}"
        documented = components["responses"][status] if "$ref" in responses[status] else responses[status]
        if not answer.content:
            return
        media_type = answer.headers["Content-Type"].removesuffix("; charset=utf-8")
        content = documented["content"]
        assert media_type in content or "*/*" in content, answer.url
        if media_type == "application/json" and media_type in content:
            OAS30Validator(content[media_type]["schema"] | {"components": components}).validate(answer.json())

    def get(self, path, **more):
        return self.ask("GET", path, **more)

    def execute(self, tool, body, headers=None):
        return self.ask("POST", f"/processes/{tool}/execution", headers, json=body)

    def run(self, tool, headers=None, **inputs):
        """Wait for the results, as a document."""
        return self.execute(tool, {"inputs": inputs, "response": "document"}, headers)

    def submit(self, tool, **inputs):
        """Start a job, and return its path."""
        answer = self.run(tool, ASYNC, **inputs)
        assert answer.status_code == 201, answer.text
        return f"/jobs/{answer.json()['jobID']}"

    def wait(self, job):
        """The status of a job once it has ended."""
        wait_until(lambda: self.get(job).json()["status"] in ("successful", "failed"))
        return self.get(job).json()


class Server(Client):
    """``seisgeo serve`` on a free port of loopback. It is a client of ``/``, and ``standard`` is one of ``/ogc``."""

    def __init__(self, folder, *options, token="", launcher=()):
        command = [*launcher, sys.executable, "-m", "seisgeo", "serve", "--port=0", "--jobs", folder, *options]
        environment = {**os.environ, "SEISGEO_TOKEN": token}
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=ROOT, env=environment)
        self.folder = folder
        url = self.process.stdout.readline().split()[-1]
        super().__init__(url, {"Authorization": f"Bearer {token}"} if token else {})
        self.standard = Client(f"{url}/ogc", self.headers)

    def job_folders(self):
        return list(self.folder.glob("*-*"))

    def worker(self, job):
        """The process of a job, once it has made progress."""
        wait_until(lambda: self.get(job).json()["progress"] > 0)
        job_id = job.rpartition("/")[2]
        return next(child for child in psutil.Process(self.process.pid).children() if job_id in child.cwd())

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()
