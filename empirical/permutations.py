"""Users' permutations. Entry k is the unknown that is eliminated k-th, from 0 or from 1."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from .input_files import read_plain


def read_permutation(path: Path, max_memory: int | None = None) -> np.ndarray:
    """Read indices between spaces, commas or line ends. `#` and `%` start comments."""
    text = re.sub(rb"[#%].*", b"", read_plain(path, max_memory))
    words = text.translate(bytes.maketrans(b',;[]"', b"     ")).split()
    indices = np.empty(len(words))
    for place, word in enumerate(words):
        try:
            indices[place] = float(word)  # numpy.savetxt and Octave write 3 as 3.0e+00
        except ValueError:
            raise ValueError(
                f"{path}: entry {place + 1} is {word[:20].decode(errors='replace')!r}; "
                "list only whole numbers, and put # before any other line"
            ) from None
    return indices


def checked_permutation(indices: Any, size: int) -> np.ndarray:
    """The 0-based order, or the reason why `indices` is no permutation of `size` unknowns."""
    order = np.asarray(indices)
    remedy = f"list each of 0..{size - 1}, or each of 1..{size}, exactly once"
    if order.shape != (size,) or order.dtype.kind not in "iuf":
        raise ValueError(f"the permutation has {order.size} entries for {size} unknowns; {remedy}")
    base = 0 if (order == 0).any() else 1
    wrong = ~((order >= base) & (order < size + base) & (order == np.round(order)))
    if wrong.any():
        place = int(wrong.argmax())
        raise ValueError(f"entry {place + 1} of the permutation is {order[place]:.15g}; {remedy}")
    order = order.astype(np.int32) - base
    uses = np.bincount(order)
    if uses.max() > 1:
        raise ValueError(f"the permutation repeats {uses.argmax() + base}; {remedy}")
    return order
