"""Tools for the strongest earthquakes."""

from . import shared
from .model import Output, Result, Tool, choice, integer, number

_GROUP = "Strongest earthquakes"
_CHARACTERISTIC = (
    Result("characteristic_events", "Characteristic events"),
    Result("characteristic_p_value", "Chance of so clear a surplus under Gutenberg–Richter"),
)

TAIL = Tool(
    name="tail",
    title="Tail of magnitudes and Mmax",
    group=_GROUP,
    summary="Fit the law of the strongest main shocks: ξ, M_max, and the magnitude not exceeded in a time.",
    help="The generalized Pareto law is fitted above a threshold, and the GEV to block maxima. M_max is unstable as ξ "
    "nears 0 while the quantile is not, so lead with the quantile. Intervals are of 90%; what is unbounded is null.",
    parameters=(
        shared.CATALOG,
        *shared.SELECTION,
        number(
            "threshold",
            "Threshold",
            "Main shocks at or above it are fitted; 20 are needed.",
            (-5, 10),
            unset="by goodness of fit",
        ),
        number("probability", "Probability", "That the quantile is not exceeded.", (0.001, 0.99999), 0.9),
        number("years", "Years", "The time that the quantile is for.", (0.01, 1_000_000), 50),
        *shared.ZONES,
        choice(
            "declustering",
            "Declustering",
            "none for a catalog of main shocks.",
            ("knopoff-kagan", "gardner-knopoff", "none"),
        ),
        number(
            "block_days",
            "Blocks for the GEV",
            "Each needs an event.",
            (1, 100_000),
            unit="days",
            unset="four exceedances long",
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
        shared.SEED,
        *shared.READING,
    ),
    outputs=(
        Output("tail.png", "Tail", "Seven laws over the events, and the quantile against time."),
        Output("stability.png", "Stability", "ξ, the quantile and the fit against the threshold.", optional=True),
        Output("laws.csv", "Rival laws", "By Akaike's criterion; their magnitudes count from the threshold."),
        Output(
            "zones.gpkg",
            "Quantile by zone",
            "With --zones. Its max_mag, M_max up to 10, can cap hazard and psha.",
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
        *(
            Result(name + suffix, label + words)
            for name, label in (("quantile", "Quantile"), ("xi", "ξ"), ("scale", "Scale"), ("m_max", "M_max"))
            for suffix, words in (("", ""), ("_low", ", at least"), ("_high", ", at most"))
        ),
        Result("fit_p_value", "Goodness of fit (under 0.05 fails)"),
        Result("gev_xi", "ξ of the GEV"),
        Result("gev_quantile", "Quantile of the GEV"),
        Result("gev_m_max", "M_max of the GEV"),
        Result("kijko_m_max", "Kijko's Mmax"),
        Result("best_law", "Best law by AIC", numeric=False),
        *_CHARACTERISTIC,
    ),
)

_PRESET = "the preset's"
CASCADE = Tool(
    name="cascade",
    title="Multiplicative cascade",
    group=_GROUP,
    summary="Draw sizes of events from the linear or nonlinear cascade, and fit their β and ξ.",
    help="With some probability an event of size X goes on to r·X − r2(X/A2)² + r3(X/A3)³ − r4(X/A4)⁴. The square term "
    "bends the tail down, and the cubic term makes characteristic events. Magnitudes are (2/3)·lg X.",
    parameters=(
        choice("preset", "Preset", "Other options override its values.", ("straight", "bent-down", "characteristic")),
        integer("events", "Events", "How many are drawn.", (1000, 20_000_000), 100_000),
        number("probability", "Probability of going on", "p.", (0.01, 0.99), unset="0.63"),
        number("growth", "Growth", "The mean of r.", (1.01, 1000), unset="2"),
        number(
            "spread", "Spread of the growth", "The standard deviation of r over its mean less 1.", (0, 2), unset=_PRESET
        ),
        *(
            number(f"r{k}", f"r{k}", f"The weight of the term of power {k}.", (0, 1e6), unset=_PRESET, advanced=True)
            for k in (2, 3, 4)
        ),
        *(
            number(f"a{k}", f"A{k}", f"The size in the term of power {k}.", (1, 1e15), unset=a, advanced=True)
            for k, a in ((2, "300"), (3, "400"), (4, "1500"))
        ),
        number(
            "tail_share",
            "Share in the tail",
            "ξ is fitted to these largest events, from 50 to 20,000.",
            (0.00001, 0.5),
            0.02,
            advanced=True,
        ),
        shared.SEED,
    ),
    outputs=(
        Output("sizes.csv", "Sizes", "With their magnitudes."),
        Output("cascade.png", "Recurrence plot", "With the linear theory."),
        shared.SUMMARY,
    ),
    results=(
        Result("beta", "β of the straight part"),
        Result("beta_theory", "β by theory"),
        Result("xi", "ξ of the tail"),
        *_CHARACTERISTIC,
    ),
)
