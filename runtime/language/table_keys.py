"""The keys that say how a table is read, for every block or tool that reads one."""

from collections.abc import Callable
from typing import Any

from tickwire.runtime.declare import Choice, Parameter, Text
from tickwire.runtime.files.tables.reading import Reading

KEYS: dict[str, Parameter] = {
    "time": Text(
        "The name of the column that holds the time. In a bag, `header/stamp` chooses each "
        "topic's stamps. Default: the column with a name such as t, time or timestamp, or a "
        "bag's receive time.",
        None,
    ),
    "time_unit": Choice(
        "The unit of the time column. Default: the unit that the file states, or that "
        "wall-clock times show by their size, and otherwise s.",
        None,
        of=("s", "ms", "us", "ns", "min", "h", "days"),
    ),
    "units": Choice(
        "What becomes of a column whose stated unit is not SI, such as deg or mm: its numbers "
        "stay as written, or are converted. Default: they stay, and that is reported.",
        None,
        of=("as_written", "si"),
    ),
    "sheet": Text("The name of the sheet of an XLSX file. Default: the one with numbers.", None),
    "decimal": Choice(
        "The decimal mark of a table whose contents leave the mark in doubt.",
        None,
        of=("point", "comma"),
    ),
    "dates": Choice(
        "Whether a date such as 01/02/2024 starts with the day or with the month, for a table "
        "whose dates leave that in doubt.",
        None,
        of=("day_first", "month_first"),
    ),
}


def reading_of(value_of: Callable[[str], Any]) -> Reading:
    """`value_of(key)` is the parsed value of one of `KEYS`."""
    values = {key: value_of(key) for key in KEYS}
    return Reading(**{key: getattr(value, "value", value) for key, value in values.items()})
