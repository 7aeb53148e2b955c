"""The choice between JSON and an HTML page."""

from typing import Any

from flask import Response, jsonify, render_template, request

from seisgeo.service.refusals import Refusal
from seisgeo.service.roots import HTML, JSON, Root


def check_format_parameter() -> None:
    """Refuse a value of ``f`` that names neither."""
    if request.args.get("f", "json") not in ("json", "html"):
        raise Refusal(400, "f is either json or html.")


def wants_page() -> bool:
    """By the parameter ``f``, or else by the header Accept."""
    if "f" in request.args:
        return request.args["f"] == "html"
    html_quality = request.accept_mimetypes.quality(HTML)
    json_quality = request.accept_mimetypes.quality(JSON)
    if request.method not in ("GET", "HEAD"):  # Some HTTP libraries put HTML first in every request.
        return html_quality > 0 and json_quality == 0
    html_is_first = request.headers.get("Accept", "").startswith(HTML)
    return html_quality > json_quality or (html_quality == json_quality and html_is_first)


def page(document: Any, root: Root, heading: str, template: str = "document.html") -> Response:
    """A page with all that the document holds."""
    return Response(render_template(template, document=document, root=root, heading=heading), mimetype=HTML)


def json_or_page(document: Any, root: Root, heading: str, template: str = "document.html") -> Response:
    """Whichever the request wants."""
    return page(document, root, heading, template) if wants_page() else jsonify(document)
