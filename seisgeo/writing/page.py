"""A zoning as one HTML page that needs no other file."""

import base64
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any

from seisgeo.declarations import TOOLS, Tool, in_words
from seisgeo.translations import translate

_STYLE = """
body{font:15px/1.45 system-ui,sans-serif;color:#1d232b;max-width:1180px;margin:2em auto;padding:0 1em}
h2{border-top:2px solid #27476e;padding-top:.6em;margin-top:1.8em}
a{color:#27476e} nav a{margin-right:1.1em;display:inline-block}
table{border-collapse:collapse;margin:.6em 0}
td{border-bottom:1px solid #dde1e6;padding:.15em 1.6em .15em 0;overflow-wrap:anywhere}
.warnings{background:#fdf3e1;border-left:4px solid #e3a008;padding:.5em 1em .5em 2em}
summary{cursor:pointer;margin:.5em 0}
.maps figure{display:inline-block;vertical-align:top;width:49%;min-width:min(100%,400px)}
figure{margin:.5em 0;break-inside:avoid} img{max-width:100%} figcaption{color:#555;font-size:13px}
"""
Shown = tuple[str, Mapping[str, Any], Mapping[str, Any] | None, Path | None]


def write_page(path: Path, summary: Mapping[str, Any], steps: Sequence[Shown], language: str) -> None:
    """From the zoning's summary and each step's name, record, summary and folder."""

    def say(text: str) -> str:
        return escape(translate(text, language))

    def table(rows: Iterable[tuple[str, str]]) -> str:
        return f"<table>{''.join(f'<tr><td>{say(name)}<td>{escape(value)}' for name, value in rows)}</table>"

    def warnings(texts: Sequence[str]) -> str:
        return f'<ul class="warnings">{"".join(f"<li>{say(text)}" for text in texts)}</ul>' if texts else ""

    def folded(name: str, inner: str) -> str:
        return f"<details><summary>{say(name)}</summary>{inner}</details>" if inner else ""

    def figures(tool: Tool, own: Mapping[str, Any]) -> str:
        results = [
            (result.label, translate(in_words(own["results"][result.name]), language))
            for result in tool.results
            if result.name in own["results"]
        ]
        used = [
            (p.label, _shown(own["parameters"][p.name], p.is_file, translate(p.unit, language)))
            for p in tool.parameters
            if own["parameters"].get(p.name) not in (None, False)
        ]
        return table(results) + folded("Parameters", table(used))

    def pictures(tool: Tool, folder: Path, kind: str, primary: bool) -> str:
        found = [
            (own, folder / f"{own.name}.png")
            for own in tool.outputs
            if own.kind == kind and own.primary == primary and own.file.endswith((".tif", ".png"))
        ]
        shown = "".join(
            f'<figure><img alt="{say(own.label)}" '
            f'src="data:image/png;base64,{base64.b64encode(file.read_bytes()).decode()}">'
            f"<figcaption>{say(own.label)}. {say(own.help)}</figcaption></figure>"
            for own, file in found
            if file.exists()
        )
        return f'<div class="maps">{shown}</div>' if shown and kind == "raster" else shown

    title, zoning = escape(summary["parameters"]["title"]), TOOLS["zoning"]
    of_steps = tuple(f"{name}{mark}" for name, *_ in steps for mark in (": ", " was left out"))
    general = [text for text in summary["warnings"] if not text.startswith(of_steps)]
    parts = [
        f'<!doctype html><html lang="{language}"><meta charset="utf-8"><meta name="viewport" '
        'content="width=device-width">',
        f"<title>{title}</title><style>{_STYLE}</style><h1>{say('Seismic zoning')}: {title}</h1>",
        f"<p>{say(zoning.caution)}</p><nav>",
        *(f'<a href="#{name}">{say(TOOLS[record["tool"]].title)}</a>' for name, record, *_ in steps),
        f"</nav>{figures(zoning, summary)}",
        folded(
            "Input files and their SHA-256", table((Path(own["path"]).name, own["sha256"]) for own in summary["inputs"])
        ),
        warnings(general),
    ]
    for name, record, own, folder in steps:
        tool = TOOLS[record["tool"]]
        parts.append(f'<h2 id="{name}">{say(tool.title)}</h2>')
        if own is None or folder is None:
            parts.append(warnings(["This step was left out.", record["reason"]]))
            continue
        parts += [
            f"<p>{say(tool.caution or tool.summary)}</p>",
            warnings([text.removeprefix(f"{name}: ") for text in summary["warnings"] if text.startswith(f"{name}: ")]),
        ]
        parts += [pictures(tool, folder, "raster", True), figures(tool, own), pictures(tool, folder, "file", False)]
        parts.append(folded("More maps", pictures(tool, folder, "raster", False)))
    path.write_text(
        "\n".join([*parts, f"<hr><p>seisgeo {escape(summary['version'])}</p></html>"]), "utf-8", errors="replace"
    )


def _shown(value: Any, is_file: bool, unit: str) -> str:
    if is_file:
        return ", ".join(Path(own).name for own in (value if isinstance(value, list) else [value]))
    return f"{in_words(value).removesuffix('T00:00:00')} {unit}".strip()
