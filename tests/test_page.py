"""report.html in headless Chromium, and the tables of towns, of a zoning across 180° with hostile names."""

import csv
import re
import shutil

import numpy as np
import openpyxl
import pandas as pd
import pytest
import shapely
from playwright.sync_api import sync_playwright
from support import require, run, write_csv, write_layer

from seisgeo.reading.rasters import read_raster
from seisgeo.synthetic import known_catalog

pytestmark = pytest.mark.xdist_group("page")
TITLE = "</title></script><script>document.title='x'</script> {x} [% 1+1 %]"
NAMES = ['=HYPERLINK("a")', "<img src=x onerror=alert(1)>", "<r><t>a</t></r>", "Faults", "far away"]
PLACES = [(179.25, -17.25), (-179.3, -18.1), (178.4, -16.3), (179.9, -18.9), (100, 10)]
WEST, SOUTH, EAST, NORTH = 178, -19, 182, -16


@pytest.fixture(scope="module")
def zoned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    events = known_catalog("cross", 2500, np.random.default_rng(0), delta_m=0.1, centre=(180, -17.5), side=8, years=40)
    sites = write_layer(folder / "sites.gpkg", shapely.points(PLACES), name=NAMES)
    options = ("--extent=178,-19,-178,-16", "--cell=0.5", "--interfaces=none", "--probability=0.02", "--sites", sites)
    run(
        "zoning", write_csv(folder / "c.csv", events), *options, "--title", TITLE, "--author", TITLE, out=folder / "out"
    )
    return folder / "out"


@pytest.fixture(scope="module")
def browser():
    require(shutil.which("chromium"), "Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def page(browser, zoned, tmp_path):
    """The page alone in a folder, on a phone. It must ask for nothing else, and meet no error."""
    address = shutil.copy(zoned / "report.html", tmp_path / "report.html").as_uri()
    page = browser.new_page(viewport={"width": 390, "height": 800})
    requests = []
    troubles = []
    page.on("request", lambda request: requests.append(request.url))
    for event in ("pageerror", "console", "dialog"):
        page.on(event, lambda trouble: troubles.append(trouble))
    page.goto(address)
    yield page
    assert [url for url in requests if not url.startswith("data:")] == [address]
    assert not troubles
    page.close()


def value_of(zoned, step, name, lon, lat):
    return read_raster(str(zoned / step / f"{name}.tif"), "").at(np.array([lon]), np.array([lat]))[0]


def click(page, lon, lat):
    """The place is found from where the raster's picture is drawn."""
    page.locator(".frame").scroll_into_view_if_needed()
    box = page.locator(".values").bounding_box()
    across = (lon - WEST) % 360 / (EAST - WEST)
    page.mouse.click(box["x"] + across * box["width"], box["y"] + (NORTH - lat) / (NORTH - SOUTH) * box["height"])


def test_a_click_gives_the_values_of_the_rasters_with_a_curve_and_a_spectrum(page, zoned):
    for lon, lat in PLACES[:3]:
        click(page, lon, lat)
        for step, name in (("psha", "pga"), ("psha", "intensity_10in50"), ("psha", "sa_1.0"), ("regime", "lambda")):
            shown = float(page.inner_text(f'tr[data-map="{step}_{name}"] .number'))
            assert shown == pytest.approx(value_of(zoned, step, name, lon, lat), rel=0.005)
        curve, spectrum = (
            dict(map(float, text.split(": ")) for text in page.locator(f".{chart} title").all_text_contents())
            for chart in ("curve", "spectrum")
        )
        assert curve[475] == pytest.approx(value_of(zoned, "psha", "pga_10in50", lon, lat), rel=0.01)
        assert spectrum[0.2] == pytest.approx(value_of(zoned, "psha", "sa_0.2", lon, lat), rel=0.005)
    click(page, -177.9, -17)
    assert "outside the maps" in page.inner_text(".answer")


def test_layers_can_be_switched(page):
    picture = page.get_attribute(".values", "href")
    page.select_option("select", label="Intensity, 1% in 50 years")
    assert page.get_attribute(".values", "href") != picture
    assert "VIII" in page.inner_text(".legend")
    assert "4,975 years" in page.inner_text("#explorer .conditions")
    assert page.get_by_text("Labasa", exact=True).is_visible()
    page.uncheck("input[value=town]")
    assert not page.get_by_text("Labasa", exact=True).is_visible()


def test_it_fits_a_phone_in_the_order_of_the_report_and_text_stays_text(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    chapters = [section.get_attribute("id") for section in page.locator("section").all()]
    assert chapters == ["findings", "hazard", "towns", "exposure", "data", "seismicity", "method"]
    assert page.title() == page.inner_text("h1") == TITLE
    assert page.locator("#towns td:first-child").all_inner_texts() == NAMES
    assert page.locator("script").count() == 2


def test_its_prose_has_no_word_of_the_program(page):
    text = page.inner_text("body").replace(TITLE, "")
    assert not re.findall(r"--\w+|\w+\.(?:tif|gpkg|csv|png|toml)|\b(?:best|unbiased|psha|usle|nan|None)\b", text)
    assert "2% in 50 years" in page.inner_text("#findings")
    assert "Vs30 = 760 m/s" in page.inner_text("#findings")


def test_the_tables_of_towns_equal_the_rasters(page, zoned):
    names = [f"{measure}_{percent}in50" for measure in ("intensity", "pga") for percent in (10, 5, 1)]
    expected = np.array([[value_of(zoned, "psha", name, *place) for name in names] for place in PLACES])
    assert np.isnan(expected[-1]).all()
    np.testing.assert_array_equal(pd.read_csv(zoned / "towns.csv", float_precision="round_trip")[names], expected)

    _header, *rows = openpyxl.load_workbook(zoned / "towns.xlsx").active.iter_rows()
    np.testing.assert_allclose(np.array([[cell.value for cell in row[3:9]] for row in rows], float), expected)
    assert [(row[0].value.strip(), row[0].data_type) for row in rows] == [(name, "s") for name in NAMES]

    cells = page.locator("#towns td.number:not(:nth-child(2))").all_inner_texts()  # Without the positions.
    printed = np.array([cell.replace("–", "nan") for cell in cells], float).reshape(len(PLACES), -1)
    printed = np.delete(printed, [2, 6], axis=1)  # Those of the probability asked.
    np.testing.assert_allclose(printed[:, :3], expected[:, :3], atol=0.0501)
    np.testing.assert_allclose(printed[:, 3:], expected[:, 3:], atol=0.000501)


def test_the_spectrum_of_a_cell_is_that_of_a_site_at_its_centre(zoned):
    with (zoned / "psha" / "cells.csv").open() as file:
        (cell,) = (
            row for row in csv.DictReader(file) if (float(row["longitude"]), float(row["latitude"])) == PLACES[0]
        )
    spectrum = pd.read_csv(zoned / "psha" / "spectra.csv").query("longitude == 179.25 and probability == 0.02")
    for period in (0.1, 0.5, 2.0, 4.0):
        assert float(cell[f"sa_{period}"]) == pytest.approx(spectrum.set_index("period_s").sa_g[period], rel=0.01)
