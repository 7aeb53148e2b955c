"""The room that jobs take on disk, and the limits on it.

The count comes from the files themselves, so it needs no record and survives a restart.
"""

import os
import threading
from collections import Counter
from contextlib import suppress
from pathlib import Path

from seisgeo.service.options import BYTES_PER_MB, Options
from seisgeo.service.refusals import Refusal

# A new job needs this share of the quota to be free. With less, it would most likely be stopped half way.
HEADROOM_SHARE = 0.05

_FileId = tuple[int, int]  # The device and the inode, which all hard links to a file share.


class Quota:
    """The bytes under each entry of the jobs folder. A file that several jobs link to counts once in the total."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._max_bytes = options.max_disk * BYTES_PER_MB
        self._max_job_bytes = options.max_job_disk * BYTES_PER_MB
        self._lock = threading.RLock()
        self._files_by_entry: dict[str, dict[_FileId, int]] = {}
        self._holder_counts: Counter[_FileId] = Counter()
        self._counted_sizes: dict[_FileId, int] = {}
        self.used_bytes = 0

    def measure(self, entry: str) -> None:
        """Count one entry of the jobs folder anew. A job's entry is its id."""
        with self._lock:
            for file in self._files_by_entry.pop(entry, {}):
                self._holder_counts[file] -= 1
                if not self._holder_counts[file]:
                    del self._holder_counts[file]
                    self.used_bytes -= self._counted_sizes.pop(file)
            sizes = _file_sizes(self._options.jobs / entry)
            for file, size in sizes.items():
                self._holder_counts[file] += 1
                self.used_bytes += size - self._counted_sizes.get(file, 0)
                self._counted_sizes[file] = size
            if sizes:
                self._files_by_entry[entry] = sizes

    def measure_all(self) -> None:
        """Count the whole folder anew."""
        present = {path.name for path in self._options.jobs.iterdir()}
        for entry in present | self._files_by_entry.copy().keys():
            self.measure(entry)

    def check_room_for_new_job(self) -> None:
        """Refuse a job that would have too little room to work in."""
        headroom = min(HEADROOM_SHARE * self._max_bytes, self._max_job_bytes)
        if self.used_bytes + headroom > self._max_bytes:
            self.measure_all()  # Files may have been removed by hand.
        if self.used_bytes + headroom > self._max_bytes:
            raise self._no_room("There is no room for a new job")

    def write_input(self, job_id: str, path: Path, content: bytes) -> None:
        """Write an input file if it fits. The lock keeps two requests from being given the same room."""
        with self._lock:
            if self._job_bytes(job_id) + len(content) > self._max_job_bytes:
                raise Refusal(
                    413,
                    f"The inputs are over one job's limit of {self._options.max_job_disk:g} MB of disk space. "
                    "Gzip the catalog, or cut it.",
                )
            if self.used_bytes + len(content) > self._max_bytes:
                raise self._no_room(f"There is no room for {path.name}")
            path.write_bytes(content)
            self.measure(job_id)

    def check_running_job(self, job_id: str) -> None:
        """Refuse a job that is over its limit, or has grown while the folder is over the quota."""
        with self._lock:
            bytes_before = self._job_bytes(job_id)
            self.measure(job_id)
            bytes_now = self._job_bytes(job_id)
            if bytes_now > self._max_job_bytes:
                raise Refusal(
                    422,
                    f"The job passed the limit of {self._options.max_job_disk:g} MB of disk space. "
                    "Select fewer events, a smaller extent or a larger cell.",
                )
            if bytes_now > bytes_before and self.used_bytes > self._max_bytes:
                raise self._no_room("The job was stopped for lack of room")

    def _job_bytes(self, job_id: str) -> int:
        return sum(self._files_by_entry.get(job_id, {}).values())

    def _no_room(self, what_happened: str) -> Refusal:
        return Refusal(
            507,
            f"{what_happened}: jobs take {self.used_bytes / BYTES_PER_MB:,.2f} MB, "
            f"and the quota is {self._options.max_disk:g} MB. "
            "Dismiss finished jobs with DELETE /jobs/ID, wait for them to expire, "
            "or ask whoever runs the service to raise --max-disk.",
        )


def _file_sizes(entry: Path) -> dict[_FileId, int]:
    """Of a file, or of all files under a folder."""
    paths = [] if entry.is_dir() else [entry]
    for folder, _, names in os.walk(entry):
        paths.extend(Path(folder, name) for name in names)
    sizes = {}
    for path in paths:
        with suppress(OSError):  # A worker renames and removes files meanwhile.
            status = path.lstat()
            sizes[status.st_dev, status.st_ino] = status.st_size
    return sizes
