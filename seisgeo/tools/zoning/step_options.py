"""What each step of a zoning is given."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypedDict

from seisgeo.catalog import day
from seisgeo.declarations import Tool
from seisgeo.declarations.exposure import EXPOSED
from seisgeo.declarations.hazard import HAZARD
from seisgeo.declarations.psha import BY_REGIME, OF_SOURCES_AND_MODELS, PSHA
from seisgeo.declarations.shared import READING, SITES
from seisgeo.declarations.zoning import MOST_CELLS_TO_CLICK
from seisgeo.geometry import Grid
from seisgeo.hazard.zoning_defaults import REACH_KM
from seisgeo.options import Source
from seisgeo.options.declared import (
    DeclusterOptions,
    ExposureOptions,
    FailureCycleOptions,
    FaultDimensionOptions,
    HazardOptions,
    PrepareOptions,
    PshaOptions,
    RecurrenceOptions,
    RegimeOptions,
    TailOptions,
    UsleOptions,
    ZoningOptions,
)
from seisgeo.reading.regions import Zones
from seisgeo.regime.depth_layers import USUAL_BOUNDS_KM
from seisgeo.toolkit.shaking import has_source_fields
from seisgeo.tools.zoning.frame import Box, Frame
from seisgeo.tools.zoning.settle import Settled

_TOWNS_STUDIED = 10


class _Events(TypedDict):
    catalog: tuple[Source, ...]
    start: str
    end: str
    min_mag: float | None
    min_depth: float | None
    max_depth: float | None


class _Area(TypedDict):
    region: Source | None
    region_layer: str | None
    extent: Box | None


class _Zones(TypedDict, total=False):
    zones: Source | None
    zones_layer: str | None
    zone_field: str | None


class _Shaking(_Zones):
    probability: float
    years: float
    vs30: float | None
    vs30_map: Source | None


@dataclass(frozen=True)
class StepOptions:
    """Makes the options of the steps from the zoning's own."""

    zoning: ZoningOptions
    frame: Frame
    zones: Zones | None

    def prepare(self) -> PrepareOptions:
        """Every year is kept, since an earlier event may claim aftershocks, or set the cap on magnitude."""
        zoning = self.zoning
        assert zoning.catalog
        reading: dict[str, Any] = {parameter.name: getattr(zoning, parameter.name) for parameter in READING}
        return PrepareOptions(
            **reading,
            catalog=zoning.catalog,
            history=zoning.history,
            magnitudes=zoning.magnitudes,
            blasts=zoning.blasts,
            end=zoning.end,
            min_depth=zoning.min_depth,
            max_depth=self.frame.max_depth,
            extent=self.frame.surroundings.as_option(),
            max_events=self.frame.most_events,
            seed=zoning.seed,
        )

    def decluster(self, prepared: Source, end: str | None = None) -> DeclusterOptions:
        """Each cluster keeps its largest event, since a foreshock in its place would lower the hazard."""
        return DeclusterOptions(
            catalog=(prepared,),
            end=end,
            extent=self.frame.study.as_option(),
            keep="largest",
            seed=self.zoning.seed,
            threads=self.zoning.threads,
        )

    def recurrence(self, prepared: Source, settled: Settled) -> RecurrenceOptions:
        """It sees all magnitudes and depths, so that its plot shows where the catalog stops being complete."""
        events = self._events_of_law(prepared, settled)
        events["min_mag"] = None
        events["max_depth"] = self.frame.max_depth
        return RecurrenceOptions(
            **events,
            **self.area(),
            **self._zones(),
            cell=self.frame.cell,
            mc=settled.law_level.min_mag,
            threads=self.zoning.threads,
        )

    def usle(self, prepared: Source, settled: Settled) -> UsleOptions:
        """Wherever the window supports a fit."""
        return UsleOptions(
            **self._events_of_law(prepared, settled),
            **self.area(),
            cell=self.frame.cell,
            window=settled.window,
            all_cells=True,
            main_shocks=self.zoning.main_shocks,
            seed=self.zoning.seed,
            threads=self.zoning.threads,
        )

    def regime(self, declustered: Source, settled: Settled) -> RegimeOptions:
        """One model serves the map of λ and, with its margin, the sources of ``psha``."""
        zoning = self.zoning
        completeness = settled.completeness
        return RegimeOptions(
            catalog=(declustered,),
            start=zoning.start or day(self.frame.span.start),
            end=str(completeness.end),
            completeness=str(completeness),
            pattern_completeness=str(settled.pattern_completeness) if zoning.method == "best" else None,
            min_depth=zoning.min_depth,
            max_depth=self.frame.max_depth,
            **self.area(),
            cell=self.frame.cell,
            method=zoning.method,
            count="all" if zoning.aftershocks else "main-shocks",
            faults=zoning.faults if zoning.method == "best" else None,
            faults_layer=zoning.faults_layer if zoning.method == "best" else None,
            depth_layers=USUAL_BOUNDS_KM,
            margin=REACH_KM,
            fit_on="catalog",
            csep="no",
            seed=zoning.seed,
            threads=zoning.threads,
        )

    def tail(self, main_shocks: Source, settled: Settled) -> TailOptions:
        """Of the map's own events."""
        completeness = settled.completeness
        return TailOptions(
            catalog=(main_shocks,),
            start=self.zoning.start,
            end=str(completeness.end),
            completeness=str(completeness),
            **self.area(),
            **self._zones(),
            declustering="none",
            years=float(self.zoning.years),
            seed=self.zoning.seed,
        )

    def failure_cycle(self, prepared: Source, settled: Settled) -> FailureCycleOptions:
        """Of the same events as the scaling law."""
        return FailureCycleOptions(
            **self._events_of_law(prepared, settled),
            **self.area(),
            cell=self.frame.cell,
            all_cells=True,
            threads=self.zoning.threads,
        )

    def hazard(self, prepared: Source, settled: Settled) -> HazardOptions:
        """Only the papers' activity takes the zoning's window, since that follows the extent and the cell."""
        return HazardOptions(
            **self._events_of_law(prepared, settled),
            **self.area(),
            **self._shaking(HAZARD),
            cell=self.frame.cell,
            model="akkar2014" if self.zoning.model == BY_REGIME else self.zoning.model,
            max_mag=settled.max_mag,
            depth=settled.depth,
            intensity_coefficients=self.zoning.intensity_coefficients,
            source_cell=self.zoning.source_cell,
            activity=self.zoning.activity,
            window=settled.window if self.zoning.activity == "window" else None,
            seed=self.zoning.seed,
            threads=self.zoning.threads,
        )

    def psha(self, rates: Sequence[Source], b_maps: Sequence[Source]) -> PshaOptions:
        """``rates`` and ``b_maps`` are those of the depth layers, from the top down."""
        zoning = self.zoning
        handed_on: dict[str, Any] = {
            given.name: getattr(zoning, given.name) for given in (*OF_SOURCES_AND_MODELS, *SITES)
        }
        has_faults = zoning.fault_sources == "yes"
        return PshaOptions(
            **self.area(),
            **self._shaking(PSHA),
            **handed_on,
            cell=self.frame.cell,
            model=zoning.model,
            deep_model=zoning.deep_model,
            max_mag=zoning.max_mag,
            depth=zoning.depth,
            rate=rates[0],
            b_map=b_maps[0],
            deep_b_map=tuple(b_maps[1:]) or None,
            deep_rate=tuple(rates[1:]) or None,
            faults=zoning.faults if has_faults else None,
            faults_layer=zoning.faults_layer if has_faults else None,
            periods=zoning.periods,
            towns=_TOWNS_STUDIED,
            cell_table=Grid.over(self.frame.box, self.frame.cell).size <= MOST_CELLS_TO_CLICK,
            threads=zoning.threads,
        )

    def exposure(self, maps: Sequence[Source]) -> ExposureOptions:
        """On maps of intensity."""
        handed_on: dict[str, Any] = {given.name: getattr(self.zoning, given.name) for given in EXPOSED}
        return ExposureOptions(map=tuple(maps), **self.area(), **handed_on)

    def fault_dimension(self, faults: Source) -> FaultDimensionOptions:
        """Without the maps that it is compared with."""
        return FaultDimensionOptions(
            **self.area(),
            **self._zones(),
            cell=self.frame.cell,
            lines=faults,
            layer=self.zoning.faults_layer,
            all_cells=True,
            threads=self.zoning.threads,
        )

    def area(self) -> _Area:
        """The map, as every step takes it."""
        return _Area(region=self.zoning.region, region_layer=self.zoning.region_layer, extent=self.frame.extent)

    def _events_of_law(self, prepared: Source, settled: Settled) -> _Events:
        level = settled.law_level
        return _Events(
            catalog=(prepared,),
            start=str(level.period.start),
            end=str(level.period.end),
            min_mag=level.min_mag,
            min_depth=self.zoning.min_depth,
            max_depth=settled.law_max_depth,
        )

    def _zones(self) -> _Zones:
        return _Zones(zones=self.zoning.zones, zones_layer=self.zoning.zones_layer, zone_field=self.zoning.zone_field)

    def _shaking(self, tool: Tool) -> _Shaking:
        """Zones that only divide the report are kept from a tool of hazard."""
        zoning = self.zoning
        return {
            **(self._zones() if has_source_fields(self.zones, tool) else _Zones()),
            "probability": zoning.probability,
            "years": float(zoning.years),
            "vs30": zoning.vs30,
            "vs30_map": zoning.vs30_map,
        }
