"""Who may ask, and what a browser may do with the answer."""

import hmac
import re

from flask import Response, request

from seisgeo.service.options import Options, is_loopback
from seisgeo.service.refusals import Refusal

_SAFE_PAGES = {
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; img-src data:",
    "X-Content-Type-Options": "nosniff",
}
_ANY_ORIGIN = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Allow-Headers": "Authorization, Content-Type, Prefer, Range",
    "Access-Control-Allow-Methods": "GET, HEAD, POST, DELETE",
    "Access-Control-Expose-Headers": "Accept-Ranges, Content-Range, Location, Retry-After",
}


def admit(options: Options) -> None:
    """Ask for the token. Without one, keep out the web pages that the machine's user visits."""
    given, origin = request.authorization, request.headers.get("Origin")
    foreign = origin is not None and origin.partition("://")[2] not in (request.host, *options.url.split("/")[2:3])
    if not options.token:
        if foreign or not is_loopback(re.sub(r":\d+$", "", request.host)):
            raise Refusal(403, "Without a token the service answers only this machine, as localhost or 127.0.0.1.")
    elif request.method != "OPTIONS":
        secret = (given.password if given.type == "basic" else given.token) if given else None
        if not secret:
            raise Refusal(401, "The token is missing. Send the header Authorization: Bearer TOKEN.")
        if not hmac.compare_digest(secret.encode(errors="replace"), options.token.encode(errors="replace")):
            raise Refusal(401, "The token is wrong. Ask whoever runs the service for it.")
        if given and given.type == "basic" and foreign and request.method not in ("GET", "HEAD"):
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
