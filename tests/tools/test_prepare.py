"""``seisgeo prepare``, on small tables."""

import numpy as np
import pandas as pd
import pytest
from support import layer_fields, run

from seisgeo import api

pytestmark = pytest.mark.filterwarnings("ignore::seisgeo.api.SeisgeoWarning")


def table(*rows):
    return pd.DataFrame(rows, columns=["time", "lon", "lat", "mag", "magType"])


MAIN = table(
    ("2000-03-04T05:06:07", 10.0, 40.0, 6.1, "mww"),
    ("2001-03-04T05:06:07", 11.0, 41.0, 4.5, "MS7"),
    ("2002-03-04T05:06:07", 12.0, 42.0, 4.2, "MBTMP"),
    ("2003-03-04T05:06:07", 11.0, 41.0, 4.43, "ML"),
    ("2004-03-04T05:06:07", 11.0, 41.0, 10.0, "MS"),
)
OLDER = table(
    ("1700-05-06T00:00:00", 11.0, 41.0, 7.0, "Mw"),
    ("1800-05-06T00:00:00", 100.0, 41.0, 7.0, "Mw"),  # Elsewhere.
    ("2000-03-04T00:00:00", 10.2, 40.1, 6.3, "Mw"),
    ("2003-03-04T05:09:00", 11.2, 41.1, 4.8, "Mw"),
)


def test_the_command_converts_adds_two_overlapping_histories_once_and_names_the_false_event(tmp_path):
    for name, rows in {"main": MAIN, "older": OLDER, "again": OLDER}.items():
        rows.to_csv(tmp_path / f"{name}.csv", index=False)
    out = tmp_path / "out"
    summary = run(
        "prepare", tmp_path / "main.csv", "--history", tmp_path / "older.csv", tmp_path / "again.csv", out=out
    )
    fields = layer_fields(out / "catalog.gpkg")
    assert fields["magnitude"] == pytest.approx([7.0, 6.1, 0.682 * 4.5 + 1.96, 4.2, 4.8], abs=0.075)
    assert fields["original_magnitude"] == [7.0, 6.1, 4.5, 4.2, 4.43]
    assert fields["original_mag_type"] == ["Mw", "mww", "MS7", "MBTMP", "ML"]
    assert fields["historical"] == [True, False, False, False, False]
    assert [summary["results"][key] for key in ("converted", "duplicates", "false_magnitudes")] == [3, 5, 1]
    assert any("MS 10.0 2004-03-04" in warning for warning in summary["warnings"])
    assert pd.read_csv(out / "magnitudes.csv").events.sum() == 5


def test_a_history_equal_to_the_catalog_or_elsewhere_adds_nothing():
    result = api.prepare(MAIN, history=[MAIN, OLDER[1:2]])
    assert len(result.layers["catalog"]) == 4
    assert any("adds nothing" in warning for warning in result.warnings)


def test_limits_apply_to_the_converted_magnitudes():
    assert api.prepare(MAIN, min_mag=4.9).layers["catalog"].original_magnitude.tolist() == [6.1, 4.5]
    assert api.prepare(MAIN, min_mag=4.9, magnitudes="as-given").layers["catalog"].magnitude.tolist() == [6.1]
    assert api.prepare(MAIN, max_events=3).layers["catalog"].original_magnitude.tolist() == [6.1, 4.5, 4.43]


@pytest.mark.parametrize(("blasts", "events", "failed"), [("remove", 4, 0), ("keep", 64, 1)])
def test_the_check_fails_only_if_blasts_remain(blasts, events, failed):
    times = np.datetime64("2001-01-01T11:20:31") + np.arange(60) * np.timedelta64(7, "D")
    quarry = table(*((str(time), 10.5, 40.5, 2.1, "ML") for time in times))
    result = api.prepare(pd.concat([MAIN, quarry]), blasts=blasts)
    assert len(result.layers["catalog"]) == events
    assert len(result.layers["blasts"]) == 60
    assert result.figures["checks_failed"] == failed
