"""The printed report and its project, and the examples of batch work."""

import io
import re
import shutil
import socket
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pytest
import requests
import shapely
from matplotlib.image import imread
from requests.adapters import HTTPAdapter, Retry
from support import ROOT, layer_fields, raster, require, value_at, write_layer

pytestmark = pytest.mark.xdist_group("report")
# Text that HTML, a shell or a QGIS label would take for something else.
AWKWARD_TEXT = """Зона "1" <b> [% 1+1 %] $CURRENT_DATE"""
EXAMPLE = ROOT / "seisgeo" / "example"

MAP_COUNT = 21


def squeezed(text):
    """Text without its white space and word joiners, which a PDF does not keep faithfully."""
    return re.sub(r"[\s\u2060]", "", text)


def page_texts(pdf):
    """The squeezed text of each page."""
    require(shutil.which("pdftotext"), "pdftotext is not installed")
    process = subprocess.run(["pdftotext", "-raw", pdf, "-"], capture_output=True, text=True, check=True)
    assert not process.stderr  # It tells of a malformed PDF.
    pages = process.stdout.split("\f")[:-1]  # A form feed ends every page.
    return [squeezed(page) for page in pages]


def data_sources(project_file):
    with zipfile.ZipFile(project_file) as archive:
        (name,) = [name for name in archive.namelist() if name.endswith(".qgs")]
        return re.findall("<datasource>([^<]+)<", archive.read(name).decode())


@pytest.fixture(scope="module")
def zoning(qgis, tmp_path_factory):
    """The results folder of a zoning of central Japan, with two zones."""
    home = tmp_path_factory.mktemp("report")
    example = qgis.run("example", OUTPUT=home / "data")
    boxes = [shapely.box(139, 34, 141, 36), shapely.box(140, 36, 143, 39)]
    results = qgis.run(
        "zoning",
        INPUT=example["CATALOG"],
        FAULTS=example["FAULTS"],
        ZONES=write_layer(home / "zones.gpkg", boxes, name=[AWKWARD_TEXT, "b"]),
        ZONE_FIELD="name",
        TITLE=AWKWARD_TEXT,
        EXTENT="137,143,33,39",
        CELL=0.5,
        OUTPUT=home / AWKWARD_TEXT,
    )
    assert np.isfinite(raster(results["PSHA_PGA"])).all()
    return home / AWKWARD_TEXT


@pytest.fixture(scope="module")
def pages(qgis, zoning):
    """The text of each page of its report, by the name of its sheet."""
    line = shapely.LineString([(138, 34), (142, 38)])
    user_layer = write_layer(zoning / f"{AWKWARD_TEXT}.gpkg", [line], name=["a"])
    results = qgis.run("report", INPUT=zoning, LAYERS=user_layer, AUTHOR="The <Institute>", DPI=60)
    texts = page_texts(results["REPORT"])
    assert len(texts) == results["PAGES"]
    return dict(zip(sorted(sheet.stem for sheet in (zoning / "sheets").iterdir()), texts, strict=True))


def pages_of(pages, name):
    return [text for stem, text in pages.items() if re.fullmatch(rf"\d+_{name}", stem)]


def test_the_pages_are_numbered_and_the_contents_point_to_them(pages):
    cover, findings, *_ = texts = list(pages.values())
    assert all(text.endswith(f"{number}/{len(texts)}") for number, text in enumerate(texts, start=1))
    assert all(squeezed(part) in cover for part in (AWKWARD_TEXT, "Author: The <Institute>", "Date:"))
    chapters = ("1.Findings", "2.Mapsofhazard", "3.Towns", "4.Exposure", "5.Dataandsources", "6.Mapsofseismicity")
    starts = []
    for heading in (*chapters, "7.Method,checksandlimits"):
        starts.append(next(number for number, text in enumerate(texts[1:], start=2) if heading in text))
        assert re.search(rf"{heading}\.+{starts[-1]}", cover)
    assert starts == sorted(starts)
    assert starts[:2] == [2, 3]
    assert all(squeezed(part) in findings for part in ("10% in 50 years", "Vs30 = 760 m/s", "Tokyo", "Passed"))


def test_the_prose_has_no_word_of_the_program(pages):
    assert not re.findall(r"--[a-z]|\.(?:tif|gpkg|csv|png|toml)|best|unbiased|psha|usle", "".join(pages.values()))


def test_each_map_has_its_base_map_and_its_legend(pages, zoning):
    map_pages = [text for text in pages.values() if "Basemap:" in text]
    assert len(map_pages) == MAP_COUNT + 2
    for page in map_pages:
        assert page.count(squeezed(AWKWARD_TEXT)) >= 2  # The title, and the layer in the legend.
        assert all(part in page for part in ("km", "°N", "Faults", "mainshocks"))
    assert "Noestimate" in pages_of(pages, "usle_A")[0]
    assert all("Tokyo" in page and "0.15–0.2" in page for page in pages_of(pages, r"psha_(pga|sa).*"))
    assert "events/cell/year" in pages_of(pages, "regime_lambda")[0]

    (pga_sheet,) = zoning.glob("sheets/*_psha_pga.png")
    red, _, blue = imread(pga_sheet)[70:400, 70:540, :3].transpose(2, 0, 1)
    assert (red - blue > 0.3).mean() > 0.1  # The land is drawn in the colours of strong shaking,
    assert (blue > red).mean() > 0.3  # and the sea is blue.


def test_each_zone_has_a_page_with_its_figures(pages, zoning):
    first, second = pages_of(pages, r"zone_\d+")
    assert first.startswith(squeezed(AWKWARD_TEXT))
    _, events = layer_fields(zoning / "recurrence" / "zones.gpkg")["events"]
    assert f"Earthquakesofallsizessince1973:{events}." in second
    in_zone = raster(zoning / "psha" / "pga.tif")[:6, 6:]
    assert f"PGA,g:{round(float(in_zone.min()), 3):g}–{round(float(in_zone.max()), 3):g}." in second


def test_the_printed_table_of_towns_equals_the_rasters(pages, zoning):
    pga = [value_at(zoning / "psha" / f"pga_{percent}in50.tif", 139.692, 35.69) for percent in (10, 5, 1)]
    assert re.search(r"Tokyo[\d,.]+" + "".join(f"{value:.3f}" for value in pga), pages_of(pages, "towns")[0])


def test_a_moved_project_still_opens_and_its_sheet_serves_as_a_template(qgis, zoning, tmp_path):
    shutil.copytree(zoning, tmp_path / "before")
    qgis.run("report", INPUT=tmp_path / "before", LANGUAGE="ru", DPI=50)
    moved = (tmp_path / "before").rename(tmp_path / "after")
    _cover, _findings, _how_to_read, first_map_page, *_ = texts = page_texts(moved / "report.pdf")
    assert all(part in first_map_page for part in ("Разломы", "Токио", "°с.ш."))
    assert not re.findall(r"[a-z]{3}(?:the|and|is)[a-z]{3}", "".join(texts).partition("Литература")[0])

    opened = qgis.desktop("open_project", tmp_path, project_file=moved / "zoning.qgz")
    assert opened["rasters"] == MAP_COUNT
    assert opened["broken"] == []
    assert opened["layouts"] == len(texts) - 1  # The zones share one layout.
    assert opened["misplaced"] == []
    assert "laea" in opened["crs"]
    assert all(source.startswith(("./", "attachment:")) for source in data_sources(moved / "zoning.qgz"))

    template = tmp_path / "institute.qpt"
    results = qgis.run("report", INPUT=moved / "usle", TEMPLATE=template, DPI=50, OUTPUT=tmp_path / "from template")
    _summary, page_of_a, page_of_b, page_of_c, *_ = page_texts(results["REPORT"])
    assert all(squeezed("Our institute") in page for page in (page_of_a, page_of_b, page_of_c))
    assert "slope" in page_of_b
    assert page_of_b.count("3/") == 1


def test_a_bad_report_is_refused_and_writes_nothing(qgis, zoning, tmp_path):
    empty_template = tmp_path / "empty.qpt"
    empty_template.write_text("<Layout/>")
    out = tmp_path / "out"
    assert "has no summary.json" in qgis.refusal("report", INPUT=tmp_path, OUTPUT=out)
    assert "holds no map" in qgis.refusal("report", INPUT=zoning / "tail", OUTPUT=out)
    assert "no layout template" in qgis.refusal("report", INPUT=zoning, TEMPLATE=empty_template, OUTPUT=out)
    assert not list(out.glob("*"))


def test_saved_settings_are_not_overridden_by_the_defaults_of_a_dialog(qgis, zoning, tmp_path):
    out = shutil.copytree(zoning, tmp_path / "out")
    settings = (out / "zoning.toml").read_text("utf-8")
    (out / "zoning.toml").write_text(settings.replace("probability = 0.1", "probability = 0.02"), "utf-8")
    qgis.run("zoning", CONFIG=out / "zoning.toml", PROBABILITY=0.1, OUTPUT=out)
    assert (raster(out / "psha" / "pga.tif") > raster(zoning / "psha" / "pga.tif")).all()  # Rarer shaking is stronger.


def test_the_batch_example_goes_on_past_a_failure(qgis, tmp_path):
    empty_region = write_layer(tmp_path / "no events.gpkg", [shapely.box(0, 0, 2, 2)], name=["a"])
    tohoku = write_layer(tmp_path / "Тохоку.gpkg", [shapely.box(141, 37, 142, 38)], name=["a"])
    inputs = (EXAMPLE / "japan.csv.gz", EXAMPLE / "faults.geojson.gz")
    process = qgis.call("sh", ROOT / "examples" / "batch.sh", *inputs, tmp_path / "out", empty_region, tohoku)
    assert process.returncode == 1
    assert "no events.gpkg failed" in process.stderr
    summary_page, *_ = page_texts(tmp_path / "out" / "Тохоку" / "report.pdf")
    assert "Тохоку" in summary_page


def test_the_example_model_chains_three_tools(qgis, plane_csv, tmp_path):
    region = write_layer(tmp_path / "region.gpkg", [shapely.box(139, 34, 141, 36)], name=["a"])
    arguments = (f"catalog={plane_csv}", f"region={region}", f"psha:folder={tmp_path / 'out'}")
    process = qgis.call(qgis.program, "run", ROOT / "examples" / "catalog_to_pga.model3", "--", *arguments)
    assert process.returncode == 0, process.stderr
    assert 0.01 < np.nanmedian(raster(tmp_path / "out" / "pga.tif")) < 1


def ask_qgis_server(qgis, project_file, query):
    """Serve a project on a free port of this computer, and return the answer to one request."""
    with socket.create_server(("127.0.0.1", 0)) as free_socket:
        host, port = free_socket.getsockname()
    command = ["qgis_mapserver", "-p", project_file, f"{host}:{port}"]
    with subprocess.Popen(command, env=qgis.environment, cwd=project_file.parent) as server:
        try:
            client = requests.Session()
            until_started = Retry(total=12, backoff_factor=0.2, backoff_max=3)
            client.mount("http://", HTTPAdapter(max_retries=until_started))
            return client.get(f"http://{host}:{port}/?{query}", timeout=60)
        finally:
            server.kill()


def test_qgis_server_draws_the_project(qgis, zoning, tmp_path):
    require(shutil.which("qgis_mapserver"), "QGIS Server is not installed")
    project_file = Path(qgis.run("report", INPUT=zoning, DPI=50, OUTPUT=tmp_path)["PROJECT"])
    # The map fills the eastern half of this picture, from 137°E, with 10 pixels to a cell.
    query = (
        "SERVICE=WMS&VERSION=1.3.0&REQUEST=GetMap&LAYERS=psha_pga"
        "&CRS=EPSG:4326&BBOX=33,131,39,143&WIDTH=240&HEIGHT=120"
        "&FORMAT=image/png&TRANSPARENT=TRUE"
    )
    answer = ask_qgis_server(qgis, project_file, query)
    assert answer.headers["Content-Type"] == "image/png", answer.text

    picture = imread(io.BytesIO(answer.content))
    rgb = picture[..., :3]
    opacity = picture[..., 3]
    assert opacity[:, :118].max() == 0
    assert opacity[:, 122:].min() > 0
    lightness_at_cell_centres = rgb[5::10, 125::10].sum(axis=2)
    log_pga = np.log(raster(zoning / "psha" / "pga.tif"))
    assert np.corrcoef(lightness_at_cell_centres.ravel(), log_pga.ravel())[0, 1] < -0.9  # Stronger is darker.
