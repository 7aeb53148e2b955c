"""JSON, HTML and the OpenAPI document."""

import json
import re

import lxml.html
import pytest
from openapi_spec_validator import validate
from service.servers import ASYNC

from seisgeo.declarations import TOOLS
from seisgeo.service.app import create_app
from seisgeo.service.manager import Manager
from seisgeo.service.options import Options

pytestmark = pytest.mark.xdist_group("service")
OPENAPI = "application/vnd.oai.openapi+json;version=3.0"
HTML = "text/html; charset=utf-8"


@pytest.fixture(scope="module")
def paths(finished_job, failed_job):
    """One of each kind of document."""
    fixed = ["/", "/conformance", "/openapi", "/processes?limit=3", "/processes/usle", "/jobs?status=successful,failed"]
    return [*fixed, finished_job, failed_job, f"{finished_job}/results/results"]


def leaves(value, key=""):
    """Each plain value of a JSON document, with its key."""
    if isinstance(value, dict):
        for member_key, member in value.items():
            yield from leaves(member, member_key)
    elif isinstance(value, list):
        for item in value:
            yield from leaves(item, key)
    elif value is not None:
        yield key, value


def check_page_holds(page, document):
    assert page.text.startswith("<!doctype html>")
    assert not re.search(r"<script|<link|<img", page.text)
    body = lxml.html.fromstring(page.text).body
    text = body.text_content()
    hrefs = {anchor.get("href") for anchor in body.iter("a")}
    for key, value in leaves(document):
        if key == "href":
            assert value in hrefs, page.url
        else:
            assert (value if isinstance(value, str) else json.dumps(value)) in text, page.url


def operations(definition):
    for path, methods in definition["paths"].items():
        for method, operation in methods.items():
            yield method.upper(), path, operation


@pytest.mark.requirement("/req/json/definition")
def test_every_document_comes_as_json(ogc, paths):
    for path in paths:
        answer = ogc.get(path, headers={"Accept": "text/html;q=0.5, application/json"})
        assert answer.status_code == 200
        assert answer.headers["Content-Type"] == "application/json", path


@pytest.mark.requirement("/req/html/definition")
def test_every_operation_can_answer_with_a_page(ogc, paths, finished_job):
    wants_html = {"Accept": "text/html"}
    answers = [ogc.get(path, headers=wants_html) for path in [*paths, f"{finished_job}/results"]]
    answers.append(ogc.get(f"{finished_job}/files/catalog.png?f=html"))
    answers.append(ogc.run("simulate", wants_html, events=100))
    answers.append(ogc.ask("DELETE", answers[-1].headers["Location"], wants_html))
    for answer in answers:
        assert answer.status_code == 200
        assert answer.headers["Content-Type"] == HTML, answer.url


@pytest.mark.requirement("/req/html/content")
def test_a_page_holds_every_value_and_link_of_its_json(server, ogc, paths):
    for client in (ogc, server):
        for path in paths:
            check_page_holds(client.get(path, params={"f": "html"}), client.get(path).json())
    results = server.run("simulate", events=100)
    check_page_holds(server.get(f"{results.headers['Location']}/results?f=html"), results.json())


@pytest.mark.requirement(
    "/req/core/api-definition-op", "/req/core/api-definition-success", "/req/oas30/oas-definition-1"
)
def test_the_landing_page_leads_to_the_definition_as_json_and_as_a_page(ogc):
    links = {link["rel"]: link for link in ogc.get("/").json()["links"]}
    for relation, media_type in (("service-desc", OPENAPI), ("service-doc", "text/html")):
        assert links[relation]["type"] == media_type
        answer = ogc.get(links[relation]["href"], headers={"Accept": media_type})
        assert answer.headers["Content-Type"].startswith(media_type)


@pytest.mark.requirement("/req/oas30/oas-definition-2")
def test_the_definition_is_valid_and_needs_no_other_document(server, ogc):
    for client in (ogc, server):
        assert all(value.startswith("#/") for key, value in leaves(client.openapi) if key == "$ref")
        validate(client.openapi)


@pytest.mark.requirement("/req/oas30/oas-impl")
def test_the_definition_and_the_server_have_the_same_routes(ogc, jobs_folder):
    options = Options.of(jobs=jobs_folder)
    routes = set()
    for rule in create_app(options, Manager(options)).url_map.iter_rules():
        if rule.rule.startswith("/ogc/"):
            (method,) = rule.methods - {"HEAD", "OPTIONS"}
            routes.add((method, re.sub(r"<.*?>", "*", rule.rule.removeprefix("/ogc"))))
    any_tool = rf"(?<=/processes/)({'|'.join(TOOLS)})(?=/)"
    assert {
        (method, re.sub(rf"{{.*?}}|{any_tool}", "*", path)) for method, path, _ in operations(ogc.openapi)
    } == routes


@pytest.mark.requirement("/req/oas30/oas-impl")
def test_each_documented_parameter_of_the_lists_takes_effect(ogc, finished_job):
    paging = {"limit", "offset", "f"}
    filters = {"type", "processID", "status", "datetime", "minDuration", "maxDuration"}
    for path, expected in (("/processes", paging), ("/jobs", paging | filters)):
        assert {parameter["name"] for parameter in ogc.openapi["paths"][path]["get"]["parameters"]} == expected
        for name in expected:
            answer = ogc.get(path, params={name: "nonsense"})
            assert answer.status_code == 400 or answer.json()["jobs"] == [], name


@pytest.mark.requirement("/req/oas30/completeness", "/req/oas30/exceptions-codes")
def test_the_definition_names_each_status_of_an_execution(ogc):
    """The client also holds every answer in these tests against the definition."""
    responses = ogc.openapi["paths"]["/processes/usle/execution"]["post"]["responses"]
    assert list(map(int, responses)) == [200, 201, 204, 400, 401, 403, 404, 413, 422, 429, 500, 503, 507]
    assert ogc.run("usle", ASYNC).status_code == 400


@pytest.mark.requirement("/req/oas30/security")
def test_every_operation_asks_for_the_token_that_the_definition_names(ogc):
    schemes = ogc.openapi["components"]["securitySchemes"]
    assert {schemes[name]["scheme"] for (name,) in ogc.openapi["security"]} == {"bearer", "basic"}
    for method, path, _ in operations(ogc.openapi):
        assert ogc.ask(method, re.sub(r"{.*?}", "any", path), {"Authorization": None}).status_code == 401
