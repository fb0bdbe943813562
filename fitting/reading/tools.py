"""The output of Google Benchmark, hyperfine and pytest-benchmark.

Each run has a family, parameters and measurements. In each family, the parameter with the most
values is the size, and the other parameters tell its series apart.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from .numbers import is_number
from .records import Record, sheet_of
from .sheet import Sheet

_AGGREGATE = re.compile(r"_(mean|median|stddev|cv|BigO|RMS)$")
_SETTINGS = re.compile(
    r"(min_time|min_warmup_time|iterations|repeats):.*|real_time|process_time|manual_time"
)
_CONSOLE = re.compile(r"(?m)^(\S.*?) +(\S+ [num]?s) +(\S+ [num]?s) +\d+(?: .*)?$")
_DIGITS = r"(\d+(?:\.\d+)?)"


class _Run(NamedTuple):
    place: str
    family: str
    parameters: Record
    measurements: Record


def tool_sheet(source: Any, x: str | None) -> Sheet | None:
    """Read a parsed JSON document, a table or console text, if one of the tools wrote it."""
    records: Any = []
    if isinstance(source, Sheet):
        records = source.cells.rename(columns=str.lower).to_dict("records")
    elif isinstance(source, dict):
        records = source.get("benchmarks") or source.get("results")
    elif isinstance(source, str) and re.search(r"(?m)^Benchmark +Time +CPU +Iterations", source):
        keys = "name", "real_time", "cpu_time"
        records = [
            dict(zip(keys, row, strict=True), time_unit="") for row in _CONSOLE.findall(source)
        ]
    if not isinstance(records, list) or not all(isinstance(record, dict) for record in records):
        return None
    keys = {key for record in records for key in record}
    if {"name", "real_time", "time_unit"} <= keys:
        return _sheet(list(_google(records)), x, "name", "real_time")
    if {"command", "mean", "stddev", "median"} <= keys:
        return _sheet(list(_hyperfine(records)), x, "command", "median")
    if {"name", "params", "stats"} <= keys:
        return _sheet(list(_pytest(records)), x, "name", "median")
    return None


def _google(records: list[Record]) -> Iterator[_Run]:
    """Aggregates are no measurements, but the mean serves where nothing else was kept."""
    kinds = []
    for record in records:
        suffix = _AGGREGATE.search(str(record["name"]))
        kind = "" if record.get("run_type") == "iteration" or not suffix else suffix[1]
        kind = record.get("aggregate_name", kind)
        kinds.append((str(record["name"]).removesuffix(f"_{kind}" if kind else ""), kind))
    measured = {name for name, kind in kinds if not kind}
    for record, (name, kind) in zip(records, kinds, strict=True):
        if kind and (kind != "mean" or name in measured):
            continue
        family, parameters = [], {}
        for segment in re.split(r"/(?![^<]*>)", name):
            key, _, value = segment.rpartition(":")
            if not _SETTINGS.fullmatch(segment):
                if family and re.fullmatch(r"-?\d+", value):
                    parameters[key or f"arg{len(parameters) + 1}"] = value
                else:
                    family.append(segment)
        failed = any(
            str(record.get(key)).lower() == "true" for key in ("error_occurred", "skipped")
        )
        times = {
            key: "" if failed else f"{record.get(key, '')} {record.get('time_unit', '')}"
            for key in ("real_time", "cpu_time")
        }
        yield _Run(name, "/".join(family), parameters, record | times)


def _hyperfine(records: list[Record]) -> Iterator[_Run]:
    """Commands that differ only in their numbers are one family."""
    families = defaultdict(list)
    for record in records:
        given = {
            k.removeprefix("parameter_"): v for k, v in record.items() if k.startswith("parameter")
        }
        given = given.pop("parameters", None) or given
        pieces = re.split(_DIGITS, str(record["command"]))
        families[tuple(pieces[::2])].append((record, dict(given), pieces))
    for runs in families.values():
        template = list(runs[0][2])
        for slot in range(1, len(template), 2):
            if len({pieces[slot] for *_, pieces in runs}) > 1:
                same = (k for k in runs[0][1] if all(str(g.get(k)) == p[slot] for _, g, p in runs))
                name = next(same, f"arg{(slot + 1) // 2}")
                template[slot] = f"{{{name}}}"
                for _, given, pieces in runs:
                    given[name] = pieces[slot]
        for record, given, _ in runs:
            failed = any(code != 0 for code in record.get("exit_codes") or ())
            times = {
                key: value for key, value in record.items() if not failed and key != "parameters"
            }
            yield _Run(str(record["command"]), "".join(template), given, times)


def _pytest(records: list[Record]) -> Iterator[_Run]:
    """A parameter that was saved only as an address takes its name from the test's id."""
    tests = {str(record.get("fullname")).partition("[")[0] for record in records}
    paths_matter = len({test.rpartition("/")[2] for test in tests}) < len(tests)
    for record in records:
        parameters, ids = dict(record["params"] or {}), str(record.get("param")).split("-")
        for key, value in parameters.items():
            if str(value).startswith("UNSERIALIZABLE"):
                alike = [r for r in records if (r["params"] or {}).get(key) == value]
                shared = [i for i in ids if all(i in str(r.get("param")).split("-") for r in alike)]
                parameters[key] = "-".join(shared) or value
        test = str(record.get("fullname", record["name"])).partition("[")[0]
        family = test if paths_matter else test.rpartition("/")[2]
        yield _Run(str(record["name"]), family, parameters, dict(record["stats"]))


def _sheet(runs: list[_Run], x: str | None, series: str, cost: str) -> Sheet:
    families = defaultdict(list)
    for run in runs:
        families[run.family].append(run)
    roles = {family: _roles(members, x) for family, members in families.items()}
    sizes = {size for size, _ in roles.values() if size}
    size_column = x if x and any(_same(x, size) for size in sizes) else "size"
    size_column = max(sizes) if len(sizes) == 1 else size_column
    records = []
    for run in runs:
        size, others = roles[run.family]
        label = " ".join([run.family, *(f"{key}={run.parameters.get(key)}" for key in others)])
        own = {series: label, size_column: run.parameters.get(size or "")}
        scalars = {k: v for k, v in run.measurements.items() if isinstance(v, str | Decimal)}
        records.append(scalars | run.parameters | own)
    return sheet_of(
        records, [run.place for run in runs], size=size_column, cost=cost, series=series
    )


def _roles(runs: list[_Run], x: str | None) -> tuple[str | None, list[str]]:
    """A family's size parameter, and the parameters that vary apart from it."""
    names = dict.fromkeys(key for run in runs for key in run.parameters)
    values = {key: [str(run.parameters.get(key)) for run in runs] for key in names}
    numeric = [key for key in names if all(map(is_number, values[key]))]
    size = max(
        numeric,
        key=lambda key: (_same(x, key), key != "threads", len(set(values[key]))),
        default=None,
    )
    sizes = values.get(size or "", [""] * len(runs))
    tied = len(set(sizes))
    return size, [key for key in names if len(set(zip(sizes, values[key], strict=True))) > tied]


def _same(x: str | None, parameter: str) -> bool:
    return x is not None and x.lower().removeprefix("parameter_") == parameter.lower()
