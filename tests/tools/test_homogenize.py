"""``seisgeo homogenize``, from the command line."""

import numpy as np
import pytest
from support import layer_fields, refusal, run

# A magnitude with its type, and the Mw that it should become.
WORKED_BY_HAND = {
    "5,mb": 5.28,  # 0.85·5 + 1.03
    "5,MS": 5.42,  # 0.67·5 + 2.07
    "7,Ms_20": 7.01,  # 0.99·7 + 0.08
    "6.1,mww": 6.1,  # Measured.
    "13,K": 5,  # (13 − 4)/1.8
    "4,ml": 4.1,  # 0.9·4 + 0.5, as given.
    "3,mb": 3.58,  # Below the relation's range.
    "4.4,mj": 4.4,  # It has no relation.
}
GIVEN = "Mw = 0.9*ML + 0.5 for 3..6"


def write_magnitudes(folder, rows, header="mag,magType"):
    """A catalog with one event a year, whose last columns are ``rows``."""
    lines = [f"{year}-01-01,10,20,{row}" for year, row in enumerate(rows, start=2000)]
    path = folder / "events.csv"
    path.write_text("\n".join([f"time,lat,lon,{header}", *lines]))
    return path


def test_built_in_and_given_relations_give_the_values_worked_by_hand(tmp_path):
    source = write_magnitudes(tmp_path, WORKED_BY_HAND)
    results = run("homogenize", source, "--relations", GIVEN, out=tmp_path)["results"]
    fields = layer_fields(tmp_path / "catalog.gpkg")
    assert fields["magnitude"] == pytest.approx(list(WORKED_BY_HAND.values()))
    assert fields["original_magnitude"] == [5, 5, 7, 6.1, 5, 4, 3, 4.4]
    assert fields["mag_type"] == ["Mw"] * 7 + ["mj"]
    labels = dict(zip(WORKED_BY_HAND, fields["mag_relation"], strict=True))
    assert labels["6.1,mww"] == "measured"
    assert labels["3,mb"] == "0.85·mb + 1.03 (Scordilis 2006), extrapolated"
    assert labels["4.4,mj"] == "not converted"
    assert results["converted"] == 6
    assert results["extrapolated"] == 1
    assert results["unconverted"] == 1


def test_a_second_conversion_starts_from_the_original_magnitudes(tmp_path):
    first = tmp_path / "first"
    second = tmp_path / "second"
    run("homogenize", write_magnitudes(tmp_path, WORKED_BY_HAND), "--relations", GIVEN, out=first)
    run("homogenize", first / "catalog.gpkg", "--relations", "ML - 0.2", out=second)
    fields = layer_fields(second / "catalog.gpkg")
    assert fields["original_magnitude"] == layer_fields(first / "catalog.gpkg")["original_magnitude"]
    assert fields["magnitude"] == pytest.approx(list((WORKED_BY_HAND | {"4,ml": 3.8}).values()))


def test_a_relation_is_fitted_to_events_with_both_types(tmp_path):
    with_both = [f"{ml:.2f},{0.8 * ml + 1:.3f}" for ml in np.linspace(3, 6, 61)]
    without_mw = "5,0"
    run("homogenize", write_magnitudes(tmp_path, [*with_both, without_mw], "ML,Mw"), out=tmp_path)
    *_, measured, converted = layer_fields(tmp_path / "catalog.gpkg")["magnitude"]
    assert measured == pytest.approx(5.8)
    assert converted == pytest.approx(0.8 * 5 + 1)


@pytest.mark.parametrize(
    ("relation", "words"), [("__import__('os')", "Write each as"), ("Md + 1", "types are mb"), ("9*mb", "45.0")]
)
def test_a_bad_relation_is_refused(tmp_path, capsys, relation, words):
    source = write_magnitudes(tmp_path, ["5,mb"])
    assert words in refusal(capsys, "homogenize", source, "--relations", relation, out=tmp_path)
