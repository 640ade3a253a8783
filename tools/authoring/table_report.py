"""What a table's file holds: its columns, their units and ranges, and its time."""

from __future__ import annotations

from typing import Any

import numpy as np

from tickwire.runtime.errors import InputError
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.clock import clock_of
from tickwire.runtime.files.tables.formats import format_of, read_contents
from tickwire.runtime.files.tables.reading import Reading
from tickwire.runtime.files.tables.table_file import Contents, TableFile
from tickwire.runtime.language.recipe import PathLike

_MESSAGES = 500  # of each topic, so that a look at a long bag is quick


def describe_table(
    file: PathLike, *, sheet: str | None = None, decimal: str | None = None
) -> dict[str, Any]:
    """The file's `tables`, each with its `rows`, `time` and `columns`, and what is `left_out`."""
    if decimal not in (None, "point", "comma"):
        raise InputError(f"'decimal' must be point or comma, not {decimal!r}")
    source, reading = Source.on_disk(file), Reading(sheet=sheet, decimal=decimal, gaps="skip")
    contents = read_contents(source, None, reading, _MESSAGES)
    warnings = contents.notes + [text for one in contents.tables for text in one.doubts.values()]
    tables = [
        {
            "rows": table.length,
            "time": _time(table, contents, reading, warnings),
            "columns": {name: _column(table, name) for name in table.names},
        }
        for table in contents.tables
    ]
    return {
        "format": format_of(source, None),
        "tables": tables,
        "left_out": contents.left_out,
        "warnings": list(dict.fromkeys(warnings)),
    }


def _time(
    table: TableFile, contents: Contents, reading: Reading, warnings: list[str]
) -> dict[str, Any]:
    try:
        times, column, notes = clock_of(table, contents, reading, None)
    except InputError as error:
        return {"problem": error.cause}
    warnings += notes
    seconds = float(np.nanmax(times.elapsed))
    return {"column": column and column.name, "first": float(times.first), "seconds": seconds}


def _column(table: TableFile, name: str) -> dict[str, Any]:
    found: dict[str, Any] = {"unit": table.unit(name), "samples": 0}
    try:
        values = table.column_with_gaps(name)
    except InputError as error:
        return found | {"problem": str(error) if table.holds_numbers(name) else "text or dates"}
    values = values[np.isfinite(values)]
    if len(values):
        found |= {"samples": len(values), "least": values.min().item(), "most": values.max().item()}
    return found


def as_text(report: dict[str, Any]) -> str:
    parts = [_table_as_text(table) for table in report["tables"]]
    if left_out := report["left_out"]:
        parts.append("\n".join(["left out:", *(f"  {k} {why}" for k, why in left_out.items())]))
    return "\n\n".join(parts)


def _table_as_text(table: dict[str, Any]) -> str:
    time, columns = table["time"], table["columns"]
    if "problem" in time:
        lines = [f"{table['rows']:,} rows; {time['problem']}"]
    else:
        clock = f"'{time['column']}'" if time["column"] else "the file's own clock"
        lines = [f"{table['rows']:,} rows over {time['seconds']:.6g} s, timed by {clock}"]
    name_width = min(max(map(len, columns)), 70)
    unit_width = max(len(column["unit"]) for column in columns.values())
    for name, column in columns.items():
        about = column.get("problem", "empty")
        if count := column["samples"]:
            about = f"{column['least']:.6g} to {column['most']:.6g}"
            about += f", in {count:,} rows" * (count < table["rows"])
        lines.append(f"  {name:{name_width}}  {column['unit']:{unit_width}}  {about}")
    return "\n".join(lines)
