"""Drawing pictures beside computing.

matplotlib holds Python's lock, so a thread would not help. Pictures therefore wait in a queue, from which a second
process takes them. When there is nothing left to compute, this process draws too.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from seisgeo.translations import speaking
from seisgeo.writing.products import Picture

_START_DRAUGHTSMAN = "import sys; sys.path[:] = sys.argv[1:]; from seisgeo.running.draughtsman import main; main()"


@dataclass
class _Batch:
    """The pictures of one run."""

    folder: Path
    language: str
    waiting: int
    then: Callable[[], None]


class Drawing:
    """Use it in a ``with`` block, which ends the second process."""

    def __init__(self, *, in_second_process: bool) -> None:
        self._queue: queue.SimpleQueue[tuple[Picture, _Batch] | None] = queue.SimpleQueue()
        self._drawn: queue.SimpleQueue[tuple[Picture, _Batch, bytes | None]] = queue.SimpleQueue()
        self._added = 0
        self._stored = 0
        self._draughtsman = _start_draughtsman() if in_second_process else None
        if self._draughtsman:
            threading.Thread(target=self._feed, args=[self._draughtsman], daemon=True).start()

    def __enter__(self) -> "Drawing":
        return self

    def __exit__(self, *_: object) -> None:
        self._queue.put(None)
        if self._draughtsman:
            self._draughtsman.kill()
            self._draughtsman.wait()

    def add(self, pictures: Sequence[Picture], folder: Path, language: str, then: Callable[[], None]) -> None:
        """Have pictures drawn into a folder. ``then`` is called on this thread, some time after the last is there."""
        batch = _Batch(folder, language, len(pictures), then)
        for picture in pictures:
            self._queue.put((picture, batch))
        self._added += len(pictures)
        if not pictures:
            then()

    def catch_up(self) -> None:
        """Store what the second process has drawn so far. Without one, draw what is waiting."""
        if not self._draughtsman:
            self.finish(progress=lambda share: None)
        while not self._drawn.empty():
            self._store(*self._drawn.get())

    def finish(self, progress: Callable[[float], None]) -> None:
        """Draw what is left, and wait for what the second process is drawing."""
        stored_before = self._stored
        while self._stored < self._added:
            progress((self._stored - stored_before) / (self._added - stored_before))
            self._store(*self._next())

    def _next(self) -> tuple[Picture, _Batch, bytes | None]:
        """A picture that has been drawn, or else one to draw here."""
        if self._drawn.empty():
            with suppress(queue.Empty):
                if task := self._queue.get_nowait():
                    return *task, None
        return self._drawn.get()

    def _store(self, picture: Picture, batch: _Batch, png: bytes | None) -> None:
        if png is None:
            with speaking(batch.language):
                png = picture.render()
        (batch.folder / picture.file).write_bytes(png)
        self._stored += 1
        batch.waiting -= 1
        if not batch.waiting:
            batch.then()

    def _feed(self, draughtsman: "subprocess.Popen[bytes]") -> None:
        """Hand the second process one picture after another, on a thread of its own.

        If the second process fails, for lack of memory say, this one draws the rest."""
        assert draughtsman.stdin
        assert draughtsman.stdout
        task = None
        try:
            with draughtsman.stdin as orders, draughtsman.stdout as answers:
                pickle.load(answers)  # It says when it has started, and until then holds up no picture.
                while task := self._queue.get():
                    picture, batch = task
                    pickle.dump((picture.render, batch.language), orders, pickle.HIGHEST_PROTOCOL)
                    orders.flush()
                    self._drawn.put((picture, batch, pickle.load(answers)))
                    task = None
        except Exception:  # A fault of the picture itself shows when it is drawn again.
            if task:
                self._drawn.put((*task, None))


def _start_draughtsman() -> "subprocess.Popen[bytes] | None":
    """Start the second process. multiprocessing is avoided, since it would run the user's own script again."""
    paths = [str(Path(folder).absolute()) for folder in sys.path]
    try:
        return subprocess.Popen(
            [sys.executable, "-I", "-c", _START_DRAUGHTSMAN, *paths],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return None
