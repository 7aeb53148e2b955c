"""Putting a report into its folder, under the same rules as any other result."""

from __future__ import annotations

import errno
import shutil
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from qgis.core import QgsProject

from ...qgis_plugin.lock import take_lock
from ...seisgeo.document import Results
from ...seisgeo.errors import Unwritable
from ...seisgeo.storage.failures import folder_failure
from ...seisgeo.storage.folder import Change, ResultsFolder, hold
from ...seisgeo.storage.scratch import scratch_folder
from ...seisgeo.storage.summary import read_summary
from ...seisgeo.storage.unrecorded import PDF, PROJECT, REPORT

# A folder's record names the maker of each file. A report that lies apart from its results gets this maker,
# so that a tool that later runs into the report's folder does not remove it as outdated.
_REPORT_ELSEWHERE = "report on another folder"
_DRAFT_PROJECT = ".seisgeo-draft.qgz"


class Draft:
    """A report in the making. Its files go into ``folder``."""

    def __init__(self, folder: Path, out: ResultsFolder) -> None:
        self.folder = folder
        self._out = out

    def check_sheets(self, names: list[str]) -> None:
        """Refuse, before the slow printing, to replace a file of the user's.

        The names are prefixes, since the pages of an atlas or of a template add numbers to them.
        """
        sheets = self._out.path / "sheets"
        present = [path.name for path in sheets.glob("*.png") if path.name.startswith(tuple(names))]
        self._out.check(Change([f"sheets/{name}" for name in present]))

    def add_project(self, project: QgsProject) -> None:
        """Write the project in the final folder, since QGIS stores paths relative to it, and move it to the draft."""
        path = self._out.path / _DRAFT_PROJECT
        try:
            path.unlink(missing_ok=True)  # A killed run may have left one.
            if not (project.write(str(path)) and zipfile.is_zipfile(path)):
                raise OSError(errno.EIO, project.error() or "The project is incomplete; the disk may be full")
            shutil.copyfile(path, self.folder / PROJECT)
        except OSError as error:
            raise folder_failure(self._out.path, error) from None
        finally:
            path.unlink(missing_ok=True)


@contextmanager
def storing_report(results: Results, out: Path, inputs: list[Path]) -> Iterator[Draft]:
    """Lock and check ``out``, give a draft to fill, and publish it if all goes well."""
    with hold(out, take_lock) as folder:
        earlier = [name for maker in (REPORT, _REPORT_ELSEWHERE) for name in folder.record.made_by(maker)]
        change = Change([PDF, PROJECT], outdated=earlier, inputs=inputs)
        folder.check(change)
        with scratch_folder(take_lock) as scratch:
            yield Draft(scratch, folder)
            if read_summary(results.folder) != results.summary:
                raise Unwritable(f"Another run changed {results.folder} while it was printed. Run report again.")
            maker = REPORT if out == results.folder else _REPORT_ELSEWHERE
            folder.publish(scratch, maker, change)
