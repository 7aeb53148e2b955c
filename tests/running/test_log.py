import pytest

from seisgeo.log import Listener, Log


class Recorder(Listener):
    def __init__(self):
        self.shares = []
        self.warnings = []

    def progress(self, share, step):
        self.shares.append(share)

    def warning(self, text):
        self.warnings.append(text)


def test_a_stages_progress_is_a_share_of_its_phase():
    heard = Recorder()
    log = Log(heard)
    log.phase("Reading", until=0.2)
    log.phase("Computing", until=0.6)
    log.stage("First half", until=0.5)
    log.progress(0.5)
    log.stage("Second half")
    log.progress(1)
    assert heard.shares == pytest.approx([0, 0.2, 0.2, 0.3, 0.4, 0.6])


def test_a_warning_is_given_once():
    heard = Recorder()
    log = Log(heard)
    log.warn("a", "b")
    log.warn("a")
    assert heard.warnings == log.warnings == ["a", "b"]
