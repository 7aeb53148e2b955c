"""The limits on disk space. A simulated catalog takes about 0.2 MB with 100 events, and over 2 MB with 20,000."""

import os
import shutil
import subprocess

import pytest
from service.servers import refused, wait_until, write_version_1_job

from seisgeo.service.options import Options
from seisgeo.service.quota import Quota
from seisgeo.service.refusals import Refusal

MB = 1_000_000


def bytes_in(folder):
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def catalog_of(size):
    return {"value": "1,2\n" * (size // 4)}


def write_file(path, size):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(bytes(size))
    return path


def test_a_file_that_two_jobs_link_to_counts_once_until_both_are_gone(jobs_folder):
    shared = write_file(jobs_folder / "lender" / "results" / "A.tif", 1000)
    write_file(jobs_folder / "borrower" / "scratch" / "B.tif", 200)
    os.link(shared, jobs_folder / "borrower" / "A.tif")
    write_file(jobs_folder / "notes.txt", 30)
    quota = Quota(Options.of(jobs=jobs_folder))
    quota.measure_all()
    assert quota.used_bytes == 1230
    for job, bytes_left in (("lender", 1230), ("borrower", 30)):
        shutil.rmtree(jobs_folder / job)
        quota.measure(job)
        assert quota.used_bytes == bytes_left


def test_of_two_running_jobs_the_one_that_grows_past_the_quota_is_stopped(jobs_folder):
    quota = Quota(Options.of(jobs=jobs_folder, max_disk=1))
    for job in ("steady", "growing"):
        write_file(jobs_folder / job / "scratch" / "part", 400_000)
        quota.check_running_job(job)
    write_file(jobs_folder / "growing" / "scratch" / "part", 600_001)
    with pytest.raises(Refusal, match="stopped for lack of room"):
        quota.check_running_job("growing")
    quota.check_running_job("steady")


def test_stored_jobs_fill_the_quota_after_a_restart_until_one_is_dismissed(start, jobs_folder):
    content = bytes(990_000)
    kept = write_version_1_job(jobs_folder, {"A.tif": content})
    dismissed = write_version_1_job(jobs_folder, {"A.tif": content})
    server = start("--max-disk=2")
    answer = server.run("simulate", events=100)
    assert "Dismiss finished jobs" in refused(answer, 507)
    assert answer.json()["code"] == "InsufficientStorage"
    assert len(server.job_folders()) == 2

    server.ask("DELETE", f"/jobs/{dismissed}")
    assert server.run("simulate", events=100).ok
    assert server.get(f"/jobs/{kept}/files/A.tif").content == content


def test_room_returns_when_a_job_expires(start, jobs_folder):
    write_version_1_job(jobs_folder, {"A.tif": bytes(MB)})
    server = start("--max-disk=1", "--keep-hours=0.001")
    wait_until(lambda: not server.job_folders())
    assert server.run("simulate", events=100).ok


@pytest.mark.parametrize(
    ("option", "upload_status", "run_status", "reason"),
    [("--max-job-disk=1", 413, 422, "limit of 1 MB of disk space"), ("--max-disk=1", 507, 507, "quota is 1 MB")],
)
def test_uploads_and_results_over_a_limit_are_refused_and_removed(start, option, upload_status, run_status, reason):
    server = start(option)
    assert reason in refused(server.run("catalog", catalog=[catalog_of(600_000)] * 2), upload_status)
    assert server.job_folders() == []
    assert reason in refused(server.run("simulate", events=20_000), run_status)
    assert bytes_in(server.folder) < 1000  # The record of the failure.
    assert server.run("simulate", events=100).ok


def test_a_job_whose_temporary_files_pass_its_limit_is_stopped_while_it_runs(start, slow_usle):
    server = start("--max-job-disk=1")
    job = server.submit("usle", **slow_usle)
    worker = server.worker(job)
    (folder,) = server.job_folders()
    write_file(folder / "scratch" / "runaway", MB)
    assert "limit of 1 MB of disk space" in server.wait(job)["message"]
    assert not worker.is_running()


@pytest.fixture
def small_disk(jobs_folder):
    """A launcher that gives the server a private file system of 1 MiB for its jobs and temporary files."""
    script = 'mount -t tmpfs -o size=1m tmpfs "$0" && TMPDIR="$0" exec "$@"'
    launcher = ["unshare", "--map-root-user", "--mount", "sh", "-c", script, jobs_folder]
    if not shutil.which("unshare") or subprocess.run([*launcher, "true"], capture_output=True).returncode:
        pytest.skip("this system lets no test mount a file system")
    return launcher


def test_a_full_disk_is_called_full_and_the_server_goes_on(start, small_disk):
    server = start(launcher=small_disk)
    first = server.run("simulate", events=100).json()
    too_large_to_receive = server.run("catalog", catalog=catalog_of(3 * MB))
    too_large_to_store = server.run("catalog", catalog=catalog_of(600_000))  # It is on the disk twice for a moment.
    too_large_to_write = server.run("simulate", events=20_000)
    for answer in (too_large_to_receive, too_large_to_store, too_large_to_write):
        assert "disk is full" in refused(answer, 507)
    assert server.get(first["catalog.png"]["href"]).ok
    assert server.run("simulate", events=100).ok
