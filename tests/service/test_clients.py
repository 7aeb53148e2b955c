"""What programs that use ``/`` rely on."""

import json
import zipfile

import numpy as np
import pytest
import rasterio
import shapely
from owslib.ogcapi.processes import Processes
from service.servers import upload, wait_until
from support import ROOT, raster, run, write_layer

from seisgeo.declarations import TOOLS

pytestmark = pytest.mark.xdist_group("service")
EXAMPLE = ROOT / "seisgeo" / "example"


def test_owslib_runs_usle_and_gdal_reads_it_by_url(server, plane_csv, tmp_path):
    client = Processes(server.url, headers=server.headers)
    assert [process["id"] for process in client.processes()] == list(TOOLS)
    assert client.process("usle")["inputs"]["window"]["schema"] == {"type": "number", "minimum": 0.001, "maximum": 60}
    results = client.execute("usle", {"catalog": upload(plane_csv), "min_mag": 4})
    expected = run("usle", plane_csv, "--min-mag=4", out=tmp_path)
    assert results["results"]["value"] == expected["results"]
    for name in ("A.tif", "B.tif", "C.tif"):
        assert server.get(results[name]["href"]).content == (tmp_path / name).read_bytes()
    part = server.get(results["C.tif"]["href"], headers={"Range": "bytes=2-9"})
    assert part.status_code == 206
    assert part.content == (tmp_path / "C.tif").read_bytes()[2:10]
    with rasterio.Env(GDAL_HTTP_AUTH="BASIC", GDAL_HTTP_USERPWD="any:a token"):
        np.testing.assert_array_equal(raster(results["C.tif"]["href"]), raster(tmp_path / "C.tif"))
    assert str(server.folder) not in server.get(results["summary.json"]["href"]).text

    usle_job = {"href": client.response_headers["Location"]}
    hazard = server.run("hazard", catalog={"value": plane_csv.read_text()}, usle=usle_job).json()
    comparison = server.run("check-hazard", map=hazard["pga.tif"], other=hazard["pga_1in50.tif"]).json()
    assert comparison["results"]["value"]["share_higher"] == 0


def test_owslib_runs_zoning_asynchronously(server, tmp_path):
    client = Processes(server.url, headers=server.headers)
    catalog = EXAMPLE / "japan.csv.gz"
    faults = EXAMPLE / "faults.geojson.gz"
    assert "psha/pga.tif" in client.process("zoning")["outputs"]
    inputs = {"catalog": upload(catalog), "faults": upload(faults), "extent": [138, 34, 143, 39], "cell": 1}
    job = f"/jobs/{client.execute('zoning', inputs, async_=True)['jobID']}"
    assert server.get(f"{job}/results").json()["code"] == "ResultNotReady"
    wait_until(lambda: (status := server.get(job).json())["progress"] > 10 or status["finished"])
    assert server.get(job).json()["status"] == "running"
    run("zoning", catalog, "--faults", faults, "--extent=138,34,143,39", "--cell=1", out=tmp_path)
    assert server.wait(job)["status"] == "successful"
    results = server.get(f"{job}/results").json()
    rasters = [name for name in results if name.endswith(".tif")]
    assert len(rasters) > 40
    assert all(server.get(results[name]["href"]).content == (tmp_path / name).read_bytes() for name in rasters)
    for name in ("zoning.toml", "summary.json", "psha/summary.json", "report.html"):
        assert str(server.folder) not in server.get(results[name]["href"]).text


def test_owslib_works_with_the_standard_root_too(server):
    client = Processes(server.standard.url, headers=server.headers)
    assert client.api()["servers"] == [{"url": server.standard.url}]
    assert client.execute("simulate", {"events": 100}, {"results": {}}, response="raw")["events"] == 100


def test_layers_come_as_geojson_geopackage_flatgeobuf_or_zipped_shapefile(server, plane_csv, tmp_path):
    box = shapely.box(139, 34, 141, 36)
    layers = {
        suffix: write_layer(tmp_path / f"a.{suffix}", [box], name=["a"]) for suffix in ("shp", "geojson", "gpkg", "fgb")
    }
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for part in ("shp", "shx", "dbf", "prj"):
            archive.write(tmp_path / f"a.{part}", f"a.{part}")
    regions = [
        json.loads(layers["geojson"].read_text()),
        upload(layers["gpkg"]),
        upload(layers["fgb"])["value"],  # Bare base64, with no name.
        upload(tmp_path / "a.zip"),
    ]
    expected = run("catalog", plane_csv, "--region", layers["shp"], out=tmp_path / "out")["results"]["events"]
    for region in regions:
        answer = server.run("catalog", catalog=upload(plane_csv), region=region)
        assert answer.ok, answer.text
        assert answer.json()["results"]["value"]["events"] == expected


def test_a_request_that_names_no_response_gets_a_document_of_links(server):
    accept_of_java = {"Accept": "text/html, image/gif, image/jpeg, */*; q=0.2"}
    answer = server.execute("simulate", {"inputs": {"events": "100", "centre": "140,35"}}, accept_of_java)
    job = answer.headers["Location"]
    document = answer.json()
    assert document["catalog.png"] == {"href": f"{job}/files/catalog.png", "type": "image/png"}
    assert document["catalog.qml"] == {"href": f"{job}/files/catalog.qml", "type": "application/xml"}
    assert document["results"]["value"]["events"] == 100
    assert document["warnings"] == []
    assert server.get(f"{job}/results").json() == document


def test_a_raw_response_and_a_transmission_mode_are_honoured_when_named(server):
    inputs = {"events": 100}
    raw = server.execute("simulate", {"inputs": inputs, "response": "raw", "outputs": {"catalog.png": {}}})
    assert raw.content.startswith(b"\x89PNG")
    outputs = {"summary.json": {"transmissionMode": "value"}, "catalog.png": {}}
    document = server.execute("simulate", {"inputs": inputs, "outputs": outputs}).json()
    assert document["summary.json"]["value"]["tool"] == "simulate"
    assert "href" in document["catalog.png"]


def test_refusals_have_a_code_and_a_description(server):
    for path, code in (("/processes/absent", "NoSuchProcess"), ("/jobs/absent", "NotFound")):
        refusal = server.get(path).json()
        assert refusal["code"] == code
        assert "absent" in refusal["description"]
