"""The language of the command's errors. It is found before anything is checked, since the checks speak it too."""

import re
from collections.abc import Sequence
from pathlib import Path

_MAX_CONFIG_BYTES = 1_000_000
_LANGUAGE_SETTING = re.compile(r"""^[ \t]*language[ \t]*=[ \t]*["'](\w+)["']""", re.MULTILINE)


def language_of(arguments: Sequence[str]) -> str:
    """That of a zoning's ``--language``, or else of its ``--config``. The other tools have neither."""
    if not arguments or arguments[0] != "zoning":
        return "en"
    config = _value_of("--config", arguments)
    return _value_of("--language", arguments) or _saved_language(Path(config)) or "en"


def _value_of(flag: str, arguments: Sequence[str]) -> str:
    """The last value that is given for an option, or ''."""
    value = ""
    for word, following in zip(arguments, [*arguments[1:], ""], strict=True):
        if word == flag:
            value = following
        elif word.startswith(f"{flag}="):
            value = word.removeprefix(f"{flag}=")
    return value


def _saved_language(config: Path) -> str:
    """The file is searched and not parsed, since the error may be that it is no valid TOML."""
    try:
        if not config.is_file():  # A pipe can be read only once.
            return ""
        with config.open("rb") as file:
            data = file.read(_MAX_CONFIG_BYTES)
    except OSError:
        return ""
    text = data.replace(b"\0", b"").decode("ascii", "ignore")  # This also reads UTF-16, and drops a byte-order mark.
    found = _LANGUAGE_SETTING.search(text)
    return found[1] if found else ""
