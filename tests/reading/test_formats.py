"""Bulletins, workbooks, archives, and the files that seisgeo itself writes."""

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
from seisgeo.products.events import EventLayer, Records
from seisgeo.products.styles import Plain
from seisgeo.reading import ReadOptions, read_catalog
from seisgeo.writing import exports
from seisgeo.writing.vectors import write_layer

TABLE = b"""time,lat,lon,depth,mag
2001-02-03T04:05:06,10,20,30,5
2002-02-03T04:05:06,11,21,31,6
"""
# The first event prefers its second origin and magnitude. The second event, on line 14, has no origin.
QUAKEML = """<?xml version="1.0" encoding="UTF-8"?>
<q:quakeml xmlns="http://quakeml.org/xmlns/bed/1.2" xmlns:q="http://quakeml.org/xmlns/quakeml/1.2"><eventParameters>
<event publicID="e1">
  <preferredOriginID>o2</preferredOriginID><preferredMagnitudeID>m2</preferredMagnitudeID>
  <origin publicID="o1"><time><value>2001-01-01T00:00:00Z</value></time><depth><value>100</value></depth>
    <latitude><value>1</value></latitude><longitude><value>2</value></longitude>
  </origin>
  <origin publicID="o2"><time><value>2002-01-01T00:00:00Z</value></time><depth><value>200</value></depth>
    <latitude><value>2</value></latitude><longitude><value>2</value></longitude>
  </origin>
  <magnitude publicID="m1"><mag><value>4</value></mag><type>Mw</type></magnitude>
  <magnitude publicID="m2"><mag><value>5</value></mag><type>ML</type></magnitude>
</event>
<event publicID="e2"/>
</eventParameters></q:quakeml>"""


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def workbook(*sheet_names):
    """An xlsx file with a sheet of notes, and one event on each of the named sheets."""
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    for name in sheet_names:
        sheet = book.create_sheet(name)
        sheet.append(["Events"])
        sheet.append([])
        sheet.append(["Date", "Time", "Lat", "Lon", "Mw"])
        sheet.append([datetime(2001, 2, 3), time(4, 5, 6), 10, "20,5", 5.1])
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def read(folder, data, **options):
    path = folder / "file"  # Without a suffix, since formats are told by their content.
    path.write_bytes(data)
    return read_catalog(path, ReadOptions(**options), keep_fields=True)


def documented_catalogs(data):
    """Each real catalog's path, and its line of figures in SOURCES.md, which starts with the number of rows."""
    heading_and_figures = r"## `(.+)`\n(?s:.*?)- Figures: (.*)"
    listed = re.findall(heading_and_figures, (data / "SOURCES.md").read_text("utf-8"))
    return {file: figures for file, figures in listed if "without magnitude" in figures}


def documented_range(figures, quantity):
    """The ends of a range such as "; lat 30.1 to 45.9"."""
    low, high = re.search(rf"; {quantity} (\S+) to ([^;]+)", figures).groups()
    return pytest.approx([float(low), float(high)], abs=0.0051)  # They are rounded to two decimals.


def test_every_real_catalog_has_its_documented_rows_and_ranges(data):
    catalogs = documented_catalogs(data)
    assert len(catalogs) >= 28
    for file, figures in catalogs.items():
        reading = read_catalog(data / file, strict=False)
        catalog = reading.catalog
        documented_rows = int(figures.split()[0].replace(",", ""))
        assert len(catalog) + len(reading.rejections) == documented_rows, file
        for rejection in reading.rejections:
            assert rejection.reason.startswith(("not an earthquake", "no magnitude")), file

        # The ranges are those of all rows, and in an ISF file those of each event's first magnitude.
        if not reading.rejections and not file.endswith(".isf"):
            first_day, last_day = catalog.time[[0, -1]].astype("datetime64[D]")
            assert f"{first_day} to {last_day}" in figures, file
            assert [catalog.magnitude.min(), catalog.magnitude.max()] == documented_range(figures, "M"), file
            assert [catalog.lat.min(), catalog.lat.max()] == documented_range(figures, "lat"), file


def test_isf_gives_the_prime_origin_and_the_magnitude_computed_for_it(data):
    catalog = read_catalog(data / "formats" / "isc_one_event_with_phases.isf").catalog
    assert catalog.time[0] == np.datetime64("1967-01-30T01:20:28.7")
    assert (catalog.lon[0], catalog.lat[0], catalog.depth_km[0]) == (44.31, 41.09, 11)
    assert catalog.magnitude[0] == 5.0


def test_ndk_gives_the_hypocentre_and_mw_from_the_scalar_moment(data):
    reading = read_catalog(data / "formats" / "gcmt_small.ndk", keep_fields=True)
    event = reading.fields["event_id"].to_pylist().index("C201303010329A")
    catalog = reading.catalog
    assert (catalog.lon[event], catalog.lat[event], catalog.depth_km[event]) == (143.98, 21.76, 153.2)
    assert catalog.magnitude[event] == 5.47  # (log₁₀ 2.052e24 − 16.1) / 1.5
    assert reading.fields["centroid_longitude"][event].as_py() == "144.22"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_quakeml_gives_the_preferred_origin_and_magnitude(tmp_path, encoding):
    reading = read(tmp_path, QUAKEML.encode(encoding))
    catalog = reading.catalog
    assert (catalog.lat[0], catalog.depth_km[0], catalog.magnitude[0]) == (2, 0.2, 5)
    assert [(rejection.line, rejection.reason) for rejection in reading.rejections] == [(14, "no origin")]


def test_xml_that_declares_entities_is_refused(tmp_path):
    with_entity = QUAKEML.replace("?>", '?><!DOCTYPE q [<!ENTITY five "5">]>').replace(">5<", ">&five;<")
    with pytest.raises(InputError, match="entities"):
        read(tmp_path, with_entity.encode())


def test_a_workbook_is_read_from_its_one_sheet_of_events(tmp_path):
    catalog = read(tmp_path, workbook("2001")).catalog
    assert catalog.time[0] == np.datetime64("2001-02-03T04:05:06")
    assert (catalog.lon[0], catalog.magnitude[0]) == (20.5, 5.1)


def test_a_workbook_with_several_sheets_of_events_needs_the_name_of_one(tmp_path):
    with pytest.raises(InputError, match="--layer: a, b"):
        read(tmp_path, workbook("a", "b"))
    assert len(read(tmp_path, workbook("a", "b"), layer="b").catalog) == 1


def test_the_files_of_an_archive_are_read_as_one_catalog_without_repeats(tmp_path):
    ten_years_later = TABLE.replace(b"200", b"201")
    files = {"b.gz": gzip.compress(ten_years_later), "a.bz2": bz2.compress(TABLE), "README": "x", "copy": TABLE}
    reading = read(tmp_path, zipped(files))
    assert reading.fields["source"].to_pylist() == ["file/a.bz2", "file/a.bz2", "file/b.gz", "file/b.gz"]
    assert [rejection.reason for rejection in reading.rejections] == [
        "repeated row: as file/a.bz2, line 2",
        "repeated row: as file/a.bz2, line 3",
    ]


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"a.csv": data})], ids=["gzip", "zip"])
def test_a_small_archive_that_unpacks_to_a_huge_file_is_refused(tmp_path, pack):
    with pytest.raises(InputError, match="over the limit"):
        read(tmp_path, pack(b"0" * 80_000_000))


def write_geopackage(path, catalog, fields):
    write_layer(path, EventLayer(path.name, Records(catalog, fields), Plain("marker", "#000000")).as_layer())


def tenths(low, high):
    return st.integers(10 * low, 10 * high).map(lambda count: count / 10)


ANY_EVENT = st.fixed_dictionaries(
    {
        # From the sixth century BC to 2033.
        "time": st.integers(-80 * 10**12, 2 * 10**12).map(lambda milliseconds: np.datetime64(milliseconds, "ms")),
        "lon": tenths(-180, 180),
        "lat": tenths(-90, 90),
        "magnitude": st.integers(-20, 95).map(lambda count: count / 10),
        "depth_km": st.just(np.nan) | st.integers(0, 700),
    }
)
QUANTITIES = ("time", "lon", "lat", "magnitude", "depth_km")


@pytest.mark.parametrize(
    ("write", "file"),
    [
        (write_geopackage, "catalog.gpkg"),
        (exports.write_hmtk, "hmtk.csv"),
        (exports.write_csep, "csep.csv"),
        (exports.write_zmap, "zmap.txt"),
    ],
)
@given(events=st.lists(ANY_EVENT, min_size=1, max_size=6, unique_by=lambda event: event["time"]))
def test_a_written_catalog_reads_back_equal(tmp_path_factory, write, file, events):
    events = sorted(events, key=lambda event: event["time"])
    catalog = Catalog(**{quantity: [event[quantity] for event in events] for quantity in QUANTITIES})
    awkward_text = ['a,"b'] * len(events)
    fields = pa.table(dict.fromkeys(("mag_type", "event_id", "event_type", "source"), awkward_text))
    path = tmp_path_factory.mktemp("written") / file
    write(path, catalog, fields)

    read_back = read_catalog(path).catalog
    for quantity in QUANTITIES:
        np.testing.assert_array_equal(getattr(read_back, quantity), getattr(catalog, quantity))


MADE_SAMPLES = {
    "table": lambda: TABLE,
    "quakeml": QUAKEML.encode,
    "workbook": lambda: workbook("a"),
    "gzip": lambda: gzip.compress(TABLE),
    "zip": lambda: zipped({"a": TABLE}),
}
REAL_SAMPLES = (
    "gcmt_small.ndk",
    "isc_one_event_with_phases.isf",
    "zmap_10col_obspy.txt",
    "fdsn_text_sed.txt",
    "comcat.geojson",
)


def garbled(sample, rng, *, with_any_bytes, cut_short):
    """A copy with up to 11 bytes replaced, by any bytes or by others from the same file."""
    data = np.frombuffer(sample, np.uint8).copy()
    places = rng.integers(data.size, size=rng.integers(1, 12))
    data[places] = rng.integers(256, size=places.size) if with_any_bytes else rng.choice(data, places.size)
    length = rng.integers(data.size) if cut_short else data.size
    return data[:length].tobytes()


@pytest.mark.parametrize(("seed", "name"), list(enumerate([*MADE_SAMPLES, *REAL_SAMPLES])))
def test_a_cut_or_garbled_file_gives_events_or_a_plain_error(tmp_path, data, seed, name):
    sample = MADE_SAMPLES[name]() if name in MADE_SAMPLES else (data / "formats" / name).read_bytes()
    rng = np.random.default_rng(seed)
    for attempt in range(150):
        damaged = garbled(sample, rng, with_any_bytes=attempt % 2 == 1, cut_short=attempt % 3 == 0)
        with suppress(InputError):  # Any other exception fails the test.
            assert len(read(tmp_path, damaged).catalog) > 0


def test_the_catalog_tool_keeps_every_field_and_changes_nothing_in_a_second_run(tmp_path):
    header = "time,lat,lon,mag,type,code,nst,source"
    earthquake = "2001-01-01,1,2,5,eq,007,3,ISC"
    blast = "2002-01-01,1,2,4,blast,=1,4,ISC"
    (tmp_path / "in.csv").write_text("\n".join([header, earthquake, blast]))
    first_run = tmp_path / "first"
    results = run("catalog", tmp_path / "in.csv", "--export", "all", out=first_run)["results"]
    assert (results["events"], results["rejected"]) == (1, 1)
    assert results["first_time"] == "2001-01-01T00:00:00.000Z"

    fields = layer_fields(first_run / "catalog.gpkg")
    assert fields["code"] == ["007"]  # As a number it would lose its zeros.
    assert fields["nst"] == [3]
    assert fields["source"] == ["in.csv"]
    assert fields["original_source"] == ["ISC"]
    with (first_run / "rejected.csv").open() as rejected:
        assert [(row["line"], row["text"]) for row in csv.DictReader(rejected)] == [("3", blast)]

    second_run = tmp_path / "second"
    run("catalog", first_run / "catalog.gpkg", out=second_run)
    assert layer_fields(second_run / "catalog.gpkg") == fields
