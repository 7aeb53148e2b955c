import numpy as np
import pytest
from support import layer_fields, refusal, run

from seisgeo.preparation import fit_relation


def catalog(folder, rows, head="mag,magType"):
    lines = [f"{2000 + k}-01-01,10,20,{row}" for k, row in enumerate(rows)]
    (folder / "in.csv").write_text("\n".join([f"time,lat,lon,{head}", *lines]))
    return folder / "in.csv"


def test_built_in_and_given_relations_worked_by_hand(tmp_path):
    source = catalog(tmp_path, ["5,mb", "5,MS", "7,Ms_20", "6.1,mww", "13,K", "4,ml", "3,mb", "4.4,mj"])
    summary = run("homogenize", source, "--relations", "Mw = 0.9*ML + 0.5 for 3..6", out=tmp_path / "a")
    fields = layer_fields(tmp_path / "a" / "catalog.gpkg")
    assert fields["magnitude"] == pytest.approx([5.28, 5.42, 7.01, 6.1, 5, 4.1, 3.58, 4.4])
    assert fields["original_magnitude"] == [5, 5, 7, 6.1, 5, 4, 3, 4.4]
    assert fields["mag_type"] == ["Mw"] * 7 + ["mj"]
    assert fields["mag_relation"][6].endswith("extrapolated")
    assert [summary["results"][key] for key in ("converted", "extrapolated", "unconverted")] == [6, 1, 1]

    run("homogenize", tmp_path / "a" / "catalog.gpkg", "--relations", "ML - 0.2", out=tmp_path / "b")
    again = layer_fields(tmp_path / "b" / "catalog.gpkg")
    assert again["original_magnitude"] == fields["original_magnitude"]
    assert again["magnitude"] == pytest.approx([5.28, 5.42, 7.01, 6.1, 5, 3.8, 3.58, 4.4])


def test_orthogonal_regression_is_not_flattened_by_errors():
    rng = np.random.default_rng(0)
    true = rng.uniform(3, 6, 20_000)
    fit = fit_relation("ML", true + rng.normal(0, 0.3, true.size), 1.2 * true - 1 + rng.normal(0, 0.3, true.size))
    assert (fit.slope, fit.intercept) == pytest.approx((1.2, -1), abs=0.04)


def test_a_relation_is_fitted_to_events_with_both_types(tmp_path):
    rows = [f"{ml:.2f},{0.8 * ml + 1:.3f}" for ml in np.linspace(3, 6, 61)] + ["5,0"]
    run("homogenize", catalog(tmp_path, rows, "ML,Mw"), out=tmp_path)
    assert layer_fields(tmp_path / "catalog.gpkg")["magnitude"][-2:] == pytest.approx([5.8, 5])


@pytest.mark.parametrize(
    ("relation", "words"), [("__import__('os')", "Write each as"), ("Md + 1", "types are mb"), ("9*mb", "45.0")]
)
def test_a_bad_relation_is_refused(tmp_path, capsys, relation, words):
    assert words in refusal(capsys, "homogenize", catalog(tmp_path, ["5,mb"]), "--relations", relation, out=tmp_path)
