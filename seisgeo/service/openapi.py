"""The OpenAPI document. pygeoapi's own refers to schemas on the web, and says nothing of a process's inputs."""

from typing import Any

from seisgeo import __version__
from seisgeo.declarations import TOOLS, Tool
from seisgeo.service.descriptions import describe
from seisgeo.service.options import Options

_REFUSAL = {"type": "object", "properties": {"type": {"type": "string"}, "description": {"type": "string"}}}


def document(options: Options, url: str) -> dict[str, Any]:
    """Every route, with no reference to another document."""
    job = "/jobs/{jobId}"
    paths = {
        "/": _get("getLandingPage", "Links to the rest"),
        "/conformance": _get("getConformance", "The parts of the standard that are met"),
        "/openapi": _get("getOpenapi", "This document"),
        "/processes": _get("getProcesses", "The tools"),
        "/processes/{processId}": _get("describeProcess", "A tool's inputs and outputs", "processId"),
        **{f"/processes/{name}/execution": _execution(tool) for name, tool in TOOLS.items()},
        "/jobs": _get("getJobs", "The jobs, newest first"),
        job: _get("getStatus", "A job's status and progress", "jobId")
        | {"delete": _get("dismiss", "Stop a job, and remove its files", "jobId")["get"]},
        f"{job}/results": _get("getResults", "A finished job's figures, and links to its files", "jobId"),
        f"{job}/files/{{file}}": _get("getFile", "One file; ranges are served", "jobId", "file"),
    }
    schemes = {name: {"type": "http", "scheme": name} for name in ("bearer", "basic")}
    return {
        "openapi": "3.0.3",
        "info": {"title": "seisgeo", "version": __version__, "description": options.limits},
        "servers": [{"url": url}],
        "paths": paths,
        "components": {"securitySchemes": schemes},
        "security": [{name: []} for name in schemes if options.token],
    }


def _json(schema: dict[str, Any]) -> dict[str, Any]:
    return {"content": {"application/json": {"schema": schema}}}


def _get(name: str, summary: str, *in_path: str) -> dict[str, Any]:
    parameters = [{"name": own, "in": "path", "required": True, "schema": {"type": "string"}} for own in in_path]
    responses = {"200": {"description": summary}, "default": {"description": "A refusal", **_json(_REFUSAL)}}
    return {"get": {"operationId": name, "summary": summary, "parameters": parameters, "responses": responses}}


def _execution(tool: Tool) -> dict[str, Any]:
    inputs, properties = describe(tool)["inputs"], {}
    for name, own in inputs.items():
        several = {"oneOf": [own["schema"], {"type": "array", "items": own["schema"]}]}
        properties[name] = (own["schema"] if own["maxOccurs"] == 1 else several) | {"description": own["description"]}
    needed = [name for name, own in inputs.items() if own["minOccurs"]]
    values = {"type": "object", "properties": properties, **({"required": needed} if needed else {})}
    operation = _get(f"execute_{tool.module}", tool.summary)["get"]
    operation["parameters"] = [
        {"name": "Prefer", "in": "header", "schema": {"type": "string", "enum": ["respond-async"]}}
    ]
    operation["requestBody"] = {"required": True, **_json({"type": "object", "properties": {"inputs": values}})}
    operation["responses"] |= {
        "201": {"description": "Accepted; Location names the job"},
        "413": {"description": "The request is too large"},
        "429": {"description": "The queue is full; see Retry-After"},
    }
    return {"post": operation}
