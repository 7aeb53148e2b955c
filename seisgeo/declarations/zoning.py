"""The tool that joins the others."""

from dataclasses import replace

from . import shared
from .exposure import EXPOSED
from .hazard import HAZARD
from .model import Kind, Output, Parameter, Result, Tool, choice, flag
from .preparation import HISTORY, MAGNITUDES, PREPARE
from .psha import CRUST_MODEL, OF_SOURCES_AND_MODELS, PERIODS, PSHA
from .regime import COMPLETENESS, FAULTS_LAYER
from .scaling import USLE
from .shaking import DEPTH, MAX_MAG

_OF_HAZARD = ("probability", "years", "model", "vs30", "vs30_map", "max_mag", "depth")
_OWN_WORDS = {
    "model": CRUST_MODEL,
    "max_mag": replace(MAX_MAG, unset="by the tectonic setting; for the scaling law, the largest magnitude plus 0.5"),
    "depth": replace(DEPTH, unset="10; for the scaling law, the events' median"),
}
LANGUAGE = choice("language", "Language", "Of the report and its pictures.", ("en", "ru"))
BORDERS = flag("borders", "Draw state borders", "As Natural Earth has them.")
AUTHOR = Parameter("author", Kind.TEXT, "Author", "Of the report.", unset="a line to sign")
TOWNS_TABLE = Output(
    "towns.csv", "Table of towns", "The maps' values at the sites, or else at the towns.", optional=True
)
TOWNS_WORKBOOK = Output("towns.xlsx", "Workbook of towns", "The same, in the report's language.", optional=True)

PAGE = "report.html"
SETTINGS = "zoning.toml"
MOST_CELLS_TO_CLICK = 150_000  # A larger map would make the page too large to open.

ZONING = Tool(
    name="zoning",
    title="Seismic zoning: every map",
    group="Getting started",
    summary="Make every map of a zoning report on one grid, with its checks and one HTML page.",
    help="Only the catalog is needed: the complete years of each magnitude are found and reported. "
    "A step that the data cannot support is left out with its reason. "
    "A second run into the same folder redoes only what has changed. "
    "In QGIS, report then makes a project and a PDF of the folder.",
    caution="These are research maps, not a building code's. "
    "A source that neither the catalog nor a known fault shows is missing from them. Hatching marks uncertain cells.",
    parameters=(
        replace(shared.CATALOG, unset="that of --config"),
        shared.REGION,
        shared.REGION_LAYER,
        Parameter(
            "faults",
            Kind.LINES,
            "Faults",
            "Sources of hazard, by their slip rates. They also guide the rates, and get a box dimension.",
        ),
        FAULTS_LAYER,
        HISTORY,
        shared.EXTENT,
        Parameter("title", Kind.TEXT, "Title", "Of the report.", unset="the name of the region or catalog"),
        AUTHOR,
        LANGUAGE,
        *(
            replace(parameter, advanced=True)
            for parameter in (
                replace(
                    shared.EXTENT,
                    name="study_extent",
                    label="Study area",
                    help="The box whose events the model is fitted on. The map and 300 km round it are added.",
                    unset="all of a regional catalog; of a wider one, 1,000 km round the map",
                ),
                replace(shared.START, unset="for each magnitude, from when it is complete"),
                shared.END,
                replace(shared.MIN_MAG, help="Rates count from it. Smaller events only help to place the larger ones."),
                COMPLETENESS,
                MAGNITUDES,
                PREPARE.parameter("blasts"),
                shared.MIN_DEPTH,
                replace(shared.MAX_DEPTH, unset="300 for the rates, and 100 for the scaling law"),
                flag("aftershocks", "Count aftershocks", "λ and the probabilistic hazard then count every event."),
                replace(shared.CELL, unset="about a ninetieth of the map's side"),
                replace(USLE.parameter("window"), unset="as in usle, up to 4 or 16 cells"),
                replace(USLE.parameter("main_shocks"), help="A, B and C are then those of the main shocks alone."),
                choice("method", "Method for λ", "As in regime.", ("best", "mean-position", "centre", "adaptive")),
                *(_OWN_WORDS.get(shown.name, shown) for shown in HAZARD.parameters if shown.name in _OF_HAZARD),
                replace(
                    shared.ZONES[0],
                    help="Polygons with figures and atlas pages of their own. The fields regime, model, depth_km, "
                    "mechanism and max_mag set their sources.",
                ),
                *shared.ZONES[1:],
                BORDERS,
                Parameter(
                    "credits", Kind.TEXT, "Credits of the data", "Who made the catalog and the faults, for the report."
                ),
                Parameter("config", Kind.FILE, "Saved settings", "A zoning.toml. Other options override it."),
            )
        ),
        replace(shared.SITES[0], unset="the towns on the map"),
        *shared.SITES[1:],
        *(replace(parameter, advanced=True) for parameter in EXPOSED),
        replace(PERIODS, advanced=True),
        choice(
            "fault_sources",
            "Faults as sources",
            "With no, the faults only guide the rates.",
            ("yes", "no"),
            advanced=True,
        ),
        *(replace(HAZARD.parameter(name), advanced=True) for name in ("source_cell", "activity")),
        PSHA.parameter("deep_model"),
        *OF_SOURCES_AND_MODELS,
        shared.SEED,
        shared.THREADS,
        *shared.READING,
    ),
    outputs=(
        Output(PAGE, "Report", "The findings, maps, tables and checks, with a map to click on."),
        TOWNS_TABLE,
        TOWNS_WORKBOOK,
        Output(SETTINGS, "Settings", "They give the same rasters again."),
        Output("comparison.png", "The two maps of PGA", "The scaling law's beside the probabilistic.", optional=True),
        Output("region.gpkg", "Region", "As given.", optional=True, only_with="region"),
        Output("faults.gpkg", "Faults", "Those near the map.", optional=True, only_with="faults"),
        Output(
            "zones.gpkg", "Zones", "As given, with their least and greatest shaking.", optional=True, only_with="zones"
        ),
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        shared.CHECKS_FAILED,
        Result("start", "Start date", numeric=False),
        Result("end", "End date", numeric=False),
        Result("mc", "Mc"),
        Result("events", "Complete events within 300 km of the map"),
        Result("background_events", "Background events"),
        Result("b", "Regional b"),
        Result("c_median", "Median C"),
        Result("largest", "Largest magnitude of the period"),
        Result("intensity_max", "Largest probabilistic intensity"),
        Result("pga_max", "Largest probabilistic PGA, g"),
        Result("law_over_psha", "The scaling law's PGA over that, in the median"),
        Result("law_rank_correlation", "Their rank correlation"),
        Result("steps_left_out", "Steps left out"),
    ),
)

# The folder of each step, and its tool. Those under work/ only serve others.
STEPS = {
    "prepare": "prepare",
    "decluster": "decluster",
    "recurrence": "recurrence",
    "usle": "usle",
    "regime": "regime",
    "tail": "tail",
    "failure-cycle": "failure-cycle",
    "hazard": "hazard",
    "psha": "psha",
    "exposure": "exposure",
    "work/early-decluster": "decluster",
    "work/early-regime": "regime",
    "evaluate": "evaluate",
    "work/early-hazard": "hazard",
    "check-hazard": "check-hazard",
    "fault-dimension": "fault-dimension",
    "work/sources": "regime",  # Only earlier releases wrote it. A rerun clears it away.
}
HEADLINE_STEP = "psha"  # Its maps lead a report.
# The main maps, as step and file, which QGIS and the service offer as outputs.
SHEETS = (
    *((HEADLINE_STEP, name) for name in ("pga", "intensity")),
    *(("usle", name) for name in "ABC"),
    ("regime", "lambda"),
    ("regime", "b_value"),
    ("failure-cycle", "tau0"),
    ("failure-cycle", "q"),
    ("fault-dimension", "D0"),
    *(("hazard", name) for name in ("mmax", "pga", "intensity")),
)
