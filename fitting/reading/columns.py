"""Which columns hold the size and the cost, where that is obvious."""

import re
from collections.abc import Iterable
from itertools import islice

import pandas

from .numbers import is_number, is_time_unit

_STEPS = "h dx dt step spacing"
# Earlier groups win. Two matches in one group are not obvious.
_SIZES = (
    "dofs",
    "n size sizes dof ndof ndofs unknowns freedom",
    "elements cells nodes vertices rows length items x",
    _STEPS,
)
_COSTS = (
    "operations",
    "time times timing seconds secs runtime walltime elapsed duration latency cost costs flops ops "
    "t work error mean avg average",
    "median y",
)
SPREADS = "std stddev stdev sd sem var variance cv ci min max iqr stamp timestamp date"
REPEATS = "run runs rep reps repeat repeats repetition replicate trial seed sample id index idx i"
PARAMETERS = "p d q dim dimension order degree threads cores procs ranks workers"


def words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.lower())


def mentions(name: str, listed: str) -> bool:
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
    sample = [cell for cell in islice(column, 1000) if re.search(r"\d", str(cell))]
    return 2 * sum(map(is_number, sample)) > len(sample)


def choose_axes(cells: pandas.DataFrame, x: str | None, y: str | None) -> tuple[str, str]:
    """Fill in whichever of the two columns was not named."""
    numeric = [str(name) for name in cells.columns if is_numeric(cells[name])]
    unnamed = [n for n in numeric if n not in (x, y) and not _is_counter(n, cells[n])]
    free = [n for n in unnamed if not mentions(re.sub(r"[(\[]min[)\]]", "", n), SPREADS)]
    y = y or _by_name([n for n in free if not mentions(n, "per")] or free, _COSTS)
    x = x or _by_name([n for n in free if n != y and not _is_timing(n)], _SIZES)
    # A spread may be all there is of the cost, so it counts as a rival while that is unknown.
    rest = numeric if len(numeric) == 2 else free if y else unnamed
    rest = [name for name in rest if name not in (x, y)]
    if len(rest) > (x is None) + (y is None):
        rest = [n for n in rest if len(set(cells[n])) > 1 and not (x and mentions(n, PARAMETERS))]
    if len(rest) == (x is None) + (y is None):
        x = x or rest.pop(0)
        y = y or rest.pop(0)
    if x is None or y is None:
        flags = " and ".join(flag for flag, known in (("--x", x), ("--y", y)) if known is None)
        raise ValueError(f"the columns to fit are not obvious; give {flags} from {listing(cells)}")
    return x, y


def is_step(name: str) -> bool:
    """Whether a column's name is that of a mesh width or a time step."""
    return mentions(name, _STEPS) or words(name) in (["mesh", "size"], ["mesh", "width"])


def _is_counter(name: str, column: Iterable[object]) -> bool:
    """The number of a run, or of a row."""
    if name == "1":
        numbers = list(map(str, column))
        return numbers == list(map(str, range(len(numbers))))
    return mentions(name, REPEATS) and set(words(name)) <= {*REPEATS.split(), "no", "nr", "number"}


def _is_timing(name: str) -> bool:
    return len(parts := words(name)) > 1 and is_time_unit(parts[-1])


def _by_name(names: list[str], groups: tuple[str, ...]) -> str | None:
    for group in groups:
        matches = [n for n in names if mentions(n, group) or ("time" in group and _is_timing(n))]
        exact = [n for n in matches if " ".join(words(n)) in group.split()]
        if "time" not in group and len(exact) == 1:
            return exact[0]
        if matches:
            return matches[0] if len(matches) == 1 else None
    return None
