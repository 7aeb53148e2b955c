"""``seisgeo regime``: maps of λ and b, with the checks of Shebalin et al. (2024)."""

import math

import numpy as np

from seisgeo import regime
from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog, Period
from seisgeo.clustering import clustered_share
from seisgeo.errors import InputError
from seisgeo.evaluation import Forecast, LikelihoodTest, likelihood_test
from seisgeo.fractal.pairs import correlation_dimension
from seisgeo.geometry import KM_PER_DEGREE, Extent
from seisgeo.geometry.field import Field
from seisgeo.geometry.grid import round_size
from seisgeo.plots.regime import write_regime_checks
from seisgeo.products.scale import Scale
from seisgeo.recurrence import estimate_b_bender
from seisgeo.recurrence.b_value import rounding_of
from seisgeo.regime.circles import scan_circles
from seisgeo.tools.inputs import (
    Area,
    day,
    load_area,
    load_catalog,
    select_magnitudes,
    select_period,
    typical,
    warn_if_unsteady,
)
from seisgeo.tools.job import Job
from seisgeo.tools.maps import Nodes, choose_nodes, write_map
from seisgeo.writing.forecasts import write_forecast

_USUAL_CELLS = 400_000
_MIN_EVENTS_TO_RESCALE = 10
_FORECAST_ROWS = 5_000_000


def run(job: Job) -> None:
    """Read, map, check and write."""
    with job.step("read", "Reading the catalog", until=0.1):
        area = load_area(job)
        job.meanwhile(_load_kernels)
        whole = load_catalog(job).catalog

    with job.step("compute", "Mapping the rate", until=0.55):
        timely, period = select_period(job, whole)
        catalog = select_magnitudes(job, timely, period)
        nodes, mc = _nodes(job, area, catalog), job["min_mag"]
        place = nodes.grid.rank_among(nodes.cells, catalog.lon, catalog.lat)
        inside = catalog[place >= 0]
        max_mag = job["max_mag"] or job.choose(
            "max_mag", round(catalog.magnitude.max() + 0.5, 2), "the largest magnitude plus 0.5"
        )
        local = inside if len(inside) >= regime.b_map.MIN_EVENTS else catalog
        if local is catalog and len(inside) < len(catalog):
            job.warn(f"The map holds only {len(inside)} events, so the regional b is that of the whole catalog.")
        regional = estimate_b_bender(local.magnitude, mc=mc, max_mag=max_mag)
        if math.isnan(regional.b):
            raise InputError(
                f"The magnitudes from {mc:g} up give no b-value. Check --min-mag and the magnitudes' column."
            )
        if (beyond := ~Extent.around(whole.lon, whole.lat).widened(job["radius"]).contains(nodes.lon, nodes.lat)).any():
            job.warn(
                f"{beyond.mean():.0%} of the map lies beyond the catalog's events. If the catalog ends there, its low "
                "rates mean nothing."
            )
        warn_if_unsteady(job, typical(job, catalog).time, period)
        _warn_if_clustered(job, catalog[nodes.grid.extent.widened(job["radius"]).contains(catalog.lon, catalog.lat)])
        due, events = _due(job, catalog, nodes)
        rate = _rescaled(job, due, len(inside)) / period.years

    with job.step("compute", "Mapping b and checking", until=0.7):
        moved = job["method"] == "mean-position"
        b = regime.map_b(
            catalog,
            nodes.grid,
            nodes.cells,
            mc=mc,
            max_mag=max_mag,
            regional=regional,
            radius_km=job["b_radius"],
            mean_position=moved,
            threads=job["threads"],
        )
        test = likelihood_test(
            rate * period.years,
            place[place >= 0],
            simulations=_simulations(rate.sum() * period.years),
            seed=job["seed"],
            threads=job["threads"],
        )
        job.results.update(
            events=len(inside), mc=mc, cells=nodes.cells.size, rate=float(rate.sum()), l_test=test.quantile
        )
        job.results.update(
            b_regional=regional.b, b_regional_error=regional.error, b_reconstructed=regime.rebuilt_b(rate, b.b)
        )
        job.results["cells_with_regional_b"] = int(b.regional.sum())
        _judge(job, test)

    with job.step("write", "Writing the maps", until=1):
        threshold = round(rounding_of(catalog.magnitude, mc)[1], 3)
        _write_maps(job, nodes, period, rate, events, b, threshold)
        if job.pictures:
            write_regime_checks(job.folder / "checks.png", inside.magnitude, period.years, rate, b.b, job.results, test)
        edges = threshold + 0.1 * np.arange(max(math.ceil((min(max_mag, 9.9) - threshold) / 0.1), 1))
        if job["csep"] == "yes" or (job["csep"] == "auto" and edges.size * rate.size <= _FORECAST_ROWS):
            forecast = Forecast.from_law(
                Field.on(nodes.grid, nodes.cells, rate), nodes.cells, rate * job["forecast_years"], b.b, edges
            )
            write_forecast(job.folder / "forecast.dat", forecast, job["max_depth"] or 1000)
        elif job["csep"] == "auto":
            job.note(
                f"forecast.dat would have {edges.size * rate.size:,} rows, and was not written. --csep yes writes it."
            )


def _load_kernels() -> None:
    one = np.ones(2)
    clustered_share(Catalog(np.arange(2).astype("datetime64[us]"), one, one, one, one), b=1, dimension=1)
    import scipy.interpolate  # noqa: F401


def _simulations(events: float) -> int:
    return int(np.clip(1e7 / max(events, 1), 100, 1000))


def _nodes(job: Job, area: Area, catalog: Catalog) -> Nodes:
    if job["cell"] is None:
        box = area.box or Extent.around(catalog.lon, catalog.lat)
        least = math.sqrt((box.east - box.west) * (box.north - box.south) / _USUAL_CELLS)
        job.choose("cell", max(0.1, round_size(least or 0.1)), "as in the paper, or coarser for a very large map")
    for name, km in (("radius", 100), ("b_radius", 200)):
        if job[name] is None:
            job.choose(
                name,
                max(km, round(job["cell"] * KM_PER_DEGREE * km / 100)),
                "as in the paper, or wider for large cells",
            )
    nodes = choose_nodes(area, job["cell"], catalog, all_cells=True)
    if not nodes.grid.extent.widened(job["radius"]).contains(catalog.lon, catalog.lat).any():
        raise InputError(
            f"No selected event lies within --radius of the map ({nodes.grid.extent}); the events span "
            f"{Extent.around(catalog.lon, catalog.lat)}. Check that longitude and latitude are not swapped."
        )
    return nodes


def _warn_if_clustered(job: Job, catalog: Catalog) -> None:
    share = clustered_share(catalog[-20_000:], seed=job["seed"], b=1.0, dimension=1.6, threads=job["threads"])
    if share > 0.08 + 0.5 / math.sqrt(len(catalog)):
        job.warn(
            f"The catalog looks undeclustered: {share:.0%} of its events follow another too closely for chance, so "
            "past "
            "sequences will pass for lasting sources. Run decluster, and map its background.gpkg."
        )


def _due(job: Job, catalog: Catalog, nodes: Nodes) -> tuple[Floats, Floats]:
    """The events due in each cell over the period, and those within --radius of it."""
    method, grid, cells, threads = job["method"], nodes.grid, nodes.cells, job["threads"]
    if method == "adaptive":
        due = regime.adaptive_rates(
            catalog, grid, cells, neighbours=job["neighbours"], threads=threads, progress=job.progress
        )
        return due, scan_circles(catalog, grid, job["radius"], threads=threads).events[cells]
    if job["fractal_dimension"] is None:
        local = typical(job, catalog)
        try:
            pairs = correlation_dimension(local.lon, local.lat, threads=threads)
        except InputError as error:
            raise InputError(f"{error} Give --fractal-dimension, or --method adaptive.") from None
        reason = f"the pair count from {pairs.min_size:.2g} to {pairs.max_size:.3g} km"
        job.choose("fractal_dimension", round(min(max(pairs.dimension, 0.1), 2), 3), reason)
    shared = {
        "radius_km": job["radius"],
        "dimension": job["fractal_dimension"],
        "threads": threads,
        "progress": job.progress,
    }
    job.results["fractal_dimension"] = job["fractal_dimension"]
    if method != "best":
        return regime.circle_rates(catalog, grid, cells, mean_position=method == "mean-position", **shared)
    blend = regime.best_blend(catalog, grid, cells, **shared)
    job.results["blend"] = [
        {"model": name, "weight": weight, "held_out_gain": blend.gains[name]} for name, weight in blend.weights.items()
    ]
    job.note(
        "The blend is " + "; ".join(f"{weight:.0%} {name}" for name, weight in blend.weights.items() if weight) + "."
    )
    return blend.due, scan_circles(catalog, grid, job["radius"], threads=threads).events[cells]


def _rescaled(job: Job, due: Floats, observed: int) -> Floats:
    ratio = float(due.sum() / observed) if observed else None
    job.results["rate_ratio"] = ratio
    if ratio is None or observed < _MIN_EVENTS_TO_RESCALE:
        job.warn(f"The map holds {observed} events, too few to check or rescale its total rate. Map a larger area.")
        return due
    if not 0.8 <= ratio <= 1.2:
        done = (
            "It was kept, as --keep-total asks."
            if job["keep_total"]
            else "All cells were rescaled to the observed total."
        )
        job.warn(f"The method's total rate is {ratio:.2f} times the observed one. {done}")
    return due if job["keep_total"] else due / ratio


def _judge(job: Job, test: LikelihoodTest) -> None:
    if abs(job.results["b_reconstructed"] - job.results["b_regional"]) > 0.1:
        job.warn("The b rebuilt from the cells differs from the regional one by over 0.1; see checks.png.")
    if test.quantile < 0.05:
        job.warn("The L-test fails: the events are more concentrated than the map allows. Try --method best.")


def _write_maps(
    job: Job, nodes: Nodes, period: Period, rate: Floats, events: Floats, b: regime.BMap, threshold: float
) -> None:
    mc = job["min_mag"]
    note = f"M ≥ {mc:g}, {day(period.start)} to {day(period.end)}; {job['method']}; cells of {nodes.grid.cell:g}°."
    tags = {
        "mc": f"{mc:g}",
        "mc_threshold": f"{threshold:g}",
        "b_regional": f"{job.results['b_regional']:.4f}",
        "years": f"{period.years:.4f}",
        "start": day(period.start),
        "end": day(period.end),
    }
    doubts = {"lambda": events < 5, "b_value": b.regional | (b.error > 0.15)}
    maps = {
        "lambda": (rate, Scale.fitting(rate, "inferno_r", logarithmic=True, spared=0.1)),
        "b_value": (b.b, Scale.fitting(b.b, "plasma_r")),
        "b_error": (b.error, Scale.fitting(b.error, "cividis_r")),
        "events": (events, Scale.fitting(events, "viridis_r", logarithmic=True)),
        "b_events": (b.events, Scale.fitting(b.events, "viridis_r", logarithmic=True)),
        "b_regional": (b.regional.astype(float), Scale("Greys", 0, 1)),
    }
    for done, (name, (values, scale)) in enumerate(maps.items(), start=1):
        write_map(job, name, nodes, values, scale, note, tags, doubtful=doubts.get(name))
        job.progress(done / (len(maps) + 3))
