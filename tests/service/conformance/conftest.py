import pytest


@pytest.fixture(scope="session")
def ogc(server):
    """A client of the root that claims conformance."""
    return server.standard


@pytest.fixture(scope="session")
def finished_job(ogc):
    job = ogc.submit("simulate", events=100)
    assert ogc.wait(job)["status"] == "successful"
    return job


@pytest.fixture(scope="session")
def failed_job(ogc):
    """Its message quotes a file name that looks like markup."""
    job = ogc.submit("catalog", catalog={"value": "<script>\nx", "filename": "<b>"})
    assert ogc.wait(job)["status"] == "failed"
    return job


@pytest.fixture
def running_job(server, ogc, slow_usle):
    job = ogc.submit("usle", **slow_usle)
    yield job
    server.ask("DELETE", job)
