"""A data set's checksums cover every file that its contents depend on."""

import pytest

from seisgeo.reading.datasets import fingerprints

VIRTUAL = "<OGRVRTDataSource><SrcDataSource relativeToVRT='1'>a&amp;b.csv</SrcDataSource></OGRVRTDataSource>"


@pytest.mark.parametrize(
    ("main", "part"),
    [
        ("a.gpkg", "a.gpkg-wal"),
        ("a.shp", "a.cpg"),
        ("A.SHP", "A.DBF"),
        ("a.tab", "a.map"),
        ("a.mif", "a.mid"),
        ("a.tif", "a.tif.aux.xml"),
        ("a.asc", "a.prj"),
        ("a.vrt", "a&b.csv"),
    ],
)
def test_a_change_to_any_part_changes_the_fingerprint(tmp_path, main, part):
    (tmp_path / main).write_text(VIRTUAL)
    (tmp_path / part).write_text("before")
    before = fingerprints(tmp_path / main)
    (tmp_path / "a.qml").write_text("A style is no part of the data.")
    assert fingerprints(tmp_path / main) == before
    (tmp_path / part).write_text("after")
    assert fingerprints(tmp_path / main) != before
