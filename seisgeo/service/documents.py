"""The landing page, the declaration of conformance, and the status of a job."""

from typing import Any

from seisgeo.service.jobs import Job
from seisgeo.service.options import Options
from seisgeo.service.roots import DEPARTURES, HTML, OGC_RELATION, STANDARD_PREFIX, Link, Root

OPENAPI = "application/vnd.oai.openapi+json;version=3.0"
_CLASS_PREFIX = "http://www.opengis.net/spec/ogcapi-processes-1/1.0/conf/"
_CLASSES = ("core", "ogc-process-description", "json", "html", "oas30", "job-list", "dismiss")


def landing_page(options: Options, root: Root) -> dict[str, Any]:
    """The limits in words, and links to the rest."""
    links = [
        *root.self_links("", "This document"),
        root.link("/openapi", "service-desc", "The OpenAPI definition as JSON", OPENAPI),
        root.link("/openapi?f=html", "service-doc", "The OpenAPI definition as HTML", HTML),
        root.link("/conformance", OGC_RELATION + "conformance", "Conformance"),
        root.link("/conformance", "conformance", "Conformance, by the relation of other OGC APIs"),
        root.link("/processes", OGC_RELATION + "processes", "Processes"),
        root.link("/jobs", OGC_RELATION + "job-list", "Jobs"),
    ]
    if not root.is_standard:
        links.append(_link_to_standard_root(root))
    return {"title": "seisgeo", "description": f"Maps for seismic zoning. {options.limits}", "links": links}


def conformance(root: Root) -> dict[str, Any]:
    """Every class depends on the core, so a root that departs from the core claims none."""
    links = root.self_links("/conformance", "This document")
    if root.is_standard:
        return {
            "conformsTo": [_CLASS_PREFIX + name for name in _CLASSES],
            "description": "An input by reference must link to a result of this service, which fetches no URL.",
            "links": links,
        }
    return {
        "conformsTo": [],
        "description": f"The service conforms to OGC API – Processes 1.0 at {root.server_url}{STANDARD_PREFIX}, "
        "which has the same routes and the same jobs. "
        "This address departs from the core class in the ways listed, and every other class depends on the core.",
        "departures": list(DEPARTURES),
        "links": [*links, _link_to_standard_root(root)],
    }


def job_status(job: Job, root: Root) -> dict[str, Any]:
    """The standard's statusInfo."""
    path = f"/jobs/{job.identifier}"
    links = []
    if job.status != "failed":
        links.append(root.link(f"{path}/results?f=html", OGC_RELATION + "results", "Results as HTML", HTML))
        links.append(_link_to_results(job, root))
    status = {
        "type": "process",
        "processID": job.process_id,
        "jobID": job.identifier,
        "status": job.status,
        "message": job.message,
        "progress": job.progress,
        "created": job.created,
        "started": job.started,
        "finished": job.finished,
        "updated": job.updated,
        "links": [*links, *root.self_links(path, "Status")],
    }
    if not root.is_standard:
        return status | {"parameters": None}
    if job.status == "accepted":
        del status["started"]
    if not job.finished:
        del status["finished"]
    return status


def dismissal(job: Job, root: Root) -> dict[str, Any]:
    """The last status of a job, which is gone by now."""
    return {
        "type": "process",
        "processID": job.process_id,
        "jobID": job.identifier,
        "status": "dismissed",
        "message": "Job dismissed",
        "progress": 100,
        "created": job.created,
        "links": [root.link("/jobs", "up", "Jobs")],
    }


def _link_to_results(job: Job, root: Root) -> Link:
    path = f"/jobs/{job.identifier}/results?f=json"
    if job.response == "document":
        return root.link(path, OGC_RELATION + "results", "Results as JSON")
    link = root.link(path, OGC_RELATION + "results", "Raw results")
    del link["type"]  # It depends on which outputs the run makes.
    return link


def _link_to_standard_root(root: Root) -> Link:
    return root.link(STANDARD_PREFIX, "related", "This service, exactly as OGC API – Processes 1.0")
