"""Russian for the interface and the reports. QGIS imports this too, so it keeps to Python 3.9.

``ru.json`` maps English to Russian. In a key, ``{}`` stands for a number, name or date; the translation places them as
``{0}``, ``{1}`` and so on. Text that it lacks stays in English.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "ru")
_SPOKEN = ContextVar("language", default="en")
_COUNT = re.compile(r"[1-9]\d{0,2}(,\d{3})+")  # Such as 12,345.
_SENTENCE_END = re.compile(r"(?<=[.?])(\s+)(?=[A-Z0-9]|--)|(\n+)")


@cache
def _table(language: str) -> tuple[dict[str, str], list[tuple[re.Pattern[str], str]]]:
    """The phrases, and a pattern for each that has placeholders, the longest first."""
    phrases = json.loads(Path(__file__).with_name(f"{language}.json").read_text("utf-8"))
    keys = sorted((key for key in phrases if "{}" in key), key=len, reverse=True)
    return phrases, [(re.compile(re.escape(key).replace(r"\{\}", "(.*?)")), phrases[key]) for key in keys]


def translate(text: str, language: str | None = None) -> str:
    """The text in a language, by default the one being spoken: whole if it is known, else sentence by sentence."""
    language = language or _SPOKEN.get()
    if language not in LANGUAGES[1:]:
        return text
    if _COUNT.fullmatch(text):  # A comma would be read as a decimal one.
        return text.replace(",", "\u00a0")
    if not re.search("[A-Za-z]{2}", text):
        return text
    phrases, patterns = _table(language)
    if text in phrases:
        return phrases[text]
    if len(parts := [part for part in _SENTENCE_END.split(text) if part]) > 1:
        return "".join(translate(part, language) for part in parts)
    for pattern, translation in patterns:
        if found := pattern.fullmatch(text):
            return translation.format(*(translate(value, language) for value in found.groups()))
    return text


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Have pictures and styles written in a language."""
    token = _SPOKEN.set(language)
    try:
        yield
    finally:
        _SPOKEN.reset(token)
