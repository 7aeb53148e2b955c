"""The schemas of the service's JSON, in the dialect of OpenAPI 3.0."""

from seisgeo.declarations import Kind, Parameter, Tool
from seisgeo.service.descriptions import describe_input, is_required, offered_parameters, output_media_types
from seisgeo.service.execution import RESPONSES, TRANSMISSION_MODES, default_response
from seisgeo.service.input_schemas import Schema, max_occurs, value_schema
from seisgeo.service.jobs import STATUSES
from seisgeo.service.roots import Root

TEXT = {"type": "string"}
_TIME = {"type": "string", "format": "date-time"}
_ANY_OBJECT = {"type": "object"}


def reference(name: str) -> Schema:
    """To one of the ``shared_schemas``."""
    return {"$ref": f"#/components/schemas/{name}"}


def list_of(items: Schema) -> Schema:
    """An array."""
    return {"type": "array", "items": items}


def _object(required: dict[str, Schema], optional: dict[str, Schema] | None = None) -> Schema:
    schema: Schema = {"type": "object", "properties": required | (optional or {})}
    if required:
        schema["required"] = list(required)
    return schema


def shared_schemas(root: Root) -> dict[str, Schema]:
    """Those that operations refer to by name."""
    links = list_of(reference("Link"))
    about = {"title": TEXT, "description": TEXT, "schema": _ANY_OBJECT}
    occurrences = {"minOccurs": {"type": "integer"}, "maxOccurs": {"type": "integer"}}
    summary = {
        **dict.fromkeys(("id", "version", "title", "description"), TEXT),
        **dict.fromkeys(("keywords", "jobControlOptions", "outputTransmission"), list_of(TEXT)),
        "links": links,
    }
    inputs_and_outputs = {
        "inputs": {"type": "object", "additionalProperties": _object(about | occurrences)},
        "outputs": {"type": "object", "additionalProperties": _object(about)},
    }
    refusal = dict.fromkeys(("type", "title", "detail", "code", "description"), TEXT) | {"status": {"type": "integer"}}
    output_forms = [reference("Link"), reference("QualifiedValue"), list_of(TEXT)]
    file_forms = [reference("QualifiedValue"), reference("Link"), _object({"type": TEXT}), TEXT]
    return {
        "Link": _object({"href": TEXT}, {"rel": TEXT, "type": TEXT, "title": TEXT}),
        "LandingPage": _object({"title": TEXT, "description": TEXT, "links": links}),
        "Conformance": _object(
            {"conformsTo": list_of(TEXT), "description": TEXT, "links": links}, {"departures": list_of(TEXT)}
        ),
        "ProcessList": _object({"processes": list_of(_object(summary)), "links": links}),
        "Process": _object(summary | inputs_and_outputs),
        "JobList": _object({"jobs": list_of(reference("Status")), "links": links}),
        "Status": _status(root),
        "Results": {"type": "object", "additionalProperties": {"oneOf": output_forms}},
        "Refusal": _object(refusal),
        "QualifiedValue": _object(
            {"value": {"description": "A file's text, its bytes in base64, or an object."}},
            {"mediaType": TEXT, "encoding": {"type": "string", "enum": ["base64", "utf-8"]}, "filename": TEXT},
        ),
        "File": {"description": "A value, another job's link, GeoJSON, or bare text or base64.", "anyOf": file_forms},
        "OutputRequest": _object(
            {},
            {
                "transmissionMode": {"type": "string", "enum": list(TRANSMISSION_MODES)},
                "format": _object({}, {"mediaType": TEXT}),
            },
        ),
    }


def _status(root: Root) -> Schema:
    always: dict[str, Schema] = {
        "type": {"type": "string", "enum": ["process"]},
        "processID": TEXT,
        "jobID": TEXT,
        "status": {"type": "string", "enum": list(STATUSES)},
        "message": TEXT,
        "progress": {"type": "integer", "minimum": 0, "maximum": 100},
        "created": _TIME,
        "links": list_of(reference("Link")),
    }
    finished = _TIME if root.is_standard else {**_TIME, "nullable": True}
    return _object(always, {"started": _TIME, "finished": finished, "updated": _TIME})


def execute_schema(tool: Tool, root: Root) -> Schema:
    """Of the body of an execute request."""
    required = {}
    optional = {}
    for name, parameter in offered_parameters(tool).items():
        schema = {"description": describe_input(parameter, tool)["description"], "anyOf": _input_forms(parameter)}
        if is_required(parameter, tool):
            required[name] = schema
        else:
            optional[name] = schema
    members = {
        "inputs": _object(required, optional),
        "outputs": _object({}, {name: reference("OutputRequest") for name in output_media_types(tool)}),
        "response": {"type": "string", "enum": list(RESPONSES), "default": default_response(root)},
    }
    return _object({}, members)


def _input_forms(parameter: Parameter) -> list[Schema]:
    if parameter.kind is Kind.FOLDER:
        return [reference("Link")]
    if parameter.is_file:
        return [reference("File"), list_of(reference("File")) | {"minItems": 1, "maxItems": max_occurs(parameter)}]
    return [value_schema(parameter), reference("QualifiedValue")]
