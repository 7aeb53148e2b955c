"""Who may ask, and what a browser may do with the answer."""

import hmac
import re
from urllib.parse import urlsplit

from flask import Response, request

from seisgeo.service.options import Options, is_loopback
from seisgeo.service.refusals import Refusal
from seisgeo.writing.page_policy import POLICY

_SAFE_PAGES = {
    "Content-Security-Policy": POLICY,
    "X-Content-Type-Options": "nosniff",
}
_ANY_ORIGIN = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Allow-Headers": "Authorization, Content-Type, Prefer, Range",
    "Access-Control-Allow-Methods": "GET, HEAD, POST, DELETE",
    "Access-Control-Expose-Headers": "Accept-Ranges, Content-Range, Link, Location, Preference-Applied, Retry-After",
}


def admit(options: Options) -> None:
    """Ask for the token. Without one, keep out the web pages that the machine's user visits."""
    if not options.token:
        host_name = re.sub(r":\d+$", "", request.host)
        if _is_from_another_site(options) or not is_loopback(host_name):
            raise Refusal(403, "Without a token the service answers only this machine, as localhost or 127.0.0.1.")
    elif request.method != "OPTIONS":  # A browser sends no token when it asks what it may send.
        _check_token(options)


def _is_from_another_site(options: Options) -> bool:
    origin = request.headers.get("Origin")
    if origin is None:
        return False
    known_hosts = [request.host, urlsplit(options.url).netloc] if options.url else [request.host]
    return origin.partition("://")[2] not in known_hosts


def _check_token(options: Options) -> None:
    credentials = request.authorization
    is_password = credentials is not None and credentials.type == "basic"
    token = None
    if credentials is not None:
        token = credentials.password if is_password else credentials.token
    if not token:
        raise Refusal(401, "The token is missing. Send the header Authorization: Bearer TOKEN.")
    if not hmac.compare_digest(token.encode(errors="replace"), options.token.encode(errors="replace")):
        raise Refusal(401, "The token is wrong. Ask whoever runs the service for it.")
    # A browser adds a remembered password to any site's request.
    if is_password and _is_from_another_site(options) and request.method not in ("GET", "HEAD"):
        raise Refusal(403, "A page of another site must send the token as Authorization: Bearer TOKEN.")


def protect(options: Options, response: Response) -> Response:
    """Pages load nothing from elsewhere. Web maps on other sites may read, once a token guards the service."""
    response.headers.update(_SAFE_PAGES)
    if options.token:
        response.headers.update(_ANY_ORIGIN)
    if response.status_code == 401:
        response.headers["WWW-Authenticate"] = 'Bearer realm="seisgeo"'
        response.headers.add("WWW-Authenticate", 'Basic realm="seisgeo: any name, and the token as password"')
    return response
