"""What a run tells as it goes: progress, notes and warnings."""


class Listener:
    """Hears a run as it goes. Raising from any method cancels the run."""

    def progress(self, share: float, step: str) -> None:
        """``share`` of the whole run, from 0 to 1, is done."""

    def note(self, text: str) -> None:
        """Something was chosen or found."""

    def warning(self, text: str) -> None:
        """Something may make the results wrong."""


class Log:
    """A tool speaks to its listener through this.

    A run has three phases: loading, computing and writing. A tool may divide its phase into stages, and need not know
    how large a part of the whole run that phase is.
    """

    def __init__(self, listener: Listener | None = None) -> None:
        self.warnings: list[str] = []
        self._failures = 0  # How many of the warnings, from the first, tell of failed checks.
        self._listener = listener or Listener()
        self._label = "Starting"
        self._phase = (0.0, 0.0)  # From and to, as shares of the run.
        self._stage = (0.0, 1.0)  # From and to, as shares of the phase.

    def note(self, text: str) -> None:
        """Tell the user what was chosen or found."""
        self._listener.note(text)

    def warn(self, *texts: str) -> None:
        """Tell the user, once, what may make the results wrong. It is kept for the summary."""
        for text in texts:
            if text not in self.warnings:
                self.warnings.append(text)
                self._listener.warning(text)

    def fail(self, text: str) -> None:
        """Warn that a check has failed. In the summary, such warnings come before all others."""
        if text not in self.warnings:
            self.warnings.insert(self._failures, text)
            self._failures += 1
            self._listener.warning(text)

    def phase(self, label: str, until: float) -> None:
        """Begin a phase, which takes the run up to the share ``until``."""
        self._phase = (self._phase[1], until)
        self._stage = (0.0, 0.0)
        self._label = label
        self.progress(0)

    def stage(self, label: str, until: float = 1.0) -> None:
        """Begin a stage, which takes the phase up to the share ``until``."""
        self._stage = (self._stage[1], until)
        self._label = label
        self.progress(0)

    def progress(self, share: float) -> None:
        """Report the share of the current stage that is done."""
        share_of_phase = _between(self._stage, share)
        self._listener.progress(_between(self._phase, share_of_phase), self._label)


def _between(span: tuple[float, float], share: float) -> float:
    start, end = span
    return start + share * (end - start)
