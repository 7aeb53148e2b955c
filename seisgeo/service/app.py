"""The routes: pygeoapi's, and those of a job's files."""

import copy
import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from flask import Flask, Response, jsonify, request, send_file
from pygeoapi.api import API, APIRequest, landing_page, processes
from pygeoapi.util import render_j2_template
from werkzeug.exceptions import HTTPException

from seisgeo.declarations import TOOLS
from seisgeo.service import openapi
from seisgeo.service.access import admit, protect
from seisgeo.service.descriptions import Processor, media_type
from seisgeo.service.manager import URL, Manager
from seisgeo.service.options import Options
from seisgeo.service.refusals import Refusal

_CLASSES = ("core", "ogc-process-description", "json", "html", "oas30", "job-list", "dismiss")


def _configuration(options: Options) -> dict[str, Any]:
    about = {"title": "seisgeo", "description": f"Maps for seismic zoning. {options.limits}", "url": "", "keywords": []}
    processor = f"{Processor.__module__}.Processor"
    return {
        "server": {
            "url": options.url,  # Pages then link from the root, by whatever name the server was reached.
            "languages": ["en-US"],
            "limits": {"default_items": 100, "max_items": 1000},
            "templates": {"path": str(Path(__file__).with_name("templates"))},
            "manager": {"name": f"{Manager.__module__}.Manager", "options": options},
        },
        "logging": {"level": "CRITICAL"},
        "metadata": {"identification": about},
        "resources": {name: {"type": "process", "processor": {"name": processor, "tool": name}} for name in TOOLS},
    }


class Service:
    """``app`` is the WSGI application."""

    def __init__(self, options: Options) -> None:
        self._options, self._api = options, API(_configuration(options), {})
        self.manager: Manager = self._api.manager
        self.app = app = Flask(__name__, static_folder=None)
        app.config["MAX_CONTENT_LENGTH"] = int(options.max_upload * 1e6)
        app.url_map.strict_slashes = app.url_map.merge_slashes = False
        app.before_request(self._before)
        app.after_request(self._after)
        app.register_error_handler(Refusal, self._refuse)
        app.register_error_handler(HTTPException, self._refuse_http)
        routes: tuple[tuple[str, str, Callable[..., Response]], ...] = (
            ("GET", "/", self._landing_page),
            ("GET", "/conformance", self._conformance),
            ("GET", "/openapi", self._openapi),
            ("GET", "/processes", self._describe),
            ("GET", "/processes/<process>", self._describe),
            ("POST", "/processes/<process>/execution", self._execute),
            ("GET", "/jobs", partial(self._call, processes.get_jobs)),
            ("GET", "/jobs/<job_id>", partial(self._call, processes.get_jobs)),
            ("DELETE", "/jobs/<job_id>", partial(self._call, processes.delete_job)),
            ("GET", "/jobs/<job_id>/results", self._results),
            ("GET", "/jobs/<job_id>/files/<path:file>", self._file),
        )
        for method, rule, view in routes:
            app.add_url_rule(rule, f"{method} {rule}", view, methods=[method])

    def _before(self) -> None:
        admit(self._options)
        URL.set(self._options.url or request.url_root.rstrip("/"))
        if request.args.get("f", "json") not in ("json", "html"):
            raise Refusal(400, "f is either json or html.")
        request.environ["HTTP_ACCEPT"] = "text/html" if self._wants_page() else "application/json"
        if request.headers.get("Prefer"):  # pygeoapi knows the preference only when it stands alone.
            request.environ["HTTP_PREFER"] = "respond-async" if "respond-async" in request.headers["Prefer"] else "wait"

    def _after(self, response: Response) -> Response:
        if response.status_code == 429:
            response.headers["Retry-After"] = str(self.manager.retry_seconds())
        return protect(self._options, response)

    def _wants_page(self) -> bool:
        usual = "html" if request.headers.get("Accept", "").startswith("text/html") else "json"
        return request.method in ("GET", "HEAD") and request.args.get("f", usual) == "html"

    def _refuse(self, error: Refusal) -> Response:
        code = error.ogc_exception_code
        response = jsonify(type=code, code=code, description=error.message)
        response.status_code = error.http_status_code
        return response

    def _refuse_http(self, error: HTTPException) -> Response:
        messages = {
            404: "There is no such route. /processes lists the tools, and a job's results link to its files.",
            413: f"The request is over the limit of {self._options.max_upload:g} MB. Gzip the catalog, or cut it.",
        }
        return self._refuse(Refusal(error.code or 500, messages.get(error.code or 0, error.description or "")))

    def _call(self, function: Callable[..., Any], mend: Callable[[Any], Any] | None = None, **given: Any) -> Response:
        """The answer of one of pygeoapi's functions, its JSON mended where it claims what is not offered."""
        api = copy.copy(self._api)
        api.base_url = URL.get()
        headers, status, content = function(api, APIRequest.from_flask(request, api.locales), *given.values())
        if mend and status == 200 and not self._wants_page():
            content = json.dumps(mend(json.loads(content)))
        kind = "text/html; charset=utf-8" if self._wants_page() else "application/json"
        return Response(content, status, headers | {"Content-Type": kind})

    def _page(self, template: str, data: Any) -> Response:
        api = self._api
        return Response(render_j2_template(api.tpl_config, api.config["server"]["templates"], template, data, "en"))

    def _landing_page(self) -> Response:
        def offered(link: dict[str, str]) -> bool:
            return not link["rel"].endswith(("about", "data", "tiling-schemes")) and "ld+json" not in link["type"]

        return self._call(landing_page, lambda page: page | {"links": list(filter(offered, page["links"]))})

    def _conformance(self) -> Response:
        met = {"conformsTo": [f"http://www.opengis.net/spec/ogcapi-processes-1/1.0/conf/{own}" for own in _CLASSES]}
        return self._page("conformance.html", met) if self._wants_page() else jsonify(met)

    def _openapi(self) -> Response:
        document = openapi.document(self._options, URL.get())
        if self._wants_page():
            return self._page("openapi/routes.html", document)
        return Response(json.dumps(document), content_type="application/vnd.oai.openapi+json;version=3.0")

    def _describe(self, process: str | None = None) -> Response:
        def by_reference(found: dict[str, Any]) -> dict[str, Any]:
            for own in found.get("processes", [found]):
                own["outputTransmission"] = ["reference"]
            return found

        return self._call(processes.describe_processes, by_reference, process=process)

    def _execute(self, process: str) -> Response:
        request.get_data()  # Kept, whatever type the client gave it.
        try:
            order = json.loads(request.data)
        except (ValueError, RecursionError):
            order = None
        if not isinstance(order, dict):
            raise Refusal(400, 'The body must be a JSON object such as {"inputs": {…}}.')
        if unknown := set(order) - {"inputs", "outputs", "response", "mode", "id"}:
            why = "The service calls no URL; poll the job." if "subscriber" in unknown else 'Options go into "inputs".'
            raise Refusal(400, f"The key {min(unknown)[:40]!r} is not taken. {why}")
        del order
        response = self._call(processes.execute_process, process=process)
        if response.status_code == 201:
            status = self._call(processes.get_jobs, job_id=response.headers["Location"].rpartition("/")[2])
            response.set_data(status.get_data())
        return response

    def _results(self, job_id: str) -> Response:
        if self.manager.get_job(job_id)["status"] == "failed":
            self.manager.get_job_result(job_id)  # Raises the reason, which pygeoapi would withhold.
        return self._call(processes.get_job_result, job_id=job_id)

    def _file(self, job_id: str, file: str) -> Response:
        path = self.manager.store.file(job_id, file)
        if path.is_dir():
            raise Refusal(404, "That is a folder. The job's results link to its files.")
        return send_file(path, media_type(file), conditional=True)
