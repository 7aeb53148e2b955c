"""Messages name options as the command line does. Here they are put as Python spells them."""

import re

from seisgeo.declarations import TOOLS, Kind, Parameter, Tool

_FLAG_AND_NEXT_WORD = re.compile(r"(?<![\w-])(?P<flag>--[a-z][a-z0-9-]*)(?: (?P<word>[a-z][a-z0-9/-]*))?")


def in_python(text: str, tool: Tool) -> str:
    """A message of ``tool``, with `min_mag` for --min-mag and `method="best"` for --method best."""
    # A zoning passes on its steps' messages, so the options of all tools are known. The tool's come last, and win.
    parameters = {parameter.flag: parameter for known in (*TOOLS.values(), tool) for parameter in known.parameters}
    for parameter in tool.parameters:
        if parameter.positional:
            text = text.replace(f"{parameter.flag} is missing", f"`{parameter.name}` is missing")

    def respell(found: re.Match[str]) -> str:
        flag = found["flag"]
        if flag in parameters:
            return _keyword(parameters[flag], found["word"])
        return found[0].replace(flag, "`folder`") if flag == "--out" else found[0]

    return _FLAG_AND_NEXT_WORD.sub(respell, text)


def _keyword(parameter: Parameter, next_word: str | None) -> str:
    if next_word in parameter.choices:
        return f'`{parameter.name}="{next_word}"`'
    keyword = f"`{parameter.name}=True`" if parameter.kind is Kind.FLAG else f"`{parameter.name}`"
    return f"{keyword} {next_word}" if next_word else keyword
