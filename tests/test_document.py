"""The report's own words: their Russian, and a run's messages as a reader gets them."""

import ast
import json
from pathlib import Path
from string import Formatter

import pytest
from support import ROOT

from seisgeo.declarations.psha import DOUBT_OF_FAULTS
from seisgeo.document import Results
from seisgeo.document.checks import verdicts, warnings
from seisgeo.document.references import reference_of_model
from seisgeo.document.shaking import tabled_chances
from seisgeo.hazard import MODELS
from seisgeo.translations import speaking
from seisgeo.translations.prose import in_degrees, say

RUSSIAN = json.loads((ROOT / "seisgeo" / "translations" / "ru_prose.json").read_text("utf-8"))


def said_in_the_source():
    files = [*ROOT.glob("seisgeo/**/*.py"), *ROOT.glob("processing_algorithms/**/*.py")]
    sources = [text for file in files if "say(" in (text := file.read_text("utf-8"))]
    calls = [node for text in sources for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Call)]
    return {call.args[0].value for call in calls if getattr(call.func, "id", "") == "say"}


def test_every_template_has_its_russian_with_the_same_values():
    assert set(RUSSIAN) == said_in_the_source()
    for english, russian in RUSSIAN.items():
        names = [sorted(name for _, name, _, _ in Formatter().parse(text) if name) for text in (english, russian)]
        assert names[0] == names[1], english


def test_a_value_is_never_translated_or_formatted_again():
    with speaking("ru"):
        assert say("Author: {author}", author="Faults. {date} Depth") == "Автор: Faults. {date} Depth"


def test_a_russian_latitude_is_no_temperature():
    with speaking("ru"):
        assert in_degrees(60, is_latitude=True).split() == ["60°", "с.", "ш."]


def test_every_model_has_its_paper():
    assert all(reference_of_model(name) for name in MODELS)


@pytest.mark.parametrize(
    ("warning", "told"),
    [
        ("usle: 5 cells have no estimate. Give a larger --window.", "The scaling law. 5 cells have no estimate."),
        ("usle: They are hatched. See sequence_share.tif.", "The scaling law. They are hatched."),
        ("usle: They were kept; --drop-repeats leaves them out.", "The scaling law. They were kept."),
        ("psha: my.faults.shp: 3 traces are bent.", "Probabilistic hazard. Faults: 3 traces are bent."),
        ("regime: No event reaches --min-mag 8.", "The model of seismicity. No event reaches “Minimum magnitude” 8."),
        (
            "hazard was left out. It needs the step usle: Too few. Lower --min-mag.",
            "Hazard by the scaling law. Left out of this report. Too few.",
        ),
        (
            "hazard: akkar2014-jb is used outside its range: the magnitudes, -0.4 to 7, lie outside 4 to 8.",
            "Hazard by the scaling law. The model of Akkar et al. (2014) is used beyond the range of its data "
            "in a part of the map.",
        ),
    ],
)
def test_a_warning_loses_the_programs_words_and_keeps_its_fact(warning, told):
    inputs = [{"parameter": "faults", "path": r"C:\data\my.faults.shp", "sha256": ""}]
    assert warnings(Results(Path(), {"tool": "zoning", "inputs": inputs, "warnings": [warning]})) == [told]


def test_faults_that_give_too_many_earthquakes_are_not_called_passed():
    checks = [{"name": "Faults", "passed": True, "verdict": f"Figures. {end}"} for end in ("", DOUBT_OF_FAULTS)]
    results = Results(Path(), {"tool": "zoning", "inputs": [], "results": {"checks": checks}})
    assert [verdict.word for verdict in verdicts(results)] == ["Passed", "Doubtful"]


def test_tables_have_the_probability_asked_among_the_standard_ones(tmp_path):
    step = {"format_version": 1, "tool": "psha", "parameters": {"probability": 0.02, "years": 50}}
    (tmp_path / "summary.json").write_text(json.dumps(step))
    zoning = {"tool": "zoning", "results": {"steps": {"psha": {"status": "done"}}}}
    results = Results(tmp_path, zoning, {"psha": tmp_path})
    assert [chance.probability for chance in tabled_chances(results)] == [0.1, 0.05, 0.02, 0.01]
