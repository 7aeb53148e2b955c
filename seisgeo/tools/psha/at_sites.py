"""What ``psha`` works out at sites: curves, uniform hazard spectra and disaggregation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.declarations.psha import PORTRAITS
from seisgeo.geometry.scan import scan
from seisgeo.hazard import MODELS
from seisgeo.hazard.integral.curves import Integral, Sites, part_of
from seisgeo.hazard.integral.disaggregation import Breakdown, disaggregate
from seisgeo.hazard.integral.levels import Hazard, hazard_at
from seisgeo.hazard.integral.measures import PGA, Acceleration, Measure
from seisgeo.hazard.scenario import probability_within
from seisgeo.log import Log
from seisgeo.options.declared import PshaOptions
from seisgeo.plots.site_hazard import Portrait, curves_at_sites, disaggregations, portrait_of_site, spectra_at_sites
from seisgeo.products.layers import Column, Layer, point_wkb
from seisgeo.products.result import Figures, Plot, Product
from seisgeo.products.scale import ACCELERATION
from seisgeo.products.styles import Graduated
from seisgeo.products.tables import Table
from seisgeo.reading import sites as reading
from seisgeo.toolkit.zones import with_users_fields
from seisgeo.tools.psha.maps import Mapped

SPECTRAL_PERIODS = (0.0, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0)  # In seconds.
MAX_DISAGGREGATED = 200
_MOST_CURVES_DRAWN = 10
_MOST_DISAGGREGATIONS_DRAWN = 4
_PLACE = ("site", "longitude", "latitude")


@dataclass(frozen=True)
class Study:
    """The hazard at the user's sites, or else the PGA at the map's highest cell."""

    mapped: Mapped
    given: reading.Sites | None
    names: Sequence[str]
    sites: Sites
    hazards: Mapping[Measure, Hazard]
    breakdowns: Mapping[int, Mapping[float, Breakdown]]  # By the site's number, and by the period.

    def place(self, site: int) -> tuple[str, float, float]:
        """How a row of a table begins."""
        return self.names[site], self.sites.lon[site], self.sites.lat[site]

    @property
    def on_known_soil(self) -> list[int]:
        """The numbers of the sites that have a Vs30. The others have no rows."""
        return np.flatnonzero(~np.isnan(self.sites.vs30)).tolist()

    @property
    def spectrum(self) -> list[Acceleration]:
        """The accelerations, by rising period."""
        return sorted(
            (measure for measure in self.hazards if isinstance(measure, Acceleration)), key=lambda at: at.period
        )

    def spectra_at(self, rate: float) -> Floats:
        """The mean and the fractiles, as ``[site, period, 3]``."""
        of_periods = (self.hazards[measure] for measure in self.spectrum)
        return np.transpose([(hazard.mean[rate], *hazard.fractiles[rate]) for hazard in of_periods], (2, 0, 1))


def study_sites(
    integral: Integral, mapped: Mapped, everywhere: Sites, given: reading.Sites | None, options: PshaOptions, log: Log
) -> Study:
    """``everywhere`` has the map's cells, and then the ``given`` sites."""
    measures: list[Measure] = [PGA]
    if given:
        names = given.names
        sites = everywhere[mapped.nodes.cells.size :]
        measures = list(dict.fromkeys([*mapped.accelerations, *usual_spectrum(integral), mapped.intensity]))
    else:
        highest = int(np.nanargmax(mapped.mean(PGA, mapped.chances[0])))
        sites = everywhere[highest : highest + 1]
        names = [f"highest cell, {sites.lon[0]:g} {sites.lat[0]:g}"]
    rates = list(dict.fromkeys(chance.rate for chance in mapped.chances))
    progress = part_of(log.progress, 0, 1, 2)
    hazards = hazard_at(integral, sites, measures, rates, in_full=True, threads=options.threads, progress=progress)

    out_of_reach = np.flatnonzero(np.isnan(hazards[PGA].mean[rates[0]]) & ~np.isnan(sites.vs30))
    if out_of_reach.size:
        log.warn(
            f"{out_of_reach.size:,} sites have no value, since no source lies within reach, "
            f"such as {names[out_of_reach[0]]}. Check their longitude and latitude."
        )
    if len(names) > MAX_DISAGGREGATED:
        log.note(f"Only the first {MAX_DISAGGREGATED} of the {len(names):,} sites are disaggregated.")
    breakdowns: dict[int, Mapping[float, Breakdown]] = {}

    def break_down(one: slice) -> None:
        site = one.start
        levels = {at.period: hazards[at].mean[rates[0]][site] for at in mapped.accelerations if at in hazards}
        if not np.isnan(levels[PGA.period]):
            found = disaggregate(integral, sites.lon[site], sites.lat[site], sites.vs30[site], levels)
            breakdowns[site] = {period: whole.in_brief() for period, whole in found.items() if whole.rate.any()}

    progress = part_of(log.progress, 1, 1, 2)
    scan(min(len(names), MAX_DISAGGREGATED), break_down, threads=options.threads, progress=progress, tile=1)
    return Study(mapped, given, names, sites, hazards, dict(sorted(breakdowns.items())))


def usual_spectrum(integral: Integral) -> list[Acceleration]:
    """At the usual periods that all the models in use have."""
    tables = [MODELS[name].periods for group in integral.groups for name in group.shaking.models.models]
    shortest = max(periods[0] for periods in tables)
    longest = min(periods[-1] for periods in tables)
    return [Acceleration(period) for period in SPECTRAL_PERIODS if not period or shortest <= period <= longest]


def site_figures(study: Study) -> Figures:
    """A record for each site, for the summary."""
    columns = _site_columns(study)
    records = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    return {"sites": records} if study.given else {"highest_cell": records[0]}


def site_products(study: Study, years: float) -> list[Product]:
    """The tables and plots; and a layer and spectra if the user gave sites."""
    products = [*_pga_curves(study, years), *_disaggregation(study)]
    if study.given is None:
        return products
    fields = with_users_fields(_site_columns(study), study.given.fields)
    style = Graduated("marker", "pga", ACCELERATION, "g")
    layer = Layer("sites.gpkg", fields, point_wkb(study.sites.lon, study.sites.lat), "Point", style)
    return [*products, layer, _other_curves(study, years), *_spectra(study), *_portraits(study)]


def _site_columns(study: Study) -> dict[str, Column]:
    """The values that the maps have, and what controls the PGA."""
    mapped = study.mapped
    asked = mapped.chances[0].rate
    columns: dict[str, Column] = {"site": study.names, "vs30": study.sites.vs30}
    columns |= {f"pga{chance.suffix}": study.hazards[PGA].mean[chance.rate] for chance in mapped.chances}
    columns["pga_low"], columns["pga_high"] = study.hazards[PGA].fractiles[asked]
    if study.given:
        intensity = study.hazards[mapped.intensity]
        columns |= {f"intensity{chance.suffix}": intensity.mean[chance.rate] for chance in mapped.chances}
        columns |= {f"sa_{at.period!r}": study.hazards[at].mean[asked] for at in mapped.accelerations[1:]}

    of_pga = [study.breakdowns.get(site, {}).get(PGA.period) for site in range(len(study.names))]
    columns["main_source"] = [found and found.main_source for found in of_pga]
    for name in ("main_source_share", "mean_magnitude", "mean_distance_km", "mean_epsilon"):
        columns[name] = np.array([getattr(found, name) if found else np.nan for found in of_pga])
    return columns


def _pga_curves(study: Study, years: float) -> list[Product]:
    hazard = study.hazards[PGA]
    low, high = hazard.fractile_curves
    rows = [
        (*study.place(site), level, rate, probability_within(years, rate), rate_low, rate_high)
        for site in study.on_known_soil
        for level, rate, rate_low, rate_high in zip(
            PGA.levels, hazard.curves[site].tolist(), low[site].tolist(), high[site].tolist(), strict=True
        )
    ]
    names = (*_PLACE, "pga_g", "yearly_rate", "probability", "yearly_rate_low", "yearly_rate_high")
    drawn = slice(_MOST_CURVES_DRAWN)
    mapped_rates = {str(chance): chance.rate for chance in study.mapped.chances}
    draw = partial(
        curves_at_sites,
        study.names[drawn],
        hazard.curves[drawn].copy(),
        mapped_rates,
        hazard.fractile_curves[:, 0].copy(),
    )
    return [Table("curves.csv", names, rows), Plot("hazard_curves.png", draw)]


def _other_curves(study: Study, years: float) -> Table:
    measures: list[Measure] = [*study.mapped.accelerations[1:], study.mapped.intensity]
    rows = [
        (*study.place(site), str(measure), level, rate, probability_within(years, rate))
        for site in study.on_known_soil
        for measure in measures
        for level, rate in zip(measure.levels, study.hazards[measure].curves[site].tolist(), strict=True)
    ]
    return Table("other_curves.csv", (*_PLACE, "measure", "level", "yearly_rate", "probability"), rows)


def _spectra(study: Study) -> list[Product]:
    periods = [measure.period for measure in study.spectrum]

    chances = {(chance.probability, chance.years): study.spectra_at(chance.rate) for chance in study.mapped.chances}
    rows = [
        (*study.place(site), *chance, period, *values)
        for site in study.on_known_soil
        for chance, spectra in chances.items()
        for period, values in zip(periods, spectra[site].tolist(), strict=True)
    ]
    names = (*_PLACE, "probability", "years", "period_s", "sa_g", "sa_low_g", "sa_high_g")
    asked = study.mapped.chances[0]
    drawn = slice(_MOST_CURVES_DRAWN)
    draw = partial(spectra_at_sites, study.names[drawn], periods, study.spectra_at(asked.rate)[drawn], str(asked))
    return [Table("spectra.csv", names, rows), Plot("spectra.png", draw)]


def _portraits(study: Study) -> list[Plot]:
    """A picture for each of the first sites, named by its place among the sites."""
    hazard = study.hazards[PGA]
    chances = {str(chance): chance.rate for chance in study.mapped.chances}
    plots = []
    for site, output in enumerate(PORTRAITS):
        if breakdown := study.breakdowns.get(site, {}).get(PGA.period):
            portrait = Portrait(
                curve=hazard.curves[site].copy(),
                range_of_curve=hazard.fractile_curves[:, site].copy(),
                rates=chances,
                periods=[measure.period for measure in study.spectrum],
                spectra={words: study.spectra_at(rate)[site] for words, rate in chances.items()},
                breakdown=breakdown,
            )
            plots.append(Plot(output.file, partial(portrait_of_site, portrait)))
    return plots


def _disaggregation(study: Study) -> list[Product]:
    asked = study.mapped.chances[0]
    rows = []
    for site, by_period in study.breakdowns.items():
        for period, breakdown in by_period.items():
            level = study.hazards[Acceleration(period)].mean[asked.rate][site]
            start = (*study.place(site), period, level)
            rows += [(*start, part.source, *part.magnitudes, *part.km, part.share) for part in breakdown.shares]
    if not rows:
        return []
    bins = ("magnitude_from", "magnitude_to", "distance_from_km", "distance_to_km")
    table = Table("disaggregation.csv", (*_PLACE, "period_s", "level_g", "source", *bins, "share"), rows)
    of_pga = [(study.names[site], found[PGA.period]) for site, found in study.breakdowns.items() if PGA.period in found]
    if not of_pga:
        return [table]
    return [table, Plot("disaggregation.png", partial(disaggregations, of_pga[:_MOST_DISAGGREGATIONS_DRAWN]))]
