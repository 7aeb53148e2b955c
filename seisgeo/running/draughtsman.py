"""The second process of ``drawing``. It reads pickled orders, answers each with a PNG, and ends with its input."""

import gc
import pickle
import sys
from contextlib import suppress

import seisgeo.plots.previews  # noqa: F401 (slow to import, so it is done before the first order is taken)
from seisgeo.translations import speaking


def main() -> None:
    """Draw until the first process has gone."""
    gc.freeze()  # Or each collection of discarded figures would look through all the libraries' objects again.
    orders = sys.stdin.buffer
    answers = sys.stdout.buffer
    sys.stdout = sys.stderr  # A stray print must not get among the answers.
    answer: bytes | None = None
    with suppress(EOFError):
        while True:
            pickle.dump(answer, answers)
            answers.flush()
            render, language = pickle.load(orders)
            with speaking(language):
                answer = render()
