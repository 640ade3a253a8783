"""Which column of a table is its time, in what unit, and whether it counts from 1970."""

from __future__ import annotations

import re
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from tickwire.runtime.errors import InputError, Location, listing
from tickwire.runtime.files.tables.dates import as_date
from tickwire.runtime.files.tables.naming import Column, find_columns
from tickwire.runtime.files.tables.reading import Reading
from tickwire.runtime.files.tables.table_file import Contents, TableFile, Times
from tickwire.runtime.files.tables.units import SECONDS, size_in_si, split_unit
from tickwire.runtime.signal_type import Floats

_IN_SECONDS = re.compile(r"(t|time)(\s*[\[(_]s[\])]?)?", re.IGNORECASE)
_TIME = re.compile(
    r"(%|_+)?\s*(t|tout|date|date[ _]?time|(time[ _]?)?stamps?|times?|time[ _]elapsed"
    r"|elapsed([ _]time)?|seconds?)([ _](?P<unit>[mun]?s(ec)?))?",
    re.IGNORECASE,
)
WALL_CLOCK = (3e8, 5e9)  # s since 1970: the years 1979 to 2128
_SHEET_DAYS = (30_000, 80_000)  # since 1900: about the same years
_SET_UNIT = "set 'time_unit' to s, ms, us or ns"


class Clock(NamedTuple):
    """A table's times in s. `column` is the one that holds them, if any does."""

    times: Times
    column: Column | None
    notes: list[str]


def is_time_name(name: str) -> bool:
    return bool(_TIME.fullmatch(split_unit(name)[0]))


def time_column(
    table: TableFile, contents: Contents, reading: Reading, at: Location | None
) -> Column | None:
    if reading.time:
        return _named_column(table, contents, reading.time, at)
    name = next(filter(_IN_SECONDS.fullmatch, table.names), None)
    if not (name or reading.sample_rate or table.own_times):
        name = table.time_name or _likely_name(table)
    return Column(table, name) if name else None


def _named_column(table: TableFile, contents: Contents, name: str, at: Location | None) -> Column:
    """In the table itself, or else in another that is as long, as a MATLAB file may have it."""
    name = name.replace("header.stamp", "header/stamp") if table.own_times else name
    try:
        found = find_columns(Contents([table]), name, at)
    except InputError:
        if table.own_times:
            raise
        found = find_columns(contents, name, at)
    (column, *others) = found.values()
    if others:
        raise InputError(f"'time' must name one column, not {listing(found, 8)}", at)
    if column.table.length != table.length:
        cause = f"'{column.name}' has {column.table.length} rows"
        raise InputError(f"{cause}, but '{table.names[0]}' has {table.length}", at)
    return column


def _likely_name(table: TableFile) -> str | None:
    names = list(filter(is_time_name, table.names))
    if len(names) > 1 and names[0] not in ("%time", "__time"):
        cause = f"any of the columns {listing(names)} may be the time; name one with 'time'"
        raise InputError(cause, Location(table.source))
    first = [name for name in table.names[:1] if table.unit(name).lower() in SECONDS]
    return next(iter(names or first), None)


def clock_of(table: TableFile, contents: Contents, reading: Reading, at: Location | None) -> Clock:
    column = time_column(table, contents, reading, at)
    if reading.sample_rate:
        return Clock(Times.of(np.arange(table.length) / reading.sample_rate), column, [])
    notes = [table.time_guess] if table.time_guess and not reading.time else []
    if column:
        times = column.table.times(column.name, reading.dates)
        _require_times(column, times, reading)
        notes += filter(None, [times.guess])
    elif table.own_times:
        times = table.own_times
    else:
        whose = f"beside '{table.names[0]}' " * (len(contents.tables) > 1)
        cause = f"no column {whose}is named t or time; give 'time' or 'sample_rate'"
        raise InputError(cause, at)
    if column and reading.is_looked_up and not (reading.time_unit or times.is_recording):
        unit = _stated_unit(column, times, [])
        if SECONDS.get(unit, 1) != 1 or (is_time_name(column.name) and times.first > WALL_CLOCK[1]):
            notes.append(f"x is compared with '{column.name}' as it is written; {_SET_UNIT}")
        times = times._replace(unit="s" if is_time_name(column.name) else "as written")
    elif column and not times.is_recording:
        unit = reading.time_unit or _stated_unit(column, times, notes)
        unit = unit or _guessed_unit(column, times, reading, notes)
        is_ros = column.name == "__time" or ("%time" in table.names and times.unit == "ns")
        times = times._replace(unit=unit, is_recording=is_ros)
    return Clock(_in_seconds(times), column, notes)


def _require_times(column: Column, times: Times, reading: Reading) -> None:
    table, name = column
    flawed = np.isnan(times.written) & ~table.blanks(name)
    if flawed.any() and reading.gaps != "skip":
        raise table.not_a_number(name, int(flawed.argmax()), "; 'gaps: skip' drops such rows")
    if np.isnan(times.written).all():
        raise InputError(f"column '{name}' holds no times", Location(table.source))


def _stated_unit(column: Column, times: Times, notes: list[str]) -> str:
    """A unit that is none of time, such as m, makes a table that is read by place: as written."""
    ending = re.search(r"(?i)(?:^(?=sec)|[ _])([mun]?s(?:ec)?|seconds?)$", column.name)
    unit = times.unit or (ending[1] if ending else "")
    if unit.lower() in SECONDS:
        return unit.lower()
    if unit and is_time_name(column.name):
        notes.append(f"'{column.name}' is in '{unit}', which is no known unit of time; {_SET_UNIT}")
    return "as written" if size_in_si(unit) else ""


def _guessed_unit(column: Column, times: Times, reading: Reading, notes: list[str]) -> str:
    """Wall-clock times show their unit by their size, since each unit has a range of its own."""
    known = times.elapsed[np.isfinite(times.elapsed)]
    steps = np.diff(np.unique(known))
    step, first = float(np.median(steps)) if len(steps) else 0.0, float(times.first)
    name, at = column.name, column.table.location(0)
    is_said = bool(reading.time or _IN_SECONDS.fullmatch(name) or column.table.time_name)
    is_said = is_said or name == "__time"
    for unit in ("s", "ms", "us", "ns"):
        size = float(SECONDS[unit])
        # A count of us since a board started is as large, but its steps are far larger.
        longest_step = 86_400 if is_said and unit == "s" else 60
        if WALL_CLOCK[0] <= first * size < WALL_CLOCK[1] and step * size <= longest_step:
            if (name, unit) != ("__time", "s"):
                date = as_date(first * size)
                notes.append(f"'{name}' was taken for wall-clock times in {unit}, from {date}")
            return unit
    if "date" in name.lower() and is_time_name(name) and _SHEET_DAYS[0] < first < _SHEET_DAYS[1]:
        cause = f"'{name}' starts at {first:.10g}, which may be a spreadsheet's count of days"
        raise InputError(f"{cause}; set 'time_unit' to days or s", at)
    if name in column.table.may_be_days:
        cause = f"'{name}' was taken to be in s, but pandas saves durations in this form, as days"
        notes.append(f"{cause}; set 'time_unit' to days or s")
        return "s"
    if reading.time and not is_time_name(name):
        return "s"  # it may be no time at all, but a speed or a frequency to look up
    is_whole = first.is_integer() and not (known % 1).any()
    if abs(first) >= WALL_CLOCK[0] or (is_whole and not is_said):
        cause = f"'{name}' starts at {first:.10g} and steps by {step:g}, which leaves its unit open"
        raise InputError(f"{cause}; {_SET_UNIT}", at)
    if not is_said or (is_whole and step >= 10):
        notes.append(f"'{name}' steps by {step:g}, which was taken to be in s; {_SET_UNIT}")
    return "s"


def _in_seconds(times: Times) -> Times:
    size = SECONDS.get(times.unit, SECONDS["s"])

    def scaled(values: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return values * size.numerator / size.denominator

    def exact(value: Decimal) -> Decimal:
        return value * size.numerator / size.denominator

    first = exact(times.first)
    is_wall_clock = times.unit in SECONDS and first >= WALL_CLOCK[0]
    origin = first if times.origin is None else exact(times.origin)
    is_recording = times.is_recording or is_wall_clock
    return Times(scaled(times.written), first, scaled(times.elapsed), "s", is_recording, origin)
