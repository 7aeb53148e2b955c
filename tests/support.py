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


def require(condition, reason):
    """Skip on a user's machine, but never in CI."""
    if not condition:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)


def write_csv(path, catalog):
    columns = (np.datetime_as_string(catalog.time, "ms"), catalog.lon, catalog.lat, catalog.depth_km, catalog.magnitude)
    rows = [f"{t}Z,{x:.6f},{y:.6f},{z:g},{m:.6g}" for t, x, y, z, m in zip(*columns, strict=True)]
    path.write_text("\n".join(["time,longitude,latitude,depth,mag", *rows, ""]))
    return path


def write_layer(path, shapes, crs="EPSG:4326", layer=None, geometry=None, **fields):
    values = [np.asarray(column, dtype=object if isinstance(column[0], str) else None) for column in fields.values()]
    wkb = shapely.to_wkb(np.array(shapes, dtype=object))
    pyogrio.raw.write(
        str(path), wkb, values, list(fields), crs=crs, layer=layer, geometry_type=geometry or shapes[0].geom_type
    )
    return path


def run(tool, *arguments, out):
    """Run a command that must succeed, and return its summary."""
    assert main([tool, *map(str, arguments), "--out", str(out)]) == 0
    return json.loads((out / "summary.json").read_text("utf-8"))


def refusal(capsys, tool, *arguments, out):
    """Run a command that must be refused with one message, and return that."""
    capsys.readouterr()
    assert main([tool, *map(str, arguments), "--out", str(out)]) == 2
    errors = [line for line in capsys.readouterr().err.splitlines() if not line.startswith("Warning: ")]
    assert len(errors) == 1
    return errors[0]


def raster(path):
    """A raster's values, with NaN for nodata."""
    with rasterio.open(path) as file:
        return file.read(1, masked=True).filled(np.nan)


def value_at(path, lon, lat):
    with rasterio.open(path) as file:
        x, y = rasterio.warp.transform("EPSG:4326", file.crs, [lon], [lat])
        return float(raster(path)[file.index(x[0], y[0])])


def contents(folder):
    return {path.name: path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() for path in folder.iterdir()}


def layer_fields(path):
    """A layer's fields as lists."""
    return pyogrio.raw.read_arrow(str(path))[1].to_pydict()


def write_raster(path, values, west, north, cell, crs="EPSG:4326", **tags):
    shape = {"height": values.shape[0], "width": values.shape[1], "count": 1, "dtype": "float64", "nodata": np.nan}
    with rasterio.open(
        path, "w", "GTiff", crs=crs, transform=rasterio.Affine(cell, 0, west, 0, -cell, north), **shape
    ) as file:
        file.write(values, 1)
        file.update_tags(**tags)
    return path


def everything_in(folder):
    """The bytes of each file within a folder, by its path there."""
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@contextmanager
def edited_and_still_open(path, statement):
    """A GeoPackage as QGIS leaves it after Save Edits: the change lies in its -wal file."""
    with closing(sqlite3.connect(path)) as database:
        # The triggers of the spatial index call functions that only GDAL has.
        for (trigger,) in database.execute("SELECT name FROM sqlite_master WHERE name LIKE 'rtree%update%'").fetchall():
            database.execute(f'DROP TRIGGER "{trigger}"')
        database.execute("PRAGMA journal_mode = WAL")
        database.commit()
    # In another process, as closing any handle on the file would give up this one's locks on it.
    script = "import sqlite3, sys; d = sqlite3.connect(sys.argv[1]); input(); d.execute(sys.argv[2]); d.commit(); "
    command = [sys.executable, "-c", script + "print(flush=True); sys.stdin.read()", path, statement]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as editor:

        def save():
            editor.stdin.write(b"\n")
            assert editor.stdout.readline()

        yield save
