"""Texts whose values must not be translated with them, such as a report's sentences about a user's towns.

``ru_prose.json`` maps each English template to a Russian one. Both name their values, as ``{town}``.
"""

from __future__ import annotations

import json
from functools import cache
from pathlib import Path

from . import _SPOKEN, LANGUAGES


def spoken_language() -> str:
    """That of the innermost ``speaking``."""
    return _SPOKEN.get()


def say(template: str, **values: object) -> str:
    """A template in the language being spoken, with its values filled in."""
    return _templates(spoken_language()).get(template, template).format(**values)


def in_degrees(value: float, *, is_latitude: bool) -> str:
    """Such as 175°W. Russian has 60° с. ш., since 60°С would be a temperature.

    >>> in_degrees(185, is_latitude=False), in_degrees(-0.0, is_latitude=True)
    ('175°W', '0°')
    """
    wrapped = round((value + 180) % 360 - 180, 6)
    degrees = f"{abs(wrapped):g}"
    if abs(wrapped) in (0, 180):
        return f"{degrees}°"
    if is_latitude:
        return say("{degrees}°N", degrees=degrees) if wrapped > 0 else say("{degrees}°S", degrees=degrees)
    return say("{degrees}°E", degrees=degrees) if wrapped > 0 else say("{degrees}°W", degrees=degrees)


@cache
def _templates(language: str) -> dict[str, str]:
    if language not in LANGUAGES[1:]:
        return {}
    return json.loads(Path(__file__).with_name(f"{language}_prose.json").read_text("utf-8"))
