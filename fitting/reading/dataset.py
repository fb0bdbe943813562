"""The whole way from a stream to series, with a warning for whatever is left out or assumed."""

import warnings
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, BinaryIO

import pandas

from .columns import choose_axes, find, is_numeric, listing, mentions
from .delimited import read_delimited
from .numbers import decimal_marks, is_number, is_time_unit, read_column
from .records import looks_like_json, parse_json, plain_records, sheet_of
from .sheet import Sheet
from .splitting import series_columns, warn_if_pooled, with_blocks
from .text import read_text
from .tools import tool_sheet

MAX_SERIES = 500
_NAMED_ROWS = 20
_TOTALS = {"total", "totals", "grand total", "sum", "mean", "average"}


@dataclass(frozen=True)
class Measured:
    """One series of a file."""

    name: str
    sizes: list[Any]
    costs: list[Any]


@dataclass(frozen=True)
class Dataset:
    x: str
    y: str
    by: list[str]
    series: list[Measured]


def read_dataset(
    stream: BinaryIO,
    x: str | None = None,
    y: str | None = None,
    by: str | None = None,
    *,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Dataset:
    """`by` lists columns between commas. Left out, it is inferred; empty, it pools all rows."""
    sheet = _read_sheet(read_text(stream, encoding), x)
    cells = _without_totals(sheet.cells)
    x, y = choose_axes(cells, _named(cells, x or sheet.size), _named(cells, y or sheet.cost))
    if x == y:
        raise ValueError(f"{x!r} is both the size and the cost; choose two of {listing(cells)}")
    numeric = [name for name in cells.columns if is_numeric(cells[name])]
    marks = decimal_marks(cells[numeric].head(1000).to_numpy().ravel())
    sizes, costs = (
        read_column(column, decimal, marks, sheet.delimiter)
        for column in (cells.loc[:, x], _with_units(cells, y))
    )
    usable = [bool(a and b and a > 0 and b > 0) for a, b in zip(sizes, costs, strict=True)]
    _report_unusable(cells.loc[[not ok for ok in usable], [x, y]], len(cells))
    cells = cells.reset_index(drop=True)
    points = pandas.DataFrame({"size": sizes, "cost": costs}).loc[usable].map(_plain)
    labels = with_blocks(cells.drop(columns=[x, y]).loc[usable], points.loc[:, "size"])
    keys = _series_keys(sheet, labels, points, by)
    names = [f"{key}=" * is_numeric(labels[key]) + labels[key] for key in keys]
    groups = points.groupby(names or (lambda _: y), sort=False)
    if groups.ngroups > MAX_SERIES:
        raise ValueError(f"{groups.ngroups} series, past the limit of {MAX_SERIES}; change --by")
    series = [
        Measured(" ".join(map(str, name)) if keys else y, list(rows["size"]), list(rows["cost"]))  # pyright: ignore[reportArgumentType]
        for name, rows in groups
    ]
    return Dataset(x, y, keys, series)


def _read_sheet(text: str, x: str | None) -> Sheet:
    if not looks_like_json(text):
        return tool_sheet(text, x) or tool_sheet(sheet := read_delimited(text), x) or sheet
    try:
        document = parse_json(text)
        return tool_sheet(document, x) or sheet_of(plain_records(document))
    except (KeyError, TypeError, AttributeError, RecursionError):
        raise ValueError("the JSON is in no known layout; give a list of flat objects") from None


def _without_totals(cells: pandas.DataFrame) -> pandas.DataFrame:
    """A spreadsheet's last row may be a sum, under a label that no other row has."""
    labels = {str(cell).lower().rstrip(":") for cell in cells.iloc[-1]} & _TOTALS
    if not labels or cells.iloc[:-1].astype(str).map(str.lower).isin(labels).any(axis=None):
        return cells
    warnings.warn(f"left out, as it sums up the other rows: {cells.index[-1]}", stacklevel=3)
    return cells.iloc[:-1]


def _named(cells: pandas.DataFrame, name: str | None) -> str | None:
    if name is None:
        return None
    if column := find(cells, name) or find(cells, name.removeprefix("parameter_")):
        return column
    raise ValueError(f"no column {name[:40]!r}; choose from {listing(cells)}")


def _plain(number: Decimal) -> float | Decimal:
    return float(number) if abs(number.adjusted()) < 300 else number


def _report_unusable(rows: pandas.DataFrame, total: int) -> None:
    x, y = rows.columns
    if len(rows) == total:
        raise ValueError(f"no row has positive numbers in both {x!r} and {y!r}; choose --x and --y")
    if len(rows):
        named = [
            f"{place} ({a!s:.20}, {b!s:.20})" for place, a, b in rows[:_NAMED_ROWS].itertuples()
        ]
        more = f" and {len(rows) - _NAMED_ROWS} more" if len(rows) > _NAMED_ROWS else ""
        warnings.warn(
            f"left out, as {x!r} or {y!r} is empty, no number, zero or negative: "
            f"{', '.join(named)}{more}",
            stacklevel=3,
        )


def _series_keys(
    sheet: Sheet, labels: pandas.DataFrame, points: pandas.DataFrame, by: str | None
) -> list[str]:
    if by is None:
        return [sheet.series] if sheet.series else series_columns(labels, points, [])
    names = [by] if find(labels, by) else [name for name in by.split(",") if name.strip()]
    keys = list(dict.fromkeys(str(_named(labels, name.strip())) for name in names))
    if sheet.series and keys:  # a tool's own name for a series holds all its parameters
        return [sheet.series]
    warn_if_pooled(labels, points, keys)
    return keys


def _with_units(cells: pandas.DataFrame, y: str) -> pandas.Series:
    """The costs, each with its unit where a column gives more than one."""
    costs = cells.loc[:, y]
    for name in cells.columns:
        if mentions(name, "unit units") and len(units := set(cells[name]) - {""}) > 1:
            if not all(is_time_unit(str(unit)) for unit in units):
                raise ValueError(f"column {name!r} holds several units; convert {y!r} to one")
            bare = costs.map(lambda cost: is_number(cost) and str(cost)[-1].isdigit())
            return costs.mask(bare, costs.astype(str) + " " + cells[name].astype(str))
    return costs
