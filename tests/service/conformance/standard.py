"""What OGC API – Processes – Part 1: Core, version 1.0.0 (OGC 18-062r2) demands."""

import re

from jsonschema import Draft4Validator

CLASS_PREFIX = "http://www.opengis.net/spec/ogcapi-processes-1/1.0/conf/"
EXCEPTION_PREFIX = "http://www.opengis.net/def/exceptions/ogcapi-processes-1/1.0/"
RELATION_PREFIX = "http://www.opengis.net/def/rel/ogc/1.0/"

# The id of a requirement is /req/CLASS/NAME.
REQUIREMENTS = {
    "core": """
        landingpage-op landingpage-success api-definition-op api-definition-success conformance-op conformance-success
        http process-list pl-limit-definition pl-limit-response process-list-success pl-links process process-success
        process-exception/no-such-process process-execute-op process-execute-request process-execute-inputs
        process-execute-input-array process-execute-input-inline-object process-execute-input-mixed-type
        process-execute-input-inline-binary process-execute-input-inline-bbox process-execute-input-validation
        process-execute-default-execution-mode process-execute-auto-execution-mode process-execute-default-outputs
        process-execute-sync-raw-value-one process-execute-sync-raw-value-multi process-execute-sync-raw-ref
        process-execute-sync-raw-mixed-multi process-execute-sync-document job-results-success-sync
        process-execute-success-async job job-success job-exception-no-such-job job-results
        job-results-async-raw-value-one job-results-async-raw-value-multi job-results-async-raw-mixed-multi
        job-results-async-raw-ref job-results-async-document job-results-exception/no-such-job
        job-results-exception/results-not-ready job-results-failed
    """,
    "ogc-process-description": """
        json-encoding inputs-def input-def input-binary input-mixed-type outputs-def output-def output-mixed-type
    """,
    "json": "definition",
    "html": "definition content",
    "oas30": "oas-definition-1 oas-definition-2 oas-impl completeness exceptions-codes security",
    # The standard gives the requirement on durations the id status-response a second time.
    "job-list": """
        job-list-op type-definition type-response processID-mandatory processID-definition processid-response
        status-definition status-response datetime-definition datetime-response duration-definition duration-response
        limit-definition limit-response job-list-success links
    """,
    "dismiss": "job-dismiss-op job-dismiss-success",
}

# What a schema in a process description may hold: that of OpenAPI 3.0, and three keywords on content.
_SCHEMA_KEYWORDS = """
    title description type format default example nullable readOnly writeOnly deprecated enum pattern multipleOf
    minimum maximum exclusiveMinimum exclusiveMaximum minLength maxLength items minItems maxItems uniqueItems
    properties additionalProperties required minProperties maxProperties not allOf oneOf anyOf
    contentMediaType contentEncoding contentSchema
"""
_RFC_3339 = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)")


def links_by_relation(document):
    assert all(isinstance(value, str) for link in document["links"] for value in link.values())
    return {link["rel"]: link for link in document["links"]}


def check_exception(answer, status, exception_type):
    assert answer.status_code == status, answer.text
    exception = answer.json()
    assert exception["type"] == exception_type
    assert exception["status"] == status
    assert isinstance(exception["detail"], str)


def check_status_info(status):
    assert status["type"] == "process"
    assert isinstance(status["jobID"], str)
    assert status["status"] in ("accepted", "running", "successful", "failed", "dismissed")
    assert status["progress"] in range(101)
    for moment in status.keys() & {"created", "started", "finished", "updated"}:
        assert _RFC_3339.fullmatch(str(status[moment])), moment


def check_process_summary(process):
    assert isinstance(process["id"], str)
    assert isinstance(process["version"], str)
    assert set(process["jobControlOptions"]) <= {"sync-execute", "async-execute", "dismiss"}
    assert set(process["outputTransmission"]) <= {"value", "reference"}


def check_schema(schema):
    Draft4Validator.check_schema(schema)
    assert schema.keys() <= set(_SCHEMA_KEYWORDS.split())
    assert ("items" in schema) == (schema.get("type") == "array")
    for part in [*schema.get("oneOf", []), *schema.get("properties", {}).values()]:
        check_schema(part)
