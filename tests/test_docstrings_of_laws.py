"""The examples in the docstrings of the tail, the scaling law and its dynamics give what they show."""

import doctest
import pkgutil
from importlib import import_module

import pytest

from seisgeo import dynamics, extremes, scaling


@pytest.mark.parametrize("package", [dynamics, extremes, scaling], ids=lambda package: package.__name__)
def test_the_examples_of_a_package_run_as_written(package):
    modules = pkgutil.iter_modules(package.__path__, prefix=f"{package.__name__}.")
    outcomes = [doctest.testmod(import_module(module.name)) for module in modules]
    assert sum(outcome.attempted for outcome in outcomes) > 0
    assert sum(outcome.failed for outcome in outcomes) == 0
