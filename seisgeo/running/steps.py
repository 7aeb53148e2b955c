"""Running one tool after another in memory, each on the results of those before it."""

from collections.abc import Hashable, Sequence
from typing import Any

from seisgeo.declarations import TOOLS, InMemory
from seisgeo.declarations.zoning import HEADLINE_STEP
from seisgeo.errors import InputError, Unwritable
from seisgeo.geometry.field import Field
from seisgeo.loading.catalogs import CatalogInput, load_readings
from seisgeo.loading.loader import Loader
from seisgeo.log import Listener, Log
from seisgeo.options import Options
from seisgeo.products.checks import Check, checks_in
from seisgeo.products.events import Records
from seisgeo.products.result import Figures
from seisgeo.products.steps import Finished, LeftOut, Outcome, StepStore, is_for_readers
from seisgeo.reading import ReadOptions
from seisgeo.reading.memory import RasterInMemory
from seisgeo.reading.repeats import KEPT_REPEATS
from seisgeo.running.computing import compute_run

_NEEDS = "It needs the step"


class _ProgressOnly(Listener):
    """A step's notes are not shown, and its warnings are passed on at the end."""

    def __init__(self, log: Log) -> None:
        self._log = log

    def progress(self, share: float, step: str) -> None:
        self._log.progress(share)


class _WithNotes(_ProgressOnly):
    """The notes of the leading step are shown, since they tell what was assumed of the sources."""

    def note(self, text: str) -> None:
        self._log.note(f"{HEADLINE_STEP}: {text}")


class Steps:
    """The steps so far, and how each ended. ``shared`` holds the inputs that have been read."""

    def __init__(self, store: StepStore, shared: dict[Hashable, Any], log: Log) -> None:
        self.outcomes: dict[str, Outcome] = {}
        self._store = store
        self._shared = shared
        self._log = log
        self._first_failures: dict[str, str] = {}  # Of the steps that were tried again by a simpler method.
        self._outputs: dict[str, InMemory] = {}

    def run(self, step: str, options: Options, *, until: float, needs: Sequence[str] = ()) -> None:
        """Compute a step, reuse it, or leave it out with the reason. It takes the progress up to ``until``."""
        if isinstance(earlier := self.outcomes.get(step), LeftOut):
            self._first_failures[step] = earlier.reason
        self._log.stage(options.tool.title, until)
        try:
            self._require(needs)
            finished = self._obtain(step, options.checked())
        except Unwritable:
            raise
        except InputError as error:
            self.outcomes[step] = LeftOut(options.tool.name, str(error))
            return
        self.outcomes[step] = finished
        if is_for_readers(step):
            self._log.note(f"{step}: {finished.status}.")

    def _require(self, needs: Sequence[str]) -> None:
        for step in needs:
            if isinstance(outcome := self.outcomes[step], LeftOut):
                is_first_cause = not outcome.reason.startswith(_NEEDS)
                raise InputError(f"{_NEEDS} {step}: {outcome.reason}" if is_first_cause else outcome.reason)

    def _obtain(self, step: str, options: Options) -> Finished:
        if summary := self._store.find(step, options):
            return Finished(options.tool.name, summary, run=None)
        listener = _WithNotes(self._log) if step == HEADLINE_STEP else _ProgressOnly(self._log)
        run = compute_run(options, Log(listener), shared=self._shared)
        self._store.keep(step, run)
        return Finished(options.tool.name, run.summary(), run)

    def failed(self, step: str) -> bool:
        """Whether a step was left out."""
        return isinstance(self.outcomes[step], LeftOut)

    def output(self, step: str, file: str) -> InMemory:
        """A step's map or layer, as another step's input. That of a step which was left out holds nothing."""
        name = f"{step}/{file}"
        outcome = self.outcomes[step]
        if isinstance(outcome, LeftOut):
            return InMemory(name)
        if name not in self._outputs:
            self._outputs[name] = self._as_input(step, outcome, file)
        return self._outputs[name]

    def raster(self, step: str, name: str) -> Field:
        """A finished step's map, by its stem. It is not kept, since a report goes through dozens."""
        outcome = self.outcomes[step]
        assert isinstance(outcome, Finished)
        in_memory = self._as_input(step, outcome, f"{name}.tif")
        assert isinstance(in_memory, RasterInMemory)
        return in_memory.field

    def _as_input(self, step: str, outcome: Finished, file: str) -> InMemory:
        return outcome.run.as_input(file, f"{step}/{file}") if outcome.run else self._store.load(step, file)

    def records(self, step: str, file: str) -> Records:
        """A finished step's layer of events. Later steps that read it share this reading."""
        loader = Loader(TOOLS[self.outcomes[step].tool], Log(), self._shared)
        given = CatalogInput("catalog", (self.output(step, file),), ReadOptions())
        (reading,) = load_readings([given], loader, strict=True, keep_fields=True)
        return Records(reading.catalog, reading.fields)

    def checks(self) -> list[Check]:
        """Those of the steps that readers see."""
        shown = [outcome for step, outcome in self.outcomes.items() if is_for_readers(step)]
        summaries = [outcome.summary for outcome in shown if isinstance(outcome, Finished)]
        return [check for summary in summaries for check in checks_in(summary["results"])]

    def parameter(self, step: str, name: str) -> Any:
        """A value that a step used, or None if it was left out."""
        outcome = self.outcomes[step]
        return outcome.summary["parameters"][name] if isinstance(outcome, Finished) else None

    def figure(self, step: str, name: str) -> Any:
        """A figure that a step found, or None if it was left out."""
        outcome = self.outcomes[step]
        return outcome.summary["results"].get(name) if isinstance(outcome, Finished) else None

    def figures(self) -> Figures:
        """How each step ended, for the summary."""
        records: dict[str, dict[str, object]] = {}
        for step, outcome in self.outcomes.items():
            if isinstance(outcome, LeftOut):
                records[step] = {"tool": outcome.tool, "status": "left out", "reason": outcome.reason}
            else:
                seconds = round(sum(outcome.summary["seconds"].values()), 3)
                records[step] = {"tool": outcome.tool, "status": outcome.status, "seconds": seconds}
        left_out = sum(self.failed(step) for step in self.outcomes if is_for_readers(step))
        return {"steps": records, "steps_left_out": left_out}

    def pass_warnings_on(self) -> None:
        """Each under the name of its step, but for those that the whole run has already given."""
        said = set(self._log.warnings)
        has_told_of_repeats = any(KEPT_REPEATS in text for text in said)  # Each step finds the same ones again.
        for step, outcome in self.outcomes.items():
            if not is_for_readers(step):
                continue
            if isinstance(outcome, LeftOut):
                self._log.warn(f"{step} was left out. {outcome.reason}")
                continue
            if step in self._first_failures:
                self._log.warn(f"{step}: a simpler method was used. {self._first_failures[step]}")
            for text in outcome.summary["warnings"]:
                if text not in said and not (has_told_of_repeats and KEPT_REPEATS in text):
                    self._log.warn(f"{step}: {text}")
