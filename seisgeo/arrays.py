"""Array types, and the decorator that compiles a loop over them."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np
from numpy.typing import NDArray

from seisgeo.kernel_cache import cache_on_disk

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Integers = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]
Times = NDArray[np.datetime64]
Shapes = NDArray[np.object_]  # Of shapely geometries.

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile with numba: cached on disk, and free of the interpreter lock so that tiles run in parallel.

    There is no ``fastmath``, so results do not depend on how the compiler orders sums.
    """
    compiled = numba.njit(function, nogil=True, error_model="numpy")
    cache_on_disk(compiled)
    return compiled
