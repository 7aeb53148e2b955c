"""The places whose largest record exceeds the map, against the number that the map expects."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.catalog import Period, day
from seisgeo.errors import InputError
from seisgeo.geometry.area import Area
from seisgeo.hazard.exceedance import MappedPlaces, exceedance_rates
from seisgeo.hazard.records import largest_of_each_place, places_of, sequences_of
from seisgeo.hazard.significance import RATE_TOLERANCE, SIGNIFICANCE, excess_p_value
from seisgeo.hazard.verification import Outcomes
from seisgeo.loading.hazard_maps import Observations
from seisgeo.log import Log
from seisgeo.options.declared import CheckHazardOptions
from seisgeo.products.checks import Check
from seisgeo.products.result import Figures
from seisgeo.toolkit.selection import period_figures
from seisgeo.tools.check_hazard.basis import Basis, count_in_words, p_in_words
from seisgeo.tools.check_hazard.without_sources import NO_PROBABILITY

NAME = "Observed shaking that exceeds the hazard map"


@dataclass(frozen=True)
class SelectedRecords:
    """Which of the observations test the map."""

    in_area: Flags  # With a number, at any time.
    kept: Flags  # Those of them that fall in the period.
    period: Period | None


def select_records(observations: Observations, area: Area, options: CheckHazardOptions, log: Log) -> SelectedRecords:
    """The first and last record stand in for missing dates. A table without times is taken to cover the given ones."""
    time = observations.time
    in_area = ~np.isnan(observations.values) & area.contains(observations.sites.lon, observations.sites.lat)
    dated = in_area & ~np.isnat(time)
    if not dated.any():
        period = Period.between(options.start, options.end) if options.start and options.end else None
        return SelectedRecords(in_area, in_area, period)

    kept = in_area.copy()
    if options.start:
        kept &= time >= np.datetime64(options.start)
    if options.end:
        kept &= time < np.datetime64(options.end)
    first = time[dated].min()
    last = time[dated].max()
    if not kept.any():
        raise InputError(f"No observation falls within --start and --end: they run from {day(first)} to {day(last)}.")
    if undated := int((in_area & ~dated & ~kept).sum()):
        log.warn(f"Observations without a time, which were left out: {undated:,}.")
    start = np.datetime64(options.start, "us") if options.start else first
    end = np.datetime64(options.end, "us") if options.end else last
    return SelectedRecords(in_area, kept, Period(start, end) if end > start else None)


def check_records(observations: Observations, selected: SelectedRecords, basis: Basis) -> tuple[Check, Figures]:
    """A place counts although all its records are of other years, since few tables tell where nothing was felt."""
    sites = observations.sites
    outcomes = Outcomes(observations.values, basis.field.at(sites.lon, sites.lat))
    known = np.flatnonzero(selected.in_area & outcomes.on_map)
    first_record, place = places_of(sites.lon[known], sites.lat[known])
    at_places = known[first_record]
    places = MappedPlaces(sites.lon[at_places], sites.lat[at_places], outcomes.mapped[at_places])

    missed = (selected.kept & outcomes.missed)[known]
    largest = known[missed][largest_of_each_place(place[missed], outcomes.excess[known[missed]])]
    places_by_sequence = np.bincount(sequences_of(sites.lon[largest], sites.lat[largest], observations.time[largest]))
    figures: Figures = {
        "places": at_places.size,
        "places_exceeded": largest.size,
        "missed_sequences": places_by_sequence.size,
    }
    count = f"At {largest.size:,} of {at_places.size:,} places, the largest observation exceeds the hazard map."
    period = selected.period
    if not period:
        verdict = f"{count} The observations span no known time, so no number is expected. Give --start and --end."
        return Check(NAME, None, verdict), figures
    figures |= period_figures(period)
    rates = _rates_at(places, basis)
    if rates is None:
        no_sources = "Its probability belongs to magnitudes, so without its sources no number of places is expected."
        return Check(NAME, None, f"{count} {no_sources if basis.is_of_magnitudes else NO_PROBABILITY}"), figures

    expected = float(-np.expm1(-rates * period.years).sum())
    p_value = excess_p_value(places_by_sequence.astype(float), expected)
    fails = p_value < SIGNIFICANCE
    sentences = [
        count,
        f"In {count_in_words(period.years)} years the map's own model expects that at {count_in_words(expected)}.",
        f"Separate sequences of earthquakes behind them number {places_by_sequence.size:,} ({p_in_words(p_value)}).",
    ]
    if fails:
        sentences += _too_many(observations, basis)
    else:
        if largest.size > RATE_TOLERANCE * expected:
            sentences.append("That is more than expected, but so few sequences may give it by chance.")
        sentences.append("Records are incomplete, so they can show a map to be too low, but cannot prove it right.")
    check = Check(NAME, False if fails else None, " ".join(sentences))
    return check, figures | {"expected_places": expected, "p_value": p_value}


def _rates_at(places: MappedPlaces, basis: Basis) -> Floats | None:
    """How often the map is exceeded at each place, if that can be told."""
    if not basis.is_of_magnitudes:
        return None if basis.rate is None else np.full(places.lon.size, basis.rate)
    if not basis.sources or basis.measure.equation == "magnitude":
        return None
    return exceedance_rates(basis.sources, basis.measure, places, max_km=basis.reach_km)


def _too_many(observations: Observations, basis: Basis) -> list[str]:
    sentences = [
        "That is too many: the map understates the shaking that was observed.",
        "Soft soil, or a table that lists only the places that were shaken, can have the same effect.",
    ]
    if observations.were_converted:
        sentences.append("So can the conversion between intensity and PGA.")
    if any(np.isnan(group.rate).any() for group in basis.sources or ()):
        sentences.append("Cells without a law add nothing to the expected number.")
    return sentences
