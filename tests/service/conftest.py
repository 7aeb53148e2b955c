import pytest
from service.servers import Server, upload


def pytest_configure(config):
    config.addinivalue_line("markers", "requirement(*ids): the requirements of OGC 18-062r2 that the test checks")


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    shared_server = Server(tmp_path_factory.mktemp("jobs"), "--max-upload=5", token="a token")
    yield shared_server
    shared_server.kill()


@pytest.fixture
def jobs_folder(tmp_path):
    folder = tmp_path / "jobs"
    folder.mkdir()
    return folder


@pytest.fixture
def start(jobs_folder):
    """Start servers without a token on one folder."""
    servers = []

    def start_server(*options, **more):
        servers.append(Server(jobs_folder, *options, **more))
        return servers[-1]

    yield start_server
    for started in servers:
        started.kill()


@pytest.fixture(scope="session")
def slow_usle(plane_csv):
    """The inputs of a usle that would take many minutes."""
    return {"catalog": upload(plane_csv), "cell": 0.02, "all_cells": True, "rotations": 1000}
