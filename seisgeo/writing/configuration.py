"""A run's settings as TOML."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from seisgeo.declarations import Tool
from seisgeo.errors import is_utf8

FORMAT = 1


def write_configuration(path: Path, tool: Tool, values: Mapping[str, Any], out: Path) -> None:
    """Every option that has a value. Inputs that lie within ``out`` are named relative to it, and others in full."""
    lines = [f"# Rerun with: seisgeo {tool.name} --config {path.name} --out DIR", f"format_version = {FORMAT}"]
    for parameter in tool.parameters:
        value = values[parameter.name]
        if value is not None and value is not False and parameter.name not in ("config", "threads"):
            if parameter.is_file:
                value = [_place(own, out) for own in value] if parameter.many else _place(value, out)
            lines.append(f"{parameter.name} = {json.dumps(value, ensure_ascii=False)}".replace("\x7f", r"\u007f"))
    path.write_text("\n".join([*lines, ""]), "utf-8", errors="replace")


def _place(given: str, out: Path) -> str:
    path, folder = Path(given).resolve(), out.resolve()
    if not is_utf8(str(path)):  # TOML can hold no other bytes.
        return path.as_uri()
    return (path.relative_to(folder) if path.is_relative_to(folder) else path).as_posix()
