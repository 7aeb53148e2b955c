"""The papers' figures for southern California, from the SCEDC's catalog."""

import pytest
from support import run

EVENTS_OF_THE_REVIEW = ("--start=1984", "--end=2003", "--min-mag=2")


@pytest.fixture
def scedc(data):
    return data / "socal" / "scedc_1932-2018.csv.gz"


def test_d1_and_d2_are_those_of_the_review(scedc, tmp_path):
    options = (*EVENTS_OF_THE_REVIEW, "--max-depth=20", "--min-size=4", "--max-size=200")
    results = run("dimensions", scedc, *options, out=tmp_path)["results"]
    assert (results["d1"], results["d2"]) == pytest.approx((1.43, 1.26), abs=0.08)


def test_c_at_los_angeles_is_that_of_the_review(scedc, tmp_path):
    options = (*EVENTS_OF_THE_REVIEW, "--site=-118.24,34.05", "--window=3.6")
    (los_angeles,) = run("usle-sites", scedc, *options, out=tmp_path)["results"]["sites"]
    assert los_angeles["c"] == pytest.approx(1.21, abs=0.1)


def test_the_four_omegas_of_baja_california_are_those_of_the_paper(scedc, tmp_path):
    options = ("--start=2011", "--min-mag=2", "--centre=-115.29,32.28")
    results = run("multifractal", scedc, *options, out=tmp_path)["results"]
    assert results["omega"] == pytest.approx([1.52, 1.5, 1.56, 1.54], abs=0.2)
