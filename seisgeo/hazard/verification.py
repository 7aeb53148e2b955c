"""The error diagram of a map against the places where something happened."""

import numpy as np

from seisgeo.arrays import Floats


def alert_shares(values: Floats, areas: Floats, levels: Floats) -> Floats:
    """The share of the area where the map is at or above each level."""
    order = np.argsort(values)
    above = np.append(np.cumsum(areas[order][::-1])[::-1], 0) / areas.sum()
    return above[np.searchsorted(values[order], levels)]


def error_diagram(values: Floats, areas: Floats, at_targets: Floats) -> tuple[Floats, Floats, Floats, float]:
    """Levels, the share of the area on alert and that of the targets missed at each; and the area above that curve.

    The last is 0.5 for a map that knows nothing, and near 1 for one whose few highest cells hold all targets.
    """
    levels = np.unique(np.concatenate([at_targets, np.nextafter(at_targets, np.inf), [values.min()]]))[::-1]
    alert, missed = alert_shares(values, areas, levels), np.searchsorted(np.sort(at_targets), levels) / at_targets.size
    levels, alert, missed = np.append(np.inf, levels), np.append(0, alert), np.append(1, missed)
    return levels, alert, missed, float(1 - np.trapezoid(missed, alert))
