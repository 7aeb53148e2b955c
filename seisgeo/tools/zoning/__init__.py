"""``seisgeo zoning``: every map of a zoning report, on one grid."""

from seisgeo.declarations.zoning import SETTINGS
from seisgeo.errors import InputError
from seisgeo.tools.job import Job
from seisgeo.tools.shaking import has_source_fields
from seisgeo.tools.zoning.plan import plan
from seisgeo.tools.zoning.settle import settle
from seisgeo.tools.zoning.steps import Steps
from seisgeo.writing.configuration import write_configuration
from seisgeo.writing.page import write_page

_HEADLINES = {
    "b": ("regime", "b_regional"),
    "background_events": ("decluster", "background_events"),
    "c_median": ("usle", "c_median"),
    "largest": ("tail", "largest"),
    "intensity_max": ("hazard", "intensity_max"),
    "pga_max": ("psha", "pga_max"),
}


def run(job: Job) -> None:
    """Settle what the steps share, run those whose inputs have changed, and write the page."""
    area, zones = settle(job)
    steps = Steps(job)
    for step in plan(job, area, steps, zones_set_sources=has_source_fields(zones)):
        steps.run(step)
    if not steps.made_maps:
        raise InputError("The data support no map. " + " ".join(dict.fromkeys(steps.reasons)))
    with job.step("write", "Writing the report", until=1):
        steps.collect()
        misses, tried = (steps.result("check-hazard", name) for name in ("misses", "events"))
        if tried and misses > tried / 4:
            job.warn(
                f"check-hazard: {misses:,} of {tried:,} later earthquakes shook their epicentres more than the "
                "intensity map of the earlier years allows. The map of all years is likely to be exceeded too."
            )
        job.results.update({name: steps.result(*source) for name, source in _HEADLINES.items()})
        write_configuration(job.folder / SETTINGS, job.tool, job.values, job.out.path)
        write_page(job.folder / "report.html", job.summary(), steps.shown(), job["language"])
