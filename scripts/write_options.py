"""Write seisgeo/options/declared.py from the declarations, so that mypy and editors know every option."""

import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from seisgeo.declarations import TOOLS, Kind, Parameter, Tool
from seisgeo.declarations.shared import READING

MODULE = Path(__file__).parent.parent / "seisgeo" / "options" / "declared.py"
_HEAD = '''"""Generated from seisgeo/declarations by ``make generated``. Edit the declarations, not this file."""

from dataclasses import dataclass
from typing import Literal

from seisgeo.declarations import TOOLS
from seisgeo.options.base import Options, Source
'''
_TYPES = {
    Kind.NUMBER: "float",
    Kind.INTEGER: "int",
    Kind.NUMBERS: "tuple[float, ...]",
    Kind.POINT: "tuple[float, float]",
    Kind.EXTENT: "tuple[float, float, float, float]",
    Kind.FLAG: "bool",
}


def class_name(tool: Tool) -> str:
    """``UsleSitesOptions`` for usle-sites."""
    return tool.name.title().replace("-", "") + "Options"


def _type_of(parameter: Parameter) -> str:
    if parameter.is_file:
        return "tuple[Source, ...]" if parameter.many else "Source"
    if parameter.choices:
        return f"Literal{list(parameter.choices)}"
    return _TYPES.get(parameter.kind, "str")


def _field(parameter: Parameter) -> str:
    declared = f"    {parameter.name}: {_type_of(parameter)}"
    if parameter.needed:
        return declared
    return f"{declared} | None = None" if parameter.default is None else f"{declared} = {parameter.default!r}"


def _class(name: str, base: str, docstring: str, body: Iterable[str]) -> str:
    lines = ["@dataclass(frozen=True, kw_only=True)", f"class {name}({base}):", f'    """{docstring}"""', "", *body]
    return "\n".join(lines)


def _tool_class(tool: Tool) -> str:
    reads_catalogs = set(READING) <= set(tool.parameters)
    parameters = [parameter for parameter in tool.parameters if not (reads_catalogs and parameter in READING)]
    body = [f"    tool = TOOLS[{tool.name!r}]", "", *map(_field, parameters)]
    return _class(class_name(tool), "ReadingOptions" if reads_catalogs else "Options", f"Of ``{tool.name}``.", body)


def formatted(code: str, path: Path) -> str:
    """Code as ruff lays it out."""
    command = [sys.executable, "-m", "ruff", "format", "--stdin-filename", str(path)]
    return subprocess.run(command, input=code, capture_output=True, check=True, encoding="utf-8").stdout


def options_module() -> str:
    """The module's text."""
    names = sorted({parameter.name for tool in TOOLS.values() for parameter in tool.parameters})
    classes = ", ".join(f"{name!r}: {class_name(tool)}" for name, tool in TOOLS.items())
    parts = [
        f"{_HEAD}\nOptionName = Literal{names}",
        _class("ReadingOptions", "Options", "Of every tool that reads a catalog.", map(_field, READING)),
        *map(_tool_class, TOOLS.values()),
        f"OPTIONS_OF: dict[str, type[Options]] = {{{classes}}}",
    ]
    return formatted("\n\n".join(parts), MODULE)


if __name__ == "__main__":
    MODULE.write_text(options_module(), encoding="utf-8")
