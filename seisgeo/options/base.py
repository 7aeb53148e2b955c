"""What the options of every tool can do."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar

from seisgeo.declarations import InMemory, Tool, check_values

# An input: the path of a file or folder, or its data in memory.
Source = str | InMemory

_Options = TypeVar("_Options", bound="Options")


@dataclass(frozen=True, kw_only=True)
class Options:
    """One field for each parameter of ``tool``. None leaves the choice to the tool."""

    tool: ClassVar[Tool]

    @classmethod
    def from_values(cls: type[_Options], given: Mapping[str, object]) -> _Options:
        """Check what a user typed or passed, and fill in the defaults."""
        values = check_values(cls.tool, given)
        return cls(**{name: tuple(value) if isinstance(value, list) else value for name, value in values.items()})

    def checked(self: _Options) -> _Options:
        """Options that code has made, checked as a user's are."""
        stated = {}
        for parameter in self.tool.parameters:
            value = getattr(self, parameter.name)
            if type(value) is not type(parameter.default) or value != parameter.default:
                stated[parameter.name] = value
        return self.from_values(stated)

    def as_values(self) -> dict[str, Any]:
        """By name, in the order of the declaration."""
        return {parameter.name: getattr(self, parameter.name) for parameter in self.tool.parameters}

    def sources(self) -> dict[str, tuple[Source, ...]]:
        """The inputs that were given, by the name of their parameter."""
        given = {}
        for parameter in self.tool.parameters:
            value = getattr(self, parameter.name)
            if parameter.is_file and value:
                given[parameter.name] = value if parameter.many else (value,)
        return given
