"""The command line as its help shows it, the tools as they are declared, and the keys of a real run."""

import contextlib
import io
import json
import os
import re
from collections.abc import Iterator
from pathlib import Path

from seisgeo.cli import main
from seisgeo.declarations import TOOLS, Tool

_OPTION = re.compile(r"^  (?:-\w, )?(--[\w-]+)(?: (\S+))?", re.MULTILINE)
_POSITIONAL = re.compile(r"^  ([A-Z_]+)\b", re.MULTILINE)


def run(*arguments: str) -> str:
    """What a command prints. It must succeed."""
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        try:
            status: object = main(list(arguments))
        except SystemExit as ending:
            status = ending.code
    if status:
        raise SystemExit(f"seisgeo {' '.join(arguments)} failed: {printed.getvalue()}")
    return printed.getvalue()


def describe_command(*command: str) -> Iterator[str]:
    """Its inputs in their order, and its options with their choices."""
    help_text = run(*command, "--help")
    for position, name in enumerate(_POSITIONAL.findall(help_text), start=1):
        yield f"argument {position} is {name}"
    for flag, placeholder in _OPTION.findall(help_text):
        yield f"option {flag}" if placeholder else f"switch {flag}"
        choices = re.split(r"[|,]", placeholder.strip("{}"))
        if placeholder.islower():
            yield from (f"choice {flag} {choice}" for choice in choices)


def describe_tool(tool: Tool) -> Iterator[str]:
    """Its options as ``run_tool`` and zoning.toml name them, its files and its results."""
    for parameter in tool.parameters:
        yield f"option {parameter.name} ({parameter.kind.value})"
        yield from (f"choice {parameter.name} {choice}" for choice in parameter.choices)
        if parameter.many:
            yield f"takes several of {parameter.name}"
        if parameter.needed:
            yield f"requires {parameter.name}"
    yield from (f"file {file}" for output in tool.outputs for file in output.files)
    yield from (f"result {result.name}" for result in tool.results)


def describe_run() -> dict[str, list[str]]:
    """The keys of summary.json and of ``--progress json``, from a map of a synthetic catalog."""
    run("simulate", "--set", "plane", "--events", "2000", "--out", "events")
    printed = run("usle", "events/catalog.gpkg", "--cell", "2", "--out", "maps", "--progress", "json")
    summary = json.loads(Path("maps", "summary.json").read_text("utf-8"))
    entries = {
        "summary.json": summary,
        "summary.json inputs": summary["inputs"][0],
        "summary.json read": summary["read"][0],
        "summary.json seconds": summary["seconds"],
        "summary.json maps": next(iter(summary["maps"].values())),
        "--progress json": {key: None for line in printed.splitlines() for key in json.loads(line)},
    }
    return {subject: [f"key {key}" for key in entry] for subject, entry in entries.items()}


if __name__ == "__main__":
    os.environ["COLUMNS"] = "10000"  # So that no wrapped line of help begins like an option.
    interface = {"seisgeo": list(describe_command()), **describe_run()}
    interface |= {f"seisgeo {name}": list(describe_command(name)) for name in (*TOOLS, "serve")}
    interface |= {f"tool {name}": list(describe_tool(tool)) for name, tool in TOOLS.items()}
    print(json.dumps(interface))
