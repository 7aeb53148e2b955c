"""Russian for the interface, the reports and the errors. QGIS imports this too, so it keeps to Python 3.9.

``ru.json`` maps English to Russian. In a key, ``{}`` stands for a number, name or date; the translation places them as
``{0}``, ``{1}`` and so on. Text that it lacks stays in English.

``ru_errors.json`` does the same for errors. They quote the user's files and columns, so there a value stays as it is,
unless the translation places it as ``{0:words}``, for words of ours that are translated in turn; as ``{0:error}``,
for a quoted error that ends the key and must be known; or as ``{0:choices}``, for "a or b", which becomes "a, b".
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

LANGUAGES = ("en", "ru")
_SPOKEN = ContextVar("language", default="en")
_COUNT = re.compile(r"[1-9]\d{0,2}(,\d{3})+")  # Such as 12,345.
_WORD = re.compile("[A-Za-z]{2}")
_SENTENCE_END = re.compile(r"((?<=[.?])\s+(?=[A-Z0-9]|--)|\n+)")
_POSSIBLE_END = re.compile(r"(?<=[.?])\s+")  # An error may begin with a file's name, and so with any character.
_OR = re.compile(r" or (?![^(]*\))")  # Outside brackets.

_ANY_VALUE = "(.*?)"
# At either end of an error's key, a value must not take in the text round it, such as "It needs the step usle: ".
_FIRST_VALUE = "((?:(?!: ).)*?)"
_LAST_VALUE = _FIRST_VALUE + "(?<![.?])"


class _Value:
    """What stood for a placeholder. The translation's format says how it is written."""

    def __init__(self, text: str, language: str, *, is_quoted: bool) -> None:
        self._text = text
        self._language = language
        self._is_quoted = is_quoted

    def __format__(self, kind: str) -> str:
        if kind == "choices":
            return _OR.sub(", ", self._text)
        if kind in ("words", "error") or not self._is_quoted:
            return translate(self._text, self._language)
        return _with_spaced_thousands(self._text)


class _Pattern:
    """A key with placeholders. It is compiled only when a text holds its ``clue``, as few ever do."""

    def __init__(self, key: str, translation: str, *, is_error: bool) -> None:
        self.key = key
        self.translation = translation
        self.is_error = is_error
        self.clue = max(key.split("{}"), key=len)
        self.quotes_error = ":error}" in translation

    @cached_property
    def expression(self) -> re.Pattern[str]:
        start, *literals = self.key.split("{}")
        values = [_ANY_VALUE] * len(literals)
        ends_in_words = self.quotes_error or f"{{{len(values) - 1}:words}}" in self.translation
        if self.is_error and self.key.endswith("{}") and not ends_in_words:
            values[-1] = _LAST_VALUE
        if self.is_error and self.key.startswith("{}"):
            values[0] = _FIRST_VALUE
        rest = "".join(value + re.escape(literals[place]) for place, value in enumerate(values))
        return re.compile(re.escape(start) + rest)


class _Table(NamedTuple):
    """The texts of one language."""

    language: str
    phrases: dict[str, str]
    errors: frozenset[str]  # Those of the keys that are errors'.
    patterns: list[_Pattern]  # The longest first.

    def translate_sentences(self, text: str) -> str:
        """Sentence by sentence. A full stop within an error's value, as in 'Mag. Type', does not end one."""
        sentence, *rest = _SENTENCE_END.split(text)
        done = []
        for place in range(0, len(rest), 2):
            gap, following = rest[place : place + 2]
            if self._is_cut_within_value(sentence, gap, following):
                sentence += gap + following
            else:
                done += [self._translate_sentence(sentence), gap]
                sentence = following
        return "".join([*done, self._translate_sentence(sentence)])

    def _is_cut_within_value(self, before: str, gap: str, after: str) -> bool:
        if not self._is_error(before + gap + after) or self._is_error(before):
            return False
        is_abbreviation = " " not in before and not self._is_known(before)
        return is_abbreviation or not self._is_known(after)

    def _translate_sentence(self, text: str) -> str:
        if not _WORD.search(text):
            return _with_spaced_thousands(text)
        if text in self.phrases:
            return self.phrases[text]
        for gap in _POSSIBLE_END.finditer(text):
            before = text[: gap.start()]
            after = text[gap.end() :]
            if self._is_error(before) or (self._is_error(after) and self._is_known(before)):
                return self._translate_sentence(before) + gap.group() + self._translate_sentence(after)
        if matched := self._match(text):
            pattern, values = matched
            placed = (_Value(value, self.language, is_quoted=pattern.is_error) for value in values)
            return pattern.translation.format(*placed)
        return text

    def _is_known(self, sentence: str) -> bool:
        return sentence in self.phrases or self._match(sentence) is not None

    def _is_error(self, sentence: str) -> bool:
        if sentence in self.phrases:
            return sentence in self.errors
        matched = self._match(sentence)
        return matched is not None and matched[0].is_error

    def _match(self, sentence: str) -> tuple[_Pattern, tuple[str, ...]] | None:
        """The longest pattern that fits, and the values of its placeholders."""
        for pattern in self.patterns:
            if pattern.clue in sentence and (found := pattern.expression.fullmatch(sentence)):
                values = found.groups()
                if not pattern.quotes_error or self._is_known(values[-1]):
                    return pattern, values
        return None


@cache
def _table(language: str) -> _Table:
    """Both files of a language. A key that is in both is not an error's."""
    texts = _read(f"{language}.json")
    errors = {key: translation for key, translation in _read(f"{language}_errors.json").items() if key not in texts}
    phrases = texts | errors
    keys = sorted((key for key in phrases if "{}" in key), key=len, reverse=True)
    patterns = [_Pattern(key, phrases[key], is_error=key in errors) for key in keys]
    return _Table(language, phrases, frozenset(errors), patterns)


def _read(file: str) -> dict[str, str]:
    return dict(json.loads(Path(__file__).with_name(file).read_text("utf-8")))


def _with_spaced_thousands(text: str) -> str:
    """In a count, a comma would be read as a decimal one."""
    return text.replace(",", "\u00a0") if _COUNT.fullmatch(text) else text


def translate(text: str, language: str | None = None) -> str:
    """The text in a language, by default the one being spoken: whole if it is known, else sentence by sentence."""
    language = language or _SPOKEN.get()
    if language not in LANGUAGES[1:]:
        return text
    if not _WORD.search(text):
        return _with_spaced_thousands(text)
    table = _table(language)
    if text in table.phrases:
        return table.phrases[text]
    return table.translate_sentences(text)


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Have pictures and styles written in a language."""
    token = _SPOKEN.set(language)
    try:
        yield
    finally:
        _SPOKEN.reset(token)
