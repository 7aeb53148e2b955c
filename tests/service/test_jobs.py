"""The queue, the workers, and jobs across a restart."""

from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from service.servers import ASYNC, refused, wait_until, write_version_1_job


def test_fifty_jobs_at_once_finish_or_are_told_when_to_retry(start):
    server = start("--queue=4")
    with ThreadPoolExecutor(50) as pool:
        requests = [pool.submit(server.run, "simulate", headers, events=100) for headers in [{}, ASYNC] * 25]
        while not all(request.done() for request in requests):
            assert server.get("/jobs").ok
    answers = [request.result() for request in requests]
    jobs = [answer.headers["Location"] for answer in answers if answer.ok]
    assert 6 <= len(jobs) < 50
    for answer in answers:
        if not answer.ok:
            assert answer.status_code == 429
            assert int(answer.headers["Retry-After"]) > 0
    assert {server.wait(job)["status"] for job in jobs} == {"successful"}
    assert len(server.job_folders()) == len(jobs)


def test_a_killed_worker_or_a_dismissal_frees_its_place_and_harms_no_other_job(start, slow_usle):
    server = start()
    doomed = server.submit("usle", **slow_usle)
    bystander = server.submit("usle", **slow_usle)
    quick = server.submit("simulate", events=100)
    dismissed = server.submit("simulate")
    assert all(server.get(f"{path}?f=html").ok for path in (doomed, dismissed, "/jobs"))
    assert server.ask("DELETE", dismissed).json()["status"] == "dismissed"
    server.worker(doomed).kill()
    assert "worker ended" in server.wait(doomed)["message"]
    assert server.wait(quick)["status"] == "successful"
    assert server.get(bystander).json()["status"] == "running"
    assert server.get(dismissed).status_code == 404
    assert len(server.job_folders()) == 3


def test_after_a_kill_finished_jobs_answer_as_before_and_the_others_have_failed(start, slow_usle):
    server = start()
    interrupted = server.submit("usle", **slow_usle)
    raw = server.execute("simulate", {"inputs": {"events": 100}, "response": "raw", "outputs": {"catalog.png": {}}})
    finished = raw.headers["Location"].removeprefix(server.url)
    orphan = server.worker(interrupted)
    server.kill()

    restarted = start()
    assert not orphan.is_running() or orphan.status() == psutil.STATUS_ZOMBIE
    assert "server stopped" in refused(restarted.get(f"{interrupted}/results"), 503)
    assert restarted.get(f"{finished}/results").content == raw.content


def test_jobs_in_the_first_format_are_served_as_documents_of_links(start, jobs_folder):
    files = {"catalog.png": b"picture", "hmtk.csv": b"table"}
    whole = write_version_1_job(jobs_folder, files)
    selected = write_version_1_job(jobs_folder, files, outputs=["hmtk.csv"])
    failed = write_version_1_job(jobs_folder, status="failed", http_status=422, message="Too slow.")
    server = start()
    results = server.get(f"/jobs/{whole}/results").json()
    assert results["results"] == {"value": {"events": 100}}
    assert results["warnings"] == ["Few events."]
    assert server.get(results["catalog.png"]["href"]).content == b"picture"
    assert list(server.get(f"/jobs/{selected}/results").json()) == ["hmtk.csv", "warnings"]
    assert refused(server.get(f"/jobs/{failed}/results"), 422) == "Too slow."


def test_a_start_finishes_what_was_published_and_removes_only_what_was_never_accepted(start, jobs_folder):
    published = write_version_1_job(jobs_folder, {"A.tif": b"map"}, status="running", finished=None)
    of_a_later_version = write_version_1_job(jobs_folder, format_version=99)
    never_accepted = write_version_1_job(jobs_folder)
    (jobs_folder / never_accepted / "job.json").unlink()
    (jobs_folder / "notes").mkdir()
    (job,) = start().get("/jobs").json()["jobs"]
    assert job["jobID"] == published
    assert job["status"] == "successful"
    assert {path.name for path in jobs_folder.iterdir() if path.is_dir()} == {published, of_a_later_version, "notes"}


def test_hidden_files_are_neither_listed_nor_served(start, jobs_folder):
    hidden = [".state.json", "usle/.state.json", ".cache/A.tif"]
    job_id = write_version_1_job(jobs_folder, dict.fromkeys(["A.tif", *hidden], b"content"))
    server = start()
    assert list(server.get(f"/jobs/{job_id}/results").json()) == ["A.tif", "summary.json", "results", "warnings"]
    for file in hidden:
        assert "hidden" in refused(server.get(f"/jobs/{job_id}/files/{file}"), 403)


@pytest.mark.parametrize(
    ("option", "reason"), [("--max-seconds=1", "limit of 1 s"), ("--max-memory=50", "limit of 50 MB")]
)
def test_a_job_is_stopped_at_its_limit_and_expires(start, slow_usle, option, reason):
    server = start(option, "--keep-hours=0.0005")
    assert reason in refused(server.run("usle", **slow_usle), 422)
    wait_until(lambda: not server.job_folders())
    assert server.get("/jobs").json()["jobs"] == []
