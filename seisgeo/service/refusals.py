"""Errors that a client is told of."""

from http import HTTPStatus

_STANDARD_TYPES = "http://www.opengis.net/def/exceptions/ogcapi-processes-1/1.0/"
_CODES = {
    400: "InvalidParameterValue",
    401: "Unauthorized",
    403: "Forbidden",
    404: "NotFound",
    405: "MethodNotAllowed",
    413: "PayloadTooLarge",
    422: "LimitExceeded",
    429: "QueueFull",
    507: "InsufficientStorage",
}
DISK_FULL = (
    "The server's disk is full, or cannot be written to. "
    "Dismiss finished jobs with DELETE /jobs/ID, or ask whoever runs the service to make room."
)


class Refusal(Exception):
    """An HTTP status, and a message with the remedy.

    ``standard_type`` is the end of the URI that the standard gives this error, where it gives one.
    """

    def __init__(self, status: int, message: str, *, code: str = "", standard_type: str = "") -> None:
        super().__init__(message)
        self.status = status
        self.message = message
        self.code = code or _CODES.get(status, "NoApplicableCode")
        self.type = _STANDARD_TYPES + standard_type if standard_type else self.code
        self.headers: dict[str, str] = {}

    def document(self) -> dict[str, str | int]:
        """The members of the standard's exception, and ``code`` and ``description``, which clients also read."""
        return {
            "type": self.type,
            "title": HTTPStatus(self.status).phrase,
            "status": self.status,
            "detail": self.message,
            "code": self.code,
            "description": self.message,
        }


def no_such_process(name: str) -> Refusal:
    """The refusal of an unknown tool."""
    message = f"There is no process {name[:40]}. /processes lists them."
    return Refusal(404, message, code="NoSuchProcess", standard_type="no-such-process")


def no_such_job(job_id: str) -> Refusal:
    """The refusal of an unknown job."""
    message = f"There is no job {job_id[:40]}. It may have expired or been dismissed."
    return Refusal(404, message, standard_type="no-such-job")


def result_not_ready(job_id: str, status: str) -> Refusal:
    """The refusal of results that are still to come."""
    message = f"The job {job_id} is {status}. Ask again once its status is successful."
    return Refusal(404, message, code="ResultNotReady", standard_type="result-not-ready")
