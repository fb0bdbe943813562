"""How hot loops are compiled: once, cached on disk, and free of the interpreter lock."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numba

_Loop = TypeVar("_Loop", bound=Callable[..., Any])
_Result = TypeVar("_Result")

# With fewer elements than this, starting threads costs more than it saves.
_WORTH_THREADS = 20_000


def kernel(loop: _Loop) -> _Loop:
    """Compile `loop` on its first call. Kernels index without bounds checks."""
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
    try:
        return numba.njit(cache=True, **options)(loop)  # pyright: ignore[reportReturnType]
    except RuntimeError:  # neither the installation nor the user's cache folder is writable
        return numba.njit(**options)(loop)  # pyright: ignore[reportReturnType]


def cores() -> int:
    """The processors that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_parallel(job: Callable[[Any], _Result], items: Iterable[Any], size: int) -> list[_Result]:
    """Map `job`, which spends its time in kernels, over threads if `size` elements merit it."""
    if size < _WORTH_THREADS:
        return [job(item) for item in items]
    with ThreadPoolExecutor(cores()) as pool:
        return list(pool.map(job, items))
