"""What QGIS imports needs only PyQGIS and Python 3.9, and the check of that can fail."""

import sys

import pytest
from support import ROOT

from scripts.check_qgis_python import PluginImports, find_foreign_packages, find_import_errors, find_newer_python
from scripts.interface.lists import install_plugin


def plugin_that_reaches(code, tmp_path):
    """A plugin whose entry point leads to ``code`` in two steps, of which the second is within a function."""
    folder = tmp_path / "plugin"
    (folder / "core").mkdir(parents=True)
    (folder / "__init__.py").write_text("from .dialog import show\n")
    (folder / "dialog.py").write_text("import qgis.core\ndef show():\n    from .core import folder\n")
    (folder / "core" / "__init__.py").write_text("")
    (folder / "core" / "folder.py").write_text(code + "\n")
    (folder / "core" / "not_for_qgis.py").write_text("import numpy\nzip([], [], strict=True)\n")
    return PluginImports(folder)


def test_what_qgis_imports_needs_only_pyqgis_and_python_3_9(tmp_path):
    install_plugin(ROOT, tmp_path)
    imports = PluginImports(tmp_path / "plugins" / "seisgeo_qgis")
    assert "seisgeo_qgis.seisgeo.declarations" in imports.files
    assert find_foreign_packages(imports) + find_newer_python(imports) == []


@pytest.mark.parametrize(
    "code",
    [
        "def restore(stops, handlers):\n    return list(zip(stops, handlers, strict=True))",
        "from itertools import pairwise",
        "import tomllib",
        "import dataclasses\n@dataclasses.dataclass(slots=True)\nclass Sheet: ...",
        "def title(text: str | None): ...",
        "def is_list(value):\n    return isinstance(value, list | tuple)",
        "match 1:\n    case 1: ...",
    ],
)
def test_code_that_python_3_9_cannot_run_is_found(code, tmp_path):
    findings = find_newer_python(plugin_that_reaches(code, tmp_path))
    assert findings
    assert all(finding.startswith("core/folder.py:") for finding in findings), findings


def test_postponed_annotations_and_files_that_qgis_never_imports_may_be_newer(tmp_path):
    imports = plugin_that_reaches("from __future__ import annotations\ndef title(text: str | None): ...", tmp_path)
    assert find_foreign_packages(imports) + find_newer_python(imports) == []


def test_a_package_that_qgis_may_lack_is_found(tmp_path):
    imports = plugin_that_reaches("import json, filelock", tmp_path)
    assert find_foreign_packages(imports) == ["plugin.core.folder imports filelock, which QGIS may lack"]


def test_a_module_that_fails_on_import_is_found(tmp_path):
    (error,) = find_import_errors(plugin_that_reaches("import os\nos.not_there", tmp_path), sys.executable)
    assert error.startswith("plugin.core.folder cannot be imported: AttributeError")
