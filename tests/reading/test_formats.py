import bz2
import csv
import gzip
import io
import re
import zipfile
from contextlib import suppress
from datetime import datetime, time

import numpy as np
import openpyxl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import layer_fields, run

from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.reading import ReadOptions, read_catalog
from seisgeo.writing import exports
from seisgeo.writing.vectors import write_events

TABLE = b"time,lat,lon,depth,mag\n2001-02-03T04:05:06,10,20,30,5\n2002-02-03T04:05:06,11,21,31,6\n"
QUAKEML = """<?xml version="1.0" encoding="UTF-8"?>
<q:quakeml xmlns="http://quakeml.org/xmlns/bed/1.2" xmlns:q="http://quakeml.org/xmlns/quakeml/1.2"><eventParameters>
<event publicID="e1"><preferredOriginID>o2</preferredOriginID><preferredMagnitudeID>m2</preferredMagnitudeID>
{}{}
<magnitude publicID="m1"><mag><value>4</value></mag><type>Mw</type></magnitude>
<magnitude publicID="m2"><mag><value>5</value></mag><type>ML</type></magnitude></event>
<event publicID="e2"/>
</eventParameters></q:quakeml>"""
ORIGIN = (
    '<origin publicID="o{0}"><time><value>200{0}-01-01T00:00:00Z</value></time><latitude><value>{0}</value></latitude>'
    "<longitude><value>2</value></longitude><depth><value>{0}00</value></depth></origin>"
)
QUAKEML = QUAKEML.format(ORIGIN.format(1), ORIGIN.format(2))


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def workbook(*sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes"])
    for name in sheets:
        sheet = book.create_sheet(name)
        for row in (
            ["Events"],
            [],
            ["Date", "Time", "Lat", "Lon", "Mw"],
            [datetime(2001, 2, 3), time(4, 5, 6), 10, "20,5", 5.1],
        ):
            sheet.append(row)
    book.save(data)
    return data.getvalue()


def read(folder, data, **options):
    (folder / "file").write_bytes(data)
    return read_catalog(folder / "file", ReadOptions(**options), keep_fields=True)


def test_every_real_catalog_has_its_documented_rows(data):
    listed = re.findall(r"## `(.+)`\n(?s:.*?)- Figures: (.*)", (data / "SOURCES.md").read_text("utf-8"))
    catalogs = [(file, figures) for file, figures in listed if "without magnitude" in figures]
    assert len(catalogs) >= 28
    for file, figures in catalogs:
        reading = read_catalog(data / file, strict=False)
        catalog = reading.catalog
        assert len(catalog) + len(reading.rejections) == int(figures.split()[0].replace(",", "")), file
        assert all(own.reason.startswith(("not an earthquake", "no magnitude")) for own in reading.rejections), file
        if not reading.rejections and not file.endswith(".isf"):  # There the figures are of the first magnitude listed.
            assert f"{str(catalog.time[0])[:10]} to {str(catalog.time[-1])[:10]}" in figures, file
            for name, values in (("M", catalog.magnitude), ("lat", catalog.lat)):
                ends = [float(own) for own in re.search(rf"; {name} (\S+) to ([^;]+)", figures).groups()]
                assert [values.min(), values.max()] == pytest.approx(ends, abs=0.0051), file


def test_isf_gives_the_prime_origin_with_its_own_magnitude(data):
    catalog = read_catalog(data / "formats" / "isc_one_event_with_phases.isf").catalog
    assert (catalog.time[0], catalog.lat[0]) == (np.datetime64("1967-01-30T01:20:28.7"), 41.09)
    assert (catalog.depth_km[0], catalog.magnitude[0]) == (11, 5.0)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_quakeml_gives_the_preferred_origin_and_magnitude(tmp_path, encoding):
    reading = read(tmp_path, QUAKEML.encode(encoding))
    assert (reading.catalog.lat[0], reading.catalog.depth_km[0], reading.catalog.magnitude[0]) == (2, 0.2, 5)
    assert [(own.line, own.reason) for own in reading.rejections] == [(7, "no origin")]


def test_xml_entities_are_not_expanded(tmp_path):
    with pytest.raises(InputError, match="entities"):
        read(tmp_path, QUAKEML.replace("?>", '?><!DOCTYPE q [<!ENTITY a "5">]>').replace(">5<", ">&a;<").encode())


def test_a_workbook_is_read_from_its_one_sheet_of_events(tmp_path):
    catalog = read(tmp_path, workbook("2001")).catalog
    assert (catalog.time[0], catalog.lon[0], catalog.magnitude[0]) == (np.datetime64("2001-02-03T04:05:06"), 20.5, 5.1)
    with pytest.raises(InputError, match="--layer: a, b"):
        read(tmp_path, workbook("a", "b"))
    assert len(read(tmp_path, workbook("a", "b"), layer="b").catalog) == 1


def test_packed_files_and_several_files_read_as_one(tmp_path):
    later = TABLE.replace(b"200", b"201")
    reading = read(
        tmp_path, zipped({"b.gz": gzip.compress(later), "a.bz2": bz2.compress(TABLE), "README": "x", "c": TABLE})
    )
    assert reading.fields["source"].to_pylist() == ["file/a.bz2"] * 2 + ["file/b.gz"] * 2
    assert [own.reason[:12] for own in reading.rejections] == ["repeated row"] * 2


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"a.csv": data})])
def test_an_archive_that_swells_is_refused(tmp_path, pack):
    with pytest.raises(InputError, match="over the limit"):
        read(tmp_path, pack(b"0" * 80_000_000))


events = st.tuples(
    st.integers(-80 * 10**12, 2 * 10**12),  # Milliseconds, back to the sixth century BC.
    st.integers(-1800, 1800),
    st.integers(-900, 900),
    st.integers(-20, 95),
    st.one_of(st.none(), st.integers(0, 700)),
)


@pytest.mark.parametrize("write", [write_events, exports.write_hmtk, exports.write_csep, exports.write_zmap])
@given(rows=st.lists(events, min_size=1, max_size=6, unique_by=lambda row: row[0]))
def test_what_is_written_reads_back_equal(tmp_path_factory, write, rows):
    moments, *numbers, depth = np.array(sorted(rows, key=lambda row: row[0]), float).T
    catalog = Catalog(moments.astype(np.int64).astype("datetime64[ms]"), *(own / 10 for own in numbers), depth)
    fields = pa.table({name: ['a,"b'] * len(rows) for name in ("mag_type", "event_id", "event_type", "source")})
    path = tmp_path_factory.mktemp("back") / ("c.gpkg" if write is write_events else "c.txt")
    write(path, catalog, fields)
    back = read_catalog(path).catalog
    for name in ("time", "lon", "lat", "magnitude", "depth_km"):
        np.testing.assert_array_equal(getattr(back, name), getattr(catalog, name))


@pytest.fixture(scope="module")
def samples(data):
    names = (
        "gcmt_small.ndk",
        "isc_one_event_with_phases.isf",
        "zmap_10col_obspy.txt",
        "fdsn_text_sed.txt",
        "comcat.geojson",
    )
    real = [(data / "formats" / name).read_bytes() for name in names]
    return [TABLE, QUAKEML.encode(), workbook("a"), gzip.compress(TABLE), zipped({"a": TABLE}), *real]


@pytest.mark.parametrize("number", range(10))
def test_a_cut_or_garbled_file_is_read_or_refused(tmp_path, samples, number):
    rng, outcomes = np.random.default_rng(number), set()
    for attempt in range(150):
        data = np.frombuffer(samples[number], np.uint8).copy()
        places = rng.integers(data.size, size=rng.integers(1, 12))
        data[places] = rng.integers(256, size=places.size) if attempt % 2 else rng.choice(data, places.size)
        with suppress(InputError):
            outcomes.add(
                len(read(tmp_path, data[: rng.integers(data.size) if attempt % 3 == 0 else None].tobytes()).catalog)
            )
    assert 0 not in outcomes  # No events is an error, never a result.


def test_the_catalog_tool_keeps_fields_and_is_idempotent(tmp_path):
    rows = ["time,lat,lon,mag,type,code,nst,source", "2001-01-01,1,2,5,eq,007,3,ISC", "2002-01-01,1,2,4,blast,=1,4,ISC"]
    (tmp_path / "in.csv").write_text("\n".join(rows))
    results = run("catalog", tmp_path / "in.csv", "--export", "all", out=tmp_path / "a")["results"]
    assert (results["events"], results["rejected"], results["first_time"]) == (1, 1, "2001-01-01T00:00:00.000Z")
    fields = layer_fields(tmp_path / "a" / "catalog.gpkg")
    assert [fields[name] for name in ("code", "nst", "source", "original_source")] == [
        ["007"],
        [3],
        ["in.csv"],
        ["ISC"],
    ]
    assert [(row["line"], row["text"]) for row in csv.DictReader((tmp_path / "a" / "rejected.csv").open())] == [
        ("3", rows[2])
    ]
    run("catalog", tmp_path / "a" / "catalog.gpkg", out=tmp_path / "b")
    assert layer_fields(tmp_path / "b" / "catalog.gpkg") == fields
