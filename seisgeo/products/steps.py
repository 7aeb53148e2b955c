"""The steps of a run that is composed of other tools' runs, as a zoning is."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from seisgeo.declarations import InMemory
from seisgeo.options import Options
from seisgeo.products.drawn_lines import DrawnLines

if TYPE_CHECKING:
    from seisgeo.products.run import Run

WORK = "work"


def is_for_readers(step: str) -> bool:
    """Steps under work/ only serve others. They get no styles and pictures, and no place in the report."""
    return not step.startswith(f"{WORK}/")


@dataclass(frozen=True)
class Finished:
    """A step that has results. It has no ``run`` if an earlier zoning computed it, and its files are reused."""

    tool: str
    summary: dict[str, Any]
    run: "Run | None"

    @property
    def status(self) -> Literal["done", "unchanged"]:
        """As summary.json words it."""
        return "done" if self.run else "unchanged"


@dataclass(frozen=True)
class LeftOut:
    """A step that the data could not support."""

    tool: str
    reason: str


Outcome = Finished | LeftOut


class StepStore:
    """Where finished steps are kept between zonings. This one keeps nothing, as a run in memory needs."""

    def begin(self, zoning: Options, traces: Sequence[DrawnLines]) -> None:
        """Hear of the zoning that the steps belong to, and of the lines that it draws over their maps."""

    def find(self, step: str, options: Options) -> dict[str, Any] | None:
        """The summary of a kept step whose options and inputs were the same."""
        return None

    def keep(self, step: str, run: "Run") -> None:
        """Store a step that was just computed."""

    def load(self, step: str, file: str) -> InMemory:
        """A map or layer of a step that ``find`` has found."""
        raise KeyError(step)
