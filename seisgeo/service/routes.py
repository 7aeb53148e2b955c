"""What each route answers."""

from flask import Blueprint, Response, request, send_file

from seisgeo.declarations import TOOLS, Tool
from seisgeo.service import delivery, documents, openapi
from seisgeo.service.descriptions import JSON_OUTPUTS, describe, media_type, summarize
from seisgeo.service.execution import read_execute_request
from seisgeo.service.job_filters import select_jobs
from seisgeo.service.manager import Manager
from seisgeo.service.options import Options
from seisgeo.service.outputs import all_outputs, requested_outputs
from seisgeo.service.pages import json_or_page, page, wants_page
from seisgeo.service.paging import one_page
from seisgeo.service.refusals import Refusal, no_such_process
from seisgeo.service.roots import HTML, JSON, Root


class Routes:
    """Those of one root."""

    def __init__(self, options: Options, manager: Manager, *, is_standard: bool) -> None:
        self._options = options
        self._manager = manager
        self._store = manager.store
        self._is_standard = is_standard

    def blueprint(self) -> Blueprint:
        """For Flask to register."""
        blueprint = Blueprint("standard" if self._is_standard else "plain", __name__)
        blueprint.get("/")(self._landing_page)
        blueprint.get("/conformance")(self._conformance)
        blueprint.get("/openapi")(self._openapi)
        blueprint.get("/processes")(self._processes)
        blueprint.get("/processes/<process_id>")(self._process)
        blueprint.post("/processes/<process_id>/execution")(self._execute)
        blueprint.get("/jobs")(self._jobs)
        blueprint.get("/jobs/<job_id>")(self._status)
        blueprint.delete("/jobs/<job_id>")(self._dismiss)
        blueprint.get("/jobs/<job_id>/results")(self._results)
        blueprint.get("/jobs/<job_id>/results/<output_id>")(self._json_output)
        blueprint.get("/jobs/<job_id>/files/<path:file>")(self._file)
        return blueprint

    @property
    def _root(self) -> Root:
        """Without --url, links use the name by which this request reached the server."""
        return Root(self._options.url or request.url_root.rstrip("/"), self._is_standard)

    def _landing_page(self) -> Response:
        return json_or_page(documents.landing_page(self._options, self._root), self._root, "seisgeo", "landing.html")

    def _conformance(self) -> Response:
        return json_or_page(documents.conformance(self._root), self._root, "Conformance")

    def _openapi(self) -> Response:
        response = json_or_page(openapi.document(self._options, self._root), self._root, "API", "openapi.html")
        if response.mimetype == JSON and request.accept_mimetypes.best != JSON:
            response.content_type = documents.OPENAPI
        return response

    def _processes(self) -> Response:
        root = self._root
        tools, links = one_page(list(TOOLS.values()), request.args, root, "/processes")
        document = {"processes": [summarize(tool, root) for tool in tools], "links": links}
        return json_or_page(document, root, "Tools", "processes.html")

    def _process(self, process_id: str) -> Response:
        tool = _tool(process_id)
        return json_or_page(describe(tool, self._root), self._root, tool.title, "process.html")

    def _execute(self, process_id: str) -> Response:
        tool = _tool(process_id)
        job_id = self._manager.submit(tool, read_execute_request(request.get_data(), tool, self._root), self._root)
        job_url = self._root.job_url(job_id)
        job_headers = {"Location": job_url, "Link": f'<{job_url}>; rel="monitor"; type="{JSON}"'}
        if "respond-async" in request.headers.get("Prefer", "").lower():
            response = self._status(job_id)
            response.status_code = 201
            response.headers["Preference-Applied"] = "respond-async"
        else:
            self._manager.wait(job_id)
            try:
                response = self._results(job_id)
            except Refusal as refusal:
                refusal.headers.update(job_headers)
                raise
        response.headers.extend(job_headers)
        return response

    def _jobs(self) -> Response:
        root = self._root
        jobs, links = one_page(select_jobs(self._store.newest_first(), request.args), request.args, root, "/jobs")
        document = {"jobs": [documents.job_status(job, root) for job in jobs], "links": links}
        return json_or_page(document, root, "Jobs", "jobs.html")

    def _status(self, job_id: str) -> Response:
        return json_or_page(documents.job_status(self._store.get(job_id), self._root), self._root, "Job")

    def _dismiss(self, job_id: str) -> Response:
        return json_or_page(documents.dismissal(self._manager.dismiss(job_id), self._root), self._root, "Job")

    def _results(self, job_id: str) -> Response:
        job = self._store.get(job_id)
        outputs = requested_outputs(job, self._store, self._root)
        if wants_page():
            results = {"job_id": job_id, "outputs": {output.name: output for output in outputs}}
            return page(results, self._root, f"Results of {job.process_id}", "results.html")
        return delivery.as_document(outputs) if job.response == "document" else delivery.as_raw(outputs)

    def _json_output(self, job_id: str, output_id: str) -> Response:
        """The target of a link to the figures or the warnings."""
        outputs = all_outputs(self._store.get(job_id), self._store, self._root)
        if output_id not in JSON_OUTPUTS:
            raise Refusal(404, f"Only results and warnings are here. Files are under /jobs/{job_id}/files/.")
        return json_or_page(outputs[output_id].content, self._root, output_id.capitalize())

    def _file(self, job_id: str, file: str) -> Response:
        """A browser that follows a link wants the file, so only ``f`` asks for a page about it."""
        path = self._store.file(job_id, file)
        if path.is_dir():
            raise Refusal(404, "That is a folder. The job's results link to its files.")
        if request.args.get("f") == "html" and media_type(file) != HTML:
            link = {"href": self._root.file_url(job_id, file), "type": media_type(file), "title": file}
            return page({"bytes": path.stat().st_size, "links": [link]}, self._root, file)
        return send_file(path, media_type(file), conditional=True)


def _tool(process_id: str) -> Tool:
    if process_id not in TOOLS:
        raise no_such_process(process_id)
    return TOOLS[process_id]
