"""What seisgeo wrote in a folder that has no record: one of release a9b13e8, or a copy without its hidden files.

Such a folder has no checksums. A file counts as unchanged if it has the size that summary.json lists, and was last
modified no later than its run. That is only likely, since copying a folder resets the times.
"""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from .summary import SUMMARY, read_summary

REPORT = "report"  # The maker of a folder's printed report.
PDF = "report.pdf"
PROJECT = "zoning.qgz"

# A run copied its files into the folder one after another, so their times differ by as long as that took.
_SLACK_SECONDS = 5
_SLOWEST_BYTES_PER_SECOND = 10e6
# As Qt writes it into a PDF. A program that saves the PDF anew writes its own.
_CREATOR = b"/Creator (\xfe\xff" + "seisgeo".encode("utf-16-be") + b")\n/Producer (\xfe\xff" + "Qt".encode("utf-16-be")


class Claim(NamedTuple):
    """A file that seisgeo once wrote."""

    maker: str
    unchanged: bool


def claims(folder: Path) -> dict[str, Claim]:
    """The files of the folder's last run and of its report, by their paths within it."""
    return {**_claims_of_summary(folder), **_claims_of_report(folder)}


def _claims_of_summary(folder: Path) -> dict[str, Claim]:
    summary = read_summary(folder)
    try:
        if not {"format_version", "version", "parameters"} <= set(summary):
            return {}
        maker = "zoning" if "recipe" in summary else str(summary["tool"])
        sizes = {str(name): int(summary["sizes"][number]) for number, name in enumerate(summary["files"])}
    except (KeyError, IndexError, TypeError, ValueError):
        return {}
    latest = _end_of_copying(folder / SUMMARY, sum(sizes.values()))
    found = {SUMMARY: Claim(maker, unchanged=True)}
    for name, size in sizes.items():
        if (folder / name).is_file():
            status = (folder / name).stat()
            found[name] = Claim(maker, unchanged=status.st_size == size and status.st_mtime <= latest)
    return found


def _claims_of_report(folder: Path) -> dict[str, Claim]:
    try:
        pdf = (folder / PDF).read_bytes()
    except OSError:
        return {}
    if _CREATOR not in pdf:
        return {}
    files = [path for path in (folder / PROJECT, *(folder / "sheets").glob("[0-9][0-9]_*.png")) if path.is_file()]
    files.append(folder / PDF)
    by_time = sorted(files, key=lambda path: path.stat().st_mtime)
    middle = by_time[len(by_time) // 2]  # Most of them are sheets, which nobody edits.
    latest = _end_of_copying(middle, sum(path.stat().st_size for path in files))
    unchanged = {path: path.stat().st_mtime <= latest for path in files}
    unchanged[folder / PDF] &= pdf.count(b"%%EOF") == 1  # Notes and signatures are appended, each with a new end mark.
    return {path.relative_to(folder).as_posix(): Claim(REPORT, unchanged[path]) for path in files}


def _end_of_copying(copied: Path, total_bytes: int) -> float:
    """The latest time that any file of a run can have, given one of them."""
    return copied.stat().st_mtime + _SLACK_SECONDS + total_bytes / _SLOWEST_BYTES_PER_SECOND
