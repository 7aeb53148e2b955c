"""``seisgeo psha``: Cornell's integral over maps of λ and b."""

import math

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.geometry import KM_PER_DEGREE
from seisgeo.geometry.grid import round_size
from seisgeo.geometry.sphere import destination
from seisgeo.hazard import LEVELS, MODELS, Setting, hazard_curves, intensity_from_pga, level_at
from seisgeo.hazard.probabilistic import magnitude_rates
from seisgeo.plots.hazard import write_curves_plot
from seisgeo.products.scale import INTENSITY, Scale
from seisgeo.tools.inputs import Area, load_area
from seisgeo.tools.job import Job
from seisgeo.tools.maps import Nodes, all_nodes, write_map
from seisgeo.tools.rates import Rates, load_rates
from seisgeo.tools.shaking import assign, assumptions, chances, report_range, soil_at
from seisgeo.tools.sites import load_sites
from seisgeo.tools.zones import beside, load_zones
from seisgeo.writing.nrml import write_nrml
from seisgeo.writing.tables import write_table
from seisgeo.writing.vector_styles import write_graduated_style
from seisgeo.writing.vectors import point_wkb, write_layer

MAX_SOURCES = MAX_SITES = 2_000_000
_NRML_SOURCES = 50_000
_USUAL_REACH_KM = 300


def run(job: Job) -> None:
    """Read, integrate and write."""
    with job.step("read", "Reading the maps", until=0.1):
        area, zones, sites = load_area(job), load_zones(job), load_sites(job)
        job.meanwhile(_load_kernels)
        rates = load_rates(job)

    with job.step("compute", "Summing over the sources", until=0.75):
        active = rates.yearly > 0
        cells, b, nodes = (
            rates.field.cells[active],
            rates.slopes("The law of magnitudes")[active],
            _nodes(job, area, rates),
        )
        if cells.size > MAX_SOURCES or nodes.cells.size > MAX_SITES:
            raise InputError(
                f"There are {cells.size:,} sources and {nodes.cells.size:,} sites; the limit of each is "
                f"{MAX_SITES:,}. Use larger cells."
            )
        if job["min_mag"] is None:
            job.choose("min_mag", max(rates.threshold, 4.0), "where the rate starts, and at least 4")
        if job["max_mag"] is None:
            job.choose("max_mag", 8.0, "a usual cap for the crust; tail estimates it")
        job.values["depth"] = job["depth"] or 10.0
        lon, lat = rates.field.points(cells)
        sources = assign(job, zones, lon, lat)
        if (least := sources.max_mag.min()) <= max(job["min_mag"], rates.threshold):
            raise InputError(
                f"The cap on magnitude, {least:g}, must be above both --min-mag and the rate's Mc. Check --max-mag "
                "and --zones."
            )
        magnitudes, table = magnitude_rates(
            rates.yearly[active], b, sources.max_mag, mc=rates.threshold, min_mag=job["min_mag"]
        )
        site_lon, site_lat = (np.append(getattr(nodes, own), getattr(sites, own, [])) for own in ("lon", "lat"))
        vs30 = soil_at(job, site_lon, site_lat)
        known, curves = ~np.isnan(vs30), np.zeros((site_lon.size, LEVELS.size), np.float32)
        reach = {own: job["max_distance"] or min(MODELS[own.model].max_km, _USUAL_REACH_KM) for own in sources.groups}
        for done, (setting, own) in enumerate(sources.groups.items()):

            def report(share: float, done: int = done) -> None:
                job.progress((done + share) / len(reach))

            limits = {
                "max_km": reach[setting],
                "truncation": job["truncation"],
                "threads": job["threads"],
                "progress": report,
            }
            curves[known] += hazard_curves(
                lon[own],
                lat[own],
                magnitudes,
                table[own],
                setting,
                site_lon[known],
                site_lat[known],
                vs30[known],
                **limits,
            )
            report_range(
                job,
                setting.model,
                "the sources' law",
                magnitudes[magnitudes < sources.max_mag[own].max()],
                np.array([reach[setting]]),
                vs30[known],
            )
        maps, count = {own: level_at(curves, own.rate) for own in chances(job)}, nodes.cells.size
        pga = next(iter(maps.values()))
        if np.isnan(pga[:count]).all():
            raise InputError(
                f"No source lies within reach of the map ({nodes.grid.extent}); the rate covers {rates.field.extent}."
            )
        _warn(job, rates, nodes, pga[:count], max(reach.values()))
    job.results.update(
        sources=cells.size,
        cells=count,
        pga_max=np.nanmax(pga[:count]),
        pga_median=np.nanmedian(pga[:count]),
        max_distance=max(reach.values()),
    )

    with job.step("write", "Writing the maps", until=1):
        tags = assumptions(job, sources) | {
            name: rates.field.tags[name] for name in ("start", "end") if name in rates.field.tags
        }
        scale = Scale.fitting(np.concatenate(list(maps.values())), "inferno_r", logarithmic=True, spared=0, decades=2)
        for chance, values in maps.items():
            own_tags = (
                tags
                | chance.tags
                | {"meaning": f"This shaking is exceeded at the site with a probability of {chance}."}
            )
            note = f"Exceeded with {chance}; {tags['model'][:40]}."
            write_map(job, f"pga{chance.suffix}", nodes, values[:count], scale, note, own_tags)
            if not chance.suffix:
                write_map(
                    job, "intensity_from_pga", nodes, intensity_from_pga(values[:count]), INTENSITY, note, own_tags
                )
        shown = np.arange(count, site_lon.size) if sites else np.array([np.nanargmax(pga)])
        names = sites.names if sites else [f"highest cell, {site_lon[shown[0]]:g} {site_lat[shown[0]]:g}"]
        lines = (
            (name, site_lon[k], site_lat[k], level, float(rate), -math.expm1(-rate * job["years"]))
            for name, k in zip(names, shown, strict=True)
            if known[k]
            for level, rate in zip(LEVELS, curves[k], strict=True)
        )
        write_table(
            job.folder / "curves.csv", ("site", "longitude", "latitude", "pga_g", "yearly_rate", "probability"), lines
        )
        write_curves_plot(job.folder / "hazard_curves.png", names, curves[shown], {str(own): own.rate for own in maps})
        if sites:
            columns = {
                "site": names,
                "vs30": vs30[shown],
                **{f"pga{own.suffix}": values[shown] for own, values in maps.items()},
            }
            job.results["sites"] = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
            write_layer(
                job.folder / "sites.gpkg", beside(columns, sites.fields), point_wkb(sites.lon, sites.lat), "Point"
            )
            write_graduated_style(job.folder / "sites.qml", "marker", "pga", scale, "g")
        if job["nrml"] == "yes" or (job["nrml"] == "auto" and cells.size <= _NRML_SOURCES):
            write_nrml(job.folder, lon, lat, magnitudes, table, sources.groups)
        elif job["nrml"] == "auto":
            job.note(f"source_model.xml would have {cells.size:,} sources, and was not written. --nrml yes writes it.")


def _load_kernels() -> None:
    one = np.ones(1)
    hazard_curves(one, one, one, np.ones((1, 1), np.float32), Setting(), one, one, one * 760, max_km=1)


def _nodes(job: Job, area: Area, rates: Rates) -> Nodes:
    """The cells that were asked for; by default the rate's own."""
    grid = rates.field.grid()
    if grid and not area.box and job["cell"] in (None, grid.cell):
        job.values["cell"] = grid.cell
        return Nodes(grid, rates.field.cells, *grid.centres(rates.field.cells))
    if job["cell"] is None:
        job.choose("cell", grid.cell if grid else round_size(_side_km(rates) / KM_PER_DEGREE), "as the rate's")
    return all_nodes(area if area.box else Area(None, rates.field.extent), job["cell"])


def _side_km(rates: Rates) -> float:
    return math.sqrt(np.median(rates.field.areas(rates.field.cells[:: 1 + rates.field.cells.size // 1000])))


def _warn(job: Job, rates: Rates, nodes: Nodes, pga: Floats, reach_km: float) -> None:
    if (side := _side_km(rates)) > 30:
        job.warn(
            f"The sources are points {side:.0f} km apart, which overstates the hazard on them and understates it "
            "between. Use a finer rate."
        )
    tried = slice(None, None, 1 + pga.size // 5000)
    rims = (
        destination(nodes.lon[tried], nodes.lat[tried], np.array(reach_km / 3), np.array(k * math.pi / 4))
        for k in range(8)
    )
    if (share := np.any([np.isnan(rates.field.at(*own)) for own in rims], axis=0).mean()) > 0:
        job.warn(
            f"{share:.0%} of the sites lie within {reach_km / 3:.0f} km of the rate's edge, and lack the sources "
            "beyond it. Map the rate on a wider area than the hazard."
        )
    if clipped := int(((pga <= LEVELS[0]) | (pga >= LEVELS[-1] * 0.999)).sum()):
        job.warn(f"{clipped:,} cells lie outside {LEVELS[0]:g} to {LEVELS[-1]:g} g, and were given the nearer end.")
