"""The generated functions: that they are current, typed and documented, and that their examples run."""

import doctest
import inspect
import re
import runpy
import subprocess
import sys

import pytest
from support import ROOT

from scripts import write_api, write_options
from seisgeo import api
from seisgeo.declarations import TOOLS

GUIDES = write_api.read_guides()


def test_the_generated_modules_are_current():
    modules = write_api.api_modules() | {write_options.MODULE: write_options.options_module()}
    outdated = [path.name for path, text in modules.items() if not path.exists() or path.read_text("utf-8") != text]
    assert outdated == [], "Run make generated."
    assert set(write_api.FUNCTIONS.glob("*.py")) <= set(modules), "Run make generated."


@pytest.mark.parametrize("tool", TOOLS.values(), ids=TOOLS)
def test_a_function_takes_and_documents_every_option_of_its_tool(tool):
    function = getattr(api, tool.module)
    names = {parameter.name for parameter in tool.parameters}
    assert set(inspect.signature(function).parameters) == names
    assert names <= set(re.findall(r"\w+", function.__doc__))
    assert not re.search(r"--[a-z]", function.__doc__)


def test_a_tool_without_a_guide_gets_a_function():
    namespace = {}
    exec(write_api.tool_module(TOOLS["cascade"], write_api.Guide()), namespace)
    assert namespace["cascade"](events=3000).figures == api.cascade(events=3000).figures


@pytest.mark.parametrize("name", GUIDES)
def test_advice_names_only_options_and_functions_that_exist(name):
    known = {*inspect.signature(getattr(api, name)).parameters, *api.__all__, *vars(api.Result)}
    assert set(re.findall(r"`(\w+)[`=]", " ".join(GUIDES[name].choosing))) <= known


@pytest.mark.parametrize("name", GUIDES)
def test_the_example_in_a_docstring_runs(name):
    example = doctest.DocTestParser().get_doctest(getattr(api, name).__doc__, {}, name, None, None)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted > 1
    assert outcome.failed == 0


def test_the_notebook_goes_from_a_catalog_to_maps(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    notebook = runpy.run_path(str(ROOT / "examples" / "catalog_to_map.py"))
    assert notebook["towns"].pga.between(0.01, 2).all()
    for file in ("maps.png", "usle/C.tif", "psha/pga.tif"):
        assert (tmp_path / "seisgeo-example" / file).is_file()


def test_a_misspelt_option_fails_mypy_in_a_call_and_in_a_tool(tmp_path):
    calls = [
        "from seisgeo import api",
        'api.usle("a.csv", min_mag=4.5, estimator="published").maps["C"].values.max()',
        'api.usle("a.csv", min_magn=4.5)',
        'api.usle("a.csv", estimator="publish")',
    ]
    (tmp_path / "calls.py").write_text("\n".join(calls), "utf-8")
    tool = (ROOT / "seisgeo" / "tools" / "usle.py").read_text("utf-8")
    (tmp_path / "tool.py").write_text(tool.replace("options.threads", "options.thread", 1), "utf-8")

    command = [sys.executable, "-m", "mypy", tmp_path / "calls.py", tmp_path / "tool.py"]
    said = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False).stdout
    errors = sorted(re.findall(r"(\w+)\.py:(\d+): error: (.*)", said))
    assert [(file, line) for file, line, _ in errors[:2]] == [("calls", "3"), ("calls", "4")], said
    assert ['has no attribute "thread"' in message for _, _, message in errors[2:]] == [True], said
