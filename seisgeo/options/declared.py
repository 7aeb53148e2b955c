"""Generated from seisgeo/declarations by ``make generated``. Edit the declarations, not this file."""

from dataclasses import dataclass
from typing import Literal

from seisgeo.declarations import TOOLS
from seisgeo.options.base import Options, Source

OptionName = Literal[
    "a2",
    "a3",
    "a4",
    "active_models",
    "activity",
    "aftershocks",
    "alert",
    "all_cells",
    "all_types",
    "alpha",
    "assets",
    "assets_field",
    "assets_layer",
    "author",
    "average",
    "b_map",
    "b_radius",
    "b_spread",
    "b_value",
    "beta",
    "blasts",
    "block_days",
    "borders",
    "c_map",
    "cap_spread",
    "catalog",
    "cell",
    "cell_table",
    "centre",
    "completeness",
    "config",
    "count",
    "coupling",
    "credits",
    "crs",
    "csep",
    "date_column",
    "date_order",
    "day_column",
    "declustering",
    "deep_b_map",
    "deep_model",
    "deep_rate",
    "delta_m",
    "depth",
    "depth_column",
    "depth_layers",
    "depth_unit",
    "dip_direction_field",
    "dip_field",
    "drop_repeats",
    "end",
    "epicentres",
    "estimator",
    "events",
    "export",
    "extent",
    "fault_name_field",
    "fault_sources",
    "faults",
    "faults_layer",
    "first_year",
    "fit",
    "fit_on",
    "forecast_years",
    "foreshock_window",
    "fractal_dimension",
    "grids",
    "group_field",
    "growth",
    "half_width",
    "history",
    "hour_column",
    "hypocentral",
    "intensity_coefficients",
    "interface_models",
    "interfaces",
    "keep",
    "keep_total",
    "language",
    "lat_column",
    "layer",
    "level_ratio",
    "levels",
    "lines",
    "log_eta0",
    "lon_column",
    "lower_depth_field",
    "mag_column",
    "mag_edges",
    "mag_type",
    "magnitudes",
    "main",
    "main_shocks",
    "map",
    "margin",
    "max_depth",
    "max_distance",
    "max_events",
    "max_mag",
    "max_seconds",
    "max_size",
    "mc",
    "mc_method",
    "mechanism",
    "method",
    "min_depth",
    "min_mag",
    "min_size",
    "minute_column",
    "model",
    "month_column",
    "multipliers",
    "neighbours",
    "nrml",
    "observations",
    "observations_layer",
    "observed_field",
    "observed_unit",
    "omega",
    "omori_c",
    "omori_p",
    "other",
    "other_b_map",
    "other_rate",
    "other_time_zone",
    "other_unit",
    "pattern_completeness",
    "periods",
    "population",
    "population_unit",
    "preset",
    "probability",
    "productivity",
    "r2",
    "r3",
    "r4",
    "radius",
    "rake_field",
    "rate",
    "reference_mag",
    "regime",
    "region",
    "region_layer",
    "region_size",
    "relations",
    "rotations",
    "rupture",
    "second_column",
    "seed",
    "set",
    "side",
    "sides",
    "sigmas",
    "significance",
    "simulations",
    "site",
    "site_cell",
    "site_field",
    "sites",
    "sites_layer",
    "slab",
    "slab_models",
    "slip_rate_field",
    "slip_unit",
    "source_cell",
    "span",
    "spread",
    "stable_models",
    "start",
    "strong_mag",
    "study_extent",
    "tail_share",
    "target",
    "threads",
    "threshold",
    "thresholds",
    "time_column",
    "time_zone",
    "title",
    "town_size",
    "towns",
    "trenches",
    "trenches_layer",
    "truncation",
    "type_column",
    "unit",
    "upper_depth_field",
    "usle",
    "vs30",
    "vs30_map",
    "window",
    "year_column",
    "years",
    "zone_field",
    "zones",
    "zones_layer",
]


@dataclass(frozen=True, kw_only=True)
class ReadingOptions(Options):
    """Of every tool that reads a catalog."""

    time_column: str | None = None
    mag_column: str | None = None
    depth_column: str | None = None
    lon_column: str | None = None
    lat_column: str | None = None
    date_column: str | None = None
    year_column: str | None = None
    month_column: str | None = None
    day_column: str | None = None
    hour_column: str | None = None
    minute_column: str | None = None
    second_column: str | None = None
    type_column: str | None = None
    crs: str | None = None
    layer: str | None = None
    time_zone: str | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    first_year: int | None = None
    depth_unit: Literal["km", "m", "km-up", "m-up"] | None = None
    all_types: bool = False
    drop_repeats: bool = False


@dataclass(frozen=True, kw_only=True)
class ZoningOptions(ReadingOptions):
    """Of ``zoning``."""

    tool = TOOLS["zoning"]

    catalog: tuple[Source, ...] | None = None
    region: Source | None = None
    region_layer: str | None = None
    faults: Source | None = None
    faults_layer: str | None = None
    history: tuple[Source, ...] | None = None
    extent: tuple[float, float, float, float] | None = None
    title: str | None = None
    author: str | None = None
    language: Literal["en", "ru"] = "en"
    study_extent: tuple[float, float, float, float] | None = None
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    completeness: str | None = None
    magnitudes: Literal["mw", "as-given"] = "mw"
    blasts: Literal["remove", "keep"] = "remove"
    min_depth: float | None = None
    max_depth: float | None = None
    aftershocks: bool = False
    cell: float | None = None
    window: float | None = None
    main_shocks: bool = False
    method: Literal["best", "mean-position", "centre", "adaptive"] = "best"
    probability: float = 0.1
    years: float = 50
    model: Literal[
        "akkar2014",
        "akkar2014-hypo",
        "akkar2014-jb",
        "boore2014",
        "atkinson-boore2006",
        "bchydro2016-interface",
        "bchydro2016-slab",
        "zhao2006",
        "zhao2006-slab",
        "parker2020-interface",
        "parker2020-slab",
        "atkinson-boore2011",
        "yenier-atkinson2015",
        "somerville2009",
        "sadigh1997",
        "parker2020-interface-low",
        "parker2020-interface-high",
        "parker2020-slab-low",
        "parker2020-slab-high",
        "by-regime",
    ] = "by-regime"
    vs30: float | None = None
    vs30_map: Source | None = None
    max_mag: float | None = None
    depth: float | None = None
    zones: Source | None = None
    zones_layer: str | None = None
    zone_field: str | None = None
    borders: bool = False
    credits: str | None = None
    config: Source | None = None
    sites: Source | None = None
    sites_layer: str | None = None
    site_field: str | None = None
    site: tuple[float, float] | None = None
    population: Source | None = None
    population_unit: Literal["per-cell", "per-km2"] = "per-cell"
    assets: Source | None = None
    assets_layer: str | None = None
    assets_field: str | None = None
    periods: tuple[float, ...] | None = None
    fault_sources: Literal["yes", "no"] = "yes"
    source_cell: float = 0.25
    activity: Literal["own", "window"] = "own"
    deep_model: Literal[
        "akkar2014",
        "akkar2014-hypo",
        "akkar2014-jb",
        "boore2014",
        "atkinson-boore2006",
        "bchydro2016-interface",
        "bchydro2016-slab",
        "zhao2006",
        "zhao2006-slab",
        "parker2020-interface",
        "parker2020-slab",
        "atkinson-boore2011",
        "yenier-atkinson2015",
        "somerville2009",
        "sadigh1997",
        "parker2020-interface-low",
        "parker2020-interface-high",
        "parker2020-slab-low",
        "parker2020-slab-high",
        "by-regime",
    ] = "by-regime"
    slip_rate_field: str | None = None
    slip_unit: Literal["mm/yr", "cm/yr", "m/yr"] | None = None
    dip_field: str | None = None
    dip_direction_field: str | None = None
    rake_field: str | None = None
    upper_depth_field: str | None = None
    lower_depth_field: str | None = None
    fault_name_field: str | None = None
    interfaces: Literal["bundled", "none"] = "bundled"
    trenches: Source | None = None
    trenches_layer: str | None = None
    slab: tuple[Source, ...] | None = None
    coupling: float | None = None
    active_models: str | None = None
    stable_models: str | None = None
    interface_models: str | None = None
    slab_models: str | None = None
    intensity_coefficients: tuple[float, ...] | None = None
    seed: int = 0
    threads: int | None = None


@dataclass(frozen=True, kw_only=True)
class DemoOptions(Options):
    """Of ``demo``."""

    tool = TOOLS["demo"]


@dataclass(frozen=True, kw_only=True)
class CatalogOptions(ReadingOptions):
    """Of ``catalog``."""

    tool = TOOLS["catalog"]

    catalog: tuple[Source, ...]
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    min_depth: float | None = None
    max_depth: float | None = None
    region: Source | None = None
    region_layer: str | None = None
    extent: tuple[float, float, float, float] | None = None
    export: Literal["hmtk", "csep", "zmap", "all"] | None = None


@dataclass(frozen=True, kw_only=True)
class MergeOptions(ReadingOptions):
    """Of ``merge``."""

    tool = TOOLS["merge"]

    main: Source
    other: tuple[Source, ...]
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    min_depth: float | None = None
    max_depth: float | None = None
    region: Source | None = None
    region_layer: str | None = None
    extent: tuple[float, float, float, float] | None = None
    other_time_zone: str | None = None
    max_seconds: float = 120
    max_distance: float = 300
    threshold: float | None = None
    export: Literal["hmtk", "csep", "zmap", "all"] | None = None


@dataclass(frozen=True, kw_only=True)
class HomogenizeOptions(ReadingOptions):
    """Of ``homogenize``."""

    tool = TOOLS["homogenize"]

    catalog: tuple[Source, ...]
    target: str = "Mw"
    relations: str | None = None
    fit: Literal["missing", "all", "none"] = "missing"
    mag_type: str | None = None
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    min_depth: float | None = None
    max_depth: float | None = None
    region: Source | None = None
    region_layer: str | None = None
    extent: tuple[float, float, float, float] | None = None
    export: Literal["hmtk", "csep", "zmap", "all"] | None = None


@dataclass(frozen=True, kw_only=True)
class RecurrenceOptions(ReadingOptions):
    """Of ``recurrence``."""

    tool = TOOLS["recurrence"]

    catalog: tuple[Source, ...]
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    min_depth: float | None = None
    max_depth: float | None = None
    region: Source | None = None
    region_layer: str | None = None
    extent: tuple[float, float, float, float] | None = None
    mc: float | None = None
    mc_method: Literal["auto", "curvature", "stability", "fit"] = "auto"
    zones: Source | None = None
    zones_layer: str | None = None
    zone_field: str | None = None
    completeness: str | None = None
    max_mag: float | None = None
    cell: float | None = None
    radius: float | None = None
    threads: int | None = None


@dataclass(frozen=True, kw_only=True)
class PrepareOptions(ReadingOptions):
    """Of ``prepare``."""

    tool = TOOLS["prepare"]

    catalog: tuple[Source, ...]
    history: tuple[Source, ...] | None = None
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    min_depth: float | None = None
    max_depth: float | None = None
    region: Source | None = None
    region_layer: str | None = None
    extent: tuple[float, float, float, float] | None = None
    magnitudes: Literal["mw", "as-given"] = "mw"
    blasts: Literal["remove", "keep"] = "remove"
    max_events: int | None = None
    seed: int = 0


@dataclass(frozen=True, kw_only=True)
class UsleOptions(ReadingOptions):
    """Of ``usle``."""

    tool = TOOLS["usle"]

    catalog: tuple[Source, ...]
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    min_depth: float | None = None
    max_depth: float | None = None
    region: Source | None = None
    region_layer: str | None = None
    extent: tuple[float, float, float, float] | None = None
    cell: float | None = None
    window: float | None = None
    estimator: Literal["unbiased", "published"] = "unbiased"
    levels: int | None = None
    rotations: int = 100
    mag_edges: tuple[float, ...] | None = None
    level_ratio: float | None = None
    all_cells: bool = False
    main_shocks: bool = False
    seed: int = 0
    threads: int | None = None


@dataclass(frozen=True, kw_only=True)
class UsleSitesOptions(ReadingOptions):
    """Of ``usle-sites``."""

    tool = TOOLS["usle-sites"]

    catalog: tuple[Source, ...]
    sites: Source | None = None
    sites_layer: str | None = None
    site_field: str | None = None
    site: tuple[float, float] | None = None
    span: float | None = None
    region_size: float = 400
    town_size: float = 40
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    min_depth: float | None = None
    max_depth: float | None = None
    window: float | None = None
    estimator: Literal["unbiased", "published"] = "unbiased"
    levels: int | None = None
    rotations: int = 100
    mag_edges: tuple[float, ...] | None = None
    level_ratio: float | None = None
    main_shocks: bool = False
    seed: int = 0
    threads: int | None = None


@dataclass(frozen=True, kw_only=True)
class ControlParameterOptions(ReadingOptions):
    """Of ``control-parameter``."""

    tool = TOOLS["control-parameter"]

    catalog: tuple[Source, ...]
    site: tuple[float, float] | None = None
    radius: float = 278
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    min_depth: float | None = None
    max_depth: float | None = None
    strong_mag: float | None = None
    average: int = 50
    b_value: float | None = None
    fractal_dimension: float | None = None


@dataclass(frozen=True, kw_only=True)
class WaitingTimesOptions(ReadingOptions):
    """Of ``waiting-times``."""

    tool = TOOLS["waiting-times"]

    catalog: tuple[Source, ...]
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    min_depth: float | None = None
    max_depth: float | None = None
    region: Source | None = None
    region_layer: str | None = None
    extent: tuple[float, float, float, float] | None = None
    sides: tuple[float, ...] | None = None
    thresholds: tuple[float, ...] | None = None
    b_value: float | None = None
    fractal_dimension: float | None = None


@dataclass(frozen=True, kw_only=True)
class DeclusterOptions(ReadingOptions):
    """Of ``decluster``."""

    tool = TOOLS["decluster"]

    catalog: tuple[Source, ...]
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    min_depth: float | None = None
    max_depth: float | None = None
    region: Source | None = None
    region_layer: str | None = None
    extent: tuple[float, float, float, float] | None = None
    method: Literal["nearest-neighbour", "gardner-knopoff", "knopoff-kagan", "guarded"] = "guarded"
    keep: Literal["first", "largest"] | None = None
    b_value: float | None = None
    fractal_dimension: float | None = None
    log_eta0: float | None = None
    hypocentral: bool = False
    foreshock_window: float | None = None
    seed: int = 0
    threads: int | None = None


@dataclass(frozen=True, kw_only=True)
class RegimeOptions(ReadingOptions):
    """Of ``regime``."""

    tool = TOOLS["regime"]

    catalog: tuple[Source, ...]
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    min_depth: float | None = None
    max_depth: float | None = None
    region: Source | None = None
    region_layer: str | None = None
    extent: tuple[float, float, float, float] | None = None
    completeness: str | None = None
    pattern_completeness: str | None = None
    cell: float | None = None
    method: Literal["mean-position", "centre", "adaptive", "best"] = "mean-position"
    count: Literal["given", "main-shocks", "all"] = "given"
    faults: Source | None = None
    faults_layer: str | None = None
    depth_layers: tuple[float, ...] | None = None
    margin: float = 0
    fit_on: Literal["map", "catalog"] = "map"
    radius: float | None = None
    b_radius: float | None = None
    fractal_dimension: float | None = None
    neighbours: int = 2
    keep_total: bool = False
    max_mag: float | None = None
    csep: Literal["auto", "yes", "no"] = "auto"
    forecast_years: float = 1
    seed: int = 0
    threads: int | None = None


@dataclass(frozen=True, kw_only=True)
class EvaluateOptions(ReadingOptions):
    """Of ``evaluate``."""

    tool = TOOLS["evaluate"]

    catalog: tuple[Source, ...]
    rate: Source
    b_map: Source | None = None
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    min_depth: float | None = None
    max_depth: float | None = None
    region: Source | None = None
    region_layer: str | None = None
    extent: tuple[float, float, float, float] | None = None
    other_rate: Source | None = None
    other_b_map: Source | None = None
    mc: float | None = None
    b_value: float | None = None
    forecast_years: float | None = None
    simulations: int = 1000
    seed: int = 0
    threads: int | None = None


@dataclass(frozen=True, kw_only=True)
class SimulateOptions(Options):
    """Of ``simulate``."""

    tool = TOOLS["simulate"]

    rate: Source | None = None
    b_map: Source | None = None
    set: Literal["plane", "line", "koch", "carpet", "ring-carpet", "triangle", "cross", "dust"] | None = None
    years: float = 50
    aftershocks: bool = False
    min_mag: float | None = None
    max_mag: float = 8.5
    b_value: float | None = None
    mc: float | None = None
    events: int = 5000
    centre: tuple[float, float] | None = None
    side: float = 12
    start: str = "2000-01-01"
    delta_m: float = 0.1
    productivity: float | None = None
    omori_p: float = 1.2
    omori_c: float = 0.01
    seed: int = 0
    export: Literal["hmtk", "csep", "zmap", "all"] | None = None


@dataclass(frozen=True, kw_only=True)
class FaultDimensionOptions(Options):
    """Of ``fault-dimension``."""

    tool = TOOLS["fault-dimension"]

    lines: Source
    layer: str | None = None
    min_size: float | None = None
    max_size: float | None = None
    region: Source | None = None
    region_layer: str | None = None
    extent: tuple[float, float, float, float] | None = None
    group_field: str | None = None
    zones: Source | None = None
    zones_layer: str | None = None
    zone_field: str | None = None
    window: float | None = None
    cell: float | None = None
    c_map: Source | None = None
    b_map: Source | None = None
    all_cells: bool = False
    threads: int | None = None


@dataclass(frozen=True, kw_only=True)
class DimensionsOptions(ReadingOptions):
    """Of ``dimensions``."""

    tool = TOOLS["dimensions"]

    catalog: tuple[Source, ...]
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    min_depth: float | None = None
    max_depth: float | None = None
    region: Source | None = None
    region_layer: str | None = None
    extent: tuple[float, float, float, float] | None = None
    min_size: float | None = None
    max_size: float | None = None
    hypocentral: bool = False
    zones: Source | None = None
    zones_layer: str | None = None
    zone_field: str | None = None
    threads: int | None = None


@dataclass(frozen=True, kw_only=True)
class FailureCycleOptions(ReadingOptions):
    """Of ``failure-cycle``."""

    tool = TOOLS["failure-cycle"]

    catalog: tuple[Source, ...]
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    min_depth: float | None = None
    max_depth: float | None = None
    region: Source | None = None
    region_layer: str | None = None
    extent: tuple[float, float, float, float] | None = None
    cell: float | None = None
    reference_mag: float = 7.5
    radius: float | None = None
    epicentres: bool = False
    min_size: float | None = None
    max_size: float | None = None
    alpha: float = 2
    beta: float = 4
    half_width: float = 0.5
    all_cells: bool = False
    threads: int | None = None


@dataclass(frozen=True, kw_only=True)
class MultifractalOptions(ReadingOptions):
    """Of ``multifractal``."""

    tool = TOOLS["multifractal"]

    catalog: tuple[Source, ...]
    centre: tuple[float, float] | None = None
    side: float = 80
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    min_depth: float | None = None
    max_depth: float | None = None
    grids: int | None = None


@dataclass(frozen=True, kw_only=True)
class CoupledCascadeOptions(Options):
    """Of ``coupled-cascade``."""

    tool = TOOLS["coupled-cascade"]

    multipliers: tuple[float, ...] | None = None
    omega: float = 1.5
    levels: int = 6
    seed: int = 0


@dataclass(frozen=True, kw_only=True)
class TailOptions(ReadingOptions):
    """Of ``tail``."""

    tool = TOOLS["tail"]

    catalog: tuple[Source, ...]
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    min_depth: float | None = None
    max_depth: float | None = None
    region: Source | None = None
    region_layer: str | None = None
    extent: tuple[float, float, float, float] | None = None
    threshold: float | None = None
    probability: float = 0.9
    years: float = 50
    zones: Source | None = None
    zones_layer: str | None = None
    zone_field: str | None = None
    declustering: Literal["knopoff-kagan", "gardner-knopoff", "none", "guarded"] = "guarded"
    block_days: float | None = None
    significance: float = 0.05
    completeness: str | None = None
    seed: int = 0


@dataclass(frozen=True, kw_only=True)
class CascadeOptions(Options):
    """Of ``cascade``."""

    tool = TOOLS["cascade"]

    preset: Literal["straight", "bent-down", "characteristic"] = "straight"
    events: int = 100000
    probability: float | None = None
    growth: float | None = None
    spread: float | None = None
    r2: float | None = None
    r3: float | None = None
    r4: float | None = None
    a2: float | None = None
    a3: float | None = None
    a4: float | None = None
    tail_share: float = 0.02
    seed: int = 0


@dataclass(frozen=True, kw_only=True)
class HazardOptions(ReadingOptions):
    """Of ``hazard``."""

    tool = TOOLS["hazard"]

    catalog: tuple[Source, ...]
    usle: Source | None = None
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    min_depth: float | None = None
    max_depth: float | None = None
    region: Source | None = None
    region_layer: str | None = None
    extent: tuple[float, float, float, float] | None = None
    cell: float | None = None
    source_cell: float = 0.25
    activity: Literal["own", "window"] = "own"
    probability: float = 0.1
    years: float = 50
    model: Literal[
        "akkar2014",
        "akkar2014-hypo",
        "akkar2014-jb",
        "boore2014",
        "atkinson-boore2006",
        "bchydro2016-interface",
        "bchydro2016-slab",
        "zhao2006",
        "zhao2006-slab",
        "parker2020-interface",
        "parker2020-slab",
        "atkinson-boore2011",
        "yenier-atkinson2015",
        "somerville2009",
        "sadigh1997",
        "parker2020-interface-low",
        "parker2020-interface-high",
        "parker2020-slab-low",
        "parker2020-slab-high",
    ] = "akkar2014"
    vs30: float | None = None
    vs30_map: Source | None = None
    zones: Source | None = None
    zones_layer: str | None = None
    zone_field: str | None = None
    mechanism: Literal["strike-slip", "normal", "reverse"] = "strike-slip"
    rupture: Literal["finite", "point"] = "finite"
    max_mag: float | None = None
    depth: float | None = None
    site_cell: float | None = None
    sigmas: float = 0
    max_distance: float | None = None
    intensity_coefficients: tuple[float, ...] | None = None
    window: float | None = None
    estimator: Literal["unbiased", "published"] = "unbiased"
    levels: int | None = None
    rotations: int = 100
    mag_edges: tuple[float, ...] | None = None
    level_ratio: float | None = None
    seed: int = 0
    threads: int | None = None


@dataclass(frozen=True, kw_only=True)
class PshaOptions(Options):
    """Of ``psha``."""

    tool = TOOLS["psha"]

    rate: Source
    b_map: Source | None = None
    region: Source | None = None
    region_layer: str | None = None
    extent: tuple[float, float, float, float] | None = None
    cell: float | None = None
    probability: float = 0.1
    years: float = 50
    model: Literal[
        "akkar2014",
        "akkar2014-hypo",
        "akkar2014-jb",
        "boore2014",
        "atkinson-boore2006",
        "bchydro2016-interface",
        "bchydro2016-slab",
        "zhao2006",
        "zhao2006-slab",
        "parker2020-interface",
        "parker2020-slab",
        "atkinson-boore2011",
        "yenier-atkinson2015",
        "somerville2009",
        "sadigh1997",
        "parker2020-interface-low",
        "parker2020-interface-high",
        "parker2020-slab-low",
        "parker2020-slab-high",
        "by-regime",
    ] = "by-regime"
    vs30: float | None = None
    vs30_map: Source | None = None
    zones: Source | None = None
    zones_layer: str | None = None
    zone_field: str | None = None
    mechanism: Literal["strike-slip", "normal", "reverse", "by-faults"] = "by-faults"
    rupture: Literal["finite", "point"] = "finite"
    max_mag: float | None = None
    depth: float | None = None
    sites: Source | None = None
    sites_layer: str | None = None
    site_field: str | None = None
    site: tuple[float, float] | None = None
    towns: int = 0
    cell_table: bool = False
    min_mag: float | None = None
    mc: float | None = None
    b_value: float | None = None
    truncation: float = 3
    max_distance: float | None = None
    nrml: Literal["auto", "yes", "no"] = "auto"
    deep_rate: tuple[Source, ...] | None = None
    deep_b_map: tuple[Source, ...] | None = None
    deep_model: Literal[
        "akkar2014",
        "akkar2014-hypo",
        "akkar2014-jb",
        "boore2014",
        "atkinson-boore2006",
        "bchydro2016-interface",
        "bchydro2016-slab",
        "zhao2006",
        "zhao2006-slab",
        "parker2020-interface",
        "parker2020-slab",
        "atkinson-boore2011",
        "yenier-atkinson2015",
        "somerville2009",
        "sadigh1997",
        "parker2020-interface-low",
        "parker2020-interface-high",
        "parker2020-slab-low",
        "parker2020-slab-high",
        "by-regime",
    ] = "by-regime"
    faults: Source | None = None
    faults_layer: str | None = None
    periods: tuple[float, ...] | None = None
    slip_rate_field: str | None = None
    slip_unit: Literal["mm/yr", "cm/yr", "m/yr"] | None = None
    dip_field: str | None = None
    dip_direction_field: str | None = None
    rake_field: str | None = None
    upper_depth_field: str | None = None
    lower_depth_field: str | None = None
    fault_name_field: str | None = None
    interfaces: Literal["bundled", "none"] = "bundled"
    trenches: Source | None = None
    trenches_layer: str | None = None
    slab: tuple[Source, ...] | None = None
    coupling: float | None = None
    active_models: str | None = None
    stable_models: str | None = None
    interface_models: str | None = None
    slab_models: str | None = None
    intensity_coefficients: tuple[float, ...] | None = None
    regime: Literal["by-map", "active", "stable", "interface", "slab"] = "by-map"
    b_spread: float | None = None
    cap_spread: float = 0.2
    threads: int | None = None


@dataclass(frozen=True, kw_only=True)
class CheckHazardOptions(ReadingOptions):
    """Of ``check-hazard``."""

    tool = TOOLS["check-hazard"]

    catalog: tuple[Source, ...] | None = None
    map: Source
    start: str | None = None
    end: str | None = None
    min_mag: float | None = None
    min_depth: float | None = None
    max_depth: float | None = None
    region: Source | None = None
    region_layer: str | None = None
    extent: tuple[float, float, float, float] | None = None
    observations: Source | None = None
    observations_layer: str | None = None
    observed_field: str | None = None
    observed_unit: Literal["g", "percent-g", "m/s2", "cm/s2", "intensity", "magnitude"] | None = None
    other: Source | None = None
    unit: Literal["g", "percent-g", "m/s2", "cm/s2", "intensity", "magnitude"] | None = None
    other_unit: Literal["g", "percent-g", "m/s2", "cm/s2", "intensity", "magnitude"] | None = None
    alert: float | None = None
    model: (
        Literal[
            "akkar2014",
            "akkar2014-hypo",
            "akkar2014-jb",
            "boore2014",
            "atkinson-boore2006",
            "bchydro2016-interface",
            "bchydro2016-slab",
            "zhao2006",
            "zhao2006-slab",
            "parker2020-interface",
            "parker2020-slab",
            "atkinson-boore2011",
            "yenier-atkinson2015",
            "somerville2009",
            "sadigh1997",
            "parker2020-interface-low",
            "parker2020-interface-high",
            "parker2020-slab-low",
            "parker2020-slab-high",
        ]
        | None
    ) = None
    vs30: float | None = None
    probability: float | None = None
    years: float | None = None


@dataclass(frozen=True, kw_only=True)
class ExposureOptions(Options):
    """Of ``exposure``."""

    tool = TOOLS["exposure"]

    map: tuple[Source, ...]
    population: Source | None = None
    population_unit: Literal["per-cell", "per-km2"] = "per-cell"
    assets: Source | None = None
    assets_layer: str | None = None
    assets_field: str | None = None
    region: Source | None = None
    region_layer: str | None = None
    extent: tuple[float, float, float, float] | None = None


OPTIONS_OF: dict[str, type[Options]] = {
    "zoning": ZoningOptions,
    "demo": DemoOptions,
    "catalog": CatalogOptions,
    "merge": MergeOptions,
    "homogenize": HomogenizeOptions,
    "recurrence": RecurrenceOptions,
    "prepare": PrepareOptions,
    "usle": UsleOptions,
    "usle-sites": UsleSitesOptions,
    "control-parameter": ControlParameterOptions,
    "waiting-times": WaitingTimesOptions,
    "decluster": DeclusterOptions,
    "regime": RegimeOptions,
    "evaluate": EvaluateOptions,
    "simulate": SimulateOptions,
    "fault-dimension": FaultDimensionOptions,
    "dimensions": DimensionsOptions,
    "failure-cycle": FailureCycleOptions,
    "multifractal": MultifractalOptions,
    "coupled-cascade": CoupledCascadeOptions,
    "tail": TailOptions,
    "cascade": CascadeOptions,
    "hazard": HazardOptions,
    "psha": PshaOptions,
    "check-hazard": CheckHazardOptions,
    "exposure": ExposureOptions,
}
