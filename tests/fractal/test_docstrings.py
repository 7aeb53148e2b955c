"""The examples in the docstrings of seisgeo.fractal."""

import doctest

import pytest

from seisgeo.fractal import failure_cycle, fault_map, faults, pairs, renyi


@pytest.mark.parametrize("module", [failure_cycle, fault_map, faults, pairs, renyi], ids=lambda module: module.__name__)
def test_the_examples_print_what_they_show(module):
    outcome = doctest.testmod(module)
    assert outcome.attempted
    assert not outcome.failed
