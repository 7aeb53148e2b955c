"""The maps of ``psha``, and its zones of intensity."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.declarations import Output
from seisgeo.declarations.psha import PSHA, spectral_outputs
from seisgeo.geometry.field import Field
from seisgeo.geometry.nodes import Nodes
from seisgeo.hazard import Setting, intensity_from_pga
from seisgeo.hazard.defaults import DEEPEST_KM, cell_like_rate
from seisgeo.hazard.integral.levels import Hazard
from seisgeo.hazard.integral.measures import PGA, Acceleration, Intensity, Measure
from seisgeo.hazard.intensity import areas_by_degree
from seisgeo.hazard.own_model import REFERENCE_MAGNITUDE, SourceGroup
from seisgeo.hazard.setting import ROCK_VS30
from seisgeo.hazard.source_model.magnitudes import BIN_WIDTH
from seisgeo.hazard.source_model.seismicity import Seismicity
from seisgeo.loading.earlier_runs import made_with
from seisgeo.options.declared import PshaOptions
from seisgeo.products.contours import contours_layer
from seisgeo.products.intensity_zones import intensity_zones
from seisgeo.products.maps import Map
from seisgeo.products.result import Product
from seisgeo.products.scale import ACCELERATION, INTENSITY, Scale
from seisgeo.products.source_tag import sources_as_tag
from seisgeo.products.tables import Table
from seisgeo.toolkit.shaking import Chance
from seisgeo.tools.psha.sources import Sources

_MOST_SOURCES_CARRIED = 4000  # Of each kind. It keeps the maps' tag to some tens of kilobytes.


@dataclass(frozen=True)
class Mapped:
    """The hazard at the map's cells."""

    nodes: Nodes
    chances: Sequence[Chance]  # The first is the one that was asked for.
    accelerations: Sequence[Acceleration]  # The first is the PGA.
    intensity: Intensity
    hazards: Mapping[Measure, Hazard]
    is_doubtful: Flags

    def mean(self, measure: Measure, chance: Chance) -> Floats:
        """The shaking that the mean curves exceed with a chance."""
        return self.hazards[measure].mean[chance.rate]


def map_products(mapped: Mapped, sources: Sources, rate: Field, options: PshaOptions) -> list[Product]:
    """PGA and intensity at every chance, and the rest at the one that was asked for."""
    soil = "Vs30 from a raster" if options.vs30_map else f"Vs30 {options.vs30 or ROCK_VS30:g} m/s"
    tags = _assumptions(sources, soil, options) | _tags_of_events(rate, options)
    with_sources = tags | sources_as_tag(_in_brief(sources, options))

    def shown(output: Output, values: Floats, scale: Scale, chance: Chance, ground: str, tags: dict[str, str]) -> Map:
        meaning = f"This shaking is exceeded at the site with a probability of {chance}."
        note = f"Exceeded with {chance}; {ground}."
        all_tags = {**tags, **chance.tags, "meaning": meaning}
        return Map.on_nodes(output, mapped.nodes, values, scale, note, tags=all_tags, doubtful=mapped.is_doubtful)

    asked = mapped.chances[0]
    products: list[Product] = []
    for chance in mapped.chances:
        intensity = mapped.mean(mapped.intensity, chance)
        products += [
            shown(
                PSHA.output(f"pga{chance.suffix}"), mapped.mean(PGA, chance), ACCELERATION, chance, soil, with_sources
            ),
            shown(PSHA.output(f"intensity{chance.suffix}"), intensity, INTENSITY, chance, "average soil", with_sources),
            intensity_zones(f"intensity_zones{chance.suffix}.gpkg", mapped.nodes, intensity),
        ]
    from_pga = intensity_from_pga(mapped.mean(PGA, asked))
    products.append(shown(PSHA.output("intensity_from_pga"), from_pga, INTENSITY, asked, soil, with_sources))

    for measure in mapped.accelerations:
        low, high = mapped.hazards[measure].fractiles[asked.rate]
        values_of = {PSHA.output("pga_low"): low, PSHA.output("pga_high"): high}
        if measure.period:
            values_of = dict(
                zip(spectral_outputs(measure.period), (mapped.mean(measure, asked), low, high), strict=True)
            )
        of_period = tags | {"period": f"{measure.period:g}"}
        products += [
            shown(output, values, ACCELERATION, asked, soil, of_period) for output, values in values_of.items()
        ]
    contours = contours_layer([product for product in products if isinstance(product, Map)])
    return [*products, contours, _areas(mapped)]


def _areas(mapped: Mapped) -> Table:
    nodes = mapped.nodes
    rows = [
        (chance.probability, chance.years, degree, area)
        for chance in {(chance.probability, chance.years): chance for chance in mapped.chances}.values()
        for degree, area in areas_by_degree(mapped.mean(mapped.intensity, chance), nodes.lat, nodes.grid.cell).items()
    ]
    return Table("areas.csv", ("probability", "years", "intensity", "area_km2"), rows)


def _assumptions(sources: Sources, soil: str, options: PshaOptions) -> dict[str, str]:
    model = sources.model
    ours = (
        "magnitudes taken as Mw",
        "one depth for each layer",
        f"{options.rupture} ruptures",
        soil,
        "capped magnitudes",
        f"{len(model.faults.sources)} faults and {len(model.interfaces.sources)} subduction interfaces",
    )
    return {
        "model": ", ".join(sorted({name for group in model.groups for name in group.shaking.models.models})),
        "assumptions": f"A research map, not a building code's. Ours: {'; '.join(ours)}.",
    }


def _tags_of_events(rate: Field, options: PshaOptions) -> dict[str, str]:
    """The years and depths of the events that the rates count, as far as they are known."""
    tags: dict[str, str] = {name: rate.tags[name] for name in ("start", "end") if name in rate.tags}
    made = made_with(rate)
    is_lone_first_layer = "depth_km" in rate.tags and not options.deep_rate
    max_depth = made.depth_layers[0] if made.depth_layers and is_lone_first_layer else made.max_depth
    if max_depth or options.deep_rate or rate.tags.get("tool") == "regime":
        tags["events_down_to_km"] = f"{max_depth or DEEPEST_KM:g}"
    return tags


def _in_brief(sources: Sources, options: PshaOptions) -> list[SourceGroup]:
    """For ``check-hazard``: the seismicity before the faults took their share, with the first model of each set."""
    groups = []
    for number, layer in enumerate(sources.smoothed):
        for kind in np.unique(layer.kind):
            cells = layer[layer.kind == kind]
            shaking = layer.kinds[kind].shaking
            setting = Setting(
                shaking.models.models[0], shaking.depth_km, shaking.mechanism, options.rupture == "finite"
            )
            cell = cell_like_rate(layer.field)
            rate = _uncut_rate(cells)
            groups.append(
                SourceGroup(setting, cell, cells.lon, cells.lat, rate, cells.b, cells.caps, is_deep=number > 0)
            )
    return [group.sampled(_MOST_SOURCES_CARRIED) for group in groups]


def _uncut_rate(cells: Seismicity) -> Floats:
    """The yearly number above the reference magnitude, from that of the last bin."""
    above_last_start = cells.uncut[:, -1] / (1 - 10 ** (-cells.b * BIN_WIDTH))
    return above_last_start * 10 ** (-cells.b * (REFERENCE_MAGNITUDE - cells.bins.edges[-2]))
