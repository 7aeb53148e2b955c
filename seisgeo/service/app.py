"""The WSGI application: the routes under both roots, with the checks and the refusals that all of them share."""

from functools import partial

from flask import Flask, Response, jsonify, request
from flask.json.provider import DefaultJSONProvider
from werkzeug.exceptions import HTTPException

from seisgeo.service.access import admit, protect
from seisgeo.service.manager import Manager
from seisgeo.service.options import BYTES_PER_MB, Options
from seisgeo.service.pages import check_format_parameter
from seisgeo.service.refusals import DISK_FULL, Refusal
from seisgeo.service.roots import STANDARD_PREFIX
from seisgeo.service.routes import Routes
from seisgeo.service.spooling import body_was_lost


class _JsonInGivenOrder(DefaultJSONProvider):
    sort_keys = False  # Clients show inputs in the order of the description.


def create_app(options: Options, manager: Manager) -> Flask:
    """The application that serves the manager's jobs."""
    app = Flask(__name__, static_folder=None)
    app.json = _JsonInGivenOrder(app)
    app.config["MAX_CONTENT_LENGTH"] = int(options.max_upload * BYTES_PER_MB)
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    app.url_map.strict_slashes = False
    app.url_map.merge_slashes = False
    app.before_request(partial(_check_request, options))
    app.after_request(partial(_finish_response, options))
    app.register_error_handler(Refusal, _refuse)
    app.register_error_handler(HTTPException, partial(_refuse_for_flask, options))
    app.register_blueprint(Routes(options, manager, is_standard=False).blueprint())
    app.register_blueprint(Routes(options, manager, is_standard=True).blueprint(), url_prefix=STANDARD_PREFIX)
    return app


def _check_request(options: Options) -> None:
    admit(options)
    check_format_parameter()
    if body_was_lost(request.environ):
        raise Refusal(507, DISK_FULL)


def _finish_response(options: Options, response: Response) -> Response:
    response.vary.add("Accept")
    return protect(options, response)


def _refuse(refusal: Refusal) -> Response:
    response = jsonify(refusal.document())
    response.status_code = refusal.status
    response.headers.extend(refusal.headers)
    return response


def _refuse_for_flask(options: Options, error: HTTPException) -> Response:
    """Flask's errors in the form of the others. They keep the headers that HTTP asks for, such as Allow."""
    messages = {
        404: "There is no such route. /processes lists the tools, and a job's results link to its files.",
        413: f"The request is over the limit of {options.max_upload:g} MB. Gzip the catalog, or cut it.",
        500: "The server could not answer. Its log has the reason.",
    }
    status = error.code or 500
    refusal = Refusal(status, messages.get(status, error.description or ""))
    refusal.headers.update((name, value) for name, value in error.get_headers() if name != "Content-Type")
    return _refuse(refusal)
