"""Texts as a QGIS user should read them: in the language of the interface, with QGIS's names for the options."""

from __future__ import annotations

import re
from collections.abc import Mapping

from qgis.core import QgsApplication

from ..seisgeo.errors import InputError
from ..seisgeo.translations import LANGUAGES, translate

_FLAG = re.compile(r"(?<![\w-])--[a-z][a-z0-9-]*")  # Such as --min-mag.


def interface_language() -> str:
    """The language of QGIS's interface if seisgeo speaks it, else English."""
    application = QgsApplication.instance()
    translation = application.translation() if hasattr(application, "translation") else ""
    locale = str(translation or QgsApplication.locale())  # Such as ru_RU.
    language = locale[:2]
    return language if language in LANGUAGES else "en"


def tr(text: str) -> str:
    """The text in the language of the interface."""
    return translate(text, interface_language())


def error_in_words(error: Exception, names_by_flag: Mapping[str, str]) -> str:
    """An error in the language of the interface. Its options are renamed last, since the Russian is found by them."""
    if isinstance(error, InputError):
        return rename_flags(tr(str(error)), names_by_flag)
    message, line_break, output_of_program = str(error).partition("\n")
    return tr(message) + line_break + output_of_program


def rename_flags(message: str, names_by_flag: Mapping[str, str]) -> str:
    """A message with its options named as QGIS names them: ``MIN_MAG`` for ``--min-mag``."""
    return _FLAG.sub(lambda match: names_by_flag.get(match.group(), match.group()), message)
