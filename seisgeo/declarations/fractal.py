"""Tools of fractal geometry."""

from dataclasses import replace

from . import shared
from .model import Kind, Output, Parameter, Result, Tool, flag, integer, number

_GROUP = "Fractal geometry"
_MIN_SIZE = number(
    "min_size", "Smallest size", "Of the fitted range.", (0.001, 5000), unit="km", unset="where the curve is straight"
)
_MAX_SIZE = replace(_MIN_SIZE, name="max_size", label="Largest size")
_SPECTRA = (
    Output("multifractal.png", "Spectra", "τ(q), f(a), and one spectrum laid over the other."),
    Output("spectra.csv", "Table of the spectra", "τ, a and f for q from −30 to 30."),
)
_RANGES = (
    Result("shift", "Shift"),
    Result("a_seismic", "Range of a, seismic field", numeric=False),
    Result("a_energy", "Range of a, energy field", numeric=False),
)

FAULT_DIMENSION = Tool(
    name="fault-dimension",
    title="Box dimension of faults",
    group=_GROUP,
    summary="Count the boxes that fault traces cross: for the network, each feature, groups, zones, and as a map.",
    help="Counts are exact, and averaged over turned and shifted grids. Traces have dimension 1 below their spacing "
    "and "
    "approach 2 above it, so look at the local slopes in dimension.png, and quote the range with the number.",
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
        replace(shared.REGION, help="Polygons. Lines are cut to them, except in the map's windows."),
        shared.REGION_LAYER,
        replace(shared.EXTENT, help="Lines are cut to this box, except in the map's windows.", unset=""),
        Parameter("group_field", Kind.COLUMN, "Field to group by", "Each of its values gets a dimension."),
        *shared.ZONES,
        number(
            "window",
            "Window of the map",
            "Its boxes run from a 64th to an 8th of it.",
            (0.1, 3000),
            unit="km",
            unset="about a third of the lines' span, up to 400",
        ),
        shared.CELL,
        Parameter("c_map", Kind.RASTER, "Map of C", "From usle, to compare with D0."),
        replace(shared.B_MAP, help="Such as b_value.tif, to compare 2b with D0."),
        flag("all_cells", "Also map cells that no line crosses", "Their windows may still hold lines.", advanced=True),
        shared.THREADS,
    ),
    outputs=(
        Output(
            "D0.tif",
            "D0: box dimension of faults",
            "In a moving window.",
            "dimensionless",
            doubt="error above 0.1",
            primary=True,
        ),
        Output("D0_error.tif", "Error of D0", "Half the change of slope within the range.", "dimensionless"),
        Output(
            "faults.gpkg",
            "Faults by dimension",
            "Each feature's own dimension, range, length and strike.",
            primary=True,
        ),
        Output(
            "zones.gpkg", "Fault dimension by zone", "With --zones.", primary=True, optional=True, only_with="zones"
        ),
        Output("groups.csv", "Dimension by group", "With --group-field.", optional=True, only_with="group_field"),
        Output("dimension.png", "Box counts", "With local slopes; also of the first groups and zones."),
        Output("counts.csv", "Table of box counts", "For the whole network."),
        Output("statistics.png", "Rose diagram and lengths", "Strikes are weighted by length."),
        Output("strikes.csv", "Table of strikes", "In steps of 10°."),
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
    help="D_q comes from boxes, averaged over turned and shifted grids. For the censored maximum-likelihood dimension, "
    "set the smallest size to about five times the location error. Errors include the bend of the curve.",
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
        Output("dimensions.png", "Fits", "Each with its local slopes and range."),
        Output("dq.csv", "Table of D_q", "For q from 0 to 5."),
        Output("dq_curve.png", "D_q curve", "With errors."),
        Output(
            "zones.gpkg",
            "D2 by zone",
            "With --zones: every figure for each.",
            primary=True,
            optional=True,
            only_with="zones",
        ),
        Output("zone_dimensions.png", "Fits by zone", "D2 of the first twelve.", optional=True, only_with="zones"),
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        Result("events", "Events"),
        Result("min_size", "Boxes from, km"),
        Result("max_size", "Boxes to, km"),
        *(
            Result(name + suffix, prefix + label)
            for name, label in (
                ("d0", "D0"),
                ("d1", "D1"),
                ("d2", "D2"),
                ("d_pairs", "D by Grassberger and Procaccia"),
                ("d_censored", "D by censored likelihood"),
                ("d_time", "D in time"),
            )
            for suffix, prefix in (("", ""), ("_error", "Error of "))
        ),
    ),
)

FAILURE_CYCLE = Tool(
    name="failure-cycle",
    title="Failure cycle maps (τ0, q)",
    group=_GROUP,
    summary="Map the duration τ0 of the failure cycle, and q = α·b − d.",
    help="τ0 is the mean time between events of the reference magnitude in a volume of their own source's size. It "
    "extrapolates far in magnitude, so mind tau0_error.tif: an error of 0.5 is a factor of three. Where q is 0, the "
    "cycle is as long at every scale.",
    caution="τ0 is the mean time between events of the reference magnitude in a volume of their own size; it "
    "extrapolates far in magnitude. Where q is 0, the cycle is as long at every scale.",
    parameters=(
        shared.CATALOG,
        *shared.MAP_SELECTION,
        replace(shared.CELL, unset="about a quarter of the radius"),
        number("reference_mag", "Reference magnitude", "M0.", (0, 10), 7.5),
        number(
            "radius", "Radius", "A circle needs 50 events.", (1, 1000), unit="km", unset="the median circle holds 150"
        ),
        flag("epicentres", "Use epicentres", "For catalogs whose depths are poor."),
        replace(_MIN_SIZE, label="R1", help="Smaller distances are censored.", unset="a quarter of R2", advanced=True),
        replace(_MAX_SIZE, label="R2", help="The largest distance for d.", unset="0.6 of the radius", advanced=True),
        number("alpha", "α", "In M = α·lg(size in km) + β.", (0.5, 5), 2, advanced=True),
        number("beta", "β", "In the same relation.", (0, 8), 4, advanced=True),
        number("half_width", "ΔM", "τ0 is for magnitudes within it of M0.", (0.01, 2), 0.5, advanced=True),
        flag("all_cells", "Also map cells that hold no event", "Their circles may still hold enough.", advanced=True),
        shared.THREADS,
        *shared.READING,
    ),
    outputs=(
        Output(
            "tau0.tif",
            "τ0: failure cycle",
            "For the reference magnitude.",
            "years",
            doubt="error above a factor of 3",
            primary=True,
        ),
        Output(
            "q.tif",
            "q = α·b − d",
            "How the cycle grows with size.",
            "dimensionless",
            doubt="zero within two errors",
            primary=True,
        ),
        Output("d.tif", "d: fractal dimension", "By censored likelihood.", "dimensionless"),
        Output("b_value.tif", "b-value", "By Aki and Utsu.", "per magnitude unit"),
        Output("tau0_error.tif", "Error of lg τ0", "One standard error.", "lg units"),
        Output("q_error.tif", "Error of q", "One standard error.", "dimensionless"),
        Output("d_error.tif", "Error of d", "One standard error.", "dimensionless"),
        Output("b_error.tif", "Error of b", "One standard error.", "per magnitude unit"),
        Output("q_zero.tif", "q is zero within two errors", "0 elsewhere.", "1 = yes"),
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
    help="ω is estimated from the recurrence graph, from the spectra's widths, from their left branches, and by laying "
    "one over the other. The last three depend on the grids, as sensitivity.csv shows.",
    parameters=(
        shared.CATALOG,
        Parameter("centre", Kind.POINT, "Centre of the square", "Longitude and latitude.", unset="the busiest place"),
        number("side", "Side of the square", "It needs 100 events.", (0.1, 5000), 80, unit="km"),
        *shared.MAP_SELECTION[:4],
        integer(
            "grids",
            "Finest grid",
            "Grids have from 1 to so many boxes a side.",
            (3, 64),
            unset="until the emptiest box holds one event",
        ),
        *shared.READING,
    ),
    outputs=(
        *_SPECTRA,
        Output("sensitivity.csv", "ω by grids", "For each finest grid."),
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        Result("events", "Events"),
        Result("omega", "ω by recurrence, width, left branch and fit", numeric=False),
        *_RANGES,
    ),
)

COUPLED_CASCADE = Tool(
    name="coupled-cascade",
    title="Coupled cascades",
    group=_GROUP,
    summary="Generate a seismic and an energy field whose spectra and ω are known exactly.",
    help="A square is split again and again by the multipliers, in random order; the energy field by their ω-th "
    "powers.",
    parameters=(
        Parameter(
            "multipliers",
            Kind.NUMBERS,
            "Multipliers",
            "4, 9 or 16 shares.",
            unset="0.4,0.3,0.2,0.1",
            minimum=0.0001,
            maximum=1000,
        ),
        number("omega", "ω", "The stretch.", (0.1, 5), 1.5),
        integer("levels", "Levels", "How often the square is split.", (1, 10), 6),
        shared.SEED,
    ),
    outputs=(*_SPECTRA, Output("measures.csv", "The two fields", "Each box's shares."), shared.SUMMARY),
    results=(Result("omega", "ω by width, left branch and fit", numeric=False), *_RANGES),
)
