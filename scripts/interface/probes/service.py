"""The routes and processes of ``seisgeo serve``, found by asking a real server on loopback."""

import json
import subprocess
import sys
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPMessage
from typing import Any
from urllib.parse import urlsplit

_TIMEOUT_SECONDS = 300
_QUICK_TOOL = "cascade"
_QUICK_ORDER = {"inputs": {"events": 5000}}
# A process that exists refuses this with 400, and starts no job.
_REFUSED_ORDER = {"inputs": {"no_such_input": 1}}


@dataclass(frozen=True)
class Answer:
    """A server's answer to one request."""

    status: int
    headers: HTTPMessage
    body: bytes

    def json(self) -> dict[str, Any]:
        """The body as an object."""
        return json.loads(self.body)

    def describe(self) -> list[str]:
        """Its status, its type, and the keys of its JSON."""
        media_type = self.headers.get_content_type()
        keys = self.json() if media_type.endswith("json") else {}
        return [f"answers {self.status} with {media_type}", *(f"key {key}" for key in keys)]


def ask(address: str, method: str, path: str, order: object = None) -> Answer:
    """Send one request to ``host:port``."""
    with closing(HTTPConnection(address, timeout=_TIMEOUT_SECONDS)) as connection:
        connection.request(method, path, json.dumps(order) if order else None)
        response = connection.getresponse()
        return Answer(response.status, response.headers, response.read())


def describe_routes(address: str) -> dict[str, list[str]]:
    """Try every route of the OpenAPI document, on a finished job."""
    finished = ask(address, "POST", f"/processes/{_QUICK_TOOL}/execution", _QUICK_ORDER)
    job = finished.headers["Location"].rpartition("/")[2]
    paths = ask(address, "GET", "/openapi").json()["paths"]
    routes = [(method.upper(), route) for route, methods in paths.items() for method in methods]
    interface = {"a job that is waited for": finished.describe()}
    for method, route in sorted(routes, key=lambda method_and_route: method_and_route[0] == "DELETE"):
        path = route.replace("{processId}", _QUICK_TOOL).replace("{jobId}", job).replace("{file}", "sizes.csv")
        facts = ask(address, method, path, _REFUSED_ORDER if method == "POST" else None).describe()
        if method == "GET" and "answers 200 with text/html" in ask(address, method, f"{path}?f=html").describe():
            facts.append("has a page with f=html")
        interface[f"{method} {route}"] = facts
    return interface


def describe_process(address: str, name: str) -> Iterator[str]:
    """Its inputs with their choices, and its outputs."""
    process = ask(address, "GET", f"/processes/{name}").json()
    for input_name, description in process["inputs"].items():
        yield f"input {input_name}"
        yield from (f"choice {input_name} {choice}" for choice in description["schema"].get("enum", []))
        if description["maxOccurs"] != 1:
            yield f"takes several of {input_name}"
        if description["minOccurs"]:
            yield f"requires {input_name}"
    yield from (f"output {output}" for output in process["outputs"])


def main() -> None:
    """Print the list. The server keeps its jobs in the current folder."""
    command = [sys.executable, "-m", "seisgeo", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            address = urlsplit(server.stdout.readline().split()[-1]).netloc
            interface = describe_routes(address)
            for process in ask(address, "GET", "/processes").json()["processes"]:
                interface[f"process {process['id']}"] = list(describe_process(address, process["id"]))
        finally:
            server.terminate()
    print(json.dumps(interface))


if __name__ == "__main__":
    main()
