"""What a lock must do. The core and QGIS each have their own, and each respects the other's."""

from collections.abc import Callable
from pathlib import Path
from typing import Optional

# Gives the lock up, and removes its file.
Release = Callable[[], None]

# Takes the lock on a file without waiting, and gives None if a living process holds it. The system frees the lock of a
# process that dies. It raises OSError if the file cannot be made.
TakeLock = Callable[[Path], Optional[Release]]
