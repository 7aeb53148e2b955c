"""The last chapter: the method, its parameters, checks and limits, the references and the credits."""

from __future__ import annotations

from ..translations.prose import in_degrees, say
from . import numbers
from .blocks import Block, Column, Heading, Paragraph, Table
from .checks import verdicts, warnings
from .data import plot_of
from .references import OF_METHODS, paper_of_model, reference_of_model
from .results import Results
from .shaking import asked_chance, soil_of
from .words import file_name, role_of_input

_CHECKSUM_LETTERS = 16
_MOST_INPUTS = 12
_USUAL_COEFFICIENTS = (1.5, 3.5, 3.0)  # Those of seisgeo.hazard.intensity, which QGIS cannot import.


def blocks(results: Results) -> list[Block]:
    """All of it."""
    return [
        *_method(results),
        *_parameters(results),
        *checks(results),
        *_plots_of_checks(results),
        *_limits(results),
        *_references(results),
        *credits(results),
    ]


def _method(results: Results) -> list[Block]:
    steps = (
        say("Foreshocks and aftershocks are told from main shocks by their nearness in time and space."),
        say(
            "The rate and the slope b of the main shocks are fitted over the complete years of each magnitude, "
            "after Weichert (1980), and smoothed over the map. The approach follows Shebalin et al. (2024)."
        ),
        say(
            "The hazard is summed over all sources by the method of Cornell (1968). "
            "Published models give the acceleration from each earthquake. "
            "Intensity comes from its magnitude and distance, by the equation of Shebalin and Blake: "
            "I = {a:g}·M − {b:g}·lg R + {c:g}, with R in km.",
            **dict(zip("abc", results.parameter("intensity_coefficients", "psha") or _USUAL_COEFFICIENTS)),
        ),
        say(
            "A, B and C are found by the algorithm of Kossobokov & Nekrasova (2004), and the failure cycle as in "
            "Nekrasova & Kossobokov (2020). The law of the strongest earthquakes follows Rodkin et al. (2014)."
        ),
    )
    found: list[Block] = [Heading(say("Method")), *(Paragraph(step, "item") for step in steps)]
    regimes = {
        "active": say("Active crust"),
        "stable": say("Stable crust"),
        "interface": say("Interface of plates"),
        "slab": say("Sinking plate"),
    }
    rows = [(regimes.get(regime, say("As chosen")), _papers(weights)) for regime, weights in _models(results).items()]
    if rows:
        caption = say("The models of ground motion, and their weights. The maps show the weighted mean")
        found.append(Table(caption, [Column(say("Earthquakes in"), 1), Column(say("Models"), 3.4)], rows))
    return found


def _models(results: Results) -> dict[str, dict[str, float]]:
    """By tectonic regime. Earlier releases had one model."""
    named = results.parameter("model", "psha")
    return results.figure("models", "psha") or ({"": {named: 1.0}} if named else {})


def _papers(weights: dict[str, float]) -> str:
    of_papers: dict[str, float] = {}
    for name, weight in weights.items():
        of_papers[paper_of_model(name)] = of_papers.get(paper_of_model(name), 0) + weight
    return "; ".join(f"{paper}, {weight:.0%}" for paper, weight in of_papers.items())


def _parameters(results: Results) -> list[Block]:
    rows = [(say("Side of a cell"), f"{results.figure('cell'):g}°")]
    for title, name in ((say("The map"), "extent"), (say("The area whose earthquakes were studied"), "study_extent")):
        if box := results.parameter(name):
            rows.append((title, _box(*box)))
    counted = say("All earthquakes") if results.parameter("aftershocks") else say("Main shocks only")
    rows += [(say("The rates count"), counted), (say("Least magnitude of the rates"), f"{results.figure('mc'):g}")]
    if depth_km := results.parameter("max_depth"):
        rows.append((say("Greatest depth, km"), f"{depth_km:g}"))
    if results.has("psha"):
        rows += [
            (say("Probability of exceedance"), str(asked_chance(results))),
            (say("Ground"), soil_of(results)),
            (say("Reach of a source, km"), numbers.whole(results.figure("max_distance", "psha"))),
            (say("Scatter of the shaking, in standard deviations"), f"± {results.parameter('truncation', 'psha'):g}"),
        ]
        if cap := results.parameter("max_mag", "psha"):
            rows.append((say("Greatest magnitude"), f"{cap:g}"))
    if results.has("usle"):
        rows.append((say("Window of the scaling law"), f"{results.parameter('window', 'usle'):g}°"))
    return [Heading(say("Parameters")), Table("", [Column(say("Parameter")), Column(say("Value"))], rows)]


def _box(west: float, south: float, east: float, north: float) -> str:
    latitudes = (in_degrees(round(side, 2), is_latitude=True) for side in (south, north))
    longitudes = (in_degrees(round(side, 2), is_latitude=False) for side in (west, east))
    return f"{' – '.join(latitudes)}, {' – '.join(longitudes)}"


def checks(results: Results) -> list[Block]:
    """Each verdict in full."""
    told = verdicts(results)
    if not told:
        return []
    paragraphs = [
        Paragraph(f"{at.name}: {at.word.lower()}. {at.text}", "alert" if at.has_failed else "item") for at in told
    ]
    allowance = say(
        "A check fails only where chance and the usual error of such a model cannot explain a difference. "
        "That error is taken as 25% for the numbers by magnitude, and a factor of 3 for the slip of faults. "
        "The tests on later years are of the number (N), the places (S), the sizes (M), and places with sizes (L)."
    )
    return [Heading(say("Checks")), *([Paragraph(allowance)] if results.is_zoning else []), *paragraphs]


def _plots_of_checks(results: Results) -> list[Block]:
    captions = {
        ("recurrence", "recurrence.png"): say(
            "All earthquakes on the map in the years of the scaling law, and the magnitude from which it counts them. "
            "The three estimates of Mc suit only the years of the fullest record."
        ),
        ("decluster", "eta.png"): say(
            "η tells how near each earthquake is to an earlier one. The near ones are foreshocks and aftershocks."
        ),
        ("evaluate", "tests.png"): say(
            "A map of the rate from the earlier years alone, against the later earthquakes. "
            "Each histogram shows what that map would give by chance, and the line what happened."
        ),
        ("check-hazard", "check.png"): say(
            "The scaling law's map of intensity from the earlier years alone, "
            "against the shaking of the later earthquakes."
        ),
        ("tail", "tail.png"): say("The strongest main shocks on the map, and the law that was fitted to them."),
    }
    return [block for (step, file), caption in captions.items() for block in plot_of(results, step, file, caption)]


def _limits(results: Results) -> list[Block]:
    always = (
        say("These are research maps. They do not replace a building code, or the study of a site."),
        say(
            "A catalog is short beside the time between large earthquakes. "
            "Where it is quiet and no fault has a known rate of slip, the hazard may be much too low."
        ),
        say(
            "Earthquakes are taken to be independent of each other, "
            "so the maps do not change with the time since the last one."
        ),
        say("Basins, slopes, liquefaction, the rupture of the ground and tsunamis are not covered."),
    )
    return [Heading(say("Limits")), *(Paragraph(text, "item") for text in always), *cautions(results)]


def cautions(results: Results) -> list[Block]:
    """The run's own warnings."""
    told = warnings(results)
    return [Heading(say("Cautions on these data")), *(Paragraph(text, "item") for text in told)] if told else []


def _references(results: Results) -> list[Block]:
    models = [name for weights in _models(results).values() for name in weights]
    of_models = filter(None, map(reference_of_model, [*models, results.parameter("model", "hazard") or ""]))
    cited = sorted({*OF_METHODS, *of_models})
    return [Heading(say("References")), *(Paragraph(f"{at.key}. {at.work}", "note") for at in cited)]


def credits(results: Results) -> list[Block]:
    """Of the user's data and of the bundled ones."""
    texts = [
        say(
            "Coast and lakes: GSHHG, Wessel and Smith (1996), LGPL. Rivers and any borders: Natural Earth. "
            "Towns: GeoNames, CC BY 4.0. Borders and names imply no opinion on any territory."
        ),
    ]
    if results.figure("models", "psha"):
        texts.append(
            say(
                "Tectonic regions: U.S. Geological Survey. "
                "Trenches: Bird (2003), from the GEM Global Active Faults of Styron and Pagani (2020), CC BY-SA 4.0."
            )
        )
    inputs = {
        (role_of_input(given["parameter"], results), file_name(given["path"]).split(".")[0]): given["sha256"]
        for given in reversed(results.summary["inputs"])
    }
    rows = [(*key, checksum[:_CHECKSUM_LETTERS] or numbers.NO_VALUE) for key, checksum in reversed(inputs.items())]
    columns = [Column(say("Data")), Column(say("Name"), 1.5), Column(say("Start of its checksum, SHA-256"), 1.3)]
    table = [Table("", columns, rows[:_MOST_INPUTS])] if rows else []
    texts.append(
        results.parameter("credits") or say("The author supplied the data below, and answers for their credit.")
    )
    return [Heading(say("Credits of the data")), *(Paragraph(text, "note") for text in texts), *table]
