import subprocess
import sys
import tarfile

import pytest
from support import ROOT, require

from scripts.interface.lists import find_qgis_process, install_plugin
from scripts.source_trees import PINNED


@pytest.fixture(params=sorted(PINNED.glob("*/results.tar.xz")), ids=lambda archive: archive.parent.name)
def stored(request, tmp_path):
    """A new copy of the results that a pinned commit made."""
    folder = tmp_path / "stored"
    with tarfile.open(request.param) as archive:
        for entry in archive:
            path = folder / entry.name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(archive.extractfile(entry).read())
    return folder


@pytest.fixture(scope="session")
def qgis_process(tmp_path_factory):
    """Calls real QGIS, which has the working tree's plugin and core. The call must succeed."""
    program = find_qgis_process()
    require(program, "QGIS is not installed")
    environment = install_plugin(ROOT, tmp_path_factory.mktemp("qgis")) | {"SEISGEO_PYTHON": sys.executable}

    def call(*arguments):
        done = subprocess.run([program, *arguments], env=environment, capture_output=True, text=True, timeout=900)
        assert done.returncode == 0, done.stderr
        return done.stdout

    call("plugins", "enable", "seisgeo_qgis")
    return call
