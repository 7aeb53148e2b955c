"""One node's window: its events by magnitude bin, and the turns of its square.

In all of this package, as in the paper, j numbers the bins of magnitude and i the levels, from the whole square down.
"""

import math
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers, Singles, kernel
from seisgeo.geometry.neighbours import Neighbours, events_near
from seisgeo.geometry.scan import node_draws
from seisgeo.scaling.counting import cells_a_side

# The columns of the array in which both estimators return a node's results.
COLUMNS = 10
A, B, C, A_ERROR, B_ERROR, C_ERROR, EVENTS, LOWEST_BIN, MISFIT, BUSIEST_SHARE = range(COLUMNS)
# Any array over the coefficients has A, B and C in those same places. Their errors start at A_ERROR.
COEFFICIENTS = 3


class Survey(NamedTuple):
    """What a kernel needs to know of the catalog and the method. Arrays of events follow ``neighbours.order``."""

    neighbours: Neighbours
    bin: Integers  # Events above the last edge are in an extra, last bin.
    time_slice: Integers  # See ``time_blocks``.
    magnitude: Floats
    on_step: Flags  # Whether the magnitude is a multiple of the catalog's rounding step.
    edges: Floats
    rounded_edges: Floats  # The edges in true magnitude, for events whose magnitudes were rounded.
    years: float
    window: float
    levels: int
    rotations: int
    seed: int
    level_ratio: float  # 0 for no such rule.


class Window(NamedTuple):
    """The events that the turning square can reach, in units of its finest cell, from its centre.

    Bin ``j`` is the slice ``starts[j]:starts[j + 1]``, and the survey's extra bin comes last.
    ``cos`` and ``sin`` are those of the angle of each turn.
    """

    events: Integers
    x: Singles
    y: Singles
    starts: Integers
    cos: Singles
    sin: Singles


@kernel
def turn_angles(seed: int, lon: float, lat: float, rotations: int) -> Floats:
    """Random angles in radians, one from each equal part of a quarter turn, after which a square repeats itself."""
    angles = node_draws(seed, lon, lat, rotations)
    for turn in range(rotations):
        angles[turn] = (turn + angles[turn]) * (math.pi / 2 / rotations)
    return angles


@kernel
def window_at(survey: Survey, lon: float, lat: float) -> Window:
    """Find and project a node's events, once for all turns, and sort them by bin."""
    half_diagonal = survey.window / math.sqrt(2)
    found, east, north = events_near(survey.neighbours, lon, lat, half_diagonal)
    starts = _bin_starts(survey, found)

    events = np.empty(found.size, np.int64)
    x = np.empty(found.size, np.float32)
    y = np.empty(found.size, np.float32)
    cells_per_degree = cells_a_side(survey.levels - 1) / survey.window
    next_free = starts.copy()
    for k in range(found.size):
        j = survey.bin[found[k]]
        place = next_free[j]
        next_free[j] += 1
        events[place] = found[k]
        x[place] = east[k] * cells_per_degree
        y[place] = north[k] * cells_per_degree

    angles = turn_angles(survey.seed, lon, lat, survey.rotations)
    cos = np.empty(angles.size, np.float32)
    sin = np.empty(angles.size, np.float32)
    for turn in range(angles.size):
        cos[turn], sin[turn] = math.cos(angles[turn]), math.sin(angles[turn])
    return Window(events, x, y, starts, cos, sin)


@kernel
def some_turns(window: Window, most: int) -> tuple[Singles, Singles]:
    """The cosines and sines of a few of the window's turns, evenly spaced."""
    turns = window.cos.size
    kept = min(turns, most)
    cos = np.empty(kept, np.float32)
    sin = np.empty(kept, np.float32)
    for number in range(kept):
        turn = number * turns // kept
        cos[number], sin[number] = window.cos[turn], window.sin[turn]
    return cos, sin


@kernel
def _bin_starts(survey: Survey, events: Integers) -> Integers:
    """How many of the events lie below each bin, the extra one too; and then how many there are in all."""
    starts = np.zeros(survey.edges.size + 1, np.int64)
    for event in events:
        starts[survey.bin[event] + 1] += 1
    for j in range(1, starts.size):
        starts[j] += starts[j - 1]
    return starts


@kernel
def count_bins(window: Window) -> int:
    """Without the extra one."""
    return window.starts.size - 2


@kernel
def events_from_bin(window: Window, j: int) -> int:
    """How many of the window's events lie in bin ``j`` or above it."""
    return window.starts[-1] - window.starts[j]


@kernel
def events_in_bin(window: Window, j: int) -> int:
    """How many of the window's events lie in bin ``j``."""
    return window.starts[j + 1] - window.starts[j]
