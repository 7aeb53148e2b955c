"""Keep small results of a commit in tests/release/COMMIT: python -m scripts.store_results COMMIT. It needs QGIS.

They are made from the bundled example, with relative paths. They are kept as the commit wrote them, but for two
things: the pictures, which would take 12 MB, are blank, and the QGIS project names no scratch folder or user.
"""

import argparse
import base64
import io
import json
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import venv
import zipfile
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import shapely
from matplotlib.image import imread, imsave

from scripts.interface.lists import find_qgis_process, install_plugin
from scripts.interface.probes.service import ask
from scripts.source_trees import PINNED, RELEASES, environment_of, export_commit, short_hash

_EXTENT = "138,34,143,39"
_ZONES = {"Kanto": shapely.box(138, 34, 141, 37), "Тохоку": shapely.box(140, 37, 143, 39)}
_LOWEST_DPI = 50


def store_results(source: Path, folder: Path) -> None:
    """Fill ``folder`` with catalog/, zoning/, model/ and jobs/."""
    _store_catalog(source, folder)
    _store_zoning(source, folder)
    _store_from_qgis(source, folder)
    _store_job(source, folder)
    _blank_pictures(folder)


def _run(source: Path, folder: Path, command: str) -> None:
    words = [sys.executable, "-m", "seisgeo", *command.split()]
    subprocess.run(words, cwd=folder, env=environment_of(source), check=True)


def _store_catalog(source: Path, folder: Path) -> None:
    example = Path(shutil.copy(source / "seisgeo" / "example" / "japan.csv.gz", folder))
    selection = f"--extent {_EXTENT} --start 1980-01-01 --end 2010-01-01 --min-mag 4.6"
    _run(source, folder, f"catalog {example.name} {selection} --export csep --out catalog")
    example.unlink()


def _store_zoning(source: Path, folder: Path) -> None:
    """Its inputs lie within it, as those do that QGIS has copied, so zoning.toml names them by relative paths."""
    inputs = folder / "zoning" / "inputs"
    inputs.mkdir(parents=True)
    shutil.copy(folder / "catalog" / "csep.csv", inputs / "catalog.csv")
    shutil.copy(source / "seisgeo" / "example" / "faults.geojson.gz", inputs)
    zones = [
        {"type": "Feature", "geometry": polygon.__geo_interface__, "properties": {"name": name}}
        for name, polygon in _ZONES.items()
    ]
    (inputs / "zones.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": zones}), "utf-8")
    layers = "--faults zoning/inputs/faults.geojson.gz --zones zoning/inputs/zones.geojson --zone-field name"
    options = f"--extent {_EXTENT} --cell 0.5 --title Honshu"
    _run(source, folder, f"zoning zoning/inputs/catalog.csv {layers} {options} --out zoning")


def _store_from_qgis(source: Path, folder: Path) -> None:
    """The zoning's printed report, and the example model with the map that it makes."""
    if not (qgis_process := find_qgis_process()):
        raise SystemExit("QGIS is not installed. Run scripts/install_qgis.sh.")
    zoning = folder / "zoning"
    (folder / "model").mkdir()
    model = shutil.copy(source / "examples" / "catalog_to_pga.model3", folder / "model")
    with tempfile.TemporaryDirectory() as home:
        scratch = Path(home)
        environment = install_plugin(source, scratch) | {"TMPDIR": home, "SEISGEO_PYTHON": _write_core(source, scratch)}
        model_inputs = (
            f"catalog={folder}/catalog/catalog.gpkg",
            f"region={zoning}/zones.gpkg",
            f"psha:folder={home}/psha",
        )
        for arguments in (
            ("plugins", "enable", "seisgeo_qgis"),
            ("run", "seisgeo:report", "--", f"INPUT={zoning}", f"DPI={_LOWEST_DPI}"),
            ("run", model, "--", *model_inputs),
        ):
            subprocess.run([qgis_process, *arguments], env=environment, check=True)
        shutil.copy(scratch / "psha" / "pga.tif", folder / "model")
        _anonymize_project(zoning / "zoning.qgz", scratch)


def _write_core(source: Path, scratch: Path) -> str:
    """An interpreter that finds the commit's seisgeo first. The plugin's core ignores PYTHONPATH."""
    venv.create(scratch / "core", symlinks=True)
    (site_packages,) = scratch.glob("core/lib/*/site-packages")
    (site_packages / "commit.pth").write_text("\n".join([str(source), *sys.path]), "utf-8")
    return str(scratch / "core" / "bin" / "python")


def _anonymize_project(project: Path, scratch: Path) -> None:
    """Layers have relative paths, but QGIS also notes the full ones in each legend."""
    with zipfile.ZipFile(project) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(project, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            if name.endswith(".qgs"):
                content = content.replace(bytes(project.parent), b".").replace(bytes(scratch), b".")
                content = re.sub(rb'(saveUser|saveUserFull)="[^"]*"', rb'\1=""', content)
            archive.writestr(name, content)


def _store_job(source: Path, folder: Path) -> None:
    catalog = base64.b64encode((folder / "catalog" / "csep.csv").read_bytes()).decode()
    inputs = {"catalog": {"value": catalog, "encoding": "base64", "filename": "catalog.csv"}, "cell": 1}
    command = [sys.executable, "-m", "seisgeo", "serve", "--port", "0", "--jobs", "jobs"]
    environment = environment_of(source) | {"SEISGEO_TOKEN": ""}
    with subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            address = urlsplit(server.stdout.readline().split()[-1]).netloc
            answer = ask(address, "POST", "/processes/regime/execution", {"inputs": inputs})
        finally:
            server.terminate()
    if answer.status != 200:
        raise SystemExit(f"The job failed: {answer.body.decode()}")


def _blank_pictures(folder: Path) -> None:
    """Each file keeps its length, because summary.json records that, and a rerun checks it."""
    page = folder / "zoning" / "report.html"
    html = page.read_bytes()
    for path in folder.rglob("*.png"):
        drawn = path.read_bytes()
        blank = io.BytesIO()
        imsave(blank, np.ones(imread(path).shape[:2]), vmin=0, cmap="gray", format="png")
        padded = blank.getvalue().ljust(len(drawn), b"\0")
        path.write_bytes(padded)
        html = html.replace(base64.b64encode(drawn), base64.b64encode(padded))
    page.write_bytes(html)


def _pack(folder: Path, archive: Path) -> None:
    """Files of one kind lie together, where they pack best. They have no owner."""
    files = sorted((path for path in folder.rglob("*") if path.is_file()), key=lambda path: (path.suffix, path))
    with tarfile.open(archive, "w:xz") as packed:
        for path in files:
            entry = tarfile.TarInfo(path.relative_to(folder).as_posix())
            entry.size = path.stat().st_size
            with path.open("rb") as file:
                packed.addfile(entry, file)


def main() -> None:
    """Print the archive's size."""
    parser = argparse.ArgumentParser(prog="python -m scripts.store_results", description=__doc__)
    parser.add_argument("commit")
    commit = short_hash(parser.parse_args().commit)
    archive = PINNED / commit / "results.tar.xz"
    archive.parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        store_results(export_commit(commit, RELEASES / commit / "source"), Path(folder))
        _pack(Path(folder), archive)
    print(f"{archive}: {archive.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
