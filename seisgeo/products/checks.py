"""The checks of a run: tests that its results can fail, each with a verdict in plain words."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from seisgeo.log import Log


@dataclass(frozen=True)
class Check:
    """``passed`` is None if the data were too few to tell."""

    name: str  # What is tested, such as "Number of later earthquakes".
    passed: bool | None
    verdict: str  # Whole sentences with the figures, for a reader who does not know the program.

    @property
    def as_warning(self) -> str:
        """How a failure stands among a run's warnings."""
        return f"A check failed. {self.verdict}"


def report_checks(checks: Sequence[Check], log: Log) -> dict[str, object]:
    """Tell each verdict, and give the figures ``checks_failed`` and ``checks``. Failures lead the list."""
    failed = [check for check in checks if check.passed is False]
    others = [check for check in checks if check.passed is not False]
    for check in others:
        log.note(check.verdict)
    for check in failed:
        log.fail(check.as_warning)
    return {"checks_failed": len(failed), "checks": [asdict(check) for check in failed + others]}


def checks_in(results: Mapping[str, Any]) -> list[Check]:
    """The checks among the results of a summary. Those of earlier releases have none."""
    return [Check(**record) for record in results.get("checks", ())]


def expected_in_words(events: float) -> str:
    """A whole number from 10 up, and two digits below."""
    return f"{events:,.0f}" if events >= 10 else f"{events:.2g}"
