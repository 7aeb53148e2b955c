"""The Russian table covers the declarations and keeps what it is given."""

import json
import re
from collections.abc import Iterator
from importlib.resources import files
from string import Formatter

import pytest

from seisgeo.declarations import TOOLS, Tool
from seisgeo.translations import speaking, translate

TEXT = files("seisgeo.translations").joinpath("ru.json").read_text("utf-8")
PHRASES: dict[str, str] = json.loads(TEXT)
SYMBOLS = re.compile(r"\b(Mc|M_max|Vs30|UTC|lg)\b")
CYRILLIC = re.compile("[\u0400-\u04ff]")


def declared(tool: Tool) -> Iterator[str]:
    yield from (tool.title, tool.group, tool.summary, tool.help, tool.caution)
    for parameter in tool.parameters:
        yield from (parameter.label, parameter.unit, parameter.description)
        if not parameter.unset.startswith("--"):
            yield parameter.unset
    for output in tool.outputs:
        yield from (output.label, output.title, output.unit, output.help, output.doubt)
    yield from (result.label for result in tool.results)


def is_english(text: str) -> bool:
    return bool(re.search("[A-Za-z]{2}", SYMBOLS.sub("", text)))


@pytest.mark.parametrize("name", TOOLS)
def test_declared_texts_are_translated(name: str) -> None:
    texts = [text for text in declared(TOOLS[name]) if is_english(text)]
    assert [text for text in texts if not CYRILLIC.search(translate(text, "ru"))] == []


@pytest.mark.parametrize("name", TOOLS)
def test_no_sentence_of_a_declared_text_stays_english(name: str) -> None:
    left = [
        sentence
        for text in declared(TOOLS[name])
        for sentence in re.split(r"(?<=\.) (?=[A-Z])", text)
        if is_english(sentence) and sentence in translate(text, "ru")
        if sentence != text
    ]
    assert left == []


def test_translations_use_exactly_the_placeholders_of_their_keys() -> None:
    for key, translation in PHRASES.items():
        used = sorted(field for _, field, _, _ in Formatter().parse(translation) if field is not None)
        assert used == sorted(map(str, range(key.count("{}")))), key


def test_numbers_pass_through_every_pattern_intact() -> None:
    for key, translation in PHRASES.items():
        if numbers := [f"{place + 1},234.5" for place in range(key.count("{}"))]:
            text = key.format(*numbers)
            if re.search("[A-Za-z]{2}", text):
                assert translate(text, "ru") == translation.format(*numbers), key


def test_known_sentences_are_translated_beside_unknown_ones() -> None:
    assert translate("Use the quantile. Quite unheard of.", "ru") == "Используйте квантиль. Quite unheard of."


@pytest.mark.parametrize("text", ["", "4.5", "Quite unheard of.", "Baikal rift (north): {west}", "japan.csv.gz"])
def test_unknown_text_stays_as_it_is(text: str) -> None:
    assert translate(text, "ru") == text


def test_english_is_spoken_unless_russian_is_asked_for() -> None:
    with speaking("ru"):
        assert translate("Magnitude") == "Магнитуда"
        assert translate("Magnitude", "en") == "Magnitude"
    assert translate("Magnitude") == "Magnitude"


def test_the_table_is_sorted_with_one_pair_a_line() -> None:
    assert list(PHRASES) == sorted(PHRASES)
    assert len(TEXT.splitlines()) == len(PHRASES) + 2
