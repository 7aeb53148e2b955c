"""The package, the plugin's zip and the generated docs."""

import configparser
import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
from support import ROOT, raster

from scripts.write_reference import PAGE, reference
from seisgeo import __version__


def call(*command, **options):
    return subprocess.run([*map(str, command)], check=True, capture_output=True, text=True, **options).stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a new git repository, so that what .gitignore hides is missing."""
    folder = tmp_path_factory.mktemp("repository")
    shutil.copytree(ROOT / "seisgeo", folder / "seisgeo")
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    for step in (
        ["init"],
        ["add", "."],
        ["-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m."],
    ):
        call("git", *step, cwd=folder)
    return folder


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_the_demo_works_when_installed_elsewhere(repository, tmp_path, way):
    pip, source = (sys.executable, "-m", "pip"), f"git+{repository.as_uri()}"
    if way == "wheel":
        call(*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, repository)
        source = next(tmp_path.glob("*.whl"))
    call(*pip, "install", "--no-deps", "--target", tmp_path / "site", source)
    environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    said = call(tmp_path / "site" / "bin" / "seisgeo", "demo", cwd=tmp_path, env=environment)
    assert "Cells with an estimate" in said
    assert str(tmp_path / "site") in (tmp_path / "seisgeo-demo" / "summary.json").read_text("utf-8")
    assert 1 < np.nanmedian(raster(tmp_path / "seisgeo-demo" / "C.tif")) < 2


def test_help_imports_nothing_heavy():
    said = call(sys.executable, "-X", "importtime", "-c", "import sys, seisgeo.cli; print(*sys.modules)", cwd=ROOT)
    assert not {"numpy", "numba", "rich", "pyarrow"} & set(said.split())


def test_the_plugin_has_the_cores_version():
    metadata = configparser.ConfigParser()
    metadata.read(ROOT / "metadata.txt", "utf-8")
    assert metadata["general"]["version"] == __version__


def test_the_example_is_small():
    assert sum(path.stat().st_size for path in (ROOT / "seisgeo" / "example").iterdir()) < 1.5e6


def test_the_reference_page_is_current():
    assert PAGE.read_text("utf-8") == reference(), "Run make generated."
