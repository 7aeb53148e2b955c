"""Bringing a catalog's magnitudes to Mw, so that the numbers of events above each magnitude come out right.

Ordinary regressions, such as those of ``relations.BUILT_IN``, predict one event's Mw but compress the scale. The lines
here are the straight parts of the bilinear fits of Lolli et al. (2023), GJI 234, 1771, doi:10.1093/gji/ggad164, which
allow for errors in both magnitudes. What happens beyond their ranges is ours.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.preparation.relations import fit_relation
from seisgeo.preparation.spreading import odd_lattice, own_chances, rounding_intervals, spread_to_tenths
from seisgeo.recurrence.lattice import Lattice

MOMENT = "Mw"
SURFACE_WAVE = "Ms"
BODY_WAVE = "mb"
ENERGY_CLASS = "K"

_LOLLI = "Lolli et al. 2023"
# Before the worldwide network of short-period instruments, "mb" is Gutenberg's mB, which saturates far later.
_FIRST_SHORT_PERIOD_MB = np.datetime64("1964-01-01")
_WHOLE_CLASSES = Lattice(step=1 / 1.8)  # Under Rautian's M = (K − 4)/1.8.


@dataclass(frozen=True)
class Rule:
    """Mw runs straight from one corner to the next, and beyond the outer corners it rises as the given magnitude does.

    Without corners, Mw is the given magnitude.
    """

    relation: str  # In words.
    source: str
    corners: tuple[tuple[float, float], ...] = ()  # Pairs of a given magnitude and its Mw.

    def __call__(self, magnitudes: Floats) -> Floats:
        """The Mw of each magnitude."""
        if not self.corners:
            return magnitudes
        given, moment = np.transpose(self.corners)
        return magnitudes + np.interp(magnitudes, given, moment - given)


def _on_line(slope: float, intercept: float, *magnitudes: float) -> tuple[tuple[float, float], ...]:
    return tuple((magnitude, slope * magnitude + intercept) for magnitude in magnitudes)


MEASURED = Rule("Mw as given", "the catalog")
FROM_OTHER_FIELD = Rule("the event's Mw in another field", "the catalog")
TAKEN_AS_MW = Rule("taken as Mw", "no relation")
SPREAD_ONLY = Rule("taken as Mw, and spread within its step", "no relation")
# Table 4, the Euro-Mediterranean fit: the global one is biased below Ms 5.5, where small moment tensors are missing.
FROM_MS = Rule("0.682·Ms + 1.96 (Ms 3–6.17); Ms (Ms > 6.17)", _LOLLI, (*_on_line(0.682, 1.960, 3.0), (6.17, 6.17)))
# Table 6, for the NEIC's mb. It saturates near 6.5; higher values come from longer periods, and need less and less.
FROM_MB = Rule(
    "mb (mb < 5.47); 1.508·mb − 2.78 (mb 5.47–6.5)",
    _LOLLI,
    ((5.47, 5.47), *_on_line(1.508, -2.780, 6.5), (7.5, 7.5)),
)


@dataclass(frozen=True)
class MomentMagnitudes:
    """Each event's Mw, and how it was got."""

    values: Floats
    rules: tuple[Rule, ...]
    used: Integers  # The number of each event's rule.

    def by(self, *rules: Rule) -> Flags:
        """The events that got their magnitude by one of these rules."""
        return np.array([rule in rules for rule in self.rules], bool)[self.used]


def to_moment_magnitude(
    catalog: Catalog, of_type: Mapping[str, Flags], measured: Floats, *, seed: int = 0
) -> MomentMagnitudes:
    """Convert Ms and mb by published relations, and another type by a fit to its events that also have an Mw.

    ``of_type`` marks the events whose magnitude is of each type; one of type K is already (K − 4)/1.8.
    ``measured`` is the Mw that the catalog gives for an event in any field, or NaN.
    """
    values = catalog.magnitude.copy()
    chances = own_chances(catalog, seed)
    rules = [MEASURED, FROM_OTHER_FIELD, TAKEN_AS_MW]
    used = np.full(len(catalog), rules.index(TAKEN_AS_MW))
    has_measured = ~np.isnan(measured)

    for name, members in of_type.items():
        if name == MOMENT:
            used[members] = rules.index(MEASURED)
            continue
        values[members & has_measured] = measured[members & has_measured]
        used[members & has_measured] = rules.index(FROM_OTHER_FIELD)

        lattice = _lattice_of_type(name, catalog.magnitude[members])
        rule = _rule_for(name, catalog.magnitude[members], measured[members])
        if rule is None and (lattice or name == ENERGY_CLASS):
            rule = SPREAD_ONLY
        if rule is None:
            continue
        converted = members & ~has_measured
        if name == BODY_WAVE:
            converted &= catalog.time >= _FIRST_SHORT_PERIOD_MB
        low, high = rounding_intervals(catalog.magnitude[converted], lattice)
        values[converted] = spread_to_tenths(rule(low), rule(high), chances[converted])
        used[converted] = len(rules)
        rules.append(rule)
    return MomentMagnitudes(values, tuple(rules), used)


def _rule_for(name: str, magnitudes: Floats, measured: Floats) -> Rule | None:
    """The published relation of a type, else an orthogonal regression if enough of its events have an Mw."""
    if name == SURFACE_WAVE:
        return FROM_MS
    if name == BODY_WAVE:
        return FROM_MB
    fitted = fit_relation("MK" if name == ENERGY_CLASS else name, magnitudes, measured)
    if fitted is None:
        return None
    corners = _on_line(fitted.slope, fitted.intercept, fitted.low, fitted.high)
    relation = f"{fitted} ({fitted.source} {fitted.low:.1f}–{fitted.high:.1f})"
    return Rule(relation, f"a fit to {fitted.pairs} pairs", corners)


def _lattice_of_type(name: str, magnitudes: Floats) -> Lattice | None:
    """The lattice of a type's magnitudes. Ms and mb are taken one by one, so that no event depends on another."""
    if name in (SURFACE_WAVE, BODY_WAVE):
        return None
    if name == ENERGY_CLASS and _WHOLE_CLASSES.holds(magnitudes).all():
        return _WHOLE_CLASSES
    return odd_lattice(magnitudes)
