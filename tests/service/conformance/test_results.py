"""The forms of results, whether the request waited for them or not."""

import base64
import email
import json

import pytest
from requests.utils import parse_header_links
from service.conformance.standard import check_status_info
from service.servers import ASYNC, refused
from support import run

pytestmark = pytest.mark.xdist_group("service")
BY_VALUE = {"transmissionMode": "value"}
BY_REFERENCE = {"transmissionMode": "reference"}


@pytest.fixture(params=["sync", "async"])
def simulate(request, ogc):
    """Gives the answer that holds the results, and a function that reads a file of the same job."""

    def execute(**members):
        body = {"inputs": {"events": 100, "export": "hmtk"}, **members}
        answer = ogc.execute("simulate", body, ASYNC if request.param == "async" else {})
        job = answer.headers["Location"]
        if request.param == "async":
            ogc.wait(job)
            answer = ogc.get(f"{job}/results")
        return answer, lambda file: ogc.get(f"{job}/files/{file}").content

    return execute


@pytest.fixture(scope="module")
def figures(tmp_path_factory):
    """Of the same run on the command line."""
    return run("simulate", "--events=100", "--export=hmtk", out=tmp_path_factory.mktemp("simulate"))["results"]


def parts_by_id(answer):
    """As the standard library reads a message of RFC 2387."""
    assert answer.status_code == 200
    message = email.message_from_bytes(
        f"Content-Type: {answer.headers['Content-Type']}\r\n\r\n".encode() + answer.content
    )
    assert message.get_content_type() == "multipart/related"
    assert not message.defects
    parts = message.get_payload()
    assert message.get_param("type") == parts[0].get_content_type()
    return {part["Content-ID"]: part for part in parts}


@pytest.mark.requirement("/req/core/process-execute-sync-raw-value-one", "/req/core/job-results-async-raw-value-one")
def test_one_raw_value_is_the_whole_body(simulate):
    answer, read_file = simulate(response="raw", outputs={"catalog.png": BY_VALUE})
    assert answer.status_code == 200
    assert answer.headers["Content-Type"] == "image/png"
    assert answer.content == read_file("catalog.png")


@pytest.mark.requirement(
    "/req/core/process-execute-sync-raw-value-multi",
    "/req/core/job-results-async-raw-value-multi",
    "/req/core/process-execute-default-outputs",
)
def test_by_default_every_output_is_a_raw_value_in_a_part(simulate, figures):
    answer, read_file = simulate()
    parts = parts_by_id(answer)
    files = ["catalog.gpkg", "hmtk.csv", "catalog.png", "summary.json"]
    assert list(parts) == ["results", "warnings", *files]
    assert json.loads(parts["results"].get_payload()) == figures
    for file in files:
        assert parts[file].get_payload(decode=True) == read_file(file)


@pytest.mark.requirement("/req/core/process-execute-sync-raw-ref", "/req/core/job-results-async-raw-ref")
def test_raw_references_are_link_headers_with_no_body(ogc, simulate, figures):
    answer, read_file = simulate(response="raw", outputs={"catalog.gpkg": BY_REFERENCE, "results": BY_REFERENCE})
    assert answer.status_code == 204
    assert answer.content == b""
    links = {link["title"]: link["url"] for link in parse_header_links(answer.headers["Link"]) if "title" in link}
    assert list(links) == ["catalog.gpkg", "results"]
    assert ogc.get(links["catalog.gpkg"]).content == read_file("catalog.gpkg")
    assert ogc.get(links["results"]).json() == figures


@pytest.mark.requirement(
    "/req/core/process-execute-sync-raw-mixed-multi", "/req/core/job-results-async-raw-mixed-multi"
)
def test_a_raw_reference_among_values_is_an_empty_part_with_a_location(ogc, simulate):
    answer, read_file = simulate(response="raw", outputs={"catalog.gpkg": BY_REFERENCE, "hmtk.csv": BY_VALUE})
    parts = parts_by_id(answer)
    assert list(parts) == ["catalog.gpkg", "hmtk.csv"]
    assert parts["catalog.gpkg"].get_payload() == ""
    assert ogc.get(parts["catalog.gpkg"]["Content-Location"]).content == read_file("catalog.gpkg")
    assert parts["hmtk.csv"].get_payload(decode=True) == read_file("hmtk.csv")


@pytest.mark.requirement(
    "/req/core/process-execute-sync-document", "/req/core/job-results", "/req/core/job-results-async-document"
)
def test_a_document_has_each_output_as_a_value_or_a_link_as_asked(ogc, simulate, figures):
    outputs = {"catalog.gpkg": BY_VALUE, "hmtk.csv": {}, "catalog.png": BY_REFERENCE, "results": BY_REFERENCE}
    answer, read_file = simulate(response="document", outputs=outputs)
    assert answer.status_code == 200
    assert answer.headers["Content-Type"] == "application/json"
    document = answer.json()
    assert list(document) == [*outputs, "warnings"]
    assert base64.b64decode(document["catalog.gpkg"]["value"], validate=True) == read_file("catalog.gpkg")
    assert document["hmtk.csv"] == {"mediaType": "text/csv", "value": read_file("hmtk.csv").decode()}
    assert ogc.get(document["catalog.png"]["href"]).content == read_file("catalog.png")
    assert ogc.get(document["results"]["href"]).json() == figures


@pytest.mark.requirement(
    "/req/core/process-execute-op",
    "/req/core/process-execute-default-execution-mode",
    "/req/core/job-results-success-sync",
)
def test_without_a_preference_the_answer_waits_and_links_to_its_job(ogc, figures):
    answer = ogc.execute("simulate", {"inputs": {"events": 100, "export": "hmtk"}, "outputs": {"results": {}}})
    assert answer.json() == figures
    job = ogc.get(answer.links["monitor"]["url"])
    assert job.headers["Content-Type"] == "application/json"
    check_status_info(job.json())
    assert job.json()["status"] == "successful"


def test_an_output_that_the_run_did_not_make_is_told_of(ogc):
    inputs = {"events": 100}
    alone = ogc.execute("simulate", {"inputs": inputs, "outputs": {"hmtk.csv": {}}})
    assert "did not make hmtk.csv" in refused(alone, 404)
    assert ogc.get(alone.links["monitor"]["url"]).json()["status"] == "successful"
    parts = parts_by_id(ogc.execute("simulate", {"inputs": inputs, "outputs": {"hmtk.csv": {}, "results": {}}}))
    assert list(parts) == ["results", "warnings"]
    assert "did not make hmtk.csv" in parts["warnings"].get_payload()
