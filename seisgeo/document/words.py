"""A run's own messages, for a reader who never saw the program: without its options, files and advice."""

from __future__ import annotations

import re
from pathlib import PureWindowsPath

from ..declarations import TOOLS, Tool
from ..translations import translate
from ..translations.prose import say
from .references import MODEL_NAME, paper_of_model
from .results import Results

_LONGEST_NAME = 60
_SENTENCE_END = re.compile(r"(?<=[.?])\s+(?=[A-Z0-9]|--)")
# What the operator of the program should do. The sentences before it say what is wrong.
_ADVICE = re.compile(
    r"(Give|Use|See|Run|Check|Map|Widen|Lower|Raise|Set|Name|Choose|Try|Select|Save|Mend|Leave|Drop|Add|Keep|Or) "
    r"|--|(If|For|To) .*(give|run|set) |.*\bgive --"
)
_NEEDED_STEP = re.compile(r"It needs the step [\w/-]+: ")
_RANGES_OF_MODEL = re.compile(r"(\S+) is used outside its range: .*")
_DEEP_LAYER = re.compile(r"Seismicity at (\d+) km")
_OPTION = re.compile(r"--[a-z][a-z0-9-]+")
_CLAUSE_ON_OPTION = re.compile(rf"; {_OPTION.pattern} [^.]*")
_FILE = re.compile(r"\b[\w-]+\.(tif|gpkg|csv|png)\b")
_POINTER_TO_FILE = re.compile(rf"[;,] (see|см\.) {_FILE.pattern}")
# The notes of maps that earlier releases stored name options.
_EARLIER_WORDS = {"; best;": "; blended smoothing;", "; unbiased estimator.": "; corrected for few events."}


def in_words_of_readers(text: str, results: Results, tool: Tool | None = None) -> str:
    """In the language being spoken. ``tool`` is the one that said it, if that was a step."""
    if outside := _RANGES_OF_MODEL.fullmatch(text):
        model = paper_of_model(outside[1])
        return say("The model of {paper} is used beyond the range of its data in a part of the map.", paper=model)
    for earlier, now in _EARLIER_WORDS.items():
        text = text.replace(earlier, now)
    first, *others = _SENTENCE_END.split(_NEEDED_STEP.sub("", text))
    text = translate(" ".join([first, *(sentence for sentence in others if not _ADVICE.match(sentence))]))

    for given in sorted(results.summary["inputs"], key=lambda given: -len(file_name(given["path"]))):
        if "." in (name := file_name(given["path"])):
            text = text.replace(name, role_of_input(given["parameter"], results))
    text = _POINTER_TO_FILE.sub("", text)
    text = _CLAUSE_ON_OPTION.sub("", text)
    tools = [tool or results.tool, *TOOLS.values()]
    text = _OPTION.sub(lambda found: _label_of_option(found[0], tools), text)
    text = _FILE.sub(lambda found: _label_of_file(found[0], tools), text)
    return MODEL_NAME.sub(lambda found: paper_of_model(found[0]), text).replace("M_max", "Mmax")


def shortened(name: str) -> str:
    """A user's name of a town, a fault or a zone, on one line that a table has room for."""
    name = " ".join(name.split())
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"


def name_of_source(name: str) -> str:
    """In the language being spoken. A name of one word is a fault's, and often a bare code."""
    if deep := _DEEP_LAYER.fullmatch(name):
        return say("Seismicity at a depth of {km} km", km=deep[1])
    return shortened(translate(name) if " " in name else say("Fault {name}", name=name))


def file_name(path: str) -> str:
    """The last part of a path, which may have been written on another system."""
    return PureWindowsPath(path).name


def role_of_input(parameter: str, results: Results) -> str:
    """Such as Faults."""
    labels = {declared.name: declared.label for declared in results.tool.parameters}
    return translate(labels.get(parameter, parameter))


def _label_of_option(flag: str, tools: list[Tool]) -> str:
    labels = (parameter.label for tool in tools for parameter in tool.parameters if parameter.flag == flag)
    return say("“{label}”", label=translate(next(labels, flag.lstrip("-"))))


def _label_of_file(file: str, tools: list[Tool]) -> str:
    label = next((output.label for tool in tools for output in tool.outputs if output.file == file), None)
    return say("“{label}”", label=translate(label)) if label else file
