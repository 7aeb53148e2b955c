"""What several test files need."""

import hashlib
import json
import os
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np
import pyogrio.raw
import pytest
import rasterio
import rasterio.warp
import shapely

from seisgeo.cli import main

ROOT = Path(__file__).parent.parent
_REFUSED = 2  # The exit status for bad input.

# Waits for a line of input, carries out a statement, says so, and keeps the database open until its input ends.
_EDITOR = """
import sqlite3, sys
path, statement = sys.argv[1:]
database = sqlite3.connect(path)
input()
database.execute(statement)
database.commit()
print("saved", flush=True)
sys.stdin.read()
"""


def require(condition, reason):
    """Skip the test on a user's machine unless the condition holds. In CI, where all must run, fail it."""
    if condition:
        return
    if os.environ.get("CI") == "true":
        pytest.fail(reason)
    pytest.skip(reason)


def write_csv(path, catalog):
    """Write a catalog with ComCat's names for the columns, and return the path."""
    times = np.datetime_as_string(catalog.time, "ms")
    events = zip(times, catalog.lon, catalog.lat, catalog.depth_km, catalog.magnitude, strict=True)
    rows = [f"{time}Z,{lon:.6f},{lat:.6f},{depth:g},{magnitude:.6g}" for time, lon, lat, depth, magnitude in events]
    path.write_text("\n".join(["time,longitude,latitude,depth,mag", *rows, ""]))
    return path


def write_layer(path, shapes, crs="EPSG:4326", layer=None, geometry=None, **fields):
    """Write shapely shapes and return the path. Each further keyword is a field, with a value for each shape."""
    columns = [np.asarray(values, dtype=object if isinstance(values[0], str) else None) for values in fields.values()]
    wkb = shapely.to_wkb(np.array(shapes, dtype=object))
    geometry_type = geometry or shapes[0].geom_type
    pyogrio.raw.write(str(path), wkb, columns, list(fields), crs=crs, layer=layer, geometry_type=geometry_type)
    return path


def run(tool, *arguments, out):
    """Run a command that must succeed, and return its summary."""
    assert main([tool, *map(str, arguments), "--out", str(out)]) == 0
    return json.loads((out / "summary.json").read_text("utf-8"))


def refusal(capsys, tool, *arguments, out):
    """Run a command that must be refused with one message, and return that."""
    capsys.readouterr()
    assert main([tool, *map(str, arguments), "--out", str(out)]) == _REFUSED
    errors = [line for line in capsys.readouterr().err.splitlines() if not line.startswith("Warning: ")]
    assert len(errors) == 1
    return errors[0]


def raster(path):
    """A raster's values, with NaN for nodata."""
    with rasterio.open(path) as file:
        return file.read(1, masked=True).filled(np.nan)


def value_at(path, lon, lat):
    """A raster's value at a place, whatever its coordinate system."""
    with rasterio.open(path) as file:
        (x,), (y,) = rasterio.warp.transform("EPSG:4326", file.crs, [lon], [lat])
        row, column = file.index(x, y)
    return float(raster(path)[row, column])


def contents(folder):
    """The checksum of each file directly in a folder, and False for each folder there, by name."""
    return {path.name: path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() for path in folder.iterdir()}


def layer_fields(path):
    """A layer's fields as lists."""
    _, table = pyogrio.raw.read_arrow(str(path))
    return table.to_pydict()


def write_raster(path, values, west, north, cell, crs="EPSG:4326", **tags):
    """Write a GeoTIFF of square cells, whose first row is the northern one, and return the path."""
    height, width = values.shape
    transform = rasterio.Affine(cell, 0, west, 0, -cell, north)
    band = {"count": 1, "dtype": "float64", "nodata": np.nan}
    with rasterio.open(path, "w", "GTiff", height=height, width=width, crs=crs, transform=transform, **band) as file:
        file.write(values, 1)
        file.update_tags(**tags)
    return path


def everything_in(folder):
    """The bytes of each file within a folder, by its path there."""
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@contextmanager
def edited_and_still_open(path, statement):
    """A GeoPackage as QGIS leaves it after Save Edits: the change lies in its -wal file.

    It yields a function that makes and saves the change, which is given as a statement of SQL.
    """
    with closing(sqlite3.connect(path)) as database:
        # The triggers of the spatial index call functions that only GDAL has.
        for (trigger,) in database.execute("SELECT name FROM sqlite_master WHERE name LIKE 'rtree%update%'").fetchall():
            database.execute(f'DROP TRIGGER "{trigger}"')
        database.execute("PRAGMA journal_mode = WAL")
        database.commit()
    # In another process, since closing any handle on the file would give up this one's locks on it.
    command = [sys.executable, "-c", _EDITOR, path, statement]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as editor:

        def save():
            editor.stdin.write(b"\n")
            assert editor.stdout.readline()

        yield save
