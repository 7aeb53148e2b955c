"""The figures, maps, zones and table of ``hazard``."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import day
from seisgeo.declarations.hazard import HAZARD
from seisgeo.geometry.nodes import Nodes, choose_nodes
from seisgeo.hazard import intensity_from_pga
from seisgeo.hazard.intensity import areas_by_degree
from seisgeo.hazard.scenario import NO_SOURCE
from seisgeo.hazard.scenario_shaking import Shaking
from seisgeo.hazard.sources import Sources
from seisgeo.options.declared import HazardOptions
from seisgeo.products.contours import contours_layer
from seisgeo.products.intensity_zones import intensity_zones
from seisgeo.products.maps import Map
from seisgeo.products.result import Figures, Product
from seisgeo.products.scale import ACCELERATION, INTENSITY, USUAL_MAGNITUDES, Scale
from seisgeo.products.source_tag import sources_as_tag
from seisgeo.products.tables import Table
from seisgeo.toolkit.selection import period_figures
from seisgeo.toolkit.shaking import Chance, assumption_tags, models_in_brief
from seisgeo.tools.hazard.sources import SourceLaw

_YES_OR_NO = Scale("cividis_r", 0, 1)
_MAPS_FROM_PGA = ("pga", "intensity_from_pga")  # Their notes name the ground-motion models.
_MAPS_OF_HAZARD = ("mmax", "intensity", *_MAPS_FROM_PGA)  # They carry their sources, for check-hazard.


@dataclass(frozen=True)
class HazardAtRate:
    """The sources' magnitudes at one yearly rate, and the strongest shaking that they give at the sites."""

    mmax: Floats
    ln_pga: Shaking
    intensity: Shaking


@dataclass(frozen=True)
class Findings:
    """All that was computed."""

    law: SourceLaw
    sources: Sources
    doubtful_sources: Flags
    sites: Nodes
    chances: Sequence[Chance]  # The first is the one that was asked for.
    by_rate: Mapping[float, HazardAtRate]

    @property
    def asked(self) -> HazardAtRate:
        """For the probability that was asked for."""
        return self.by_rate[self.chances[0].rate]

    @cached_property
    def map_cells(self) -> Nodes:
        """Where the sources are drawn. Those round the map shake it too."""
        return choose_nodes(self.law.map_area, self.law.map_cell, self.law.events, all_cells=True, required=False)

    def shown_sources(self, hazard: HazardAtRate) -> Integers:
        """The source that each of ``map_cells`` shows, or ``NO_SOURCE``."""
        return self.law.cells.shown_in(self.map_cells, hazard.mmax)

    def shown_mmax(self, hazard: HazardAtRate) -> Floats:
        """The magnitudes in those of ``map_cells`` that show a source."""
        shown = self.shown_sources(hazard)
        return hazard.mmax[shown[shown != NO_SOURCE]]


def figures_of(findings: Findings) -> Figures:
    """For the probability that was asked for."""
    asked = findings.asked
    shown_mmax = findings.shown_mmax(asked)
    return {
        **period_figures(findings.law.period),
        "sources": asked.mmax.size,
        "sources_observed": int(findings.law.cells.lacks_law.sum()),
        "sources_capped": int((asked.mmax >= findings.sources.max_mag).sum()),
        "mmax_max": shown_mmax.max() if shown_mmax.size else None,
        "pga_max": np.exp(np.nanmax(asked.ln_pga.value)),
        "pga_median": np.exp(np.nanmedian(asked.ln_pga.value)),
        "intensity_max": np.nanmax(asked.intensity.value),
    }


def products_of(findings: Findings, options: HazardOptions) -> list[Product]:
    """Three maps for each probability, and more on the one that was asked for."""
    maps = _MapMaker(findings, assumption_tags(options, findings.sources))
    main_maps = [made for chance in findings.chances for made in maps.main_maps(chance)]
    return [
        *main_maps,
        *maps.explaining_maps(),
        contours_layer(main_maps),
        intensity_zones("intensity_zones.gpkg", findings.sites, findings.asked.intensity.value),
        _areas_table(findings),
    ]


class _MapMaker:
    """Makes maps with the notes and tags that they share. All probabilities get the same colours."""

    def __init__(self, findings: Findings, assumptions: Mapping[str, str]) -> None:
        self._findings = findings
        self._assumptions = assumptions
        self._sources_tag = sources_as_tag(findings.law.cells.as_groups(findings.sources))
        all_rates = findings.by_rate.values()
        all_mmax = np.concatenate([findings.shown_mmax(hazard) for hazard in all_rates])
        self._magnitude_scale = Scale.fitting(all_mmax, "inferno_r", spanning=USUAL_MAGNITUDES)

    def main_maps(self, chance: Chance) -> list[Map]:
        """Magnitude, PGA and intensity, hatched where they come from a doubtful source."""
        findings = self._findings
        hazard = findings.by_rate[chance.rate]
        shown = findings.shown_sources(hazard)
        mmax = _drawn(hazard.mmax, shown)
        doubtful = findings.doubtful_sources
        pga = np.exp(hazard.ln_pga.value)
        intensity = hazard.intensity.value
        return [
            self._map("mmax", chance, findings.map_cells, mmax, self._magnitude_scale, doubtful[shown]),
            self._map("pga", chance, findings.sites, pga, ACCELERATION, hazard.ln_pga.controlled_by(doubtful)),
            self._map(
                "intensity", chance, findings.sites, intensity, INTENSITY, hazard.intensity.controlled_by(doubtful)
            ),
        ]

    def explaining_maps(self) -> list[Map]:
        """What the PGA that was asked for means and comes from, and where the law was lacking."""
        findings = self._findings
        chance = findings.chances[0]
        ln_pga = findings.asked.ln_pga
        intensity = intensity_from_pga(np.exp(ln_pga.value))
        lacks_law = _drawn(findings.law.cells.lacks_law, findings.shown_sources(findings.asked))
        return [
            self._map("intensity_from_pga", chance, findings.sites, intensity, INTENSITY),
            self._map("source_magnitude", chance, findings.sites, ln_pga.magnitude, self._magnitude_scale),
            self._map("source_distance", chance, findings.sites, ln_pga.km, Scale.fitting(ln_pga.km, "cividis_r")),
            self._map("observed", chance, findings.map_cells, lacks_law, _YES_OR_NO),
        ]

    def _map(
        self, name: str, chance: Chance, nodes: Nodes, values: Floats, scale: Scale, doubtful: Flags | None = None
    ) -> Map:
        period = self._findings.law.period
        start = day(period.start)
        end = day(period.end)
        note = f"Magnitudes of {chance}; events of {start[:4]}–{end[:4]}"
        if name in _MAPS_FROM_PGA:
            note += f"; {models_in_brief(self._findings.sources)}"
        meaning = (
            f"Each source cell's magnitude is exceeded there with a probability of {chance}. "
            "The probability belongs to the magnitudes, not to the shaking."
        )
        tags = {**self._assumptions, "start": start, "end": end, **chance.tags, "meaning": meaning}
        if name in _MAPS_OF_HAZARD:
            tags |= self._sources_tag
        output = HAZARD.output(name + chance.suffix)
        return Map.on_nodes(output, nodes, values, scale, f"{note}.", tags=tags, doubtful=doubtful)


def _drawn(of_sources: Floats | Flags, shown: Integers) -> Floats:
    """The values of the sources that cells show, and NaN where they show none."""
    return np.where(shown == NO_SOURCE, np.nan, of_sources[shown])


def _areas_table(findings: Findings) -> Table:
    sites = findings.sites
    rows = []
    for chance in findings.chances:
        areas = areas_by_degree(findings.by_rate[chance.rate].intensity.value, sites.lat, sites.grid.cell)
        rows += [(chance.probability, chance.years, degree, km2) for degree, km2 in areas.items()]
    without_repeats = list(dict.fromkeys(rows))  # The probability that was asked for may be one of the zoning set.
    return Table("areas.csv", ("probability", "years", "intensity", "area_km2"), without_repeats)
