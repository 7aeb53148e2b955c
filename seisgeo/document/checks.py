"""A run's checks and warnings, as a report tells them."""

from __future__ import annotations

from typing import NamedTuple

from ..declarations import TOOLS
from ..declarations.psha import DOUBT_OF_FAULTS
from ..translations import translate
from ..translations.prose import say
from .results import Results
from .words import in_words_of_readers

_FAILURE = "A check failed. "
_LEFT_OUT = " was left out. "


class Verdict(NamedTuple):
    """``word`` says whether the check passed, and ``text`` gives its figures."""

    name: str
    has_failed: bool
    word: str
    text: str


def verdicts(results: Results) -> list[Verdict]:
    """The failures come first. Summaries of earlier releases have no checks."""
    return [
        Verdict(
            translate(check["name"]),
            check["passed"] is False,
            _word(check["passed"], check["verdict"]),
            in_words_of_readers(check["verdict"], results),
        )
        for check in results.figure("checks") or ()
    ]


def _word(passed: bool | None, verdict: str) -> str:
    if verdict.endswith(DOUBT_OF_FAULTS):
        return say("Doubtful")
    return {True: say("Passed"), False: say("FAILED"), None: say("Too few data")}[passed]


def warnings(results: Results) -> list[str]:
    """Each once, after the subjects of the steps that gave it. Failed checks are told elsewhere."""
    subjects = _subjects_of_steps()
    subjects_of_text: dict[str, list[str]] = {}
    for warning in results.summary["warnings"]:
        left_out, _, reason = warning.partition(_LEFT_OUT)
        step, _, text = warning.partition(": ")
        if left_out in subjects:
            told = say(
                "Left out of this report. {reason}", reason=in_words_of_readers(reason, results, TOOLS[left_out])
            )
            subjects_of_text.setdefault(told, []).append(subjects[left_out])
        elif step in subjects and not text.startswith(_FAILURE):
            subjects_of_text.setdefault(in_words_of_readers(text, results, TOOLS[step]), []).append(subjects[step])
        elif step not in subjects and not warning.startswith(_FAILURE):
            subjects_of_text.setdefault(in_words_of_readers(warning, results), [])
    return [f"{'; '.join(dict.fromkeys(of))}. {text}" if of else text for text, of in subjects_of_text.items()]


def _subjects_of_steps() -> dict[str, str]:
    return {
        "prepare": say("The catalog"),
        "decluster": say("Main shocks"),
        "recurrence": say("The recurrence graph"),
        "usle": say("The scaling law"),
        "regime": say("The model of seismicity"),
        "tail": say("The strongest earthquakes"),
        "failure-cycle": say("The failure cycle"),
        "hazard": say("Hazard by the scaling law"),
        "psha": say("Probabilistic hazard"),
        "exposure": say("Exposure"),
        "evaluate": say("The test of the rates on later years"),
        "check-hazard": say("The test of the hazard on later years"),
        "fault-dimension": say("The dimension of the faults"),
    }
