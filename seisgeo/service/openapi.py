"""The OpenAPI document: every route, parameter and status, with no reference to another document."""

from collections.abc import Sequence
from typing import Any

from seisgeo import __version__
from seisgeo.declarations import TOOLS, Tool
from seisgeo.service.descriptions import JSON_OUTPUTS
from seisgeo.service.documents import OPENAPI
from seisgeo.service.input_schemas import Schema
from seisgeo.service.jobs import STATUSES
from seisgeo.service.openapi_schemas import TEXT, execute_schema, list_of, reference, shared_schemas
from seisgeo.service.options import Options
from seisgeo.service.paging import DEFAULT_LIMIT, MAX_LIMIT
from seisgeo.service.roots import HTML, JSON, Root

Fragment = dict[str, Any]  # Any object of the document.

_BYTES = {"schema": {"type": "string", "format": "binary"}}
_REFUSALS = {
    400: "A parameter or an input is wrong",
    401: "The token is missing or wrong",
    403: "The request comes from another site, or names a path outside the job's folder",
    404: "There is no such process, job or file, or the results are not ready",
    413: "The request is too large",
    416: "The range lies outside the file",
    422: "The job passed its limit of time, memory or disk space",
    429: "The queue is full; Retry-After says when to send again",
    500: "The worker or the server failed",
    503: "The server stopped before the job ended",
    507: "The disk quota is used up, or the disk is full",
}
_REFUSALS_OF_EVERY_ROUTE = (400, 401, 403, 500)
_REFUSALS_OF_RESULTS = (404, 422, 503, 507)


def document(options: Options, root: Root) -> Fragment:
    """Of one root."""
    schemes = {name: {"type": "http", "scheme": name} for name in ("bearer", "basic")}
    executions = {f"/processes/{name}/execution": {"post": _execution(tool, root)} for name, tool in TOOLS.items()}
    return {
        "openapi": "3.0.3",
        "info": {"title": "seisgeo", "version": __version__, "description": options.limits},
        "servers": [{"url": root.url}],
        "paths": _discovery_paths() | _job_paths() | executions,
        "components": {
            "schemas": shared_schemas(root),
            "responses": {str(status): _refusal(status) for status in _REFUSALS},
            "securitySchemes": schemes,
        },
        "security": [{name: []} for name in schemes] if options.token else [],
    }


def _discovery_paths() -> Fragment:
    definition = _answer("The definition", {"type": "object"})
    definition["content"][OPENAPI] = {"schema": {"type": "object"}}
    process_id = _in_path("processId", {"type": "string", "enum": list(TOOLS)})
    return {
        "/": {"get": _reading("getLandingPage", "Links to the rest", "LandingPage")},
        "/conformance": {"get": _reading("getConformance", "The parts of the standard that are met", "Conformance")},
        "/openapi": {"get": _operation("getOpenapi", "This document", {200: definition})},
        "/processes": {"get": _reading("getProcesses", "The tools", "ProcessList", _paging())},
        "/processes/{processId}": {
            "get": _reading("describeProcess", "A tool's inputs and outputs", "Process", [process_id], [404])
        },
    }


def _job_paths() -> Fragment:
    job_id = _in_path("jobId", TEXT)
    output_id = _in_path("outputId", {"type": "string", "enum": list(JSON_OUTPUTS)})
    json_output = {200: _answer("The output", {"oneOf": [{"type": "object"}, list_of(TEXT)]})}
    return {
        "/jobs": {"get": _reading("getJobs", "The jobs, newest first", "JobList", _job_filters() + _paging())},
        "/jobs/{jobId}": {
            "get": _reading("getStatus", "A job's status and progress", "Status", [job_id], [404]),
            "delete": _reading("dismiss", "Stop a job, and remove its files", "Status", [job_id], [404]),
        },
        "/jobs/{jobId}/results": {
            "get": _operation("getResults", "A job's outputs", _results(), [job_id], _REFUSALS_OF_RESULTS)
        },
        "/jobs/{jobId}/results/{outputId}": {
            "get": _operation(
                "getOutput", "A job's figures or warnings", json_output, [job_id, output_id], _REFUSALS_OF_RESULTS
            )
        },
        "/jobs/{jobId}/files/{file}": {"get": _file(job_id)},
    }


def _file(job_id: Fragment) -> Fragment:
    answers: dict[int, Fragment] = {
        200: {"description": "The file, or with f=html a page about it", "content": {"*/*": _BYTES, HTML: _BYTES}},
        206: {"description": "The range", "content": {"*/*": _BYTES}},
        304: {"description": "The client's copy is current"},
        412: {"description": "The file does not match If-Match", "content": {"*/*": _BYTES}},
    }
    parameters = [job_id, _in_path("file", TEXT), _in_header("Range", "Such as bytes=0-1023.")]
    return _operation("getFile", "One file of a job", answers, parameters, [404, 416])


def _execution(tool: Tool, root: Root) -> Fragment:
    answers = _results() | {201: _answer("Accepted", reference("Status"))}
    for answer in answers.values():
        answer["headers"] = {
            "Location": {"description": "The job.", "schema": TEXT},
            "Link": {"description": "The job, as monitor. With status 204, also each output.", "schema": TEXT},
        }
    prefer = _in_header("Prefer", "With respond-async, the answer does not wait for the results.")
    operation = _operation(f"execute_{tool.module}", tool.summary, answers, [prefer], [*_REFUSALS_OF_RESULTS, 413, 429])
    operation["requestBody"] = {"required": True, "content": {JSON: {"schema": execute_schema(tool, root)}}}
    return operation


def _results() -> dict[int, Fragment]:
    # The raw value of one output may be JSON too.
    values = _answer(
        "A document, one raw value, or several as parts",
        {"anyOf": [reference("Results"), {"type": "object"}, list_of(TEXT)]},
    )
    values["content"] |= {"multipart/related": _BYTES, "*/*": _BYTES}
    return {200: values, 204: {"description": "Raw outputs by reference, each in a Link header"}}


def _paging() -> list[Fragment]:
    limit = {"type": "integer", "minimum": 1, "maximum": MAX_LIMIT, "default": DEFAULT_LIMIT}
    return [
        _in_query("limit", "The length of a page.", limit),
        _in_query("offset", "The number of items to skip.", {"type": "integer", "minimum": 0, "default": 0}),
    ]


def _job_filters() -> list[Fragment]:
    seconds = list_of({"type": "integer", "minimum": 0})
    return [
        _in_query("type", "Every job here has the type process.", list_of(TEXT)),
        _in_query("processID", "Jobs of these tools.", list_of(TEXT)),
        _in_query("status", "Jobs in these states.", list_of({"type": "string", "enum": list(STATUSES)})),
        _in_query("datetime", "Jobs created at this time, or in START/END, where .. is an open end.", TEXT),
        _in_query("minDuration", "Jobs that have run for at least so many seconds.", seconds),
        _in_query("maxDuration", "Jobs that have started, and run for at most so many seconds.", seconds),
    ]


def _reading(
    operation_id: str, summary: str, schema_name: str, parameters: Sequence[Fragment] = (), refusals: Sequence[int] = ()
) -> Fragment:
    """An operation whose answer is one of the shared schemas."""
    return _operation(operation_id, summary, {200: _answer(summary, reference(schema_name))}, parameters, refusals)


def _operation(
    operation_id: str,
    summary: str,
    answers: dict[int, Fragment],
    parameters: Sequence[Fragment] = (),
    refusals: Sequence[int] = (),
) -> Fragment:
    responses = {str(status): answer for status, answer in answers.items()}
    for status in (*_REFUSALS_OF_EVERY_ROUTE, *refusals):
        responses[str(status)] = {"$ref": f"#/components/responses/{status}"}
    encoding = _in_query("f", "It overrides the header Accept.", {"type": "string", "enum": ["json", "html"]})
    return {
        "operationId": operation_id,
        "summary": summary,
        "parameters": [*parameters, encoding],
        "responses": dict(sorted(responses.items())),
    }


def _answer(description: str, schema: Schema) -> Fragment:
    return {"description": description, "content": {JSON: {"schema": schema}, HTML: {"schema": TEXT}}}


def _refusal(status: int) -> Fragment:
    content: Fragment = {JSON: {"schema": reference("Refusal")}}
    if status == 413:  # A request far above the limit is refused by waitress.
        content["text/plain"] = {"schema": TEXT}
    return {"description": _REFUSALS[status], "content": content}


def _in_path(name: str, schema: Schema) -> Fragment:
    return {"name": name, "in": "path", "required": True, "schema": schema}


def _in_header(name: str, description: str) -> Fragment:
    return {"name": name, "in": "header", "description": description, "schema": TEXT}


def _in_query(name: str, description: str, schema: Schema) -> Fragment:
    return {
        "name": name,
        "in": "query",
        "description": description,
        "required": False,
        "schema": schema,
        "style": "form",
        "explode": False,
    }
