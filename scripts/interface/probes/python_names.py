"""The public Python names with their arguments: python_names.py SOURCE [MORE_NAMES…]."""

import dataclasses
import enum
import inspect
import json
import pkgutil
import re
import sys
import typing
from collections.abc import Callable, Iterator, Mapping
from importlib import import_module
from pathlib import Path

# The docs use these without their import paths: what the public functions take, and the command's entry point.
_IMPLIED_BY_DOCS = ("seisgeo.catalog.Catalog", "seisgeo.catalog.Period", "seisgeo.cli.main", "seisgeo.__version__")
_OPERATORS = ("__call__", "__contains__", "__getitem__", "__iter__", "__len__")
_Argument = inspect.Parameter


def exported_names(source: Path) -> dict[str, list[str]]:
    """The ``__all__`` of each package that has one."""
    files = [path for path in sorted(source.glob("seisgeo/**/__init__.py")) if "__all__" in path.read_text("utf-8")]
    packages = [".".join(path.parent.relative_to(source).parts) for path in files]
    return {package: sorted(import_module(package).__all__) for package in packages}


def documented_names(source: Path) -> Iterator[str]:
    """Those that the docs import, or name with their import path."""
    for page in (source / "README.md", *source.glob("docs/*.md")):
        text = page.read_text("utf-8")
        yield from re.findall(r"`(seisgeo(?:\.\w+)+)[`(]", text)
        for module, names in re.findall(r"^from (seisgeo[\w.]*) import ([\w, ]+)", text, re.MULTILINE):
            yield from (f"{module}.{name.strip()}" for name in names.split(","))


def describe(name: str, value: object) -> dict[str, list[str]]:
    """The facts about a name. Each method of a class is a subject of its own."""
    if inspect.isclass(value):
        return _describe_class(name, value)
    if callable(value):
        return {name: [*_describe_arguments(value), *_describe_result(value)]}
    if isinstance(value, Mapping):
        return {name: [f"key {key}" for key in value]}
    return {name: []}


def _describe_class(name: str, described: type) -> dict[str, list[str]]:
    members = _members(described)
    facts = [f"member {member}" for member in members]
    if issubclass(described, BaseException):
        facts += [f"is caught as {base.__name__}" for base in described.__mro__ if base.__module__ == "builtins"]
    elif not issubclass(described, enum.Enum):
        facts += _describe_arguments(described)
    methods = {member: getattr(described, member, None) for member in members}
    return {name: facts} | {
        f"{name}.{member}": [*_describe_arguments(method), *_describe_result(method)]
        for member, method in methods.items()
        if inspect.isroutine(method) and callable(method)  # A cached property passes for a routine.
    }


def _members(described: type) -> list[str]:
    """Fields, properties and methods, without those that come from the standard library."""
    if issubclass(described, enum.Enum):
        return list(described.__members__)
    names: set[str] = set()
    for base in described.__mro__:
        if base.__module__.partition(".")[0] not in sys.stdlib_module_names:
            names |= {*vars(base), *inspect.get_annotations(base)}
            if inspect.isfunction(constructor := vars(base).get("__init__")) and not dataclasses.is_dataclass(base):
                names |= set(re.findall(r"\bself\.(\w+)", inspect.getsource(constructor)))
    return sorted(name for name in names if not name.startswith("_") or name in _OPERATORS)


def _describe_arguments(function: Callable[..., object]) -> Iterator[str]:
    arguments = [argument for argument in inspect.signature(function).parameters.values() if argument.name != "self"]
    for position, argument in enumerate(arguments, start=1):
        if argument.kind is _Argument.VAR_POSITIONAL:
            yield f"any arguments from {position} on"
            continue
        if argument.kind is _Argument.VAR_KEYWORD:
            yield "any keywords"
            continue
        if argument.kind is not _Argument.KEYWORD_ONLY:
            yield f"argument {position} is {argument.name}"
        if argument.kind is not _Argument.POSITIONAL_ONLY:
            yield f"keyword {argument.name}"
        if argument.default is _Argument.empty:
            yield f"requires {argument.name}"


def _describe_result(function: Callable[..., object]) -> list[str]:
    """Callers use the members of a result, even if its class is exported nowhere."""
    result = typing.get_type_hints(inspect.unwrap(function)).get("return")
    if not (inspect.isclass(result) and (dataclasses.is_dataclass(result) or hasattr(result, "_fields"))):
        return []
    return [f"its result has {member}" for member in _members(result)]


def main(source: Path, more_names: list[str]) -> None:
    """Print the list. A name that cannot be imported is left out of it."""
    exported = exported_names(source)
    interface = {package: [f"exports {name}" for name in names] for package, names in exported.items()}
    names = [f"{package}.{name}" for package in exported for name in exported[package]]
    for name in (*names, *documented_names(source), *_IMPLIED_BY_DOCS, *more_names):
        if name not in interface:
            try:
                value = _resolve(name)
            except (ImportError, AttributeError):
                continue
            interface |= describe(name, value)
    print(json.dumps(interface))


def _resolve(name: str) -> object:
    """As ``from package import name`` does, which prefers a function to a module of the same name."""
    path, _, member = name.rpartition(".")
    owner = pkgutil.resolve_name(path)
    return getattr(owner, member) if hasattr(owner, member) else import_module(name)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
