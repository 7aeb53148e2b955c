"""Who is let in, what may be sent, and what a bad request is told."""

import gzip
import http.client
import io
import json
import os
import subprocess
import sys
import zipfile

import pytest
from service.servers import refused, upload
from support import ROOT, run

from seisgeo.cli import main
from seisgeo.declarations import Kind
from seisgeo.errors import InputError
from seisgeo.service.formats import check_format, skipped_drivers

pytestmark = pytest.mark.xdist_group("service")
VRT = '<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>{}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>\n'


def zipped(**files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in files.items():
            archive.writestr(name.replace("_", "."), data)
    return packed.getvalue()


def test_the_token_is_needed_as_bearer_or_as_password(server):
    assert "missing" in refused(server.get("/jobs", headers={"Authorization": None}), 401)
    assert "wrong" in refused(server.run("demo", {"Authorization": "Bearer тoken".encode()}), 401)
    assert server.get("/jobs", auth=("any", "a token")).ok


def test_without_a_token_only_this_machine_is_served(start, capsys, monkeypatch, tmp_path):
    monkeypatch.delenv("SEISGEO_TOKEN", raising=False)
    assert main(["serve", "--host=0.0.0.0", "--jobs", str(tmp_path / "other")]) == 2
    assert "needs a token" in capsys.readouterr().err
    server = start()
    assert server.url.startswith("http://127.0.0.1:")
    refused(server.get("/jobs", headers={"Host": "site.example"}), 403)
    refused(server.run("demo", {"Origin": "https://site.example"}), 403)
    assert main(["serve", "--port=0", "--jobs", str(server.folder)]) == 2
    assert "Another server" in capsys.readouterr().err


def test_no_path_leads_out_of_a_job(server):
    job = server.submit("simulate", events=100)
    server.wait(job)
    for path in ("../job.json", "%2e%2e/job.json", "..%5Cjob.json", "a/../../job.json", f"{server.folder}/server.lock"):
        connection = http.client.HTTPConnection(server.url.removeprefix("http://"))  # It leaves the dots as they are.
        connection.request("GET", f"{job}/files/{path}", headers=server.headers)
        assert connection.getresponse().status in (403, 404), path
        assert "outside" in refused(server.run("catalog", catalog={"href": f"{job}/files/{path}"}), 403)
    assert "no file" in refused(server.get(f"{job}/files/absent.tif"), 404)
    assert "no job" in refused(server.get("/jobs/absent/results"), 404)


def test_a_request_names_no_path_and_no_url(server, plane_csv):
    catalog = upload(plane_csv)
    before = set(server.folder.iterdir())
    valid_base64 = "/data/catalogs/japan"
    for named in (str(plane_csv), valid_base64, plane_csv.as_uri(), f"{server.url}/openapi"):
        for given in (named, [named], {"href": named}, {"value": named}, {**catalog, "filename": named}):
            assert "no path and no URL" in refused(server.run("usle", catalog=given), 400)
    assert "no input 'config'" in refused(server.run("zoning", config=catalog), 400)
    assert "no input 'out'" in refused(server.run("usle", catalog=catalog, out="a"), 400)
    assert "EPSG" in refused(server.run("usle", catalog=catalog, crs=f"+init={plane_csv}:a"), 400)
    callback = {"inputs": {}, "subscriber": {"successUri": server.url}}
    assert "calls no URL" in refused(server.ask("POST", "/processes/demo/execution", json=callback), 400)
    assert set(server.folder.iterdir()) == before


def test_a_format_that_refers_to_files_is_refused(server, plane_csv):
    virtual = VRT.format(plane_csv).encode()
    for data in (virtual, gzip.compress(virtual)):
        assert "refers to other files" in refused(server.run("catalog", catalog=upload(data, "a.csv")), 400)


@pytest.mark.parametrize("kind", [Kind.CATALOG, Kind.POLYGONS, Kind.RASTER])
@pytest.mark.parametrize(
    "data",
    [
        b"<!--" + b" " * 5000 + b"-->" + VRT.encode(),
        VRT.encode("utf-16"),
        zipped(a_vrt=VRT),
        zipped(a_shp="x", a_vrt=VRT),
        zipped(a_shp="x", a_prj='PARAMETERFILE["a","b"]'),
        gzip.compress(gzip.compress(VRT.encode())),
        b'{"type": "FeatureCollection", "\\u0043RS": {"type": "link", "properties": {"href": "a.prj"}}}',
        b'{"crs": {"type": "name", "properties": {"name": "a.prj"}}}',
        b"EHFA_HEADER_TAG\0\0\0",
    ],
    ids=range(9),
)
def test_a_disguised_reference_to_a_file_is_refused(data, kind):
    with pytest.raises(InputError, match="Send a catalog"):
        check_format("a", data, kind)


def test_a_workers_gdal_cannot_open_a_virtual_layer(tmp_path):
    (tmp_path / "a.geojson").write_text(json.dumps({"type": "Point", "coordinates": [0, 0]}))
    (tmp_path / "a.vrt").write_text(VRT.format(tmp_path / "a.geojson"))
    command = [sys.executable, "-c", "import pyogrio, sys; pyogrio.list_layers(sys.argv[1])", tmp_path / "a.vrt"]
    for skipped, exit_status in (("", 0), (skipped_drivers(), 1)):
        attempt = subprocess.run(command, env={**os.environ, "GDAL_SKIP": skipped}, capture_output=True)
        assert attempt.returncode == exit_status


def test_real_catalogs_pass_the_check_of_formats(data):
    for path in [*(data / "formats").iterdir(), ROOT / "seisgeo" / "example" / "japan.csv.gz"]:
        assert check_format(path.name, path.read_bytes(), Kind.CATALOG) is None


def test_bad_requests_are_told_the_remedy(server, plane_csv):
    catalog = upload(plane_csv)
    assert "limit of 5 MB" in refused(server.run("usle", catalog={"value": "1,2\n" * 1_500_000}), 413)
    assert "limit is" in refused(server.run("usle", catalog=catalog, extent=[-180, -90, 180, 90], cell=0.01), 400)
    assert "magnitude" in refused(server.run("usle", catalog={"value": "time,lon,lat\n2001-01-01,1,2\n"}), 400)
    assert "levels is 40" in refused(server.run("usle", catalog=catalog, levels=40), 400)
    assert "catalog is missing" in refused(server.run("usle"), 400)
    assert "base64" in refused(server.run("usle", catalog={"value": "a*", "encoding": "base64"}), 400)
    for wrong in ({"extent": 5}, {"min_mag": [4]}, {"extent": [[1], 2, 3, 4]}, {"min_mag": 10**400}, {"region": 5}):
        assert next(iter(wrong)) in refused(server.run("usle", catalog=catalog, **wrong), 400)
    for body in (b"", b"[]", b"{", b'{"inputs": 5}', b"\xff"):
        assert "object" in refused(server.ask("POST", "/processes/usle/execution", data=body), 400)
    refused(server.run("absent"), 404)
    job = server.submit("usle", catalog=catalog, min_mag=9.9)
    assert "min_mag 9.9" in server.wait(job)["message"] == refused(server.get(f"{job}/results"), 400)


def test_a_damaged_raster_is_bad_input_and_not_a_full_disk(server, plane_csv, tmp_path):
    run("regime", plane_csv, "--cell=0.25", out=tmp_path)
    whole = (tmp_path / "lambda.tif").read_bytes()
    assert "rate.tif" in refused(server.run("simulate", rate=upload(whole[: len(whole) // 2], "rate.tif")), 400)
