"""Which columns hold the size, the cost and the series, where that is obvious."""

import re
from collections.abc import Iterable
from typing import Any

import pandas

from .numbers import is_number, is_time_unit

# Earlier groups win. Two matches in one group are not obvious.
_SIZES = (
    "dofs",
    "n size sizes dof ndof ndofs unknowns freedom",
    "elements cells nodes vertices rows length items count x",
)
_COSTS = (
    "operations",
    "time times timing seconds secs runtime walltime elapsed duration latency cost costs flops ops "
    "work error mean avg average",
    "median y",
)
_SPREADS = "std stddev stdev sd sem var variance cv ci min max iqr stamp timestamp date"
_REPEATS = "run runs rep reps repeat repeats repetition replicate trial seed sample id index idx i"
_REMARKS = "status note notes comment comments unit units date timestamp"
_PARAMETERS = "p d q dim dimension order degree threads cores procs ranks workers"


def words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.lower())


def _mentions(name: str, listed: str) -> bool:
    return not set(words(name)).isdisjoint(listed.split())


def find(cells: pandas.DataFrame, name: str) -> str | None:
    """A column by its name, in any letter case and spacing, or by its number from 1."""
    names = list(map(str, cells.columns))
    for matches in (
        [n for n in names if n == name],
        [n for n in names if words(n) == words(name)],
        [n for k, n in enumerate(names, 1) if str(k) == name.strip()],
        [n for n in names if words(name) and words(n)[: len(words(name))] == words(name)],
    ):
        if len(matches) == 1:
            return matches[0]
    return None


def listing(cells: pandas.DataFrame) -> str:
    return ", ".join(repr(str(name)[:40]) for name in cells.columns[:60])


def is_numeric(column: Iterable[object]) -> bool:
    sample = [cell for cell in list(column)[:1000] if re.search(r"\d", str(cell))]
    return 2 * sum(map(is_number, sample)) > len(sample)


def choose_axes(cells: pandas.DataFrame, x: str | None, y: str | None) -> tuple[str, str]:
    """Fill in whichever of the two columns was not named."""
    numeric = [str(name) for name in cells.columns if is_numeric(cells[name])]
    free = [n for n in numeric if n not in (x, y) and not _mentions(n, f"{_SPREADS} {_REPEATS}")]
    y = y or _by_name([n for n in free if not _mentions(n, "per")] or free, _COSTS)
    x = x or _by_name([n for n in free if n != y and not _is_timing(n)], _SIZES)
    rest = [name for name in (numeric if len(numeric) == 2 else free) if name not in (x, y)]
    if len(rest) > (x is None) + (y is None):
        rest = [n for n in rest if len(set(cells[n])) > 1 and not _mentions(n, _PARAMETERS)]
    if len(rest) == (x is None) + (y is None):
        x = x or rest.pop(0)
        y = y or rest.pop(0)
    if x is None or y is None:
        flags = " and ".join(flag for flag, known in (("--x", x), ("--y", y)) if known is None)
        raise ValueError(f"the columns to fit are not obvious; give {flags} from {listing(cells)}")
    return x, y


def _is_timing(name: str) -> bool:
    return len(parts := words(name)) > 1 and is_time_unit(parts[-1])


def _by_name(names: list[str], groups: tuple[str, ...]) -> str | None:
    for group in groups:
        matches = [n for n in names if _mentions(n, group) or ("time" in group and _is_timing(n))]
        exact = [n for n in matches if " ".join(words(n)) in group.split()]
        if "time" not in group and len(exact) == 1:
            return exact[0]
        if matches:
            return matches[0] if len(matches) == 1 else None
    return None


def series_columns(cells: pandas.DataFrame, sizes: pandas.Series, known: list[str]) -> list[str]:
    """The columns, beyond `known`, that plainly split the rows into several series."""
    found: list[str] = []
    labels = cells.astype(str)
    for name in sorted(map(str, cells.columns), key=lambda name: labels[name].nunique()):
        if name in known or _mentions(name, f"{_REPEATS} {_REMARKS} {_SPREADS}"):
            continue
        before: Any = sizes.groupby([labels[key] for key in known + found] or (lambda _: 0))
        after: Any = sizes.groupby([labels[key] for key in [*known, *found, name]])
        spread = after.transform("nunique")
        if after.ngroups == before.ngroups or (spread >= 2).mean() < 0.6:
            continue
        # A column of numbers may be a measurement, unless each value is tried at the same sizes.
        crossed = (spread >= 0.7 * before.transform("nunique")).mean() > 0.7
        if not is_numeric(cells[name]) or crossed or " ".join(words(name)) in _PARAMETERS.split():
            found.append(name)
    return [name for name in map(str, cells.columns) if name in found]
