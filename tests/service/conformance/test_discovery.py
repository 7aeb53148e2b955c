"""The landing page, the list of processes and their descriptions."""

import pytest
from jsonschema import Draft4Validator
from service.conformance.standard import (
    EXCEPTION_PREFIX,
    RELATION_PREFIX,
    check_exception,
    check_process_summary,
    check_schema,
    links_by_relation,
)
from service.servers import refused

from seisgeo.declarations import TOOLS

pytestmark = pytest.mark.xdist_group("service")


@pytest.fixture(scope="module")
def descriptions(ogc):
    return {name: ogc.get(f"/processes/{name}").json() for name in TOOLS}


@pytest.mark.requirement("/req/core/landingpage-op", "/req/core/landingpage-success")
def test_the_landing_page_links_to_the_definition_the_conformance_and_the_processes(ogc):
    links = links_by_relation(ogc.get("/").json())
    assert links["service-desc"]["href"] == f"{ogc.url}/openapi"
    assert links[RELATION_PREFIX + "conformance"]["href"] == f"{ogc.url}/conformance"
    assert links[RELATION_PREFIX + "processes"]["href"] == f"{ogc.url}/processes"
    assert all(ogc.get(link["href"]).status_code == 200 for link in links.values())


@pytest.mark.requirement("/req/core/http")
def test_head_wrong_methods_and_conditions_are_answered_as_http_says(ogc, finished_job):
    head = ogc.ask("HEAD", "/processes")
    assert head.raw.version == 11
    assert head.content == b""
    assert int(head.headers["Content-Length"]) == len(ogc.get("/processes").content)
    wrong_method = ogc.ask("PUT", "/processes")
    assert wrong_method.status_code == 405
    assert "GET" in wrong_method.headers["Allow"]

    path = f"{finished_job}/files/catalog.png"
    file = ogc.get(path)
    assert ogc.get(path, headers={"If-None-Match": file.headers["ETag"]}).status_code == 304
    assert ogc.get(path, headers={"If-Match": '"another"'}).status_code == 412
    beyond_the_end = ogc.get(path, headers={"Range": "bytes=99999999-"})
    assert beyond_the_end.status_code == 416
    assert beyond_the_end.headers["Content-Range"] == f"bytes */{len(file.content)}"


@pytest.mark.requirement("/req/core/process-list", "/req/core/process-list-success")
def test_the_list_summarizes_every_tool(ogc):
    processes = ogc.get("/processes").json()["processes"]
    assert [process["id"] for process in processes] == list(TOOLS)
    for process in processes:
        check_process_summary(process)


@pytest.mark.requirement("/req/core/pl-limit-definition", "/req/core/pl-limit-response")
def test_next_leads_through_all_processes_in_pages_of_the_limit(ogc):
    pages = [ogc.get("/processes?limit=10").json()]
    while following := links_by_relation(pages[-1]).get("next"):
        pages.append(ogc.get(following["href"]).json())
    names = list(TOOLS)
    expected = [names[start : start + 10] for start in range(0, len(names), 10)]
    assert [[process["id"] for process in page["processes"]] for page in pages] == expected
    assert "next" not in links_by_relation(ogc.get(f"/processes?limit={len(names)}").json())
    for limit in ("0", "-1", "2.5", "many"):
        assert "whole number" in refused(ogc.get(f"/processes?limit={limit}"), 400)


@pytest.mark.requirement("/req/core/pl-links")
def test_the_list_links_to_itself_and_to_its_page(ogc):
    listed = ogc.get("/processes?limit=2&offset=1").json()
    links = links_by_relation(listed)
    assert ogc.get(links["self"]["href"]).json() == listed
    for link in listed["links"]:
        assert ogc.get(link["href"]).headers["Content-Type"].startswith(link["type"])
    assert links["alternate"]["type"] == "text/html"


@pytest.mark.requirement("/req/core/process", "/req/core/process-success", "/req/ogc-process-description/json-encoding")
def test_each_process_is_described_with_all_that_it_supports(descriptions):
    for name, description in descriptions.items():
        check_process_summary(description)
        assert description["id"] == name
        assert description["jobControlOptions"] == ["sync-execute", "async-execute", "dismiss"]
        assert description["outputTransmission"] == ["value", "reference"]


@pytest.mark.requirement("/req/core/process-exception/no-such-process")
def test_an_unknown_process_has_the_standards_exception(ogc):
    for answer in (ogc.get("/processes/absent"), ogc.run("absent")):
        check_exception(answer, 404, EXCEPTION_PREFIX + "no-such-process")


@pytest.mark.requirement("/req/ogc-process-description/inputs-def", "/req/ogc-process-description/input-def")
def test_each_input_has_a_valid_schema_that_its_default_fits(descriptions):
    for name, description in descriptions.items():
        options = {parameter.name for parameter in TOOLS[name].parameters}
        assert description["inputs"].keys() == options - {"config", "threads"}
        for described in description["inputs"].values():
            schema = described["schema"]
            check_schema(schema)
            assert 0 <= described["minOccurs"] <= described["maxOccurs"]
            assert "default" not in schema or Draft4Validator(schema).is_valid(schema["default"])


@pytest.mark.requirement("/req/ogc-process-description/input-binary")
def test_a_binary_input_is_described_as_a_string_of_base64(descriptions):
    geotiff = descriptions["psha"]["inputs"]["rate"]["schema"]["oneOf"][0]
    assert geotiff == {
        "type": "string",
        "format": "byte",
        "contentEncoding": "base64",
        "contentMediaType": "image/tiff; application=geotiff",
    }


@pytest.mark.requirement("/req/ogc-process-description/input-mixed-type")
def test_an_input_of_several_formats_lists_them_with_the_default_first(descriptions):
    formats = descriptions["usle"]["inputs"]["catalog"]["schema"]["oneOf"]
    media_types = [schema["contentMediaType"] for schema in formats]
    assert media_types[0] == "text/csv"
    assert {"application/gzip", "application/geo+json", "application/geopackage+sqlite3"} < set(media_types)


@pytest.mark.requirement("/req/ogc-process-description/outputs-def", "/req/ogc-process-description/output-def")
def test_each_output_has_a_valid_schema_that_its_value_fits(ogc, descriptions, finished_job):
    for name, description in descriptions.items():
        assert description["outputs"].keys() >= {output.file for output in TOOLS[name].outputs}
        for described in description["outputs"].values():
            check_schema(described["schema"])
    results = ogc.get(f"{finished_job}/results").json()
    for name in ("results", "warnings", "catalog.gpkg", "summary.json"):
        value = results[name] if name == "warnings" else results[name]["value"]
        Draft4Validator(descriptions["simulate"]["outputs"][name]["schema"]).validate(value)


@pytest.mark.requirement("/req/ogc-process-description/output-mixed-type")
def test_no_output_has_a_second_format(ogc, descriptions):
    for description in descriptions.values():
        assert not any("oneOf" in described["schema"] for described in description["outputs"].values())
    as_jpeg = {"outputs": {"catalog.png": {"format": {"mediaType": "image/jpeg"}}}}
    assert "only as image/png" in refused(ogc.execute("simulate", as_jpeg), 400)
