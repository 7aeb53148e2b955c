"""Tools of fractal geometry."""

from dataclasses import replace

from . import shared
from .model import Kind, Output, Parameter, Result, Tool, flag, integer, number

_GROUP = "Fractal geometry"
_MIN_SIZE = number(
    "min_size",
    "Smallest size",
    "The lower end of the range of sizes over which the dimension is fitted.",
    (0.001, 5000),
    unit="km",
    unset="where the curve is straight",
)
_MAX_SIZE = replace(
    _MIN_SIZE,
    name="max_size",
    label="Largest size",
    help="The upper end of the range of sizes over which the dimension is fitted.",
)
_SPECTRUM_OUTPUTS = (
    Output("multifractal.png", "Spectra", "τ(q), f(a), and one spectrum laid over the other."),
    Output("spectra.csv", "Table of the spectra", "τ, a and f for q from −30 to 30."),
)
_SPECTRUM_RESULTS = (
    Result("shift", "Shift"),
    Result("a_seismic", "Range of a, seismic field", numeric=False),
    Result("a_energy", "Range of a, energy field", numeric=False),
)


def _with_error(name: str, label: str) -> tuple[Result, Result]:
    return Result(name, label), Result(f"{name}_error", f"Error of {label}")


FAULT_DIMENSION = Tool(
    name="fault-dimension",
    title="Box dimension of faults",
    group=_GROUP,
    summary="Count the boxes that fault traces cross: for the network, each feature, groups, zones, and as a map.",
    help=(
        "Counts are exact, and averaged over turned and shifted grids. "
        "Traces have dimension 1 below their spacing and approach 2 above it, "
        "so look at the local slopes in dimension.png, and quote the range with the number."
    ),
    caution="D0 is 1 for a lone trace and 2 for a dense mesh. It depends on how fully the faults were mapped.",
    parameters=(
        Parameter(
            "lines",
            Kind.LINES,
            "Faults",
            "Lines, or polygons for their outlines, in any coordinate system.",
            positional=True,
        ),
        Parameter("layer", Kind.TEXT, "Layer", "The layer to use where the file holds several.", layer_of="lines"),
        _MIN_SIZE,
        _MAX_SIZE,
        replace(
            shared.REGION, help="Polygons that the lines are cut to; the map's windows also count lines beyond them."
        ),
        shared.REGION_LAYER,
        replace(
            shared.EXTENT,
            help="A box that the lines are cut to; the map's windows also count lines beyond it.",
            unset="",
        ),
        Parameter(
            "group_field",
            Kind.COLUMN,
            "Field to group by",
            "Features with the same value in this field are fitted together.",
        ),
        *shared.ZONES,
        number(
            "window",
            "Window of the map",
            "The side of the square round each cell, which is divided into boxes of 1/64 to 1/8 of it.",
            (0.1, 3000),
            unit="km",
            unset="about a third of the lines' span, up to 400",
        ),
        shared.CELL,
        Parameter("c_map", Kind.RASTER, "Map of C", "C.tif from usle, to compare with D0."),
        replace(shared.B_MAP, help="Such as b_value.tif, to compare 2b with D0."),
        flag("all_cells", "Also map cells that no line crosses", "Their windows may still hold lines.", advanced=True),
        shared.THREADS,
    ),
    outputs=(
        Output(
            "D0.tif",
            "D0: box dimension of faults",
            "The box dimension of the lines in a window round each cell.",
            "dimensionless",
            doubt="error above 0.1",
            primary=True,
        ),
        Output(
            "D0_error.tif",
            "Error of D0",
            "Half the difference between the slopes at the smaller and the larger boxes.",
            "dimensionless",
        ),
        Output(
            "faults.gpkg",
            "Faults by dimension",
            "The dimension, fitted range, length and mean strike of each feature.",
            primary=True,
        ),
        Output(
            "zones.gpkg", "Fault dimension by zone", "With --zones.", primary=True, optional=True, only_with="zones"
        ),
        Output("groups.csv", "Dimension by group", "With --group-field.", optional=True, only_with="group_field"),
        Output(
            "dimension.png",
            "Box counts",
            "The counts and their local slopes, for the whole network and the first groups and zones.",
        ),
        Output(
            "counts.csv", "Table of box counts", "The mean number of boxes of each size that the whole network crosses."
        ),
        Output("statistics.png", "Rose diagram and lengths", "Strikes are weighted by length."),
        Output("strikes.csv", "Table of strikes", "The length of trace in each 10° of strike."),
        Output("comparison.csv", "D0 beside C and 2b", "With --c-map or --b-map.", optional=True),
        Output("comparison.png", "D0 against C and 2b", "Cell by cell.", optional=True),
        shared.SUMMARY,
    ),
    results=(
        Result("features", "Features"),
        Result("length_km", "Their length, km"),
        Result("dimension", "Box dimension"),
        Result("dimension_error", "Its error"),
        Result("min_size", "Fitted from, km"),
        Result("max_size", "Fitted to, km"),
        Result("d0_median", "Median of the map"),
    ),
)

DIMENSIONS = Tool(
    name="dimensions",
    title="Fractal dimensions of a catalog",
    group=_GROUP,
    summary="Find D0, D1, D2 and the D_q curve, the pair-count and censored dimensions, and the dimension in time.",
    help=(
        "D_q comes from boxes, averaged over turned and shifted grids. "
        "For the censored maximum-likelihood dimension, set the smallest size to about five times the location error. "
        "Errors include the bend of the curve."
    ),
    parameters=(
        shared.CATALOG,
        *shared.SELECTION,
        _MIN_SIZE,
        _MAX_SIZE,
        flag("hypocentral", "Use depths", "Measure hypocentres and not epicentres."),
        *shared.ZONES,
        shared.THREADS,
        *shared.READING,
    ),
    outputs=(
        Output("dimensions.png", "Fits", "The curve of each dimension, with its local slopes and fitted range."),
        Output("dq.csv", "Table of D_q", "For q from 0 to 5."),
        Output("dq_curve.png", "D_q curve", "D_q and its error against q."),
        Output(
            "zones.gpkg",
            "D2 by zone",
            "With --zones: all the dimensions of each zone.",
            primary=True,
            optional=True,
            only_with="zones",
        ),
        Output(
            "zone_dimensions.png",
            "Fits by zone",
            "The fits of D2 in the first twelve zones.",
            optional=True,
            only_with="zones",
        ),
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        Result("events", "Events"),
        Result("min_size", "Boxes from, km"),
        Result("max_size", "Boxes to, km"),
        *_with_error("d0", "D0"),
        *_with_error("d1", "D1"),
        *_with_error("d2", "D2"),
        *_with_error("d_pairs", "D by Grassberger and Procaccia"),
        *_with_error("d_censored", "D by censored likelihood"),
        *_with_error("d_time", "D in time"),
    ),
)

FAILURE_CYCLE = Tool(
    name="failure-cycle",
    title="Failure cycle maps (τ0, q)",
    group=_GROUP,
    summary="Map the duration τ0 of the failure cycle, and q = α·b − d.",
    help=(
        "τ0 is the mean time between events of the reference magnitude in a volume of their own source's size. "
        "It extrapolates far in magnitude, so mind tau0_error.tif: an error of 0.5 is a factor of three. "
        "Where q is 0, the cycle is as long at every scale."
    ),
    caution=(
        "τ0 is the mean time between events of the reference magnitude in a volume of their own size; "
        "it extrapolates far in magnitude. "
        "Where q is 0, the cycle is as long at every scale."
    ),
    parameters=(
        shared.CATALOG,
        *shared.MAP_SELECTION,
        replace(shared.CELL, unset="about a quarter of the radius"),
        number(
            "reference_mag",
            "Reference magnitude",
            "The magnitude M0 of the earthquakes whose cycle is mapped.",
            (0, 10),
            7.5,
        ),
        number(
            "radius",
            "Radius",
            "The radius of the circle round each cell, which must hold 50 events.",
            (1, 1000),
            unit="km",
            unset="the smallest at which the median circle holds 150 events",
        ),
        flag("epicentres", "Use epicentres", "For catalogs whose depths are poor."),
        replace(
            _MIN_SIZE,
            label="R1",
            help="Distances below it are only counted, since location errors distort them.",
            unset="a quarter of R2",
            advanced=True,
        ),
        replace(
            _MAX_SIZE,
            label="R2",
            help="The largest distance between events that the dimension d uses.",
            unset="0.6 of the radius",
            advanced=True,
        ),
        number("alpha", "α", "The slope in M = α·lg(source size in km) + β.", (0.5, 5), 2, advanced=True),
        number("beta", "β", "The intercept in M = α·lg(source size in km) + β.", (0, 8), 4, advanced=True),
        number("half_width", "ΔM", "τ0 is for the magnitudes from M0 − ΔM to M0 + ΔM.", (0.01, 2), 0.5, advanced=True),
        flag("all_cells", "Also map cells that hold no event", "Their circles may still hold enough.", advanced=True),
        shared.THREADS,
        *shared.READING,
    ),
    outputs=(
        Output(
            "tau0.tif",
            "τ0: failure cycle",
            "The mean time between events of the reference magnitude in a volume of their source's size.",
            "years",
            doubt="error above a factor of 3",
            primary=True,
        ),
        Output(
            "q.tif",
            "q = α·b − d",
            "τ0 grows as the size of the source to the power q.",
            "dimensionless",
            doubt="zero within two errors",
            primary=True,
        ),
        Output(
            "d.tif",
            "d: fractal dimension",
            "By maximum likelihood, from the distances between events up to R2.",
            "dimensionless",
        ),
        Output("b_value.tif", "b-value", "By Aki and Utsu.", "per magnitude unit"),
        Output("tau0_error.tif", "Error of lg τ0", "One standard error.", "lg units"),
        Output("q_error.tif", "Error of q", "One standard error.", "dimensionless"),
        Output("d_error.tif", "Error of d", "One standard error.", "dimensionless"),
        Output("b_error.tif", "Error of b", "One standard error.", "per magnitude unit"),
        Output(
            "q_zero.tif",
            "q is zero within two errors",
            "1 where it is, and 0 in the other cells with an estimate.",
            "1 = yes",
        ),
        Output("events.tif", "Events in the circle", "Also where no estimate was made.", "events"),
        Output("diagnostics.png", "Diagnostics", "Completeness, local slopes, τ0, and d against α·b."),
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        Result("events", "Events"),
        Result("nodes_estimated", "Cells with an estimate"),
        Result("tau0_5", "τ0, 5th percentile, years"),
        Result("tau0_median", "Median τ0"),
        Result("tau0_95", "τ0, 95th percentile"),
        Result("q_median", "Median q"),
        Result("d_median", "Median d"),
        Result("b_median", "Median b"),
        Result("q_zero_share", "Share of cells where q is zero"),
    ),
)

MULTIFRACTAL = Tool(
    name="multifractal",
    title="Multifractal spectra",
    group=_GROUP,
    summary="Find the spectra of the seismic and energy fields in a square, and the stretch ω between them.",
    help=(
        "ω is estimated from the recurrence graph, from the spectra's widths, from their left branches, "
        "and by laying one over the other. "
        "The last three depend on the grids, as sensitivity.csv shows."
    ),
    parameters=(
        shared.CATALOG,
        Parameter("centre", Kind.POINT, "Centre of the square", "Longitude and latitude.", unset="the busiest place"),
        number("side", "Side of the square", "The square must hold 100 events.", (0.1, 5000), 80, unit="km"),
        shared.START,
        shared.END,
        shared.MIN_MAG,
        shared.MIN_DEPTH,
        shared.MAX_DEPTH,
        integer(
            "grids",
            "Finest grid",
            "The spectra use every grid from 1 box a side up to this many.",
            (3, 64),
            unset="the first in which a box holds a single event",
        ),
        *shared.READING,
    ),
    outputs=(
        *_SPECTRUM_OUTPUTS,
        Output("sensitivity.csv", "ω by grids", "The estimates of ω that other choices of the finest grid give."),
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        Result("events", "Events"),
        Result("omega", "ω by recurrence, width, left branch and fit", numeric=False),
        *_SPECTRUM_RESULTS,
    ),
)

COUPLED_CASCADE = Tool(
    name="coupled-cascade",
    title="Coupled cascades",
    group=_GROUP,
    summary="Generate a seismic and an energy field whose spectra and ω are known exactly.",
    help=(
        "A square is split again and again by the multipliers, in random order; the energy field by their ω-th powers."
    ),
    parameters=(
        Parameter(
            "multipliers",
            Kind.NUMBERS,
            "Multipliers",
            "The shares that the 4, 9 or 16 parts of a box take at each split.",
            unset="0.4,0.3,0.2,0.1",
            minimum=0.0001,
            maximum=1000,
        ),
        number(
            "omega",
            "ω",
            "The factor by which the energy field's spectrum is wider than the seismic field's.",
            (0.1, 5),
            1.5,
        ),
        integer("levels", "Levels", "How many times the boxes are split.", (1, 10), 6),
        shared.SEED,
    ),
    outputs=(
        *_SPECTRUM_OUTPUTS,
        Output("measures.csv", "The two fields", "Each box's share of the seismic and of the energy field."),
        shared.SUMMARY,
    ),
    results=(Result("omega", "ω by width, left branch and fit", numeric=False), *_SPECTRUM_RESULTS),
)
