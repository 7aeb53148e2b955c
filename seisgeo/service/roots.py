"""The two addresses of the service, and links under them.

Both have the same routes and the same jobs. They differ only where the standard contradicts what programs written for
``/`` rely on: ``/ogc`` follows the standard there, and ``/`` makes the ``DEPARTURES``.
"""

from dataclasses import dataclass
from urllib.parse import quote

STANDARD_PREFIX = "/ogc"
DEPARTURES = (
    "An execute request that names no response gets a document. The standard's default is raw.",
    "In a document, a file with no transmissionMode is sent as a link. The standard's default is its value.",
    "A link is sent even if the request names another format for it. The standard asks for that format.",
    "The status of an unfinished job has null for finished. The standard allows only a time there.",
    'An input may be spelled as on the command line, such as "4.5" for a number. The standard refuses that.',
)
JSON = "application/json"
HTML = "text/html"
OGC_RELATION = "http://www.opengis.net/def/rel/ogc/1.0/"

Link = dict[str, str]


@dataclass(frozen=True)
class Root:
    """The address under which a request came. ``server_url`` is without the prefix."""

    server_url: str
    is_standard: bool

    @property
    def url(self) -> str:
        """Of the landing page, with no slash at the end."""
        return self.server_url + STANDARD_PREFIX if self.is_standard else self.server_url

    def job_url(self, job_id: str) -> str:
        """Of a job's status."""
        return f"{self.url}/jobs/{job_id}"

    def file_url(self, job_id: str, file: str) -> str:
        """Of one file of a job."""
        return f"{self.job_url(job_id)}/files/{quote(file)}"

    def link(self, path: str, relation: str, title: str, media_type: str = JSON) -> Link:
        """To a path under this root."""
        return {"href": self.url + path, "rel": relation, "type": media_type, "title": title}

    def self_links(self, path: str, title: str) -> list[Link]:
        """To a document as JSON and as a page. ``path`` may have a query."""
        separator = "&" if "?" in path else "?"
        return [
            self.link(f"{path}{separator}f=json", "self", f"{title} as JSON"),
            self.link(f"{path}{separator}f=html", "alternate", f"{title} as HTML", HTML),
        ]
