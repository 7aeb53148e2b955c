"""The tool of probabilistic hazard."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Final

from . import shared
from .model import Kind, Output, Parameter, Result, Tool, choice, flag, integer, number
from .regime import FAULTS_LAYER
from .shaking import (
    CONTOURS,
    DEPTH,
    FROM_PGA,
    GROUP,
    INTENSITY_COEFFICIENTS,
    MAX_MAG,
    MODEL,
    RESEARCH,
    SHAKING,
    ZONING_SET_TOO,
    with_zoning_set,
)

BY_REGIME: Final = "by-regime"
BY_MAP: Final = "by-map"
BY_FAULTS: Final = "by-faults"
USUAL_PERIODS = (0.2, 1.0)
MAX_PERIODS = 20
# It ends the verdict on slip rates that pass their check, but give over twice the observed earthquakes.
DOUBT_OF_FAULTS = "So the faults may overstate the hazard, or the catalog may lack some of its earthquakes."

_MODEL_OR_SET = replace(MODEL, choices=(*MODEL.choices, BY_REGIME), default=BY_REGIME)
CRUST_MODEL = replace(
    _MODEL_OR_SET,
    help="With by-regime, each tectonic regime has a weighted set of models. A named model serves all of the crust.",
)
_CATALOG_ENDS = "near the end of the catalog or of the rate"


def _set_of_models(regime: str, label: str, usual: str) -> Parameter:
    help = "Names with weights that sum to 1, such as boore2014:0.6,zhao2006:0.4. Without weights they count equally."
    return Parameter(f"{regime}_models", Kind.TEXT, label, help, unset=usual, advanced=True)


def _field_of_faults(name: str, label: str, help: str) -> Parameter:
    return Parameter(
        f"{name}_field", Kind.COLUMN, label, help, unset="recognised by name", column_of="faults", advanced=True
    )


PERIODS = Parameter(
    "periods",
    Kind.NUMBERS,
    "Periods of the spectral maps",
    "In seconds, from 0.05 to 4.",
    unset="0.2,1",
    minimum=0.05,
    maximum=4,
)
# What a zoning hands on to psha as it is.
OF_SOURCES_AND_MODELS = (
    _field_of_faults("slip_rate", "Field of the slip rate", "Faults without one add no earthquakes."),
    Parameter(
        "slip_unit",
        Kind.CHOICE,
        "Unit of the slip rate",
        "For the values that state none.",
        unset="from the field's name, or mm/yr",
        choices=("mm/yr", "cm/yr", "m/yr"),
        advanced=True,
    ),
    _field_of_faults("dip", "Field of the dip", "In degrees."),
    _field_of_faults("dip_direction", "Field of the direction of dip", "An azimuth, or a point of the compass."),
    _field_of_faults("rake", "Field of the rake", "In degrees, or a word such as reverse."),
    _field_of_faults("upper_depth", "Field of the upper depth", "In km."),
    _field_of_faults("lower_depth", "Field of the lower depth", "In km."),
    _field_of_faults("fault_name", "Field that names the faults", "For tables and plots."),
    choice(
        "interfaces",
        "Subduction interfaces",
        "With bundled, the world's trenches are sources. With none, only your own are.",
        ("bundled", "none"),
        advanced=True,
    ),
    Parameter(
        "trenches",
        Kind.LINES,
        "Trenches",
        "Lines with a rate of convergence in a field slip_rate. Each replaces the bundled interface that it overlaps.",
        advanced=True,
    ),
    replace(FAULTS_LAYER, name="trenches_layer", label="Trenches' layer", layer_of="trenches"),
    Parameter(
        "slab",
        Kind.RASTER,
        "Depths of slabs",
        "Rasters of Slab2. An interface follows the one that lies under it, and is otherwise a plane.",
        many=True,
        advanced=True,
    ),
    number(
        "coupling",
        "Coupling of the interfaces",
        "The share of the plates' convergence that earthquakes release.",
        (0, 1),
        unset="0.5, or less where GPS or a century of earthquakes refutes that",
        advanced=True,
    ),
    _set_of_models("active", "Models for active crust", "boore2014, akkar2014-jb, zhao2006 with equal weights"),
    _set_of_models("stable", "Models for stable crust", "atkinson-boore2011, somerville2009 with equal weights"),
    _set_of_models(
        "interface",
        "Models for interfaces",
        "bchydro2016-interface, parker2020-interface-low, parker2020-interface-high, with half the weight on the first",
    ),
    _set_of_models(
        "slab",
        "Models for slabs",
        "bchydro2016-slab, parker2020-slab-low, parker2020-slab-high, with half the weight on the first",
    ),
    INTENSITY_COEFFICIENTS,
)


def _with_range(output: Output) -> tuple[Output, Output]:
    """The maps of the fractiles of an acceleration."""
    low, high = (
        Output(
            f"{output.name}_{end}.tif",
            f"{output.label}, {percent}% fractile",
            "Of the logic tree over models, caps and b.",
            "g",
            optional=output.optional,
        )
        for end, percent in (("low", 16), ("high", 84))
    )
    return low, high


def spectral_outputs(period: float) -> tuple[Output, Output, Output]:
    """The maps of the mean and of the two fractiles at a period in seconds."""
    mean = Output(
        f"sa_{period!r}.tif",
        f"Spectral acceleration at {period:g} s",
        "With 5% damping. Exceeded with the probability asked.",
        "g",
        optional=True,
    )
    return (mean, *_with_range(mean))


def _output_of_other_period(file: str) -> Output | None:
    found = re.match(r"sa_(\d\.\d+)", file)
    outputs = spectral_outputs(float(found[1])) if found else ()
    return next((output for output in outputs if file in (output.name, *output.files)), None)


def _export(file: str, label: str, help: str) -> Output:
    return Output(file, label, help, optional=True, only_with="nrml", only_for=("auto", "yes"))


_PGA = Output(
    "pga.tif", "Probabilistic PGA", "Exceeded with the probability asked.", "g", primary=True, doubt=_CATALOG_ENDS
)
_INTENSITY = Output(
    "intensity.tif",
    "Probabilistic intensity",
    "On average soil. Exceeded with the probability asked.",
    "MSK-64",
    primary=True,
    doubt=_CATALOG_ENDS,
)
CELL_TABLE = Output(
    "cells.csv",
    "Table of the cells",
    "Each cell's PGA at return periods of 10 to 10,000 years, and its spectrum for the probability asked.",
    optional=True,
    only_with="cell_table",
)
PORTRAITS = tuple(
    Output(f"site_{number}.png", f"Hazard at site {number}", "Its curve, spectra and disaggregation.", optional=True)
    for number in range(1, 7)
)
_SHARED = {parameter.name: parameter for parameter in SHAKING}
_OWN_WORDS = {
    "model": CRUST_MODEL,
    "zones": replace(
        _SHARED["zones"],
        help="Polygons with any of the fields regime, model, depth_km, mechanism and max_mag, for their seismicity.",
    ),
    "mechanism": replace(
        _SHARED["mechanism"],
        help="A source's style of faulting, unless its zone gives another. "
        "With by-faults, it is that of the nearest fault, or else strike-slip.",
        choices=(*_SHARED["mechanism"].choices, BY_FAULTS),
        default=BY_FAULTS,
    ),
}

PSHA = Tool(
    name="psha",
    title="Probabilistic hazard from λ and b",
    group=GROUP,
    summary="Map the PGA, spectral acceleration and intensity that are exceeded with a probability.",
    help=(
        "The sources are the cells of the rate, any faults, and the subduction interfaces nearby. "
        "Map the rate on a wider area than the hazard. Sites get curves, spectra and their controlling sources. "
        f"{ZONING_SET_TOO} {RESEARCH}"
    ),
    caution=(
        "The probability belongs to the shaking: Cornell's integral over all sources and the scatter of ground motion."
    ),
    parameters=(
        shared.RATE,
        shared.B_MAP,
        replace(shared.REGION, help="Polygons. Every cell that they touch is mapped; sources outside still count."),
        shared.REGION_LAYER,
        replace(shared.EXTENT, unset="the rate's"),
        replace(shared.CELL, unset="the rate's"),
        *(_OWN_WORDS.get(parameter.name, parameter) for parameter in SHAKING),
        replace(MAX_MAG, unset="by the tectonic setting and the earthquakes seen nearby"),
        replace(DEPTH, unset="10"),
        *shared.SITES,
        integer(
            "towns",
            "Towns to study",
            "Without sites, so many of the map's largest towns serve as the sites.",
            (0, 200),
            0,
            advanced=True,
        ),
        flag(
            "cell_table",
            "Write a curve and a spectrum for each cell",
            "It takes about a fifth longer.",
            advanced=True,
        ),
        replace(
            shared.MIN_MAG,
            help="Smaller events are left out of the integral.",
            unset="4.5, or 5 outside stable crust if a model holds only from there",
            section="options",
            advanced=True,
        ),
        shared.MC,
        shared.B_VALUE,
        number(
            "truncation",
            "Truncation",
            "The scatter of ground motion is cut off at this many standard deviations.",
            (0.1, 10),
            3,
            advanced=True,
        ),
        number(
            "max_distance",
            "Reach of a source",
            "An earthquake counts at the sites within this distance of its epicentre, or of its rupture on a fault.",
            (10, 2000),
            unit="km",
            unset="500; for a named model, its range up to 300",
            advanced=True,
        ),
        choice(
            "nrml",
            "Write the model for OpenQuake",
            "With auto, it is written if the cells make at most 200,000 points.",
            ("auto", "yes", "no"),
            advanced=True,
        ),
        Parameter(
            "deep_rate",
            Kind.RASTER,
            "Rates of deep layers",
            (
                "A raster for each layer of deep events, such as lambda_layer2.tif. "
                "Its tags give the layer's depth, b and cap on magnitude."
            ),
            many=True,
        ),
        Parameter(
            "deep_b_map",
            Kind.RASTER,
            "Maps of b of deep layers",
            "One for each rate of a deep layer, in the same order, such as b_layer2.tif.",
            unset="each layer's regional b",
            many=True,
            advanced=True,
        ),
        replace(
            _MODEL_OR_SET,
            name="deep_model",
            label="Ground-motion model of the deep layers",
            help="The model by which the events of the deep layers shake the ground.",
            advanced=True,
        ),
        Parameter(
            "faults", Kind.LINES, "Faults", "Traces, with any of slip rate, dip, rake and depths in their fields."
        ),
        FAULTS_LAYER,
        PERIODS,
        *OF_SOURCES_AND_MODELS,
        choice(
            "regime",
            "Tectonic regime",
            "That of the rate's sources, unless their zone gives another. "
            "A bundled map tells active from stable crust.",
            (BY_MAP, "active", "stable", "interface", "slab"),
            advanced=True,
        ),
        number(
            "b_spread",
            "Spread of b",
            "The outer branches of the logic tree have a b that is lower or higher by this much.",
            (0, 0.5),
            unset="0.1, or more if b is poorly known; 0 for a given b-value",
            advanced=True,
        ),
        number(
            "cap_spread",
            "Spread of the caps",
            "The outer branches have caps that are lower or higher by this much. A cap that you give stays as it is.",
            (0, 0.5),
            0.2,
            advanced=True,
        ),
        shared.THREADS,
    ),
    outputs=(
        *with_zoning_set(_PGA),
        *_with_range(_PGA),
        *with_zoning_set(_INTENSITY),
        FROM_PGA,
        *(output for period in USUAL_PERIODS for output in spectral_outputs(period)),
        Output("intensity_zones.gpkg", "Zones of intensity", "Whole degrees with their areas."),
        *(
            Output(f"intensity_zones_{percent}in50.gpkg", f"Zones of intensity, {percent}% in 50 years", "The same.")
            for percent in (10, 5, 1)
        ),
        CONTOURS,
        Output("areas.csv", "Areas by intensity", "The area of each degree of intensity, for each probability."),
        Output("curves.csv", "Table of hazard curves", "Of PGA at the sites, or else at the highest cell."),
        Output("hazard_curves.png", "Hazard curves", "The curves of the first ten sites."),
        Output(
            "other_curves.csv",
            "Table of the other curves",
            "Of intensity and of the mapped periods at the sites.",
            optional=True,
        ),
        Output("spectra.csv", "Table of spectra", "Uniform hazard spectra at the sites, from 0 to 4 s.", optional=True),
        Output("spectra.png", "Uniform hazard spectra", "Those of the first ten sites.", optional=True),
        Output(
            "disaggregation.csv",
            "Table of the disaggregation",
            "The shares of the hazard by source, magnitude and distance, at the first 200 sites or the highest cell.",
            optional=True,
        ),
        Output("disaggregation.png", "Disaggregation", "Of the PGA at the first four sites.", optional=True),
        *PORTRAITS,
        CELL_TABLE,
        Output("sites.gpkg", "PGA at the sites", "With --sites or --site.", primary=True, optional=True),
        Output(
            "sources.png", "Sources", "The seismicity of the crust and of the slabs, the interfaces and the faults."
        ),
        Output("source_areas.gpkg", "Areas of seismicity", "Each layer's cells by regime and cap, with their moment."),
        Output("source_faults.gpkg", "Faults as sources", "With their moment beside the catalog's.", optional=True),
        Output(
            "source_interfaces.gpkg", "Interfaces as sources", "With their moment beside the catalog's.", optional=True
        ),
        _export("source_model.xml", "Source model", "The sources in OpenQuake's format, NRML."),
        _export("source_tree.xml", "Its logic tree", "It names the source model."),
        _export("ground_motion.xml", "Its ground-motion models", "An OpenQuake logic tree."),
        _export("site_model.csv", "Its sites", "The sites, or else the highest cell."),
        _export("job.ini", "Its job", "The settings with which OpenQuake gives the same curves."),
        shared.SUMMARY,
    ),
    results=(
        Result("sources", "Source cells"),
        Result("cells", "Cells mapped"),
        Result("pga_median", "Median PGA, g"),
        Result("pga_max", "Largest PGA, g"),
        Result("intensity_max", "Largest intensity"),
        Result("faults", "Faults as sources"),
        Result("faults_with_slip", "Of those, with a slip rate"),
        Result("interfaces", "Subduction interfaces"),
        shared.CHECKS_FAILED,
    ),
    undeclared_output=_output_of_other_period,
)
