import io
import re
import shutil
import socket
import subprocess
import zipfile

import numpy as np
import pytest
import requests
import shapely
from matplotlib.image import imread
from requests.adapters import HTTPAdapter, Retry
from support import ROOT, layer_fields, raster, require, write_layer

pytestmark = pytest.mark.xdist_group("report")
ODD = """Зона "1" <b> [% 1+1 %] $CURRENT_DATE"""
EXAMPLE = ROOT / "seisgeo" / "example"


def pages(pdf):
    require(shutil.which("pdftotext"), "pdftotext is not installed")
    text = subprocess.run(["pdftotext", "-raw", pdf, "-"], capture_output=True, text=True, check=True).stdout
    return [re.sub(r"[\s\u2060]", "", page) for page in text.split("\f")[:-1]]


def squeezed(text):
    return text.replace(" ", "")


@pytest.fixture(scope="module")
def folder(qgis, tmp_path_factory):
    home = tmp_path_factory.mktemp("report")
    data = qgis.run("example", OUTPUT=home / "data")
    zones = write_layer(
        home / "z.gpkg", [shapely.box(139, 34, 141, 36), shapely.box(140, 36, 143, 39)], name=[ODD, "b"]
    )
    given = {"INPUT": data["CATALOG"], "FAULTS": data["FAULTS"], "ZONES": zones, "ZONE_FIELD": "name", "TITLE": ODD}
    results = qgis.run("zoning", **given, EXTENT="137,143,33,39", CELL=0.5, OUTPUT=home / ODD)
    assert np.isfinite(raster(results["PSHA_PGA"])).all()
    return home / ODD


def test_the_report_has_a_page_for_each_map_and_zone(qgis, folder):
    own = write_layer(folder / f"{ODD}.gpkg", [shapely.LineString([(138, 34), (142, 38)])], name=["a"])
    results = qgis.run("report", INPUT=folder, LAYERS=own, DPI=60)
    text, sheets = pages(results["REPORT"]), sorted((folder / "sheets").iterdir())
    assert len(text) == len(sheets) == results["PAGES"] >= 1 + 12 + 2 + 6
    for page in text[1:13]:
        assert page.count(squeezed(ODD)) == 2  # The title, and the layer in the legend.
        assert all(part in page for part in ("km", "°N", "Faults", "Mainshocks", "japan.csv"))
    assert "events/cell/year" in text[4]
    assert squeezed(f"{ODD} · Probabilistic PGA") in text[13]
    second = layer_fields(folder / "recurrence" / "zones.gpkg")["events"][1]
    assert f":{second}·" in text[14]
    assert "b·ProbabilisticPGA" in text[14]
    assert np.ptp(imread(sheets[12])[150:350, 150:400, :3], axis=2).mean() > 0.3  # The map is drawn, in colour.


def test_the_project_opens_after_its_folder_is_moved(qgis, folder, tmp_path):
    shutil.copytree(folder, tmp_path / "before")
    qgis.run("report", INPUT=tmp_path / "before", LANGUAGE="ru", DPI=50)
    moved = (tmp_path / "before").rename(tmp_path / "after")
    assert "Разломы" in pages(moved / "report.pdf")[1]
    report = qgis.desktop("open_project", tmp_path, project=moved / "zoning.qgz")
    assert (report["rasters"], report["broken"]) == (12, [])
    assert report["layouts"] >= 20
    assert "laea" in report["crs"]
    with zipfile.ZipFile(moved / "zoning.qgz") as archive:
        project = archive.read(next(name for name in archive.namelist() if name.endswith(".qgs"))).decode()
    assert all(own.startswith(("./", "attachment:")) for own in re.findall("<datasource>([^<]+)<", project))

    results = qgis.run("report", INPUT=moved / "usle", TEMPLATE=tmp_path / "own.qpt", DPI=50, OUTPUT=tmp_path / "own")
    assert all(
        "Ourinstitute" in page and "slope" in "".join(pages(results["REPORT"]))
        for page in pages(results["REPORT"])[1:4]
    )


def test_a_bad_report_is_refused_and_writes_nothing(qgis, folder, tmp_path):
    (tmp_path / "bad.qpt").write_text("<Layout/>")
    out = {"OUTPUT": tmp_path / "out"}
    assert "has no summary.json" in qgis.refusal("report", INPUT=tmp_path, **out)
    assert "holds no map" in qgis.refusal("report", INPUT=folder / "tail", **out)
    assert "no layout template" in qgis.refusal("report", INPUT=folder, TEMPLATE=tmp_path / "bad.qpt", **out)
    assert not list(tmp_path.glob("out/*"))


def test_saved_settings_are_not_overridden_by_a_dialogs_defaults(qgis, folder, tmp_path):
    out = shutil.copytree(folder, tmp_path / "out")
    settings = (out / "zoning.toml").read_text("utf-8")
    (out / "zoning.toml").write_text(settings.replace("probability = 0.1", "probability = 0.02"), "utf-8")
    qgis.run("zoning", CONFIG=out / "zoning.toml", PROBABILITY=0.1, OUTPUT=out)
    assert (raster(out / "psha" / "pga.tif") > raster(folder / "psha" / "pga.tif")).all()


def test_the_batch_example_goes_on_past_a_failure(qgis, tmp_path):
    boxes = {"no events": (0, 0, 2, 2), "Тохоку": (141, 37, 142, 38)}
    regions = [write_layer(tmp_path / f"{name}.gpkg", [shapely.box(*box)], name=["a"]) for name, box in boxes.items()]
    inputs = (EXAMPLE / "japan.csv.gz", EXAMPLE / "faults.geojson.gz")
    done = qgis.call("sh", ROOT / "examples" / "batch.sh", *inputs, tmp_path / "out", *regions)
    assert (done.returncode, "no events.gpkg failed" in done.stderr) == (1, True)
    assert "Тохоку" in pages(tmp_path / "out" / "Тохоку" / "report.pdf")[0]


def test_the_example_model_chains_three_tools(qgis, plane_csv, tmp_path):
    region = write_layer(tmp_path / "a.gpkg", [shapely.box(139, 34, 141, 36)], name=["a"])
    given = (f"catalog={plane_csv}", f"region={region}", f"psha:folder={tmp_path / 'out'}")
    done = qgis.call(qgis.program, "run", ROOT / "examples" / "catalog_to_pga.model3", "--", *given)
    assert done.returncode == 0, done.stderr
    assert 0.01 < np.nanmedian(raster(tmp_path / "out" / "pga.tif")) < 1


def test_qgis_server_draws_the_project(qgis, folder, tmp_path):
    require(shutil.which("qgis_mapserver"), "QGIS Server is not installed")
    project = qgis.run("report", INPUT=folder, DPI=50, OUTPUT=tmp_path)["PROJECT"]
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    query = (
        "SERVICE=WMS&VERSION=1.3.0&REQUEST=GetMap&LAYERS=psha_pga&CRS=EPSG:4326&BBOX=33,131,39,143&WIDTH=240&HEIGHT=120"
    )
    with subprocess.Popen(["qgis_mapserver", "-p", project, address], env=qgis.environment, cwd=tmp_path) as server:
        try:
            client = requests.Session()
            client.mount("http://", HTTPAdapter(max_retries=Retry(12, backoff_factor=0.2, backoff_max=3)))
            answer = client.get(f"http://{address}/?{query}&FORMAT=image/png&TRANSPARENT=TRUE", timeout=60)
        finally:
            server.kill()
    assert answer.headers["Content-Type"] == "image/png", answer.text
    picture = imread(io.BytesIO(answer.content))
    assert picture[:, :118, 3].max() == 0 < picture[:, 122:, 3].min()  # The map begins at 137°E.
    lightness = picture[5::10, 125::10, :3].sum(axis=2)
    assert np.corrcoef(lightness.ravel(), np.log(raster(folder / "psha" / "pga.tif")).ravel())[0, 1] < -0.9
