"""The tool that tells main shocks from their sequences."""

from dataclasses import replace

from . import shared
from .model import Kind, Output, Parameter, Result, Tool, flag, number

GROUP = "Seismic regime"
DIMENSION = number(
    "fractal_dimension",
    "Fractal dimension",
    "The correlation dimension of the epicentres.",
    (0.1, 3),
    unset="from the pair count",
)

DECLUSTER = Tool(
    name="decluster",
    title="Decluster a catalog",
    group=GROUP,
    summary="Find foreshocks and aftershocks, and write the background catalog.",
    help=(
        "An event's nearest neighbour is the earlier one with the least η = t·r^d·10^(−b·m), in days and km. "
        "It is the event's parent if η is at most η0. "
        "The method guarded sets η0 for each place, and keeps each cluster within the reach of its main shock. "
        "The method nearest-neighbour estimates b, d and one η0 as by Shebalin et al. (2024). "
        "The windows of Gardner and Knopoff, or of Knopoff and Kagan, need none of them."
    ),
    parameters=(
        shared.CATALOG,
        *shared.SELECTION,
        Parameter(
            "method",
            Kind.CHOICE,
            "Method",
            "How events are linked.",
            default="guarded",
            choices=("nearest-neighbour", "gardner-knopoff", "knopoff-kagan", "guarded"),
        ),
        Parameter(
            "keep",
            Kind.CHOICE,
            "Event that stands for a cluster",
            "Keeping the first event leaves the background's b unbiased. Keeping the largest is usual for hazard.",
            unset="first for nearest-neighbour, otherwise largest",
            choices=("first", "largest"),
        ),
        replace(
            shared.B_VALUE,
            help="The b in the formula for η.",
            unset="1 for guarded, otherwise by Aki and Utsu",
            advanced=True,
        ),
        replace(DIMENSION, unset="1.6 for guarded, otherwise from the pair count", advanced=True),
        number(
            "log_eta0",
            "lg η0",
            "The largest η that links two events, with time in days and distance in km.",
            (-30, 30),
            unset="by place for guarded, otherwise from the shuffled catalog",
            advanced=True,
        ),
        flag("hypocentral", "Use depths", "Measure distances between hypocentres.", advanced=True),
        number(
            "foreshock_window",
            "Window before a main shock",
            "Its length as a share of the window after the main shock.",
            (0, 1),
            unset="1 for gardner-knopoff, 0 for knopoff-kagan",
            advanced=True,
        ),
        shared.SEED,
        shared.THREADS,
        *shared.READING,
    ),
    outputs=(
        Output(
            "catalog.gpkg",
            "Earthquakes by role",
            "The selected events, with the further fields "
            "number, parent (the parent's number), cluster, role, background and log_eta.",
            primary=True,
        ),
        Output(
            "background.gpkg", "Background earthquakes", "The lone events, and one event of each cluster.", primary=True
        ),
        Output("links.gpkg", "Links", "A line from each parent to its child."),
        Output("eta.png", "Distribution of η", "With its random and clustered parts.", optional=True),
        Output("time_distance.png", "Rescaled time and distance", "With the line η = η0.", optional=True),
        Output("pairs.png", "Pair count", "With the fitted range, if the dimension was estimated.", optional=True),
        Output("counts.png", "Counts through time", "Of all events and of the background."),
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        Result("events", "Events"),
        Result("background_events", "Background events"),
        Result("clusters", "Clusters of two or more"),
        Result("largest_cluster", "Events in the largest"),
        Result("b", "b"),
        Result("fractal_dimension", "Fractal dimension"),
        Result("log_eta0", "lg η0"),
    ),
)
