"""``seisgeo catalog``: any catalog as a clean GeoPackage."""

from seisgeo.tools.events import Records, write_catalog
from seisgeo.tools.inputs import load_area, load_catalog, selection
from seisgeo.tools.job import Job


def run(job: Job) -> None:
    """Read, select and write."""
    with job.step("read", "Reading the catalog", until=0.3):
        area = load_area(job)
        reading = load_catalog(job, strict=False, keep_fields=True)
    with job.step("compute", "Selecting events", until=0.35):
        records = Records(reading.catalog, reading.fields)[selection(job, reading.catalog, area)]
    if not len(records.catalog):
        job.warn("Every row was left out, so the catalog is empty. See rejected.csv; --all-types keeps blasts.")
    with job.step("write", "Writing the catalog", until=1):
        write_catalog(job, records)
