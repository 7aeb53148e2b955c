"""``seisgeo hazard``: expected largest magnitudes from the Unified Scaling Law, and their shaking."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.errors import InputError
from seisgeo.hazard import expected_mmax, intensity_from_pga, shebalin_blake, strongest_shaking
from seisgeo.hazard.intensity import SHEBALIN_BLAKE
from seisgeo.hazard.support import MARGIN, NEAR_KM, unsupported
from seisgeo.products.scale import INTENSITY, Scale
from seisgeo.tools.hazard_sources import Law, law_of_sources
from seisgeo.tools.inputs import day, load_area, load_catalog
from seisgeo.tools.job import Job
from seisgeo.tools.maps import Nodes, choose_nodes, write_map
from seisgeo.tools.shaking import Chance, Sources, assign, assumptions, chances, report_range, settle_depth, soil_at
from seisgeo.tools.zones import load_zones
from seisgeo.writing.intensity_zones import class_areas, write_intensity_zones
from seisgeo.writing.tables import write_table


@dataclass(frozen=True)
class _Shaking:
    """The strongest effect at each site, and where it comes from."""

    value: Floats
    magnitude: Floats
    km: Floats
    setting: Floats
    source: Floats

    @property
    def sources(self) -> Integers:
        """The number of each site's source, or -1."""
        return np.nan_to_num(self.source, nan=-1).astype(np.int64)


def run(job: Job) -> None:
    """Read, map and write."""
    coefficients = tuple(job["intensity_coefficients"] or SHEBALIN_BLAKE)
    if len(coefficients) != 3 or min(coefficients[:2]) <= 0:
        raise InputError("--intensity-coefficients needs a, b and c of I = a·M − b·lg R + c, such as 1.5,3.5,3.")
    with job.step("read", "Reading the catalog", until=0.1):
        area, zones = load_area(job), load_zones(job)
        whole = load_catalog(job).catalog

    with job.step("compute", "Finding the sources' law", until=0.35):
        law, area = law_of_sources(job, whole, area)
        if job["max_mag"] is None:
            job.choose(
                "max_mag",
                min(round(float(law.largest.max()) + 0.5, 2), max(9.5, law.largest.max())),
                "the largest magnitude plus 0.5, up to 9.5",
            )
        settle_depth(job, law.events)
        sources = assign(job, zones, law.nodes.lon, law.nodes.lat)
        if (over := law.largest > sources.max_mag + 1e-6).any():
            job.warn(
                f"{over.sum():,} cells have had events above their cap on magnitude, up to M "
                f"{law.largest[over].max():g}."
            )
        sites = choose_nodes(area, job["site_cell"] or law.nodes.grid.cell, law.events, all_cells=True)
        shown = choose_nodes(area, law.nodes.grid.cell, law.events, all_cells=False, required=False)
        vs30 = soil_at(job, sites.lon, sites.lat)

    with job.step("compute", "Finding the strongest shaking", until=0.6):
        by_rate = {}
        for done, rate in enumerate(rates := dict.fromkeys(own.rate for own in chances(job)), start=1):
            mmax = np.minimum(_mmax(law, rate), sources.max_mag)
            strongest = partial(_strongest, job, law.nodes, mmax, sources, sites)
            pga = strongest(lambda own, m, km, soil: own.log_pga(m, km, soil, job["sigmas"]), vs30)
            felt = strongest(
                lambda own, m, km, soil: shebalin_blake(m, np.hypot(km, own.depth_km), coefficients), 0 * sites.lon
            )
            by_rate[rate] = mmax, pga, replace(felt, value=np.clip(felt.value, 1, 12))
            job.progress(done / len(rates))
        mmax, pga, felt = by_rate[chances(job)[0].rate]
        intensity, borrowed = felt.value, unsupported(law.nodes.lon, law.nodes.lat, mmax, law.largest)
        if borrowed.any():
            job.warn(
                f"In {borrowed.sum():,} of {borrowed.size:,} source cells the magnitude is over {MARGIN:g} units above "
                f"any seen within {NEAR_KM:g} km, from activity elsewhere in the window. A smaller --window is more "
                "local."
            )
        weak = np.append(law.missing | borrowed, False)  # The last stands for no source.
        if np.isnan(pga.value).all():
            raise InputError(f"No source lies within --max-distance of the map ({sites.grid.extent}).")
        for number, setting in enumerate(sources.groups):
            if (own := pga.setting == number).any():
                report_range(job, setting.model, "the controlling sources", pga.magnitude[own], pga.km[own], vs30[own])
        place = law.nodes.grid.rank_among(law.nodes.cells, shown.lon, shown.lat)
        job.results.update(
            sources=mmax.size,
            sources_observed=int(law.missing.sum()),
            sources_capped=int((mmax >= sources.max_mag).sum()),
        )
        job.results.update(
            mmax_max=mmax[place].max() if place.size else None,
            pga_max=np.exp(np.nanmax(pga.value)),
            pga_median=np.exp(np.nanmedian(pga.value)),
            intensity_max=np.nanmax(intensity),
        )

    with job.step("write", "Writing the maps", until=1):
        tags = assumptions(job, sources) | {"start": day(law.period.start), "end": day(law.period.end)}
        mmax_scale = Scale.fitting(np.concatenate([own[0][place] for own in by_rate.values()]), "inferno_r")
        pga_scale = Scale.fitting(
            np.exp(np.concatenate([own[1].value for own in by_rate.values()])),
            "inferno_r",
            logarithmic=True,
            spared=0,
            decades=1,
        )
        areas = []
        for done, chance in enumerate(chances(job), start=1):
            magnitudes, shaking, degrees = by_rate[chance.rate]
            write = partial(_write, job, chance, tags)
            write("mmax", shown, magnitudes[place], mmax_scale, weak[place])
            write("pga", sites, np.exp(shaking.value), pga_scale, weak[shaking.sources])
            write("intensity", sites, degrees.value, INTENSITY, weak[degrees.sources])
            areas += [
                (chance.probability, chance.years, *row)
                for row in class_areas(sites.lat, sites.grid.cell, degrees.value)
            ]
            job.progress(done / 6)
        write = partial(_write, job, chances(job)[0], tags)
        write("intensity_from_pga", sites, intensity_from_pga(np.exp(pga.value)), INTENSITY)
        write("source_magnitude", sites, pga.magnitude, mmax_scale)
        write("source_distance", sites, pga.km, Scale.fitting(pga.km, "cividis_r"))
        write("observed", shown, law.missing[place].astype(float), Scale("cividis_r", 0, 1))
        write_intensity_zones(job.folder / "intensity_zones.gpkg", sites.grid, sites.cells, intensity)
        write_table(
            job.folder / "areas.csv", ("probability", "years", "intensity", "area_km2"), list(dict.fromkeys(areas))
        )


def _mmax(law: Law, rate: float) -> Floats:
    side = law.nodes.grid.cell * np.sqrt(np.cos(np.radians(law.nodes.lat)))  # Of the square that has the cell's area.
    return np.where(law.missing, law.largest, expected_mmax(law.a, law.b, law.c, side, rate))


def _strongest(
    job: Job,
    cells: Nodes,
    mmax: Floats,
    sources: Sources,
    sites: Nodes,
    effect: Callable[..., Floats],
    vs30: Floats,
) -> _Shaking:
    """Within a setting the source is chosen on rock; its effect is then worked out on the site's own soil."""
    best = np.full((5, sites.lon.size), np.nan)
    limits = {"cell": cells.grid.cell, "max_km": job["max_distance"], "threads": job["threads"]}
    for number, (setting, own) in enumerate(sources.groups.items()):
        on_rock = partial(effect, setting, soil=760.0)
        found = strongest_shaking(on_rock, cells.lon[own], cells.lat[own], mmax[own], sites.lon, sites.lat, **limits)
        parts = zip(
            *(np.array_split(part, 1 + sites.lon.size // 100_000) for part in (found.magnitude, found.km, vs30)),
            strict=True,
        )
        value = np.concatenate([effect(setting, *part) for part in parts])
        source = np.arange(mmax.size)[own][found.source]
        better = ~np.isnan(value) & ~(value <= best[0])
        best[:, better] = np.stack([value, mmax[source], found.km, np.full(value.size, number), source])[:, better]
    return _Shaking(*best)


def _write(
    job: Job,
    chance: Chance,
    tags: dict[str, str],
    name: str,
    nodes: Nodes,
    values: Floats,
    scale: Scale,
    doubtful: Flags | None = None,
) -> None:
    meaning = (
        f"Each active cell's magnitude is exceeded there with a probability of {chance}. The probability belongs to "
        "the magnitudes, not to the shaking."
    )
    note = f"Magnitudes of {chance}; events of {tags['start'][:4]}–{tags['end'][:4]}" + (
        f"; {tags['model'][:40]}." if "pga" in name else "."
    )
    write_map(
        job,
        name + chance.suffix,
        nodes,
        values,
        scale,
        note,
        tags | chance.tags | {"meaning": meaning},
        doubtful=doubtful,
    )
