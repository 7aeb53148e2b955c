"""The list of jobs. Each job of the fixture is known by its name."""

import pytest
from service.conformance.standard import check_status_info, links_by_relation
from service.servers import Server, refused, wait_until, write_version_1_job

pytestmark = pytest.mark.xdist_group("job list")
# Each was created at noon on a day of January 2020, and started at 13:00.
STORED_JOBS = {
    "first": {"day": 1, "process_id": "usle", "status": "successful", "end": "13:00:10"},
    "second": {"day": 2, "process_id": "regime", "status": "failed", "end": "13:10:00"},
    "third": {"day": 3, "process_id": "simulate", "status": "successful", "end": "15:00:00"},
}
ALL = ["waiting", "running", "third", "second", "first"]


class JobList:
    def __init__(self, client, names_by_id):
        self.get = client.get
        self._names_by_id = names_by_id

    def names_in(self, document):
        return [self._names_by_id[job["jobID"]] for job in document["jobs"]]

    def names(self, query):
        return self.names_in(self.get(f"/jobs?{query}").json())


@pytest.fixture(scope="module")
def listing(tmp_path_factory, slow_usle):
    folder = tmp_path_factory.mktemp("jobs")
    names_by_id = {}
    for name, job in STORED_JOBS.items():
        date = f"2020-01-{job['day']:02}"
        job_id = write_version_1_job(
            folder,
            process_id=job["process_id"],
            status=job["status"],
            created=f"{date}T12:00:00.000000Z",
            started=f"{date}T13:00:00.000000Z",
            finished=f"{date}T{job['end']}.000000Z",
        )
        names_by_id[job_id] = name
    server = Server(folder, "--workers=1", "--keep-hours=1000000")
    try:
        for name in ("running", "waiting"):
            names_by_id[server.submit("usle", **slow_usle).rpartition("/")[2]] = name
        wait_until(lambda: any(job["status"] == "running" for job in server.get("/jobs").json()["jobs"]))
        yield JobList(server.standard, names_by_id)
    finally:
        server.kill()


@pytest.mark.requirement(
    "/req/job-list/job-list-op", "/req/job-list/job-list-success", "/req/job-list/processID-mandatory"
)
def test_without_parameters_every_job_is_listed_with_its_process(listing):
    document = listing.get("/jobs").json()
    assert listing.names_in(document) == ALL
    assert [job["processID"] for job in document["jobs"]] == ["usle", "usle", "simulate", "regime", "usle"]
    for job in document["jobs"]:
        check_status_info(job)


@pytest.mark.requirement("/req/job-list/type-definition", "/req/job-list/type-response")
def test_every_job_has_the_type_process(listing):
    assert listing.names("type=process") == ALL
    assert listing.names("type=wps") == []
    assert listing.names("type=wps,process") == ALL


@pytest.mark.requirement("/req/job-list/processID-definition", "/req/job-list/processid-response")
def test_process_id_selects_the_jobs_of_any_named_process(listing):
    assert listing.names("processID=regime") == ["second"]
    assert listing.names("processID=regime,simulate") == ["third", "second"]
    assert listing.names("processID=regime&processID=simulate") == ["third", "second"]
    assert listing.names("processID=absent") == []


@pytest.mark.requirement("/req/job-list/status-definition", "/req/job-list/status-response")
def test_status_selects_the_jobs_in_any_named_state(listing):
    assert listing.names("status=accepted") == ["waiting"]
    assert listing.names("status=running,failed") == ["running", "second"]
    assert listing.names("status=successful&processID=usle") == ["first"]
    assert listing.names("status=dismissed") == []
    assert "choose among" in refused(listing.get("/jobs?status=done"), 400)


@pytest.mark.requirement("/req/job-list/datetime-definition", "/req/job-list/datetime-response")
@pytest.mark.parametrize(
    ("datetime", "expected"),
    [
        ("2020-01-02T12:00:00Z", ["second"]),
        ("2020-01-02T13:00:00Z", []),
        ("2020-01-02T21:00:00%2B09:00", ["second"]),
        ("2020-01-02T21:00:00+09:00", ["second"]),
        ("2020-01-02t08:30:00.0-03:30", ["second"]),
        ("2020-01-01T12:00:00Z/2020-01-02T12:00:00Z", ["second", "first"]),
        ("2020-01-01T12:00:00.001Z/2020-01-03T11:59:59.999Z", ["second"]),
        ("../2020-01-02T12:00:00Z", ["second", "first"]),
        ("/2020-01-02T12:00:00Z", ["second", "first"]),
        ("2020-01-03T12:00:00Z/..", ["waiting", "running", "third"]),
        ("2020-01-03T12:00:00Z/", ["waiting", "running", "third"]),
        ("2016-12-31T23:59:60Z/..", ALL),
    ],
)
def test_datetime_selects_by_the_time_of_creation(listing, datetime, expected):
    assert listing.names(f"datetime={datetime}") == expected


@pytest.mark.parametrize(
    "datetime",
    [
        "",
        "../..",
        "2020-01-02",
        "2020-01-02T12:00:00",
        "2020-13-01T00:00:00Z",
        "2020-01-02T00:00:00Z/2020-01-01T00:00:00Z",
    ],
)
def test_a_datetime_that_is_no_time_or_interval_is_refused(listing, datetime):
    assert "datetime" in refused(listing.get(f"/jobs?datetime={datetime}"), 400)


@pytest.mark.requirement("/req/job-list/duration-definition", "/req/job-list/duration-response")
def test_durations_run_from_the_start_and_leave_out_a_waiting_job(listing):
    assert listing.names("minDuration=600") == ["third", "second"]
    assert listing.names("minDuration=601") == ["third"]
    assert listing.names("maxDuration=600") == ["running", "second", "first"]
    assert listing.names("minDuration=10&maxDuration=600&status=successful") == ["first"]
    assert listing.names("minDuration=0") == ["running", "third", "second", "first"]
    assert listing.names("minDuration=0&status=accepted") == []
    assert wait_until(lambda: listing.names("minDuration=1&status=running")) == ["running"]
    assert "seconds" in refused(listing.get("/jobs?maxDuration=-1"), 400)


@pytest.mark.requirement("/req/job-list/limit-definition", "/req/job-list/limit-response")
def test_next_leads_through_the_selected_jobs_in_pages_of_the_limit(listing):
    pages = [listing.get("/jobs?limit=2&processID=usle&processID=regime").json()]
    while following := links_by_relation(pages[-1]).get("next"):
        pages.append(listing.get(following["href"]).json())
    assert [listing.names_in(page) for page in pages] == [["waiting", "running"], ["second", "first"]]
    previous = listing.get(links_by_relation(pages[1])["prev"]["href"]).json()
    assert listing.names_in(previous) == ["waiting", "running"]
    assert listing.names("limit=99999") == ALL
    assert "whole number" in refused(listing.get("/jobs?limit=0"), 400)


@pytest.mark.requirement("/req/job-list/links")
def test_the_list_links_to_itself_and_to_its_page_with_the_same_filter(listing):
    document = listing.get("/jobs?status=failed").json()
    links = links_by_relation(document)
    assert listing.get(links["self"]["href"]).json() == document
    page = listing.get(links["alternate"]["href"])
    assert page.headers["Content-Type"].startswith(links["alternate"]["type"])
    assert "regime" in page.text
    assert "simulate" not in page.text
