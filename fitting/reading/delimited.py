"""CSV, TSV, Markdown and whitespace tables, among titles, comments and empty rows."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

import pandas

from .numbers import is_number, is_time_unit
from .sheet import Sheet, distinct_names

_DELIMITERS = ("|", "\t", ";", ",", " ")
_SAMPLE = 500
_COMMENT = re.compile(r"\s*(#(?![A-Z/0]+[!?]|N/A)|%|//)+\s*")
# What is left of numbers with commas in them, when a line is split at commas.
_TORN = re.compile(r"0\d\d|[\d.]+\s+[\d.]+")
_UNIT = re.compile(r"[(\[].*[)\]]|-+")
_RULE = re.compile(r"[-=:+|\s]*")


class _Row(NamedTuple):
    line: int
    cells: list[str]
    comment: bool
    text: str

    @property
    def numbers(self) -> int:
        return 0 if self.comment else sum(map(is_number, self.cells))


def read_delimited(text: str) -> Sheet:
    delimiter, width = _layout(text)
    rows = list(_rows(text, delimiter))
    first = next(k for k, row in enumerate(rows) if row.numbers > 1 and len(row.cells) == width)
    while first and _may_be_data(rows[first - 1], rows[first]):
        first -= 1
    if _numbered_header(rows[first:]):
        first += 1
    body = [row for row in rows[first:] if not row.comment]
    while not any(cell for row in body for cell in row.cells[width - 1 :]):
        width -= 1  # a separator ends each row
    named, header = _header(rows[:first], body, width, delimiter)
    body = [row for row in body if not named or row.cells != named.cells]
    _require_one_table(body, width)
    cells = pandas.DataFrame(
        [_aligned(row, width, delimiter) for row in body],
        index=[f"line {row.line}" for row in body],
        columns=distinct_names(header or [""] * width),
        dtype=object,
    )
    return Sheet(cells if header else cells.loc[:, (cells != "").any()], delimiter)


def _layout(text: str) -> tuple[str, int]:
    """The first delimiter that gives about the most rows of one width with two numbers or more."""
    found = {}
    for delimiter in _DELIMITERS:
        sample = islice(_rows(text, delimiter), _SAMPLE)
        widths: Counter[int] = Counter()
        for row in sample:
            if row.numbers > 1:
                torn = delimiter == "," and any(map(_TORN.fullmatch, row.cells))
                widths[len(row.cells)] += 1 if torn else 4
        found[delimiter] = widths.total(), max(widths, key=widths.__getitem__, default=0)
    most = max(rows for rows, _ in found.values())
    if not most:
        raise ValueError("no row has two numbers; give a table with a size and a cost on each row")
    return next((key, width) for key, (rows, width) in found.items() if rows >= 0.6 * most)


def _rows(text: str, delimiter: str) -> Iterator[_Row]:
    lines = enumerate(text.split("\n"), 1)
    for number, line in lines:
        if comment := _COMMENT.match(line):
            line = line[comment.end() :]
        while (
            not comment
            and line.count('"') % 2
            and re.search(f'(^|[{delimiter}]) *"([^"]|"")*$', line)
        ):
            _, more = next(lines, (0, '"'))  # a quoted cell goes on in the next line
            line += " " + more
        cells = [cell.strip() for cell in _split(line, delimiter)]
        if any(cells) and not _RULE.fullmatch(line):
            yield _Row(number, cells, bool(comment), line)


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == "|":
        cells = re.split(r"(?<!\\)\|", line.strip().removeprefix("|").removesuffix("|"))
        return [cell.replace("\\|", "|").strip().strip("*`") for cell in cells]
    if delimiter == " ":  # a unit stays with its number, and "(s)" with its heading
        return [
            cell.strip('"')
            for cell in re.findall(
                r'"[^"]*"|\S+(?: (?:[(\[]\S*[)\]]|(?<=\d )[nuµm]?s)(?!\S))?', line
            )
        ]
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        raise ValueError("a cell is too long for a table; check the quotes in the file") from None


def _may_be_data(row: _Row, below: _Row) -> bool:
    """A row with a gap, or a stray delimiter, still has a number where the next row has one."""
    pairs = zip(row.cells, below.cells, strict=False)
    wide_enough = len(row.cells) >= len(below.cells) or is_number(row.cells[0])
    return not row.comment and wide_enough and any(is_number(a) and is_number(b) for a, b in pairs)


def _numbered_header(rows: list[_Row]) -> bool:
    """As in `n,1,2,4` over a column of sizes."""
    corner = rows[0].cells[0]
    named = corner[:1].isalpha() and corner.lower() not in ("nan", "inf", "na", "n/a", "null")
    below = [row for row in rows[1:] if not row.comment]
    numbered = all(is_number(cell) for cell in rows[0].cells[1:]) and len(rows[0].cells) > 2
    return named and numbered and bool(below) and all(is_number(row.cells[0]) for row in below)


def _header(
    above: list[_Row], body: list[_Row], width: int, delimiter: str
) -> tuple[_Row | None, list[str]]:
    """The nearest row above the data that names its columns, past any row of units."""
    candidates = [
        row
        for row in sorted(above, key=lambda row: (row.comment, -row.line))
        if sum(map(bool, row.cells)) > 1
        and not all(not c or _UNIT.fullmatch(c) or is_time_unit(c) for c in row.cells)
    ]
    torn = delimiter == "," and any(_TORN.fullmatch(c) for row in body for c in row.cells)
    indexed = [row.cells[0] for row in body[:3]] in (["0", "1", "2"], ["1", "2", "3"]) and not torn
    for row in candidates:
        wide = re.split(r"\s{2,}", row.text.strip()) if delimiter == " " else []
        for names in row.cells, wide, [""] * indexed + row.cells:
            if len(names) >= width and not any(names[width:]):
                return row, names[:width]
    if candidates and not (row := candidates[0]).comment:
        raise ValueError(
            f"line {row.line} has {len(row.cells)} names for {width} columns; quote any name or "
            "number that holds the separator, or put # before the line if it is a title"
        )
    return None, []


def _require_one_table(body: list[_Row], width: int) -> None:
    for row, below in pairwise(body):
        names = [cell for cell in row.cells if re.search(r"[^\W\d]", cell)]
        if not row.numbers and len(names) >= width and below.numbers > 1 and len(set(names)) > 1:
            raise ValueError(f"line {row.line} starts another table; give one table a file")


def _aligned(row: _Row, width: int, delimiter: str) -> list[str]:
    """Short rows end in empty cells. Between spaces there is no telling which cell is missing."""
    if any(row.cells[width:]) and row.numbers:
        raise ValueError(
            f"line {row.line} has {len(row.cells)} cells, not {width}; "
            'quote any cell that holds the separator, as in "1,024"'
        )
    if delimiter == " " and len(row.cells) < width:
        return [""] * width
    return (row.cells + [""] * width)[:width]
