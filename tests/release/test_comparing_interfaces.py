"""The comparison of two interfaces passes additions, and fails on whatever would break a caller."""

from dataclasses import dataclass, replace

import pytest

from scripts.interface.lists import broken_promises
from scripts.interface.probes.commands import describe_tool
from scripts.interface.probes.python_names import describe
from seisgeo.declarations import Kind, Output, Parameter, Result, Tool


def broken_by(released, current):
    return broken_promises(describe("it", released), describe("it", current))


def fit(catalog, mc, delta_m=0.1, *, seed=0): ...


@pytest.mark.parametrize(
    "successor",
    [
        lambda catalog, mc, delta_m=0.1, weights=None, *, seed=0, threads=1: None,
        lambda catalog, mc=None, delta_m=0.1, *, seed=0: None,
        lambda catalog, mc, delta_m=0.1, seed=0: None,
    ],
)
def test_a_function_may_accept_more(successor):
    assert broken_by(fit, successor) == []


@pytest.mark.parametrize(
    ("successor", "report"),
    [
        (lambda catalog, mc, delta_m=0.1: None, "it lost: keyword seed"),
        (lambda events, mc, delta_m=0.1, *, seed=0: None, "it lost: keyword catalog"),
        (lambda mc, catalog, delta_m=0.1, *, seed=0: None, "it lost: argument 1 is catalog"),
        (lambda catalog, mc, weights=None, delta_m=0.1, *, seed=0: None, "it lost: argument 3 is delta_m"),
        (lambda catalog, mc, *, delta_m=0.1, seed=0: None, "it lost: argument 3 is delta_m"),
        (lambda catalog, /, mc, delta_m=0.1, *, seed=0: None, "it lost: keyword catalog"),
        (lambda catalog, mc, delta_m=0.1, *, seed=0, years: None, "it now requires years"),
        (lambda catalog, mc, delta_m, *, seed=0: None, "it now requires delta_m"),
    ],
)
def test_a_function_may_not_refuse_an_old_call(successor, report):
    assert report in broken_by(fit, successor)


@dataclass
class Estimate:
    b: float
    error: float

    def interval(self, level=0.95): ...


@dataclass
class WiderEstimate(Estimate):
    events: int = 0

    def plot(self, axes): ...


@dataclass
class OtherEstimate:
    b: float
    sigma: float

    def interval(self, level): ...


def test_a_class_may_gain_fields_and_methods_but_not_lose_them():
    assert broken_by(Estimate, WiderEstimate) == []
    assert {"it lost: member events", "it.plot is gone"} <= set(broken_by(WiderEstimate, Estimate))


def test_a_renamed_field_and_a_stricter_method_are_reported():
    expected = {"it lost: member error", "it now requires sigma", "it.interval now requires level"}
    assert expected <= set(broken_by(Estimate, OtherEstimate))


def test_a_result_may_not_lose_a_field():
    def released() -> Estimate: ...

    def current() -> OtherEstimate: ...

    assert broken_by(released, current) == ["it lost: its result has error"]


METHOD = Parameter("method", Kind.CHOICE, "Method", "", "centre", choices=("centre", "best"))
YEARS = Parameter("years", Kind.NUMBER, "Years", "")
TOOL = Tool("rates", "", "", "", "", (METHOD,), (Output("rates.csv", "", ""),), (Result("b", ""),))


@pytest.mark.parametrize(
    ("changes", "reports"),
    [
        ({"parameters": (YEARS, replace(METHOD, choices=("centre", "best", "adaptive")))}, []),
        ({"parameters": (replace(METHOD, choices=("centre",)),)}, ["rates lost: choice method best"]),
        ({"parameters": (METHOD, replace(YEARS, required=True))}, ["rates now requires years"]),
        ({"outputs": (Output("lambda.csv", "", ""),)}, ["rates lost: file rates.csv"]),
        ({"results": (Result("b_value", ""),)}, ["rates lost: result b"]),
    ],
)
def test_a_tool_may_only_gain(changes, reports):
    released = {"rates": list(describe_tool(TOOL))}
    current = {"rates": list(describe_tool(replace(TOOL, **changes)))}
    assert broken_promises(released, current) == reports


def test_a_subject_may_come_but_not_go():
    released = {"GET /jobs": []}
    current = {"POST /jobs": ["requires inputs"]}
    assert broken_promises(released, current) == ["GET /jobs is gone"]
