from seisgeo.writing.tables import write_table


def test_a_formula_in_a_table_stays_text(tmp_path):
    write_table(tmp_path / "t.csv", ["text", "number"], [("=1+1", -2.5)])
    assert (tmp_path / "t.csv").read_text().splitlines()[1] == "'=1+1,-2.5"
