"""Files on disk: finding, naming and reading them."""

from os import PathLike
from pathlib import Path

from seisgeo.declarations import InMemory
from seisgeo.errors import InputError, readable

Source = str | PathLike[str] | InMemory

MAX_BYTES = 2_000_000_000  # Of a file that is read into memory, once unpacked.
START_BYTES = 4096  # So much of a file is enough to tell its format.


def name_of(source: Source) -> str:
    """A file's name as text, for messages, fields and plots."""
    return readable(Path(source.name if isinstance(source, InMemory) else source).name)


def first_bytes(path: Path, count: int = START_BYTES) -> bytes:
    """The start of a file, after checking that it can be read. A folder has none."""
    try:
        if path.is_dir():
            return b""
        with path.open("rb") as file:
            start = file.read(count)
    except FileNotFoundError:
        raise InputError(f"There is no file {path}. Check its name and folder.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    if not start:
        raise InputError(f"{path.name} is empty. Save or download it again.")
    return start


def read_bytes(path: Path) -> bytes:
    """The whole file, after checking that it can be read and is not too large."""
    first_bytes(path)
    check_size(path.name, path.stat().st_size)
    return path.read_bytes()


def check_size(name: str, size: int) -> None:
    """Refuse what would not fit in memory."""
    if size > MAX_BYTES:
        raise InputError(
            f"{name} holds {size / 1e9:.1f} GB or more; the limit is {MAX_BYTES / 1e9:g} GB. "
            "Cut it to the years, magnitudes or columns that you need."
        )
