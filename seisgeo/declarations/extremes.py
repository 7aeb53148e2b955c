"""Tools for the strongest earthquakes."""

from __future__ import annotations

from . import shared
from .model import Kind, Output, Parameter, Result, Tool, choice, integer, number

_GROUP = "Strongest earthquakes"
_LARGEST_POSSIBLE = 10.0  # As in seisgeo.extremes.verdicts, which QGIS cannot import.
_CHARACTERISTIC = (
    Result("characteristic_events", "Characteristic events"),
    Result("characteristic_p_value", "Chance of so clear a surplus under Gutenberg–Richter"),
)


def _with_interval(name: str, label: str, limit: float | None = None) -> tuple[Result, ...]:
    """A figure, and the two ends of its interval."""
    labels = {name: label, f"{name}_low": f"{label}, at least", f"{name}_high": f"{label}, at most"}
    return tuple(Result(key, text, limit=limit) for key, text in labels.items())


TAIL = Tool(
    name="tail",
    title="Tail of magnitudes and Mmax",
    group=_GROUP,
    summary="Fit the law of the strongest main shocks: ξ, M_max, and the magnitude not exceeded in a time.",
    help="The generalized Pareto law is fitted to the main shocks above a threshold. "
    "As a check, the generalized extreme value law (GEV) is fitted to the largest event of each block of time. "
    "M_max is unstable when the shape ξ is near 0 and the quantile is not, so rely on the quantile. "
    "Each figure has a 90% interval. "
    "A magnitude that is not bounded by the data, such as one above 10, is given as null.",
    parameters=(
        shared.CATALOG,
        *shared.SELECTION,
        number(
            "threshold",
            "Threshold",
            "The main shocks at or above this magnitude are fitted, and there must be at least 20.",
            (-5, 10),
            unset="the lowest in the tail at which the Pareto law fits",
        ),
        number(
            "probability",
            "Probability",
            "The chance that no event exceeds the quantile in the given years.",
            (0.001, 0.99999),
            0.9,
        ),
        number("years", "Years", "The time that the quantile is for.", (0.01, 1_000_000), 50),
        *shared.ZONES,
        Parameter(
            "declustering",
            Kind.CHOICE,
            "Declustering",
            "The method that removes aftershocks. Choose none if the catalog holds only main shocks.",
            default="guarded",
            choices=("knopoff-kagan", "gardner-knopoff", "none", "guarded"),
        ),
        number(
            "block_days",
            "Blocks for the GEV",
            "The length of a block of time. Every block must hold an event.",
            (1, 100_000),
            unit="days",
            unset="long enough for four events above the threshold on average",
            advanced=True,
        ),
        number(
            "significance",
            "Significance",
            "The false-alarm rate of the test for characteristic events.",
            (0.005, 0.5),
            0.05,
            advanced=True,
        ),
        Parameter(
            "completeness",
            Kind.TEXT,
            "Completeness table",
            "Years with the magnitudes that are complete from them, such as 1900:6.5,1964:5,1990:3.5. "
            "Only the years that are complete at the threshold are fitted.",
            unset="found from the rates, unless a start is given",
            advanced=True,
        ),
        shared.SEED,
        *shared.READING,
    ),
    outputs=(
        Output("tail.png", "Tail", "Seven laws over the events, and the quantile against time."),
        Output("stability.png", "Stability", "ξ, the quantile and the fit against the threshold.", optional=True),
        Output(
            "laws.csv",
            "Rival laws",
            "Seven laws, ranked by Akaike's criterion. Magnitudes among their parameters count from the threshold.",
        ),
        Output(
            "zones.gpkg",
            "Quantile by zone",
            "The figures of each zone. "
            "The field max_mag is M_max where the data bound it, and can limit magnitudes in hazard and psha.",
            primary=True,
            optional=True,
            only_with="zones",
        ),
        Output("zone_tails.png", "Tails by zone", "The first 24.", optional=True, only_with="zones"),
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        Result("main_shocks", "Main shocks"),
        Result("exceedances", "Of those, at or above the threshold"),
        *_with_interval("quantile", "Quantile", _LARGEST_POSSIBLE),
        *_with_interval("xi", "ξ"),
        *_with_interval("scale", "Scale"),
        *_with_interval("m_max", "M_max", _LARGEST_POSSIBLE),
        Result("fit_p_value", "Goodness of fit (under 0.05 fails)"),
        Result("gev_xi", "ξ of the GEV"),
        Result("gev_quantile", "Quantile of the GEV", limit=_LARGEST_POSSIBLE),
        Result("gev_m_max", "M_max of the GEV", limit=_LARGEST_POSSIBLE),
        Result("kijko_m_max", "Kijko's Mmax", limit=_LARGEST_POSSIBLE),
        Result("best_law", "Best law by AIC", numeric=False),
        *_CHARACTERISTIC,
        shared.CHECKS_FAILED,
    ),
)

_FROM_PRESET = "the preset's"


def _term_weight(power: int) -> Parameter:
    help = f"The weight of the term of power {power}."
    return number(f"r{power}", f"r{power}", help, (0, 1e6), unset=_FROM_PRESET, advanced=True)


def _term_size(power: int, usual: str) -> Parameter:
    help = f"The size in the term of power {power}."
    return number(f"a{power}", f"A{power}", help, (1, 1e15), unset=usual, advanced=True)


CASCADE = Tool(
    name="cascade",
    title="Multiplicative cascade",
    group=_GROUP,
    summary="Draw sizes of events from the linear or nonlinear cascade, and fit their β and ξ.",
    help="With some probability an event of size X goes on to r·X − r2(X/A2)² + r3(X/A3)³ − r4(X/A4)⁴. "
    "The square term bends the tail down, and the cubic term makes characteristic events. "
    "Magnitudes are (2/3)·lg X.",
    parameters=(
        choice("preset", "Preset", "Other options override its values.", ("straight", "bent-down", "characteristic")),
        integer("events", "Events", "How many are drawn.", (1000, 20_000_000), 100_000),
        number(
            "probability",
            "Probability of going on",
            "The chance p that an event takes one more step.",
            (0.01, 0.99),
            unset="0.63",
        ),
        number(
            "growth",
            "Growth",
            "The mean of r, the factor by which a step multiplies the size.",
            (1.01, 1000),
            unset="2",
        ),
        number(
            "spread",
            "Spread of the growth",
            "The standard deviation of r, divided by the mean of r − 1.",
            (0, 2),
            unset=_FROM_PRESET,
        ),
        _term_weight(2),
        _term_weight(3),
        _term_weight(4),
        _term_size(2, usual="300"),
        _term_size(3, usual="400"),
        _term_size(4, usual="1500"),
        number(
            "tail_share",
            "Share in the tail",
            "The share of the largest events that ξ is fitted to; at least 50 and at most 20,000 are taken.",
            (0.00001, 0.5),
            0.02,
            advanced=True,
        ),
        shared.SEED,
    ),
    outputs=(
        Output("sizes.csv", "Sizes", "The size and magnitude of each event."),
        Output(
            "cascade.png",
            "Recurrence plot",
            "The number of events above each size, with the line of the linear theory.",
        ),
        shared.SUMMARY,
    ),
    results=(
        Result("beta", "β of the straight part"),
        Result("beta_theory", "β by theory"),
        Result("xi", "ξ of the tail"),
        *_CHARACTERISTIC,
    ),
)
