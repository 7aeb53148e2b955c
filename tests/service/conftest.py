import base64
import os
import subprocess
import sys
import time

import psutil
import pytest
import requests
from support import ROOT


class Server:
    """A real ``seisgeo serve`` on a free port of loopback."""

    def __init__(self, folder, *options, token=""):
        command = [sys.executable, "-m", "seisgeo", "serve", "--port=0", "--jobs", folder, *options]
        self.process = subprocess.Popen(
            command, stdout=subprocess.PIPE, text=True, cwd=ROOT, env={**os.environ, "SEISGEO_TOKEN": token}
        )
        self.folder, self.url = folder, self.process.stdout.readline().split()[-1]
        self.headers = {"Authorization": f"Bearer {token}"} if token else {}

    def ask(self, method, path, headers=None, **more):
        address = path if path.startswith(self.url) else self.url + path
        return requests.request(method, address, headers=self.headers | (headers or {}), timeout=200, **more)

    def get(self, path, **more):
        return self.ask("GET", path, **more)

    def run(self, tool, headers=None, **inputs):
        return self.ask("POST", f"/processes/{tool}/execution", headers, json={"inputs": inputs})

    def submit(self, tool, **inputs):
        answer = self.run(tool, {"Prefer": "respond-async"}, **inputs)
        assert answer.status_code == 201, answer.text
        return f"/jobs/{answer.json()['jobID']}"

    def wait(self, job, until=lambda own: own["status"] in ("successful", "failed")):
        deadline = time.monotonic() + 200
        while not until(status := self.get(job).json()):
            assert time.monotonic() < deadline, status
            time.sleep(0.05)
        return status

    def worker(self, job):
        self.wait(job, lambda own: own["progress"] > 0)
        return next(own for own in psutil.Process(self.process.pid).children() if job.split("/")[2] in own.cwd())

    @staticmethod
    def file(source, name=None):
        data = source if isinstance(source, bytes) else source.read_bytes()
        return {"value": base64.b64encode(data).decode(), "encoding": "base64", "filename": name or source.name}

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    own = Server(tmp_path_factory.mktemp("jobs"), "--max-upload=5", token="a token")
    yield own
    own.kill()


@pytest.fixture
def start(tmp_path):
    """Start servers without a token on one folder."""
    started = []
    yield lambda *options: started.append(Server(tmp_path / "jobs", *options)) or started[-1]
    for own in started:
        own.kill()
