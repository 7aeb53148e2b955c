"""The one error that users are meant to see."""


class InputError(ValueError):
    """Something the user can mend. The message names the file, row or option, and the remedy."""
