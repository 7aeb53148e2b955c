"""What a report is made of. Every text is plain, and already in the report's language."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple, Union

from .results import Picture


@dataclass(frozen=True)
class Heading:
    """Within a chapter."""

    text: str
    starts_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    """An ``alert`` tells of a failure, an ``item`` belongs to a list, and a ``note`` is in small print."""

    text: str
    style: Literal["body", "alert", "item", "note"] = "body"


class Column(NamedTuple):
    """``width`` is relative to those of the other columns."""

    title: str
    width: float = 1
    is_number: bool = False


@dataclass(frozen=True)
class Table:
    """Each row has a text for each column."""

    caption: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Plot:
    """A picture that a run drew."""

    path: Path
    caption: str


@dataclass(frozen=True)
class Sheet:
    """A map, which has a page to itself in print. ``conditions`` are such as its probability and soil."""

    picture: Picture
    title: str
    conditions: str
    text: str


@dataclass(frozen=True)
class ZoneSheets:
    """In print, this map once more for each zone."""

    sheet: Sheet
    title: str


Block = Union[Heading, Paragraph, Table, Plot, Sheet, ZoneSheets]


@dataclass(frozen=True)
class Chapter:
    """``key`` is the same in every language."""

    key: str
    number: int
    title: str
    blocks: Sequence[Block]

    @property
    def heading(self) -> str:
        """With its number."""
        return f"{self.number}. {self.title}"


@dataclass(frozen=True)
class Document:
    """The texts of the cover, and the chapters."""

    language: str
    subject: str
    title: str
    author: str
    date: str
    alert: str  # That a check failed, if one did.
    caution: str
    program: str
    chapters: Sequence[Chapter]

    def sheets(self) -> Iterator[Sheet]:
        """The maps, in their order."""
        return (block for chapter in self.chapters for block in chapter.blocks if isinstance(block, Sheet))
