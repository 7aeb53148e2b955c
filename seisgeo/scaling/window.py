"""One node's window: its events by magnitude bin, and the turns of its square."""

import math
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers, Singles, kernel
from seisgeo.geometry.neighbours import Neighbours, events_near
from seisgeo.geometry.scan import node_draws

# Columns of the array in which both estimators return a node's results.
A, B, C, A_ERROR, B_ERROR, C_ERROR, EVENTS, LOWEST_BIN, MISFIT = range(9)
COLUMNS = 9


class Survey(NamedTuple):
    """What a kernel needs to know of the catalog and the method. Arrays of events follow ``neighbours.order``."""

    neighbours: Neighbours
    bin: Integers  # Events above the last edge are in an extra, last bin.
    magnitude: Floats
    on_step: Flags  # Whether the magnitude is a multiple of the catalog's rounding step.
    edges: Floats
    rounded_edges: Floats  # The edges in true magnitude, for events whose magnitudes were rounded.
    years: float
    window: float
    levels: int
    rotations: int
    seed: int
    level_ratio: float


class Window(NamedTuple):
    """The events that the turning square can reach, in units of its finest cell, from its centre.

    Bin ``j`` is the slice ``starts[j]:starts[j + 1]``.
    """

    events: Integers
    x: Singles
    y: Singles
    starts: Integers
    cos: Singles
    sin: Singles


@kernel
def turns(seed: int, lon: float, lat: float, rotations: int) -> Floats:
    """Random angles in radians, one from each equal part of a quarter turn, after which a square repeats itself."""
    angles = node_draws(seed, lon, lat, rotations)
    for turn in range(rotations):
        angles[turn] = (turn + angles[turn]) * (math.pi / 2 / rotations)
    return angles


@kernel
def window_at(survey: Survey, lon: float, lat: float) -> Window:
    """Find and project a node's events, once for all turns."""
    found, east, north = events_near(survey.neighbours, lon, lat, survey.window / math.sqrt(2))
    starts = np.zeros(survey.edges.size + 2, np.int64)
    for event in found:
        starts[survey.bin[event] + 2] += 1
    for j in range(2, starts.size):
        starts[j] += starts[j - 1]
    events, x, y = np.empty(found.size, np.int64), np.empty(found.size, np.float32), np.empty(found.size, np.float32)
    per_degree = (1 << (survey.levels - 1)) / survey.window
    for k in range(found.size):
        place = starts[survey.bin[found[k]] + 1]
        starts[survey.bin[found[k]] + 1] += 1
        events[place], x[place], y[place] = found[k], east[k] * per_degree, north[k] * per_degree
    angles = turns(survey.seed, lon, lat, survey.rotations)
    cos, sin = np.empty(angles.size, np.float32), np.empty(angles.size, np.float32)
    for turn in range(angles.size):
        cos[turn], sin[turn] = math.cos(angles[turn]), math.sin(angles[turn])
    return Window(events, x, y, starts[:-1], cos, sin)
