"""Errors that a client is told of."""

from pygeoapi.process.base import ProcessorExecuteError

_CODES = {
    400: "InvalidParameterValue",
    401: "Unauthorized",
    403: "Forbidden",
    404: "NotFound",
    405: "MethodNotAllowed",
    413: "PayloadTooLarge",
    422: "LimitExceeded",
    429: "QueueFull",
}


class Refusal(ProcessorExecuteError):
    """An HTTP status, and a message with the remedy."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(user_msg=message)
        self.http_status_code = status
        self.ogc_exception_code = _CODES.get(status, "NoApplicableCode")
