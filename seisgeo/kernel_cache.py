"""numba's cache on disk, made harmless: one that is damaged or cannot be written costs only the time to compile.

numba offers no public way to do this, so tests/storage/test_limits.py holds the few private names that are used here.
"""

import hashlib
import pickle
from contextlib import suppress
from typing import Any

from numba.core import caching, serialize


def cache_on_disk(compiled: Any) -> None:
    """Give a numba function a cache, unless no folder can hold one, as in a read-only container."""
    with suppress(RuntimeError, AttributeError):  # The second is raised if NUMBA_DISABLE_JIT is set.
        compiled._cache = _ForgivingCache(compiled.py_func)


class _CheckedFiles(caching.IndexDataCacheFile):
    """Machine code is stored with a checksum, since damaged code could crash, or compute wrong numbers."""

    def save(self, key: object, data: object) -> None:
        # The key goes along, as two processes that compile at once can be given one file for different signatures.
        packed = serialize.dumps((key, data))
        super().save(key, (hashlib.sha256(packed).digest(), packed))

    def load(self, key: object) -> object:
        stored = super().load(key)
        if stored is None:
            return None
        checksum, packed = stored
        if hashlib.sha256(packed).digest() != checksum:
            return None
        stored_key, data = pickle.loads(packed)
        return data if stored_key == key else None

    def _load_index(self) -> dict[object, str]:
        try:
            return super()._load_index()
        except Exception:  # Unpickling damaged bytes can raise anything. The next save writes a new index.
            return {}


class _ForgivingCache(caching.FunctionCache):
    def __init__(self, function: Any) -> None:
        super().__init__(function)
        # Under a name of their own, for an older seisgeo that shares NUMBA_CACHE_DIR could not read them.
        name = f"{self._impl.filename_base}.checked"
        self._cache_file = _CheckedFiles(self.cache_path, name, self._impl.locator.get_source_stamp())

    def load_overload(self, signature: object, context: object) -> object:
        try:
            return super().load_overload(signature, context)
        except Exception:  # The kernel is then compiled.
            return None

    def save_overload(self, signature: object, compiled: object) -> None:
        with suppress(OSError):
            super().save_overload(signature, compiled)
