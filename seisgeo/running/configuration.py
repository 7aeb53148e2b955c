"""Reading a run's settings from TOML."""

import codecs
import os
import re
import sys
from pathlib import Path
from typing import Any
from urllib.parse import unquote_to_bytes

from seisgeo.declarations import Tool, check_value
from seisgeo.errors import InputError
from seisgeo.writing.configuration import FORMAT

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

_MAX_BYTES = 1_000_000


def read_configuration(path: Path, tool: Tool) -> dict[str, Any]:
    """Options by name. Paths are taken from the file's own folder."""
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_BYTES)
        text = data.decode("utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig")
        settings = {
            name.replace("-", "_"): value for name, value in tomllib.loads(re.sub(r"\r+\n?", "\n", text)).items()
        }
    except OSError as error:
        raise InputError(f"--config {path} cannot be read: {error.strerror}.") from None
    except UnicodeError:
        raise InputError(f"--config {path.name} is not in UTF-8. Save it so.") from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f"--config {path.name} is no valid TOML: {error}. Write paths with / and text in quotes."
        ) from None
    if str(version := settings.pop("format_version", FORMAT)) != str(FORMAT):
        raise InputError(
            f"--config {path.name} has the format {version!r}, and this seisgeo reads {FORMAT}. Upgrade it."
        )
    parameters = {own.name: own for own in tool.parameters if own.name != "config"}
    for name, value in settings.items():
        try:
            if name not in parameters:
                raise InputError(f"{name!r} is no option of {tool.name}.")
            settings[name] = value = check_value(parameters[name], value)
        except (InputError, TypeError) as error:
            raise InputError(
                f"In {path.name}: {error if isinstance(error, InputError) else f'{name} has the wrong type.'}"
            ) from None
        if parameters[name].is_file and value:
            settings[name] = (
                [_located(file, path.parent) for file in value]
                if parameters[name].many
                else _located(value, path.parent)
            )
    return settings


def _located(file: str, folder: Path) -> Path:
    """A path that is not UTF-8 is stored as a file: URI."""
    if file.startswith("file:///"):
        return Path(os.fsdecode(unquote_to_bytes(file.removeprefix("file://"))))
    return folder / file
