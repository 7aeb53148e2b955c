"""The parts of a result, by name."""

from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar

_Part = TypeVar("_Part")


class Named(Mapping[str, _Part]):
    """A read-only dictionary whose values are made when they are first asked for.

    ``kind`` is what a message calls one of them. ``left_out`` has the reasons why steps of a zoning are missing.
    """

    def __init__(self, kind: str, makers: Mapping[str, Callable[[], _Part]], left_out: Mapping[str, str]) -> None:
        self._kind = kind
        self._makers = makers
        self._left_out = left_out
        self._made: dict[str, _Part] = {}

    def __getitem__(self, name: str) -> _Part:
        if name not in self._makers:
            raise KeyError(self._why_missing(name))
        if name not in self._made:
            self._made[name] = self._makers[name]()
        return self._made[name]

    def __contains__(self, name: object) -> bool:
        return name in self._makers

    def __iter__(self) -> Iterator[str]:
        return iter(self._makers)

    def __len__(self) -> int:
        return len(self._makers)

    def __repr__(self) -> str:
        return f"<{self._kind}s: {', '.join(self) or 'none'}>"

    def _ipython_key_completions_(self) -> list[str]:
        return list(self)

    def _why_missing(self, name: object) -> str:
        step = str(name).partition("/")[0]
        if step in self._left_out:
            return f"The step {step} was left out. {self._left_out[step]}"
        return f"There is no {self._kind} {name!r}. This result has: {', '.join(self) or 'none'}."
