"""Where the machine sets a limit, a run works or gives one true message."""

import os
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pytest
import shapely
from support import ROOT, everything_in, layer_fields, raster, require, run, write_layer, write_raster

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these limits are set as on Linux")
SEISGEO = f"{shlex.quote(sys.executable)} -m seisgeo"


def shell(script, folder, *launcher, **variables):
    environment = {**os.environ, "PYTHONPATH": str(ROOT), **{name: str(value) for name, value in variables.items()}}
    command = [*launcher, "bash", "-o", "pipefail", "-c", script]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=300)


def only_message(done):
    errors = [line for line in done.stderr.splitlines() if not line.startswith("Warning: ")]
    assert (done.returncode, len(errors)) == (2, 1), done.stderr
    return errors[0]


def on_small_disk(kilobytes, script, folder, **variables):
    """Run with a disk of that size at ./small, which ends with the script."""
    (folder / "small").mkdir(exist_ok=True)
    launcher = ("unshare", "--map-root-user", "--mount") if os.getuid() else ("unshare", "--mount")
    mount = f"mount -t tmpfs -o size={kilobytes}k small small"
    require(shutil.which("unshare") and not shell(mount, folder, *launcher).returncode, "no disk can be mounted")
    return shell(f"{mount} && {script}", folder, *launcher, **variables)


@pytest.mark.parametrize("kilobytes", [16, 200, 700])
def test_a_full_temporary_folder_is_named_with_its_remedy(plane_csv, tmp_path, kilobytes):
    done = on_small_disk(kilobytes, f"{SEISGEO} catalog {plane_csv} --out out", tmp_path, TMPDIR=tmp_path / "small")
    message = only_message(done)
    assert f"{tmp_path / 'small'}: No space left" in message
    assert "TMPDIR" in message
    assert "--out" not in message
    assert not (tmp_path / "out").exists()


def test_a_full_results_disk_is_named_and_keeps_the_earlier_results(few_events, plane_csv, tmp_path):
    script = (
        f"{SEISGEO} catalog {few_events} --out small/out && cp -r small/out before && "
        f"{{ {SEISGEO} catalog {plane_csv} --out small/out; status=$?; cp -r small/out after; exit $status; }}"
    )
    assert "small/out: No space left on device. Make room" in only_message(on_small_disk(500, script, tmp_path))
    assert everything_in(tmp_path / "after") == everything_in(tmp_path / "before")


WRITE_UNDER_RISING_LIMITS = """
import errno, resource, sys
from pathlib import Path
import numpy as np, pyogrio, rasterio
from seisgeo.geometry import Extent, Grid
from seisgeo.writing.rasters import write_raster
from seisgeo.products.layers import Layer, point_wkb
from seisgeo.products.styles import Plain
from seisgeo.writing.vectors import write_layer
values = np.random.default_rng(0).random((200, 200), np.float32)
grid = Grid.over(Extent.between(0, 0, 20, 20), 0.1)
points = np.linspace(0, 50, 3000)
def layer(path):
    write_layer(path, Layer(path.name, {"x": points}, point_wkb(points, points), "Point", Plain("marker", "red")))
    return len(pyogrio.read_arrow(path, bbox=(-1, -1, 51, 51))[1]) == points.size
def raster(path):
    write_raster(path, grid, values, tags={})
    return (rasterio.open(path).read(1) == values).all()
for write, suffix in ((layer, "gpkg"), (raster, "tif")):
    outcomes = set()
    for kilobytes in range(4, 520, 12):
        resource.setrlimit(resource.RLIMIT_FSIZE, (kilobytes * 1024, -1))
        try:
            outcomes.add("whole" if write(Path(f"{kilobytes}.{suffix}")) else "damaged")
        except OSError as error:
            outcomes.add(errno.errorcode.get(error.errno, "unexplained"))
    print(*sorted(outcomes))
"""


def test_a_layer_or_raster_is_whole_or_fails_with_the_cause_wherever_the_room_ends(tmp_path):
    done = shell(f"{shlex.quote(sys.executable)} -c {shlex.quote(WRITE_UNDER_RISING_LIMITS)}", tmp_path)
    assert (done.stdout.splitlines(), done.stderr) == (["EFBIG whole"] * 2, "")


def test_a_limit_on_the_size_of_files_is_named(plane_csv, tmp_path):
    assert "ulimit -f" in only_message(shell(f"ulimit -f 100; {SEISGEO} catalog {plane_csv}", tmp_path))


@pytest.mark.parametrize("ending", ["| head -0", "--progress json | head -0", "2>&1 | head -0", ">&- 2>&-"])
def test_a_run_goes_on_when_nobody_reads_its_output(few_events, tmp_path, ending):
    done = shell(f"{SEISGEO} catalog {few_events} --out out {ending}", tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert len(layer_fields(tmp_path / "out" / "catalog.gpkg")["time"]) == 90


def test_help_into_a_closed_pipe_is_silent(tmp_path):
    done = shell(f"{SEISGEO} --help | head -0", tmp_path)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("megabytes", [100, 300, 450, 600, 750])
def test_too_little_memory_gives_one_message_that_names_the_limit(plane_csv, tmp_path, megabytes):
    done = shell(f"ulimit -v {megabytes * 10**6 // 1024}; {SEISGEO} usle {plane_csv} --cell 2 --out out", tmp_path)
    if done.returncode or megabytes <= 300:
        assert f"not enough memory: this process is limited to {megabytes} MB" in only_message(done)
        assert not (tmp_path / "out" / "C.tif").exists()
    else:
        assert np.isfinite(raster(tmp_path / "out" / "C.tif")).any()


def test_the_memory_that_the_message_asks_for_is_enough(plane_csv, tmp_path):
    script = f"ulimit -v {2000 * 10**6 // 1024}; {SEISGEO} usle {plane_csv} --cell 2"
    assert shell(script, tmp_path).returncode == 0
    assert "--levels is 40" in only_message(shell(f"{script} --levels 40", tmp_path))


DRAWS = (
    "from seisgeo.geometry.scan import node_draws as draws; "
    "print(draws(1, 2.0, 3.0, 4).sum(), len(draws.stats.cache_hits))"
)


def flip_bytes(data):
    middle = len(data) // 4
    return data[:middle] + bytes(byte ^ 0x55 for byte in data[middle : middle + 500]) + data[middle + 500 :]


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [("nbi", lambda data: data[:20]), ("nbc", lambda data: b""), ("nbc", flip_bytes)],
    ids=["index cut short", "code emptied", "code altered"],
)
def test_a_damaged_numba_cache_is_compiled_anew_and_mended(tmp_path, suffix, damage):
    def draw():
        done = shell(f"{shlex.quote(sys.executable)} -c '{DRAWS}'", tmp_path, NUMBA_CACHE_DIR=tmp_path)
        assert done.stderr == ""
        return done.stdout.split()

    total, _ = draw()
    for path in tmp_path.rglob(f"*.{suffix}"):
        path.write_bytes(damage(path.read_bytes()))
    assert draw() == [total, "0"]
    assert draw() == [total, "1"]


def test_a_numba_cache_that_cannot_be_written_is_done_without(tmp_path):
    done = shell(f"ulimit -f 1; {shlex.quote(sys.executable)} -c '{DRAWS}'", tmp_path, NUMBA_CACHE_DIR=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")


def test_names_that_are_not_utf8_work_for_inputs_and_results(few_events, tmp_path, capsys):
    plain = tmp_path / "plain"
    plain.mkdir()
    shutil.copy(few_events, plain / "x.csv")
    write_layer(plain / "x.shp", [shapely.box(15, 35, 25, 45)], name=["a"])
    write_layer(plain / "x.gpkg", [shapely.LineString([(16, 36), (24, 44)])], name=["a"])
    write_raster(plain / "x.tif", np.full((20, 20), 400.0), 10, 50, 1)
    odd_name = os.fsdecode("Байкал".encode("cp1251"))
    odd = tmp_path / odd_name
    odd.mkdir()
    for path in plain.iterdir():
        shutil.copy(path, odd / f"{odd_name}{path.suffix}")

    for stem in (plain / "x", odd / odd_name):
        layers = (f"--region={stem}.shp", f"--faults={stem}.gpkg", f"--vs30-map={stem}.tif")
        summary = run("zoning", f"{stem}.csv", *layers, "--cell=2", "--min-mag=4", out=stem.parent / "out")
        assert summary["results"]["steps"]["psha"]["status"] == "done"
    assert (odd / "out" / "psha" / "pga.tif").read_bytes() == (plain / "out" / "psha" / "pga.tif").read_bytes()
    assert r"\xc1\xe0\xe9\xea\xe0\xeb.csv" in capsys.readouterr().out

    again = run("zoning", "--config", odd / "out" / "zoning.toml", out=odd / "out")
    assert again["results"]["steps"]["psha"]["status"] == "unchanged"
    merged = run("merge", odd / f"{odd_name}.csv", few_events, out=tmp_path / "merged")
    assert merged["results"]["events"] == 90
