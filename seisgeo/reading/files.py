"""Files on disk: finding, reading and fingerprinting them."""

import hashlib
from pathlib import Path

from seisgeo.errors import InputError

MAX_BYTES = 2_000_000_000  # Of a file that is read into memory, once unpacked.
_SHAPEFILE_PARTS = (".dbf", ".prj")


def first_bytes(path: Path, count: int = 4096) -> bytes:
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
    """The whole file."""
    first_bytes(path)
    check_size(path.name, path.stat().st_size)
    return path.read_bytes()


def check_size(name: str, size: int) -> None:
    """Refuse what would not fit in memory."""
    if size > MAX_BYTES:
        raise InputError(
            f"{name} holds {size / 1e9:.1f} GB or more; the limit is {MAX_BYTES / 1e9:g} GB. Cut it to the years, "
            "magnitudes or columns that you need."
        )


def fingerprints(path: Path) -> list[dict[str, str]]:
    """The path and SHA-256 of each file that makes up a data set."""
    first_bytes(path)
    parts = sorted(part for part in path.iterdir() if part.is_file()) if path.is_dir() else [path]
    if path.suffix.lower() == ".shp":
        parts += [part for suffix in _SHAPEFILE_PARTS if (part := path.with_suffix(suffix)).is_file()]
    return [{"path": str(part), "sha256": _sha256(part)} for part in parts]


def _sha256(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()
