from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from seisgeo.service.store import Store


@pytest.fixture
def slow(server, plane_csv):
    """The inputs of a usle that would take many minutes."""
    return {"catalog": server.file(plane_csv), "cell": 0.02, "all_cells": True, "rotations": 1000}


def test_fifty_jobs_at_once_finish_or_are_told_when_to_retry(start):
    own = start("--queue=4")
    with ThreadPoolExecutor(50) as pool:
        sent = [
            pool.submit(own.run, "simulate", {"Prefer": "respond-async"} if k % 2 else {}, events=100)
            for k in range(50)
        ]
        while not all(future.done() for future in sent):
            assert own.get("/jobs").ok
    answers = [future.result() for future in sent]
    taken = [answer.headers["Location"] for answer in answers if answer.ok]
    assert 6 <= len(taken) < 50
    assert all(
        answer.status_code == 429 and int(answer.headers["Retry-After"]) > 0 for answer in answers if not answer.ok
    )
    assert {own.wait(job)["status"] for job in taken} == {"successful"}
    assert len(list(own.folder.glob("*-*"))) == len(taken)


def test_kills_dismissal_and_a_restart(start, slow):
    own = start()
    doomed, other = own.submit("usle", **slow), own.submit("usle", **slow)
    quick, dismissed = own.submit("simulate", events=100), own.submit("simulate")
    assert all(own.get(f"{job}?f=html").ok for job in (doomed, dismissed, "/jobs"))
    assert own.ask("DELETE", dismissed).json()["status"] == "dismissed"
    own.worker(doomed).kill()
    assert "worker ended" in own.wait(doomed)["message"]
    assert (own.wait(quick)["status"], own.get(other).json()["status"]) == ("successful", "running")
    before = own.get(f"{quick}/files/catalog.gpkg").content

    running = own.submit("usle", **slow)
    worker = own.worker(running)
    assert own.ask("DELETE", running).ok
    assert not worker.is_running()
    assert [own.get(job).status_code for job in (running, dismissed)] == [404, 404]
    assert len(list(own.folder.glob("*-*"))) == 3

    orphan = own.worker(other)
    own.kill()
    again = start()
    assert not orphan.is_running() or orphan.status() == psutil.STATUS_ZOMBIE
    assert [again.get(job).json()["status"] for job in (doomed, other, quick)] == ["failed", "failed", "successful"]
    assert again.get(again.get(f"{quick}/results").json()["catalog.gpkg"]["href"]).content == before


def test_results_published_just_before_a_kill_count_as_finished(tmp_path):
    store = Store(tmp_path)
    name, never_accepted = store.new_name(), store.new_name()
    store.accept(name, "usle", None)
    (store.results(name) / "summary.json").write_text('{"files": []}')
    (tmp_path / "notes").mkdir()
    assert Store(tmp_path).get(name)["status"] == "successful"
    assert [(tmp_path / own).exists() for own in (never_accepted, "notes")] == [False, True]


@pytest.mark.parametrize(
    ("option", "said"), [("--max-seconds=1", "limit of 1 s"), ("--max-memory=50", "limit of 50 MB")]
)
def test_a_job_is_stopped_at_its_limit_and_expires(start, slow, option, said):
    own = start(option, "--keep-hours=0.0005")
    answer = own.run("usle", **slow)
    assert (answer.status_code, said in answer.json()["description"]) == (422, True)
    own.wait("/jobs", lambda listed: not listed["jobs"] and not list(own.folder.glob("*-*")))
