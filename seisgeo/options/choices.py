"""The values that a tool takes for options which the user left open."""

from typing import Any, TypeVar

from seisgeo.log import Log
from seisgeo.options.base import Options
from seisgeo.options.declared import OptionName

_Value = TypeVar("_Value")
_Chosen = TypeVar("_Chosen", bound=float | tuple[float, ...] | str)


class Choices:
    """A tool's ``compute`` makes one and returns it in its result. The options themselves never change."""

    def __init__(self, options: Options, log: Log) -> None:
        self.options = options
        self.from_data: list[str] = []  # The names of the options that were derived from the inputs.
        self._values: dict[str, object] = {}
        self._log = log

    def choose(self, name: OptionName, value: _Chosen, reason: str) -> _Chosen:
        """Record a value that was derived from the inputs, tell the user why, and return it."""
        parameter = self.options.tool.parameter(name)
        self._values[name] = value
        self.from_data.append(name)
        parts = value if isinstance(value, tuple) else [value]
        shown = ", ".join(part if isinstance(part, str) else f"{part:g}" for part in parts)
        unit = parameter.unit if parameter.unit == "°" else f" {parameter.unit}".rstrip()
        self._log.note(f"Chose {parameter.flag} {shown}{unit}: {reason}.")
        return value

    def use(self, name: OptionName, value: _Value) -> _Value:
        """Record a value that needs no explanation, such as a documented default, and return it."""
        self._values[self.options.tool.parameter(name).name] = value
        return value

    def filled_in(self) -> list[str]:
        """The options that the user left open, and that the tool has given a value."""
        given = self.options.as_values()
        return [name for name, value in self._values.items() if given[name] is None and value is not None]

    def as_used(self) -> dict[str, Any]:
        """Every option's value: the user's, or else the tool's."""
        return self.options.as_values() | self._values
