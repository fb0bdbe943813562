"""How hot loops are compiled: once, cached on disk, and free of the interpreter lock."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba

_Loop = TypeVar("_Loop", bound=Callable[..., Any])


def kernel(loop: _Loop) -> _Loop:
    """Compile `loop` on its first call. Kernels index without bounds checks."""
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
    try:
        return numba.njit(cache=True, **options)(loop)  # pyright: ignore[reportReturnType]
    except RuntimeError:  # neither the installation nor the user's cache folder is writable
        return numba.njit(**options)(loop)  # pyright: ignore[reportReturnType]
