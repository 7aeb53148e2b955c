"""The forms in which an execute request may give its inputs."""

import base64
import gzip
import json

import pytest
import shapely
from service.conformance.standard import check_exception
from service.servers import refused
from support import write_layer

pytestmark = pytest.mark.xdist_group("service")
CRS84 = "http://www.opengis.net/def/crs/OGC/1.3/CRS84"


def one_event_csv(day, lon=140, magnitude=5):
    return f"time,longitude,latitude,depth,mag\n2001-01-{day:02}T00:00:00Z,{lon},35,10,{magnitude}\n"


def in_base64(content):
    return base64.b64encode(content).decode()


def count_events(ogc, **inputs):
    answer = ogc.run("catalog", **inputs)
    assert answer.status_code == 200, answer.text
    return answer.json()["results"]["value"]["events"]


@pytest.mark.requirement("/req/core/process-execute-request")
@pytest.mark.parametrize(
    "body",
    [
        [],
        {"inputs": [1]},
        {"response": "both"},
        {"outputs": ["results"]},
        {"outputs": {"absent.tif": {}}},
        {"outputs": {"results": {"transmissionMode": "mail"}}},
    ],
    ids=json.dumps,
)
def test_a_body_that_breaks_the_schema_is_refused(ogc, body):
    check_exception(ogc.execute("simulate", body), 400, "InvalidParameterValue")


@pytest.mark.requirement("/req/core/process-execute-inputs", "/req/core/process-execute-input-array")
def test_an_array_may_mix_values_and_links_and_may_have_one_member(ogc, finished_job):
    hundred_events = {"href": f"{ogc.url}{finished_job}/files/catalog.gpkg"}
    assert count_events(ogc, catalog=[hundred_events, one_event_csv(1)]) == 101
    assert count_events(ogc, catalog=[one_event_csv(1)]) == 1


def test_an_array_may_be_as_long_as_max_occurs_says(ogc):
    most = ogc.get("/processes/catalog").json()["inputs"]["catalog"]["maxOccurs"]
    assert f"from 1 to {most}" in refused(ogc.run("catalog", catalog=[one_event_csv(1)] * (most + 1)), 400)


@pytest.mark.requirement("/req/core/process-execute-input-inline-object")
def test_an_object_and_a_number_may_be_qualified_values(ogc, tmp_path):
    region = write_layer(tmp_path / "region.geojson", [shapely.box(139, 34, 141, 36)], name=["a"])
    qualified_region = {"value": json.loads(region.read_text()), "mediaType": "application/geo+json"}
    kept = one_event_csv(1)
    outside = one_event_csv(2, lon=150)
    too_small = one_event_csv(3, magnitude=4)
    assert count_events(ogc, catalog=[kept, outside, too_small], region=qualified_region, min_mag={"value": 4.5}) == 1


@pytest.mark.requirement("/req/core/process-execute-input-mixed-type", "/req/core/process-execute-input-inline-binary")
def test_a_file_may_name_its_format_and_bytes_come_in_base64(ogc, finished_job):
    packed = [gzip.compress(one_event_csv(day).encode()) for day in (1, 2, 3, 4)]
    hundred_events = ogc.get(f"{finished_job}/results").json()["catalog.gpkg"]
    catalogs = [
        in_base64(packed[0]),
        base64.encodebytes(packed[1]).decode(),  # In lines.
        {"value": in_base64(packed[2]), "mediaType": "application/gzip"},
        {"value": in_base64(packed[3]), "format": {"mediaType": "application/gzip", "encoding": "base64"}},
        {"value": one_event_csv(5), "mediaType": "text/csv"},
        hundred_events,
    ]
    assert count_events(ogc, catalog=catalogs) == 105


@pytest.mark.requirement("/req/core/process-execute-input-inline-bbox")
@pytest.mark.parametrize(
    ("extent", "has_heights"),
    [
        ({"bbox": [139, 34, 141, 36], "crs": CRS84}, False),
        ({"value": {"bbox": [139, 34, 0, 141, 36, 9], "crs": "http://www.opengis.net/def/crs/OGC/0/CRS84h"}}, True),
    ],
)
def test_an_extent_may_be_a_bbox_and_its_heights_are_warned_of(ogc, extent, has_heights):
    results = ogc.run("catalog", catalog=[one_event_csv(1), one_event_csv(2, lon=150)], extent=extent).json()
    assert results["summary.json"]["value"]["parameters"]["extent"] == [139, 34, 141, 36]
    assert results["results"]["value"]["events"] == 1
    assert any("heights" in warning for warning in results["warnings"]) == has_heights


@pytest.mark.requirement("/req/core/process-execute-input-validation")
@pytest.mark.parametrize(
    "wrong",
    [
        {"levels": 40},
        {"levels": 4.5},
        {"min_mag": "4.5"},
        {"all_cells": 1},
        {"min_mag": {"value": "large"}},
        {"extent": "139,34,141,36"},
        {"extent": {"bbox": [139, 34, 141]}},
        {"extent": {"bbox": [34, 39, 36, 41], "crs": "http://www.opengis.net/def/crs/EPSG/0/4326"}},
    ],
    ids=json.dumps,
)
def test_a_value_that_breaks_its_schema_is_refused_by_name(ogc, wrong):
    (name,) = wrong
    assert name in refused(ogc.run("usle", catalog=one_event_csv(1), **wrong), 400)


@pytest.mark.requirement("/req/core/process-execute-input-validation")
def test_a_linked_file_is_checked_like_one_that_was_sent(ogc, finished_job):
    picture = {"href": f"{ogc.url}{finished_job}/files/catalog.png"}
    assert "no format that the service takes" in refused(ogc.run("catalog", catalog=picture), 400)
