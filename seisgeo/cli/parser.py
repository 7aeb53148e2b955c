"""The command line's grammar, derived from the declarations."""

import argparse
import re
import sys
import textwrap
from typing import Any, NoReturn

from seisgeo import __version__
from seisgeo.cli.streams import write
from seisgeo.declarations import TOOLS, Kind, Parameter, Tool
from seisgeo.errors import InputError
from seisgeo.service.options import SERVE

_NUMBERS = re.compile(r"[-+]?\.?\d[-+\d.,;: ]*")
_LISTS = (Kind.NUMBERS, Kind.EXTENT, Kind.POINT)
_PLACEHOLDERS = {
    Kind.CATALOG: "CATALOG",
    Kind.POLYGONS: "LAYER",
    Kind.LINES: "LINES",
    Kind.POINTS: "POINTS",
    Kind.RASTER: "RASTER",
    Kind.FOLDER: "DIR",
    Kind.FILE: "FILE",
    Kind.POINT: "LON,LAT",
    Kind.NUMBER: "X",
    Kind.INTEGER: "N",
    Kind.NUMBERS: "X,X,…",
    Kind.DATE: "DATE",
    Kind.EXTENT: "W,S,E,N",
    Kind.COLUMN: "NAME",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:1].upper()}{message[1:]}. See {self.prog} --help.")

    def _print_message(self, message: str, file: object = None) -> None:
        """The help and the version. Python 3.10's argparse fails on a closed pipe."""
        write(sys.stdout, message)


class _Paragraphs(argparse.HelpFormatter):
    def _fill_text(self, text: str, width: int, indent: str) -> str:
        return "\n\n".join(textwrap.fill(paragraph, width) for paragraph in text.split("\n\n"))


def parse(arguments: list[str]) -> dict[str, Any]:
    """The tool's name as ``tool``, then ``out``, ``progress`` and the parameters, still as text."""
    parser = _Parser(prog="seisgeo", description="Maps for seismic zoning from an earthquake catalog.")
    parser.add_argument("--version", action="version", version=f"seisgeo {__version__}")
    choices = parser.add_subparsers(title="tools", dest="tool", metavar="TOOL", required=True)
    parsers = {name: _add_tool(choices, tool) for name, tool in TOOLS.items()}
    server = choices.add_parser(
        "serve", help=SERVE.summary, description=f"{SERVE.summary} {SERVE.help}", allow_abbrev=False
    )
    for parameter in SERVE.parameters:
        _add_parameter(server, parameter)
    if arguments and arguments[0] in TOOLS:
        name = arguments[0]
        return {"tool": name, **vars(parsers[name].parse_intermixed_args(_join_numbers(TOOLS[name], arguments[1:])))}
    return vars(parser.parse_args(arguments or ["--help"]))


def _add_tool(choices: "argparse._SubParsersAction[_Parser]", tool: Tool) -> argparse.ArgumentParser:
    positional = [parameter for parameter in tool.parameters if parameter.positional]
    inputs = "".join(f" {parameter.flag}{'…' * parameter.many}" for parameter in positional)
    parser: argparse.ArgumentParser = choices.add_parser(
        tool.name,
        help=tool.summary.replace("%", "%%"),
        usage=f"seisgeo {tool.name}{inputs} [options] --out DIR",
        prog=f"seisgeo {tool.name}",
        description=f"{tool.summary}\n\n{tool.help}",
        epilog="Files written: " + ", ".join(output.file for output in tool.outputs) + ".",
        formatter_class=_Paragraphs,
        allow_abbrev=False,  # Or a new option could break a script.
    )
    parser.add_argument(
        "--out", metavar="DIR", default=f"seisgeo-{tool.name}", help="The results folder. Default: %(default)s."
    )
    parser.add_argument(
        "--progress",
        choices=("bar", "json", "none"),
        default="bar",
        help="A bar on a terminal; lines of JSON for another program; or no bar. Default: bar.",
    )
    groups: dict[str, argparse._ActionsContainer] = {"options": parser}
    for parameter in tool.parameters:
        if parameter.section not in groups:
            groups[parameter.section] = parser.add_argument_group(parameter.section)
        _add_parameter(groups[parameter.section], parameter)
    return parser


def _add_parameter(group: argparse._ActionsContainer, parameter: Parameter) -> None:
    help = parameter.description.replace("%", "%%")
    if parameter.positional:
        group.add_argument(
            parameter.name,
            metavar=parameter.flag,
            nargs=("+" if parameter.needed else "*") if parameter.many else None,
            help=help,
        )
    elif parameter.kind is Kind.FLAG:
        group.add_argument(parameter.flag, action="store_true", help=help)
    elif parameter.many:  # The option may also be repeated, as QGIS does.
        group.add_argument(parameter.flag, metavar=_PLACEHOLDERS[parameter.kind], nargs="+", action="extend", help=help)
    else:
        placeholder = "|".join(parameter.choices) or {"°": "DEGREES", "km": "KM"}.get(parameter.unit)
        group.add_argument(parameter.flag, metavar=placeholder or _PLACEHOLDERS.get(parameter.kind, "TEXT"), help=help)


def _join_numbers(tool: Tool, arguments: list[str]) -> list[str]:
    """Make ``--extent -10,35,5,45`` and ``--mag-edges 4 4.5 5`` one word each, which argparse would misread."""
    lists = {parameter.flag for parameter in tool.parameters if parameter.kind in _LISTS}
    texts = {parameter.flag for parameter in tool.parameters if parameter.kind is Kind.TEXT}
    joined: list[str] = []
    for word in arguments:
        flag, has_value, value = joined[-1].partition("=") if joined else ("", "", "")
        if _NUMBERS.fullmatch(word) and (flag in lists or (flag in texts and not has_value)):
            joined[-1] = f"{flag}={value} {word}".replace("= ", "=")
        else:
            joined.append(word)
    return joined
