"""Write docs/reference.md from the declarations."""

from collections.abc import Iterable
from pathlib import Path

from seisgeo.declarations import TOOLS, Parameter, Tool
from seisgeo.declarations.shared import READING

PAGE = Path(__file__).parent.parent / "docs" / "reference.md"
_HEAD = """# Tool reference

<!-- Generated from seisgeo/declarations by `make generated`. -->

Run a tool as `seisgeo TOOL INPUT… [options] --out DIR`. In QGIS it is `seisgeo:TOOL` with `_` for `-`, the first input
is `INPUT`, `--min-mag` is `MIN_MAG`, and `--out` is `OUTPUT`.
"""


def _table(head: str, rows: Iterable[tuple[str, ...]]) -> str:
    lines = ["| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in rows]
    return "\n".join([f"| {head} |", "|---" * (head.count("|") + 1) + "|", *lines]) + "\n" if lines else ""


def _options(parameters: Iterable[Parameter]) -> str:
    rows = []
    for parameter in parameters:
        usage = f"{parameter.flag} {'|'.join(parameter.choices)}".strip()
        rows.append((f"`{usage}`", parameter.label, parameter.description))
    return _table("Option | Name | Meaning", rows)


def _section(tool: Tool) -> list[str]:
    reads = "It also takes the [options for reading a catalog](#options-for-reading-a-catalog).\n"
    return [
        f"## {tool.name}\n",
        f"{tool.summary} {tool.help}\n",
        _options(parameter for parameter in tool.parameters if parameter not in READING),
        reads if READING[0] in tool.parameters else "",
        _table("File | Contents | Notes", ((f"`{output.file}`", output.title, output.help) for output in tool.outputs)),
        _table("Key in `results` | Meaning", ((f"`{result.name}`", result.label) for result in tool.results)),
    ]


def reference() -> str:
    """The page's text."""
    index = _table("Tool | Purpose", ((f"[{name}](#{name})", tool.summary) for name, tool in TOOLS.items()))
    sections = [part for tool in TOOLS.values() for part in _section(tool)]
    return "\n".join(filter(None, [_HEAD, index, *sections, "## Options for reading a catalog\n", _options(READING)]))


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
