import json
import re
import zipfile

import numpy as np
import pytest
import rasterio
import shapely
from openapi_spec_validator import validate
from owslib.ogcapi.processes import Processes
from support import ROOT, raster, run, write_layer

from seisgeo.declarations import TOOLS

pytestmark = pytest.mark.xdist_group("service")
EXAMPLE = ROOT / "seisgeo" / "example"


def test_owslib_runs_usle_and_gdal_reads_it_by_url(server, plane_csv, tmp_path):
    client = Processes(server.url, headers=server.headers)
    assert [own["id"] for own in client.processes()] == list(TOOLS)
    assert client.process("usle")["inputs"]["window"]["schema"] == {"type": "number", "minimum": 0.001, "maximum": 60}
    found = client.execute("usle", {"catalog": server.file(plane_csv), "min_mag": 4})
    expected = run("usle", plane_csv, "--min-mag=4", out=tmp_path)
    assert found["results"]["value"] == expected["results"]
    for name in ("A.tif", "B.tif", "C.tif"):
        assert server.get(found[name]["href"]).content == (tmp_path / name).read_bytes()
    part = server.get(found["C.tif"]["href"], headers={"Range": "bytes=2-9"})
    assert (part.status_code, part.content) == (206, (tmp_path / "C.tif").read_bytes()[2:10])
    with rasterio.Env(GDAL_HTTP_AUTH="BASIC", GDAL_HTTP_USERPWD="any:a token"):
        np.testing.assert_array_equal(raster(found["C.tif"]["href"]), raster(tmp_path / "C.tif"))
    assert str(server.folder) not in server.get(found["summary.json"]["href"]).text

    job = {"href": client.response_headers["Location"]}
    hazard = server.run("hazard", catalog={"value": plane_csv.read_text()}, usle=job).json()
    checked = server.run("check-hazard", map=hazard["pga.tif"], other=hazard["pga_1in50.tif"]).json()
    assert checked["results"]["value"]["share_higher"] == 0


def test_owslib_runs_zoning_asynchronously(server, tmp_path):
    client, files = (
        Processes(server.url, headers=server.headers),
        [EXAMPLE / "japan.csv.gz", EXAMPLE / "faults.geojson.gz"],
    )
    assert "psha/pga.tif" in client.process("zoning")["outputs"]
    given = {"catalog": server.file(files[0]), "faults": server.file(files[1]), "extent": [138, 34, 143, 39], "cell": 1}
    job = f"/jobs/{client.execute('zoning', given, async_=True)['jobID']}"
    assert server.get(f"{job}/results").json()["type"] == "ResultNotReady"
    assert server.wait(job, lambda own: own["progress"] > 10 or own["finished"])["status"] == "running"
    run("zoning", files[0], "--faults", files[1], "--extent=138,34,143,39", "--cell=1", out=tmp_path)
    assert server.wait(job)["status"] == "successful"
    found = server.get(f"{job}/results").json()
    rasters = [name for name in found if name.endswith(".tif")]
    assert len(rasters) > 40
    assert all(server.get(found[name]["href"]).content == (tmp_path / name).read_bytes() for name in rasters)
    for name in ("zoning.toml", "summary.json", "psha/summary.json", "report.html"):
        assert str(server.folder) not in server.get(found[name]["href"]).text


def test_layers_come_as_geojson_geopackage_or_zipped_shapefile(server, plane_csv, tmp_path):
    box = shapely.box(139, 34, 141, 36)
    write_layer(tmp_path / "a.shp", [box], name=["a"])
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for part in ("shp", "shx", "dbf", "prj"):
            archive.write(tmp_path / f"a.{part}", f"a.{part}")
    inline = json.loads(write_layer(tmp_path / "a.geojson", [box], name=["a"]).read_text())
    regions = [
        inline,
        server.file(write_layer(tmp_path / "a.gpkg", [box], name=["a"])),
        server.file(tmp_path / "a.zip"),
    ]
    expected = run("catalog", plane_csv, "--region", tmp_path / "a.shp", out=tmp_path / "out")["results"]["events"]
    for region in regions:
        found = server.run("catalog", catalog=server.file(plane_csv), region=region)
        assert found.json().get("results", {}).get("value", {}).get("events") == expected, found.text


def test_the_api_and_its_pages_need_no_network(server):
    document = server.get("/openapi")
    validate(document.json())
    assert "$ref" not in document.text
    assert {f"/processes/{name}/execution" for name in TOOLS} <= set(document.json()["paths"])
    assert all(server.get(link["href"]).ok for link in server.get("/").json()["links"])
    done, failed = (
        server.submit("coupled-cascade"),
        server.submit("catalog", catalog={"value": "<script>\nx", "filename": "<b>"}),
    )
    assert [server.wait(job)["status"] for job in (done, failed)] == ["successful", "failed"]
    for path in (
        "/",
        "/conformance",
        "/openapi",
        "/processes",
        "/processes/usle",
        "/jobs",
        done,
        failed,
        f"{done}/results",
    ):
        page = server.get(path, headers={"Accept": "text/html"})
        assert (page.status_code, page.headers["Content-Type"]) == (200, "text/html; charset=utf-8"), path
        assert not re.search(r"<script|<link|<img", page.text), path
