"""The status of a job, the exceptions about it, and its dismissal."""

import pytest
from service.conformance.standard import (
    EXCEPTION_PREFIX,
    RELATION_PREFIX,
    check_exception,
    check_status_info,
    links_by_relation,
)

pytestmark = pytest.mark.xdist_group("service")


@pytest.mark.requirement("/req/core/process-execute-auto-execution-mode", "/req/core/process-execute-success-async")
def test_respond_async_gives_201_with_the_status_and_its_location(ogc, slow_usle):
    answer = ogc.run("usle", {"Prefer": "handling=lenient, respond-async"}, **slow_usle)
    assert ogc.ask("DELETE", answer.headers["Location"]).json()["jobID"] == answer.json()["jobID"]
    assert answer.status_code == 201
    assert answer.headers["Preference-Applied"] == "respond-async"
    check_status_info(answer.json())


@pytest.mark.requirement("/req/core/job", "/req/core/job-success")
def test_a_status_fits_the_schema_before_and_after_the_end(ogc, running_job, finished_job, failed_job):
    for job in (running_job, finished_job, failed_job):
        check_status_info(ogc.get(job).json())
    results = links_by_relation(ogc.get(finished_job).json())[RELATION_PREFIX + "results"]
    assert ogc.get(results["href"]).json()["results"]["value"]["events"] == 100


@pytest.mark.requirement("/req/core/job-exception-no-such-job", "/req/core/job-results-exception/no-such-job")
def test_an_unknown_job_has_the_standards_exception(ogc):
    for answer in (ogc.get("/jobs/absent"), ogc.get("/jobs/absent/results"), ogc.ask("DELETE", "/jobs/absent")):
        check_exception(answer, 404, EXCEPTION_PREFIX + "no-such-job")


@pytest.mark.requirement("/req/core/job-results-exception/results-not-ready")
def test_the_results_of_a_running_job_are_not_ready(ogc, running_job):
    check_exception(ogc.get(f"{running_job}/results"), 404, EXCEPTION_PREFIX + "result-not-ready")


@pytest.mark.requirement("/req/core/job-results-failed")
def test_the_results_of_a_failed_job_are_the_reason(ogc, failed_job):
    answer = ogc.get(f"{failed_job}/results")
    check_exception(answer, 400, "InvalidParameterValue")
    assert answer.json()["detail"] == ogc.get(failed_job).json()["message"]


@pytest.mark.requirement("/req/dismiss/job-dismiss-op", "/req/dismiss/job-dismiss-success")
def test_dismissal_stops_the_job_and_answers_with_its_status(server, ogc, running_job):
    worker = server.worker(running_job)
    answer = ogc.ask("DELETE", running_job)
    assert answer.status_code == 200
    check_status_info(answer.json())
    assert answer.json()["status"] == "dismissed"
    assert not worker.is_running()
    assert ogc.get(running_job).status_code == 404
