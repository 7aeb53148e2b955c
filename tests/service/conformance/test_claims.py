from importlib import import_module
from pathlib import Path

import pytest
from service.conformance.standard import CLASS_PREFIX, REQUIREMENTS, links_by_relation

pytestmark = pytest.mark.xdist_group("service")


def marked_requirements():
    """Of all tests in this folder, whichever of them are being run."""
    marked = set()
    for path in Path(__file__).parent.glob("test_*.py"):
        module = import_module(f"service.conformance.{path.stem}")
        for test in (value for name, value in vars(module).items() if name.startswith("test_")):
            for mark in getattr(test, "pytestmark", []):
                if mark.name == "requirement":
                    marked.update(mark.args)
    return marked


def test_every_requirement_of_every_claimed_class_has_a_test(ogc):
    classes = [uri.removeprefix(CLASS_PREFIX) for uri in ogc.get("/conformance").json()["conformsTo"]]
    claimed = {f"/req/{name}/{requirement}" for name in classes for requirement in REQUIREMENTS[name].split()}
    assert marked_requirements() == claimed


@pytest.mark.requirement("/req/core/conformance-op", "/req/core/conformance-success")
def test_seven_classes_are_claimed_and_callbacks_are_not(ogc):
    classes = ["core", "ogc-process-description", "json", "html", "oas30", "job-list", "dismiss"]
    assert ogc.get("/conformance").json()["conformsTo"] == [CLASS_PREFIX + name for name in classes]


def test_the_root_that_departs_from_the_core_claims_nothing_and_points_to_the_other(server, ogc):
    declaration = server.get("/conformance").json()
    assert declaration["conformsTo"] == []
    assert declaration["departures"]
    assert links_by_relation(declaration)["related"]["href"] == ogc.url
