"""The source of a commit, and how to run it beside the working tree's."""

import hashlib
import io
import os
import subprocess
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
RELEASE = "a9b13e8"
PINNED = ROOT / "tests" / "release"  # It has a folder for each pinned commit.
RELEASES = Path(os.environ.get("SEISGEO_RELEASES", ROOT / "build" / "releases")).resolve()
_HASH_DIGITS = 7


def short_hash(commit: str) -> str:
    """The hash of a commit, tag or branch. Exits if git does not know it."""
    found = subprocess.run(
        ["git", "rev-parse", "--verify", "--quiet", f"{commit}^{{commit}}"], cwd=ROOT, capture_output=True, text=True
    )
    if found.returncode:
        raise SystemExit(f"{commit} is no commit of this repository. Name one that git log shows, or run git fetch.")
    return found.stdout[:_HASH_DIGITS]


def export_commit(commit: str, folder: Path) -> Path:
    """Put the files of a commit into ``folder``, unless that exists, and return it."""
    if not folder.exists():
        archive = subprocess.check_output(["git", "archive", "--format=zip", commit], cwd=ROOT)
        folder.parent.mkdir(parents=True, exist_ok=True)
        unfinished = Path(tempfile.mkdtemp(dir=folder.parent))
        with zipfile.ZipFile(io.BytesIO(archive)) as files:
            files.extractall(unfinished)
        unfinished.rename(folder)
    return folder


def kernel_cache(source: Path) -> Path:
    """A folder for the compiled kernels of a source tree.

    numba does not notice a change to a kernel that another one calls, so each state of the kernels gets its own.
    """
    modules = [path.read_bytes() for path in sorted(source.glob("seisgeo/**/*.py"))]
    kernels = b"".join(module for module in modules if b"@kernel" in module)
    return source / "build" / "numba" / hashlib.sha256(kernels).hexdigest()[:12]


def environment_of(source: Path) -> dict[str, str]:
    """The variables under which Python imports seisgeo from ``source``, unless it starts in another source tree."""
    return {**os.environ, "PYTHONPATH": str(source), "NUMBA_CACHE_DIR": str(kernel_cache(source))}
