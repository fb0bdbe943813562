"""The limits on a generated mesh, checked before anything large is allocated."""

import operator
from typing import Any

import psutil

MAX_DIMENSION = 8
MAX_ORDER = 100
MAX_DEPTH = 60
MAX_INDEX = 2**31 - 1


def whole_number(name: str, value: Any, low: int, high: int) -> int:
    """Return `value` as an int, or say which values `name` may take."""
    try:
        number = operator.index(value)
    except TypeError:
        raise ValueError(f"{name} = {value!r} is not a whole number; give an integer") from None
    if number < low:
        raise ValueError(f"{name} = {number} is too small; choose {low} <= {name} <= {high}")
    if number > high:
        raise ValueError(f"{name} = {number} is too large; choose {low} <= {name} <= {high}")
    return number


def available_memory() -> int:
    """Bytes that this process can still take."""
    return psutil.virtual_memory().available


def require_memory(needed: int, what: str, max_memory: int | None = None) -> None:
    """Refuse `what` if it needs more bytes than are available, or than `max_memory`."""
    limit = min(available_memory(), max_memory or needed)
    if needed > limit:
        raise MemoryError(
            f"{what} needs about {format_bytes(needed)} of memory, and the limit is "
            f"{format_bytes(limit)}; choose a smaller problem"
        )


def format_bytes(size: int) -> str:
    """Write a size for people.

    >>> format_bytes(3 * 2**29)
    '1.5 GiB'
    """
    units = ("bytes", "KiB", "MiB", "GiB", "TiB", "PiB")
    power = min(max(size.bit_length() - 1, 0) // 10, len(units) - 1)
    if size >= 1024 ** len(units):
        return f"10^{len(str(size)) - 1} bytes"
    return f"{size / 1024**power:.{1 if power else 0}f} {units[power]}"
