"""Every error has its Russian, which quotes the user's values as they are and reaches those who speak it."""

import ast
import io
import json
import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from pathlib import Path
from string import Formatter

import pytest

from seisgeo.cli import BAD_INPUT, main
from seisgeo.cli.memory import Limit, shortage
from seisgeo.errors import InputError
from seisgeo.hazard.validity import PLAUSIBLE_VS30
from seisgeo.tools import run_tool
from seisgeo.translations import speaking, translate

ROOT = Path(__file__).parent.parent
TABLES = ROOT / "seisgeo" / "translations"
TEXT = (TABLES / "ru_errors.json").read_text("utf-8")
ERRORS: dict[str, str] = json.loads(TEXT)
TEXTS: dict[str, str] = json.loads((TABLES / "ru.json").read_text("utf-8"))
CYRILLIC = re.compile("[\u0400-\u04ff]")
FLAG = re.compile(r"--[a-z0-9-]+")
ENGLISH_WORD = re.compile(r"(?<![\w-])(a [a-z]+|an|and|are|for|from|has|in|is|it|not|of|or|[Tt]he|to|with)(?![\w-])")

# The calls that take a message, with its place among their arguments.
MESSAGE_PLACES = {
    "InputError": 0,
    "Unwritable": 0,
    "QgsProcessingException": 0,
    "fail": 0,
    "LeftOut": 1,
    "Rejection": 2,
}
VALUE = "17"  # It stands for whatever is known only at run time.
LOW_VS30, HIGH_VS30 = PLAUSIBLE_VS30  # A key spells them out, so that it comes before that of ru.json.
QUOTED_ERROR = "There are no events to decluster."
# Words of ours that reach a message by ways which the search below does not follow. A key may name the file.
WORDS = {
    "_ROLES_IN_WORDS.get(role, role)": ["time", "longitude", "latitude", "magnitude"],
    "outcome.reason": [QUOTED_ERROR],
    "parameter.help": [QUOTED_ERROR],
    "' '.join(dict.fromkeys(reasons))": [QUOTED_ERROR],
    "f'{message[:1].upper()}{message[1:]}. See {self.prog} --help.'": ["Unrecognized arguments: 17. See 17 --help."],
    "reason.format(it=pronoun)": ["which seisgeo has no record of writing", "which changed after seisgeo wrote it"],
    "shape.lower()": ["polygon", "line"],
    "shortage(find_limit())": [shortage(None), shortage(Limit(10**9, "-v", "VmSize"))],
    "purpose": ["Testing from M 17 and not 17", "Drawing magnitudes", "The law of magnitudes"],
    "inputs.py: part": ["maps", "layers"],
    "step.label": ["Making the environment", "Installing the libraries", "Compiling and trying the core"],
    "step.remedy": ["", "Check that the folder holds all wheels.", "Check the network, or name a proxy or wheels."],
    "table.line_word": ["line", "row", "feature", "event"],
    "table.where(row)": ["17, line 17"],
    "table.where(0)": ["17, feature 17"],
    "*rejections": ["17: it does not run."],
}


class Module:
    """The source of one module, as far as it tells what its errors can say."""

    def __init__(self, path: Path) -> None:
        self.file = path.name
        self.tree = ast.parse(path.read_text("utf-8"))
        self.functions = [node for node in ast.walk(self.tree) if isinstance(node, ast.FunctionDef)]
        self.calls = [node for node in ast.walk(self.tree) if isinstance(node, ast.Call)]
        self._followed: set[ast.expr] = set()  # A value may be made from itself.

    def messages(self) -> Iterator[str]:
        for call in self.calls:
            place = MESSAGE_PLACES.get(called_name(call))
            if place is not None and place < len(call.args):
                yield from self.texts(call.args[place])

    def texts(self, node: ast.expr) -> list[str]:
        """Each text that an expression can give."""
        source = ast.unparse(node)
        if words := WORDS.get(f"{self.file}: {source}") or WORDS.get(source):
            return words
        match node:
            case ast.Constant(value=str(text)):
                return [text]
            case ast.JoinedStr(values=parts):
                return self._joined("", parts)
            case ast.BinOp(left=left, op=ast.Add(), right=right) if VALUE not in self.texts(left):
                return self._joined("", [left, right])
            case ast.FormattedValue(value=value, conversion=-1, format_spec=None):
                return self.texts(value)
            case ast.FormattedValue(conversion=conversion) if conversion == ord("r"):
                return [repr(VALUE)]
            case ast.IfExp(body=body, orelse=otherwise):
                return self._any_of([body, otherwise])
            case ast.BoolOp(values=alternatives):
                return self._any_of(alternatives)
            case ast.Name():
                return self._texts_of_name(node)
            case ast.Call(func=ast.Attribute(value=ast.Constant(value=str(gap)), attr="join"), args=[ast.List(parts)]):
                return self._joined(gap, parts)
            case ast.Call(func=ast.Name(id="readable" | "tr"), args=[text]):
                return self.texts(text)
            case ast.Call(func=ast.Name(id=name)):
                return self._any_of(self._returned_by(name))
        return [VALUE]

    def _joined(self, gap: str, parts: Sequence[ast.expr]) -> list[str]:
        return [gap.join(texts) for texts in product(*map(self.texts, parts))]

    def _any_of(self, nodes: Sequence[ast.expr]) -> list[str]:
        new_nodes = [node for node in nodes if node not in self._followed]
        self._followed.update(new_nodes)
        texts = [text for node in new_nodes for text in self.texts(node)]
        self._followed.difference_update(new_nodes)
        return list(dict.fromkeys(texts)) or [VALUE]

    def _returned_by(self, name: str) -> list[ast.expr]:
        nodes = [node for function in self.functions if function.name == name for node in ast.walk(function)]
        return [node.value for node in nodes if isinstance(node, ast.Return) and node.value]

    def _texts_of_name(self, name: ast.Name) -> list[str]:
        """What is assigned to a name, or passed for it, in the innermost function that has it; else a constant's."""
        around = [function for function in self.functions if holds(function, name)]
        for function in reversed(around):
            nodes = list(ast.walk(function))
            if any(is_caught_error(node, name) for node in nodes):
                return [QUOTED_ERROR]
            if values := assigned(nodes, name) + self._passed(function, name):
                return self._any_of(values)
        if constant := assigned(self.tree.body, name):
            return self._any_of(constant)
        return imported_constant(name.id)

    def _passed(self, function: ast.FunctionDef, name: ast.Name) -> list[ast.expr]:
        parameters = [parameter.arg for parameter in function.args.args if parameter.arg != "self"]
        if name.id not in parameters:
            return []
        place = parameters.index(name.id)
        calls = [call for call in self.calls if called_name(call) == function.name and not holds(function, call)]
        return [call.args[place] for call in calls if place < len(call.args)]


def called_name(call: ast.Call) -> str:
    return str(getattr(call.func, "id", None) or getattr(call.func, "attr", ""))


def holds(outer: ast.stmt, inner: ast.expr) -> bool:
    return outer.lineno <= inner.lineno <= (outer.end_lineno or outer.lineno)


def is_caught_error(node: ast.AST, name: ast.Name) -> bool:
    if not isinstance(node, ast.ExceptHandler):
        return False
    return node.name == name.id and getattr(node.type, "id", "") == "InputError"


def assigned(nodes: Sequence[ast.AST], name: ast.Name) -> list[ast.expr]:
    """The values given to a name, but for one that is being made from it."""
    assignments = [node for node in nodes if isinstance(node, ast.Assign) and not holds(node, name)]
    return [node.value for node in assignments if getattr(node.targets[0], "id", "") == name.id]


def imported_constant(name: str) -> list[str]:
    if not name.isupper():
        return [VALUE]
    for source in sources().values():
        if found := re.search(rf"^{name} = ('.*'|\".*\")$", source, re.MULTILINE):
            return [ast.literal_eval(found[1])]
    return [VALUE]


@cache
def sources() -> dict[Path, str]:
    folders = ("seisgeo", "qgis_plugin", "processing_algorithms")
    paths = sorted(path for folder in folders for path in (ROOT / folder).rglob("*.py"))
    return {path: path.read_text("utf-8") for path in paths if ROOT / "seisgeo" / "service" not in path.parents}


@cache
def messages() -> list[str]:
    paths = [path for path, source in sources().items() if any(f"{name}(" in source for name in MESSAGE_PLACES)]
    return sorted({message for path in paths for message in Module(path).messages()})


def sentences_of(message: str) -> list[str]:
    return [sentence for sentence in re.split(r"(?<=[.?])\s+|\n", message) if re.search("[a-z]{2}", sentence)]


def latin_words(text: str) -> set[str]:
    return set(re.findall("[A-Za-z]{2,}", FLAG.sub("", text)))


@cache
def words_kept_in_russian() -> set[str]:
    """The names of tools, files, fields and choices. A general key such as "Give {}." lets other words through."""
    return latin_words(" ".join([*TEXTS.values(), *ERRORS.values()]))


def stays_english(sentence: str) -> bool:
    russian = translate(sentence, "ru")
    outside_quotes = re.sub(r'"[^"]*"', "", russian)
    has_other_words = not latin_words(russian) <= words_kept_in_russian()
    return not CYRILLIC.search(russian) or has_other_words or bool(ENGLISH_WORD.search(outside_quotes))


def placeholders(translation: str) -> list[tuple[str, str]]:
    """The number and the kind of each."""
    return [(field, kind or "") for _, field, kind, _ in Formatter().parse(translation) if field is not None]


def test_no_sentence_of_an_error_stays_english() -> None:
    sentences = sorted({sentence for message in messages() for sentence in sentences_of(message)})
    assert len(sentences) > 500
    assert [sentence.replace(VALUE, "{}") for sentence in sentences if stays_english(sentence)] == []


def test_sentences_are_translated_together_as_they_are_alone() -> None:
    for message in messages():
        russian = translate(message, "ru")
        assert all(translate(sentence, "ru") in russian for sentence in sentences_of(message)), message


def test_the_table_is_sorted_with_one_pair_a_line() -> None:
    assert list(ERRORS) == sorted(ERRORS)
    assert len(TEXT.splitlines()) == len(ERRORS) + 2


def test_no_key_is_in_both_tables() -> None:
    assert sorted(ERRORS.keys() & TEXTS.keys()) == []


def test_translations_keep_the_placeholders_and_flags_of_their_keys() -> None:
    for key, translation in ERRORS.items():
        used = placeholders(translation)
        assert sorted(int(number) for number, _ in used) == list(range(key.count("{}"))), key
        assert {kind for _, kind in used} <= {"", "words", "error", "choices"}, key
        assert set(FLAG.findall(translation)) == set(FLAG.findall(key)), key


@pytest.mark.parametrize("value", ["1,234.5", "Magnitude", "Zones"])
def test_values_pass_through_every_pattern_intact(value: str) -> None:
    for key, translation in ERRORS.items():
        kinds = dict(placeholders(translation))
        if "error" in kinds.values():
            continue
        values = [str(place) if kinds[str(place)] == "words" else value for place in range(len(kinds))]
        expected = re.sub(r":(words|choices)}", "}", translation).format(*values)
        assert translate(key.format(*values), "ru") == expected, key


@pytest.mark.parametrize(
    ("english", "russian"),
    [
        ("Faults, line 3: the year has two digits.", "Faults, строка 3: год записан двумя цифрами."),
        ("St. Helens.csv is empty.", "Файл St. Helens.csv пуст."),
        ("Zones has no field 'Max. Depth'. It has: Depth.", "В Zones нет поля 'Max. Depth'. Имеются: Depth."),
        ("--x is 'Depth'; choose uniform or none.", "В --x задано 'Depth'; выберите одно из значений: uniform, none."),
        ("usle was left out. байкал.csv holds no events.", "Шаг usle пропущен. В байкал.csv нет событий."),
        ("It needs the step usle: Faults holds no line.", "Для него нужен шаг usle: В Faults нет линий."),
        ("The field Data of Zones: Faults is empty.", "Поле Data зоны Zones: Файл Faults пуст."),
        (
            f"In --sites, Japan has the Vs30 7, which must be empty or lie within {LOW_VS30} to {HIGH_VS30} m/s.",
            "В --sites у пункта Japan Vs30 равна 7, а должна быть пустой или лежать в пределах от 50 до 5000 м/с.",
        ),
        ("Zones holds 12,345 zones; the limit is 500.", "Зон в Zones: 12\u00a0345; предел — 500."),
        (
            "All 9 rows were left out: 5 (no magnitude), 3 (no origin), 1 (no valid time).",
            "Исключены все строки (9): 5 (нет магнитуды), 3 (нет решения для очага), 1 (неверное время).",
        ),
    ],
)
def test_errors_are_translated_round_their_values(english: str, russian: str) -> None:
    assert translate(english, "ru") == russian


@pytest.mark.parametrize("text", ["Unheard of, line 3 is odd.", "In short: quite unheard of.", "Quite unheard of. So."])
def test_other_sentences_are_not_taken_for_errors(text: str) -> None:
    assert translate(text, "ru") == text


def refusal(capsys: pytest.CaptureFixture[str], *arguments: str) -> str:
    """What a zoning prints when it is refused."""
    assert main(["zoning", *arguments]) == BAD_INPUT
    printed = capsys.readouterr()
    return (printed.err or printed.out).splitlines()[-1]


@pytest.fixture
def catalog(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> str:
    """A file without magnitudes in the current folder, whose name and last column are known words."""
    monkeypatch.chdir(tmp_path)
    Path("Faults").write_text("time,lon,lat,Depth\n2001-01-01,140,35,10\n2002-01-01,141,36,20\n", "utf-8")
    return "Faults"


def test_a_russian_zoning_refuses_a_catalog_in_russian(catalog: str, capsys: pytest.CaptureFixture[str]) -> None:
    assert refusal(capsys, catalog, "--language", "ru") == (
        "Ошибка: В Faults не удалось распознать по имени столбец магнитуды. "
        "Задайте его имя или номер в --mag-column. Имеющиеся столбцы: time, lon, lat, Depth."
    )


def test_a_misspelt_option_is_refused_in_russian(catalog: str, capsys: pytest.CaptureFixture[str]) -> None:
    message = refusal(capsys, catalog, "--language=ru", "--mag")
    assert message == "Ошибка: Неизвестные аргументы: --mag. См. seisgeo zoning --help."


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_saved_settings_give_the_language_unless_it_is_stated(
    encoding: str, catalog: str, capsys: pytest.CaptureFixture[str]
) -> None:
    Path("my.toml").write_text('language = "ru"\ncell = "Depth"\n', encoding)
    assert refusal(capsys, catalog, "--config", "my.toml") == (
        "Ошибка: В my.toml: В --cell нужно число с точкой в качестве десятичного разделителя; задано 'Depth'."
    )
    assert refusal(capsys, catalog, "--config", "my.toml", "--language", "en").startswith("Error: In my.toml: --cell")


def test_programs_are_refused_in_english(catalog: str, capsys: pytest.CaptureFixture[str]) -> None:
    line = refusal(capsys, catalog, "--language=ru", "--cell=wide", "--progress=json")
    assert json.loads(line)["error"].startswith("--cell needs a number")
    with speaking("ru"), pytest.raises(InputError, match="--cell needs a number"):
        run_tool("zoning", "out", catalog=catalog, language="ru", cell="wide")


def test_a_console_without_cyrillic_gets_english(catalog: str, monkeypatch: pytest.MonkeyPatch) -> None:
    written = io.BytesIO()
    monkeypatch.setattr("sys.stderr", io.TextIOWrapper(written, "cp1252"))
    assert main(["zoning", catalog, "--language=ru", "--cell=wide"]) == BAD_INPUT
    assert written.getvalue().startswith(b"Error: --cell needs a number")
