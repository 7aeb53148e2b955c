"""Whatever a program could use at a pinned commit is still there. ``python -m scripts.interface`` pins a commit."""

import json

import pytest
from support import ROOT, require

from scripts.interface import lists
from scripts.source_trees import PINNED

pytestmark = pytest.mark.xdist_group("release")


def pinned(name):
    """The lists of that name, one for each pinned commit."""
    found = [json.loads(path.read_text("utf-8")) for path in sorted(PINNED.glob(f"*/{name}"))]
    assert found
    return found


def assert_kept(name, current):
    broken = [promise for released in pinned(name) for promise in lists.broken_promises(released, current)]
    assert not broken, "\n".join(broken)


def test_commands_options_files_and_results_are_kept():
    assert_kept("commands.json", lists.list_commands(ROOT))


def test_python_names_and_their_arguments_are_kept():
    # A name that the docs no longer mention must still work.
    released_names = [name for released in pinned("python.json") for name in released]
    assert_kept("python.json", lists.list_python_names(ROOT, also=released_names))


def test_routes_and_processes_are_kept():
    assert_kept("service.json", lists.list_service(ROOT))


def test_algorithms_of_qgis_are_kept():
    require(lists.find_qgis_process(), "QGIS is not installed")
    assert_kept("qgis.json", lists.list_algorithms(ROOT))
