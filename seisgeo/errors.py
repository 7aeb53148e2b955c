"""The errors that users are meant to see, and text that is fit to show."""


class InputError(ValueError):
    """Something the user can mend. The message names the file, row or option, and the remedy."""


class Unwritable(InputError):
    """The results cannot be stored. Unlike other bad input, that is no reason for a zoning to leave one step out."""


def readable(text: str) -> str:
    r"""Text that can be stored as UTF-8. A byte of a file's name or an argument that is not UTF-8 is shown as \xe9."""
    try:
        return text.encode("utf-8", "surrogateescape").decode("utf-8", "backslashreplace")
    except UnicodeEncodeError:  # Half of a pair of surrogates, which Windows and JSON allow.
        return text.encode("utf-8", "backslashreplace").decode("utf-8")


def is_utf8(text: str) -> bool:
    """Whether a path or an argument was valid UTF-8."""
    return readable(text) == text
