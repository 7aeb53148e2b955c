"""The report on the results of a single tool."""

from __future__ import annotations

from ..declarations import result_in_words
from ..translations import translate
from ..translations.prose import say
from . import method
from .blocks import Block, Column, Heading, Sheet, Table
from .results import Results
from .words import in_words_of_readers


def parts(results: Results) -> list[tuple[str, str, list[Block]]]:
    """The key, the title and the blocks of each chapter."""
    notes = [*_figures(results), *method.checks(results), *method.cautions(results), *method.credits(results)]
    return [("maps", say("Maps"), _sheets(results)), ("method", say("Figures, checks and limits"), notes)]


def _sheets(results: Results) -> list[Block]:
    tool = results.tool
    text = in_words_of_readers(tool.caution or tool.summary, results)
    main_maps = (output for output in tool.outputs if output.primary and output.kind == "raster")
    return [
        Sheet(picture, translate(picture.output.label), in_words_of_readers(picture.note, results), text)
        for output in main_maps
        if (picture := results.picture(output.name))
    ]


def _figures(results: Results) -> list[Block]:
    """Those that have a value, or that the data do not bound."""
    values = results.summary["results"]
    rows = [
        (translate(result.label), translate(result_in_words(result, values[result.name])))
        for result in results.tool.results
        if result.name in values and (values[result.name] is not None or result.limit is not None)
    ]
    return (
        [Heading(say("Main figures")), Table("", [Column(say("Figure"), 2), Column(say("Value"))], rows)]
        if rows
        else []
    )
