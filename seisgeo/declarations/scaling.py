"""Tools of the Unified Scaling Law."""

from . import shared
from .model import Kind, Output, Parameter, Result, Tool

_A_UNIT = "lg events/year"
_ERROR_HELP = "One standard error: sampling and orientation for unbiased, the spread over rotations for published."

USLE = Tool(
    name="usle",
    title="Unified Scaling Law maps (A, B, C)",
    group="Scaling laws",
    summary="Map A, B and C of the Unified Scaling Law for Earthquakes.",
    help="The law is lg N = A + B·(5 − M) + C·lg L, where N is the yearly number of events within 0.25 of magnitude M "
    "in a seismically active square of side L degrees. A is the activity, B the balance of small and large events, "
    "and C the fractal dimension of the epicentres. Each cell is estimated from a square window centred on it.\n\n"
    "Only the catalog is needed: the rest is chosen from it and reported. Do give a start date if the catalog's early "
    "years are thinly recorded, or A comes out too low.",
    parameters=(
        shared.CATALOG,
        shared.START,
        shared.END,
        shared.MIN_MAG,
        shared.MAX_DEPTH,
        shared.REGION,
        shared.REGION_LAYER,
        shared.EXTENT,
        shared.CELL,
        Parameter(
            "window",
            Kind.NUMBER,
            "Window size",
            "The side of the square round each cell, in degrees of arc (111.195 km).",
            unset="the smallest at which most windows hold enough events",
            unit="°",
            minimum=0.001,
            maximum=60,
        ),
        Parameter(
            "estimator",
            Kind.CHOICE,
            "Estimator",
            "published is the algorithm of Kossobokov and Nekrasova (2004), whose B and C come out low; unbiased "
            "corrects it and leaves out magnitudes that are incomplete in a window.",
            default="unbiased",
            choices=("unbiased", "published"),
        ),
        Parameter(
            "levels",
            Kind.INTEGER,
            "Levels",
            "How many sizes of square are counted, from the window down, each half the last.",
            unset="5, or fewer if the coordinates are coarsely rounded",
            minimum=2,
            maximum=9,
            advanced=True,
        ),
        Parameter(
            "rotations",
            Kind.INTEGER,
            "Rotations",
            "How many random turns of the window are averaged.",
            default=100,
            minimum=1,
            maximum=10_000,
            advanced=True,
        ),
        Parameter(
            "mag_edges",
            Kind.NUMBERS,
            "Edges of the magnitude bins",
            "Rising magnitudes, such as 4,4.75,5.25,5.75,6.25,6.75. Events from the last one up are in no bin.",
            unset="steps of 0.5 from the minimum magnitude",
            minimum=-5,
            maximum=12,
            advanced=True,
        ),
        Parameter(
            "level_ratio",
            Kind.NUMBER,
            "Least ratio between levels",
            "Keep a count only if that of the next coarser level is more than so many times it. The paper's 2 forces "
            "C above 1.",
            unset="no such rule",
            minimum=1,
            maximum=4,
            advanced=True,
        ),
        Parameter(
            "all_cells",
            Kind.FLAG,
            "Also map cells that hold no event",
            "Estimate every cell, though the law is stated for seismically active ones only.",
            default=False,
            advanced=True,
        ),
        shared.SEED,
        shared.THREADS,
        *shared.READING,
    ),
    outputs=(
        Output("A.tif", "A: activity at M 5 in a 1° square", "The law's constant.", _A_UNIT, primary=True),
        Output("B.tif", "B: magnitude slope", "Like the Gutenberg–Richter b.", "per magnitude unit", primary=True),
        Output("C.tif", "C: fractal dimension", "1 on a line, 2 on a plane.", "dimensionless", primary=True),
        Output("A_error.tif", "Error of A", _ERROR_HELP, _A_UNIT),
        Output("B_error.tif", "Error of B", "As for A.", "per magnitude unit"),
        Output("C_error.tif", "Error of C", "As for A.", "dimensionless"),
        Output("events.tif", "Events in the window", "A mean over rotations; also where no fit was made.", "events"),
        Output("min_mag.tif", "Lowest magnitude fitted", "Raised where small events are missing.", "magnitude"),
        Output("misfit.tif", "Misfit of the law", "Root mean square of lg N about the fit.", "lg units"),
        Output("diagnostics.png", "Diagnostics", "Completeness, yearly counts, three fits and the histograms."),
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        Result("events", "Events selected"),
        Result("years", "Years"),
        Result("nodes", "Cells tried"),
        Result("nodes_estimated", "Cells with an estimate"),
        Result("a_median", "Median A"),
        Result("b_median", "Median B"),
        Result("c_median", "Median C"),
    ),
)

DEMO = Tool(
    name="demo",
    title="Example: Japan",
    group="Getting started",
    summary="Map A, B and C for Japan from the bundled catalog.",
    help="Runs usle on the U.S. Geological Survey's ComCat catalog round Japan, 1973 to 2024, down to 100 km.",
    parameters=(),
    outputs=USLE.outputs,
    results=USLE.results,
)
