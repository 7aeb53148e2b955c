"""Check that all that QGIS imports can run on Python 3.9, which QGIS 3.22 to 3.32 may have."""

import argparse
import ast
import json
import subprocess
import sys
import tempfile
from modulefinder import ModuleFinder
from pathlib import Path

from scripts.interface.lists import install_plugin
from scripts.source_trees import RELEASES, ROOT, export_commit, short_hash

_QGIS_PACKAGES = {"qgis", "processing"}
_VERMIN = (sys.executable, "-c", "import vermin; vermin.main()")
_VERMIN_OPTIONS = ("--no-config-file", "--no-tips", "--violations", "--target=3.9-", "--format", "parsable", "-p=1")
_RUFF = (sys.executable, "-m", "ruff", "check")
_RUFF_OPTIONS = ("--isolated", "--no-cache", "--target-version=py39", "--select=FA102", "--output-format=json")
# Run by the old Python. An empty package stands for the entry point, which would import QGIS at once.
_IMPORTER = """
import importlib, sys, types
folder, *modules = sys.argv[1:]
entry = sys.modules[modules[0].partition(".")[0]] = types.ModuleType("entry")
entry.__path__ = [folder]
for module in modules:
    try:
        importlib.import_module(module)
    except Exception as error:
        if not (isinstance(error, ModuleNotFoundError) and error.name in ("qgis", "processing")):
            print(f"{module} cannot be imported: {error!r}")
"""


class PluginImports:
    """What an unpacked plugin imports, followed from its entry point. Imports within functions count too."""

    def __init__(self, folder: Path) -> None:
        finder = ModuleFinder(path=[str(folder.parent)])
        finder.import_hook(folder.name)
        found = {name: vars(module)["__file__"] for name, module in finder.modules.items()}
        self.folder = folder
        self.files = {name: Path(file) for name, file in sorted(found.items()) if file}


def find_foreign_packages(imports: PluginImports) -> list[str]:
    """QGIS's Python has only the standard library and PyQGIS for certain."""
    return [
        f"{module} imports {package}, which QGIS may lack"
        for module, path in imports.files.items()
        for package in sorted(_absolute_imports(path) - _QGIS_PACKAGES - sys.stdlib_module_names)
    ]


def _absolute_imports(path: Path) -> set[str]:
    modules = []
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            modules += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            modules.append(node.module)
    return {module.partition(".")[0] for module in modules}


def find_newer_python(imports: PluginImports) -> list[str]:
    """The syntax, modules, functions and arguments that Python 3.9 lacks."""
    files = list(imports.files.values())
    findings = _ask_vermin(files) + _ask_ruff(files) + _find_tested_unions(files)
    return [finding.removeprefix(f"{imports.folder}/") for finding in findings]


def _ask_vermin(files: list[Path]) -> list[str]:
    done = subprocess.run([*_VERMIN, *_VERMIN_OPTIONS, *files], capture_output=True, text=True)
    if done.returncode == 0:
        return []
    rows = [line.split(":", 5) for line in done.stdout.splitlines() if line.count(":") >= 5]
    findings = [f"{file}:{line}: {feature} needs Python {needed}" for file, line, _, _, needed, feature in rows if line]
    return findings or [f"vermin failed: {done.stdout}{done.stderr}"]


def _ask_ruff(files: list[Path]) -> list[str]:
    """vermin overlooks ``str | None`` in an annotation that is not postponed."""
    done = subprocess.run([*_RUFF, *_RUFF_OPTIONS, *files], capture_output=True, text=True)
    if not done.stdout:
        return [f"ruff failed: {done.stderr}"]
    return [f"{found['filename']}:{found['location']['row']}: {found['message']}" for found in json.loads(done.stdout)]


def _find_tested_unions(files: list[Path]) -> list[str]:
    """Both overlook ``isinstance(value, list | tuple)``."""
    return [
        f"{path}:{node.lineno}: a union in {ast.unparse(node)} needs Python 3.10"
        for path in files
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call)
        and ast.unparse(node.func) in ("isinstance", "issubclass")
        and isinstance(node.args[-1], ast.BinOp)
    ]


def find_import_errors(imports: PluginImports, python: str) -> list[str]:
    """Import each module under another interpreter, as far as that goes without PyQGIS."""
    command = [python, "-I", "-B", "-c", _IMPORTER, str(imports.folder), *imports.files]
    return subprocess.check_output(command, text=True).splitlines()


def main() -> int:
    """Returns 1 if there is a fault."""
    parser = argparse.ArgumentParser(prog="python -m scripts.check_qgis_python", description=__doc__)
    parser.add_argument("commit", nargs="?", help="Default: the working tree.")
    parser.add_argument("--python", help="A real Python 3.9, under which the modules are also imported.")
    options = parser.parse_args()
    source = ROOT
    if options.commit:
        commit = short_hash(options.commit)
        source = export_commit(commit, RELEASES / commit / "source")
    with tempfile.TemporaryDirectory() as home:
        install_plugin(source, Path(home))
        imports = PluginImports(Path(home, "plugins", "seisgeo_qgis"))
        faults = find_foreign_packages(imports) + find_newer_python(imports)
        if options.python:
            faults += find_import_errors(imports, options.python)
    print(*faults, f"Faults in the {len(imports.files)} files that QGIS imports: {len(faults)}.", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
