"""Everything that ``psha`` reads."""

from collections.abc import Sequence
from dataclasses import dataclass

from seisgeo.errors import InputError
from seisgeo.geometry.area import Area
from seisgeo.geometry.field import Field
from seisgeo.hazard.source_model.history import History
from seisgeo.loading.lines import Lines, load_lines
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area, load_sites, load_zones
from seisgeo.loading.rasters import load_raster, load_slab, number_tag
from seisgeo.loading.rates import DeepRates, Rates, load_deep_rates, load_rates
from seisgeo.options.declared import PshaOptions
from seisgeo.products.history_tag import HISTORY_TAG, history_of_tag
from seisgeo.reading.regions import Zones
from seisgeo.reading.sites import Sites
from seisgeo.toolkit.regimes import regime_models
from seisgeo.toolkit.shaking import check_intensity_coefficients


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    rates: Rates
    area: Area
    zones: Zones | None
    sites: Sites | None
    vs30_map: Field | None
    deep_layers: Sequence[DeepRates] = ()
    faults: Lines | None = None
    trenches: Lines | None = None
    slabs: Sequence[Field] = ()
    history: History | None = None  # The rate's catalog in brief, if its raster carries that.


def load(options: PshaOptions, loader: Loader) -> Inputs:
    """Read the layers and the rasters. Bad sets of models are refused first."""
    regime_models(options)
    check_intensity_coefficients(options.intensity_coefficients)
    area = load_area(options, loader, cell=options.cell)
    zones = load_zones(options, loader)
    sites = load_sites(options, loader)
    rates = load_rates(options.rate, options.b_map, options, loader)
    faults = trenches = None
    if options.faults:
        faults = load_lines("faults", options.faults, options.faults_layer, loader, fields=True)
    if options.trenches:
        trenches = load_lines("trenches", options.trenches, options.trenches_layer, loader, fields=True)
    return Inputs(
        rates,
        area,
        zones,
        sites,
        vs30_map=load_raster("vs30_map", options.vs30_map, loader) if options.vs30_map else None,
        deep_layers=_deep_layers(options, rates, loader),
        faults=faults,
        trenches=trenches,
        slabs=[load_slab("slab", source, loader) for source in options.slab or ()],
        history=history_of_tag(rates.field.tags.get(HISTORY_TAG, "")),
    )


def _deep_layers(options: PshaOptions, first: Rates, loader: Loader) -> list[DeepRates]:
    rates = options.deep_rate or ()
    b_maps = options.deep_b_map or (None,) * len(rates)
    if len(b_maps) != len(rates):
        raise InputError(
            f"--deep-b-map needs one raster for each of the {len(rates)} of --deep-rate; it has {len(b_maps)}."
        )
    layers = [load_deep_rates(rate, b_map, loader) for rate, b_map in zip(rates, b_maps, strict=True)]
    given = [(number_tag(first.field, "depth_km"), first.yearly.tobytes())]
    given += [(layer.depth_km, layer.rates.yearly.tobytes()) for layer in layers]
    if len(set(given)) < len(given):
        loader.log.warn("--deep-rate repeats a layer, whose earthquakes count twice. Give each layer once.")
    return layers
