"""``seisgeo tail``: the law of the strongest earthquakes."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog, Period
from seisgeo.clustering import window_parents
from seisgeo.errors import InputError
from seisgeo.extremes import (
    Excesses,
    Pareto,
    find_characteristic,
    fit_gev,
    fit_gpd,
    fit_rivals,
    goodness_of_fit,
    kijko_mmax,
)
from seisgeo.extremes.gpd import likely_laws
from seisgeo.extremes.threshold import Trial, choose_threshold, try_thresholds
from seisgeo.plots.tail import write_stability_plot, write_tail_plot, write_zone_tails
from seisgeo.recurrence import choose_min_mag, find_shortfall
from seisgeo.tools.inputs import load_area, load_catalog, period_of, selection, warn_if_unsteady
from seisgeo.tools.job import Job
from seisgeo.tools.zones import Row, for_each_zone, load_zones, write_zones
from seisgeo.writing.tables import write_table

_ENDS = (0.05, 0.95)
_LARGEST_CAP, _LARGEST_KNOWN = 10.0, 9.5


@dataclass(frozen=True)
class _Tail:
    figures: Row
    excesses: Excesses
    fit: Pareto
    likely: Pareto
    trials: list[Trial]


def run(job: Job) -> None:
    """Read, fit and write."""
    with job.step("read", "Reading the catalog", until=0.2):
        area, zones = load_area(job), load_zones(job)
        whole = load_catalog(job).catalog

    with job.step("compute", "Fitting the tail", until=0.5):
        inside, period, given = selection(job, whole, area), period_of(job, whole), job["threshold"]
        if job["declustering"] != "none":  # Larger events just outside the region count too.
            timely = whole.matches(
                start=job["start"], end=job["end"], max_depth_km=job["max_depth"], min_mag=whole.magnitude[inside].min()
            )
            before = float(job["declustering"] == "gardner-knopoff")
            inside[timely] &= window_parents(whole[timely], job["declustering"], foreshock_window=before) < 0
        mains = whole[inside]
        tail = _fit(job, mains, period, given)
        if given is None:
            job.choose("threshold", tail.figures["threshold"], "the lowest at which the Pareto law fits")
        job.results.update(tail.figures)
        _report(job, tail, mains, period)
        rivals = fit_rivals(tail.excesses)
        job.results.update(
            best_law=rivals[0].name,
            laws=[
                {"law": own.name, "log_likelihood": own.log_likelihood, "aic": own.aic, **own.parameters}
                for own in rivals
            ],
        )
        fitted: list[tuple[str, Excesses, Pareto]] = []

        def in_zone(number: int) -> Row:
            assert zones is not None
            events = mains[zones.regions[number].contains(mains.lon, mains.lat)]
            own = _fit(job, events, period, given)
            fitted.append((zones.names[number], own.excesses, own.fit))
            return own.figures | {"max_mag": own.figures["m_max"] if own.figures["m_max"] <= _LARGEST_CAP else math.nan}

    if zones:
        with job.step("compute", "Fitting the zones", until=0.85):
            rows = for_each_zone(job, zones, in_zone)

    with job.step("write", "Writing the results", until=1):
        write_tail_plot(job.folder / "tail.png", tail.excesses, tail.fit, tail.likely, rivals, job["probability"])
        lines = [
            (
                own.name,
                own.log_likelihood,
                own.aic - rivals[0].aic,
                "; ".join(f"{k} {v:.4g}" for k, v in own.parameters.items()),
            )
            for own in rivals
        ]
        write_table(job.folder / "laws.csv", ("law", "log_likelihood", "aic_above_best", "parameters"), lines)
        if tail.trials:
            write_stability_plot(
                job.folder / "stability.png", tail.trials, job["threshold"], job["probability"], job["years"]
            )
        if zones:
            write_zones(
                job, zones, [{k: None if v == math.inf else v for k, v in row.items()} for row in rows], "quantile"
            )
        if fitted:
            write_zone_tails(job.folder / "zone_tails.png", fitted)


def _fit(job: Job, mains: Catalog, period: Period, threshold: float | None) -> _Tail:
    rng, trials = np.random.default_rng(job["seed"]), []
    if len(mains):
        trials = try_thresholds(
            mains.magnitude, min(_complete_from(mains, period), threshold or math.inf), period.years, rng
        )
    threshold = choose_threshold(trials).threshold if threshold is None else threshold
    excesses = Excesses.over(mains.magnitude, threshold)
    fit = fit_gpd(excesses, period.years)
    if fit.rate * job["years"] < -math.log(job["probability"]):
        raise InputError(
            f"In --years {job['years']:g} even the threshold is exceeded with a chance under 1 − --probability. Give "
            "more years, or a lower --threshold."
        )
    likely = likely_laws(excesses, fit, rng)
    figures: Row = {
        "main_shocks": len(mains),
        "threshold": threshold,
        "exceedances": len(excesses),
        "rate": fit.rate,
        "largest": float(mains.magnitude.max()),
    }
    figures |= _with_intervals(job, "", fit, likely, 0.0) | {"fit_p_value": goodness_of_fit(excesses, fit, rng)}
    figures |= dict(zip(("kijko_m_max", "kijko_error"), kijko_mmax(excesses), strict=True))
    bump = find_characteristic(excesses, rng)
    found = bump.p_value <= job["significance"]
    figures |= {
        "characteristic_p_value": bump.p_value,
        "characteristic_events": round(bump.number) if found else 0,
        "characteristic_from": bump.magnitude if found else math.nan,
    }
    try:
        figures |= _gev(job, mains, period, excesses, rng)
    except InputError as error:
        figures["note"] = str(error)
    return _Tail(figures, excesses, fit, likely, trials)


def _complete_from(mains: Catalog, period: Period) -> float:
    """A tail needs few events, so the magnitude is raised further than for a map until the period has no thin ends."""
    lowest = choose_min_mag(mains, period)
    for level in np.arange(lowest, mains.magnitude.max(), 0.1):
        if len(own := mains.select(min_mag=level)) < 100:
            break
        if find_shortfall(own.time, period) is None:
            return float(level)
    return lowest


def _with_intervals(job: Job, prefix: str, fit: Pareto, likely: Pareto, shift: Floats | float) -> Row:
    def measures(law: Pareto, by: Floats | float) -> Row:
        return {
            "xi": law.xi,
            "scale": law.scale,
            "m_max": law.m_max + by,
            "quantile": law.quantile(job["probability"], job["years"]) + by,
        }

    figures: Row = {}
    for (name, best), draws in zip(measures(fit, 0).items(), measures(likely, shift).values(), strict=True):
        low, high = np.quantile(draws, _ENDS, method="nearest")
        figures |= {prefix + name: float(best), f"{prefix}{name}_low": float(low), f"{prefix}{name}_high": float(high)}
    return figures


def _gev(job: Job, mains: Catalog, period: Period, excesses: Excesses, rng: np.random.Generator) -> Row:
    """Blocks hold four exceedances on average, unless their length is given."""
    years = job["block_days"] / 365.25 if job["block_days"] else period.years / np.clip(len(excesses) // 4, 15, 200)
    blocks = min(int(period.years / years + 1e-6), len(mains) + 1)
    number = ((mains.time - period.start) / (period.end - period.start) * period.years / years * (1 - 1e-12)).astype(
        int
    )
    maxima = np.full(blocks, -np.inf)
    np.maximum.at(maxima, number[number < blocks], mains.magnitude[number < blocks])
    if np.isinf(maxima).any():
        raise InputError(
            f"No GEV was fitted: some blocks of {years * 365.25:,.0f} days hold no event. Give a longer --block-days."
        )
    gev = fit_gev(maxima, years, rng, excesses.step)
    return {
        "block_days": years * 365.25,
        "gev_location": gev.law.threshold,
        **_with_intervals(job, "gev_", gev.law, gev.likely, gev.location),
    }


def _report(job: Job, tail: _Tail, mains: Catalog, period: Period) -> None:
    own = tail.figures
    job.note(
        f"With probability {job['probability']:g}, no event in {job['years']:g} years exceeds M {own['quantile']:.2f} "
        f"(90% interval {own['quantile_low']:.2f} to {own['quantile_high']:.2f})."
    )
    if math.isinf(own["m_max"]):
        job.warn("ξ is not negative, so M_max is unbounded. Use the quantile.")
    elif math.isinf(own["m_max_high"]):
        job.warn("ξ may be 0 or more, so M_max is unstable and its interval is unbounded. Use the quantile.")
    if own["quantile"] > _LARGEST_KNOWN:
        job.warn(
            "The quantile is above any earthquake on record: the catalog is too short to show where the tail bends."
        )
    if own["fit_p_value"] < 0.05:
        job.warn(
            f"The Pareto law fits badly (p = {own['fit_p_value']:.3f}). See stability.png, and try a higher "
            "--threshold."
        )
    if "note" in own:
        job.warn(own["note"])
    warn_if_unsteady(job, mains.select(min_mag=own["threshold"]).time, period)
