"""Bringing a catalog's magnitudes to one type: which relations to use, and whether they suit it. The rules are ours.

Throughout, ``magnitudes`` has an array for each type, with NaN where an event lacks that type.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.preparation.relations import (
    BUILT_IN,
    BUILT_IN_TARGET,
    MIN_PAIRS,
    NO_RELATION,
    Relation,
    convert,
    fit_relation,
)

# Which types get a fitted relation: those that have no other, all for which the user gave none, or none.
Fitting = Literal["missing", "all", "none"]

MEASURED = 0  # The number, in a ``Conversion``, of the relation that leaves a magnitude of the wanted type as it is.
FITTED_TO_CONVERTED = "fitted to converted"  # The origin of a relation whose targets were themselves converted.

_DECIMALS = 3  # Of a converted magnitude.
_LOWEST_MAGNITUDE = -5
_HIGHEST_MAGNITUDE = 10
_NOTABLE_BIAS = 0.15


@dataclass(frozen=True)
class Conversion:
    """Each event's magnitude of the wanted type, and how it was got."""

    relations: Sequence[Relation]  # The first is that of the measured magnitudes.
    magnitudes: Floats  # NaN where no relation applies.
    used: Integers  # The number of each event's relation.
    extrapolated: Flags

    @property
    def unconverted(self) -> Flags:
        """The events to which no relation applies."""
        return self.used == NO_RELATION

    @property
    def counts(self) -> Integers:
        """The number of events of each relation."""
        return np.bincount(self.used[~self.unconverted], minlength=len(self.relations))

    @property
    def impossible(self) -> Flags:
        """The events that got a magnitude which no earthquake has."""
        return (self.magnitudes < _LOWEST_MAGNITUDE) | (self.magnitudes > _HIGHEST_MAGNITUDE)


class Bias(NamedTuple):
    """The median of converted less measured magnitudes, over the events that have both the source and the target."""

    source: str
    median: float
    events: int


def to_one_scale(magnitudes: Mapping[str, Floats], relations: Sequence[Relation], target: str) -> Conversion:
    """Keep the measured magnitudes of the ``target`` type exactly, and convert the others to three decimals."""
    relations = _with_measured(relations, target)
    values, used, extrapolated = convert(magnitudes, relations)
    return Conversion(relations, np.where(used == MEASURED, values, values.round(_DECIMALS)), used, extrapolated)


def choose_relations(
    magnitudes: Mapping[str, Floats],
    target: str,
    *,
    given: Sequence[Relation] = (),
    fitting: Fitting = "missing",
    preferred_types: Sequence[str] = (),
) -> list[Relation]:
    """The relations to ``target``, in order of preference.

    The ``given`` ones come first. Then come built-in or fitted ones for the ``preferred_types`` and for the other
    types by name. Last are fits to converted magnitudes, since a local type may occur only beside mb and Ms.
    """
    relations = list(given)
    for source in dict.fromkeys([*preferred_types, *sorted(magnitudes)]):
        if source in _types_left(magnitudes, given, target):
            relations += _direct_relations(source, magnitudes, target, fitting)

    if relations and fitting != "none":
        converted = measured_or_converted(magnitudes, relations, target)
        for source in sorted(_types_left(magnitudes, relations, target)):
            if fitted := fit_relation(source, magnitudes[source], converted):
                relations.append(replace(fitted, origin=FITTED_TO_CONVERTED))
    return relations


def measured_or_converted(magnitudes: Mapping[str, Floats], relations: Sequence[Relation], target: str) -> Floats:
    """The magnitudes that a relation ``FITTED_TO_CONVERTED`` is fitted to. Such relations take no part in them."""
    direct = [relation for relation in relations if relation.origin != FITTED_TO_CONVERTED]
    values, _, _ = convert(magnitudes, _with_measured(direct, target))
    return values


def built_in_biases(magnitudes: Mapping[str, Floats], relations: Sequence[Relation], target: str) -> list[Bias]:
    """The types whose built-in relation is contradicted by the catalog's events that have both types."""
    if target not in magnitudes:
        return []
    biases = []
    for source in dict.fromkeys(relation.source for relation in relations if relation in BUILT_IN):
        converted, _, _ = convert(magnitudes, [relation for relation in relations if relation.source == source])
        residuals = converted - magnitudes[target]
        residuals = residuals[~np.isnan(residuals)]
        if residuals.size >= MIN_PAIRS and abs(np.median(residuals)) > _NOTABLE_BIAS:
            biases.append(Bias(source, float(np.median(residuals)), residuals.size))
    return biases


def _with_measured(relations: Sequence[Relation], target: str) -> list[Relation]:
    return [Relation(target, slope=1, intercept=0, origin="measured"), *relations]


def _types_left(magnitudes: Mapping[str, Floats], relations: Sequence[Relation], target: str) -> set[str]:
    """The catalog's types that still need a relation."""
    return set(magnitudes) - {target, *(relation.source for relation in relations)}


def _direct_relations(source: str, magnitudes: Mapping[str, Floats], target: str, fitting: Fitting) -> list[Relation]:
    """A fit to measured magnitudes if one is wanted and possible, else the built-in relations of the type, if any."""
    built_in = [relation for relation in BUILT_IN if relation.source == source and target == BUILT_IN_TARGET]
    fit_is_wanted = fitting == "all" or (fitting == "missing" and not built_in)
    if fit_is_wanted and target in magnitudes:
        fitted = fit_relation(source, magnitudes[source], magnitudes[target])
        if fitted:
            return [fitted]
    return built_in
