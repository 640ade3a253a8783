"""Chosen columns over time, each with its own samples, and an account of all that is missing."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, Location, listing
from tickwire.runtime.files.tables.choosing import choose
from tickwire.runtime.files.tables.clock import Clock, clock_of
from tickwire.runtime.files.tables.naming import Column
from tickwire.runtime.files.tables.reading import Reading
from tickwire.runtime.files.tables.table_file import Contents, TableFile, too_large
from tickwire.runtime.files.tables.units import size_in_si
from tickwire.runtime.signal_type import Floats

_MOST_NOTES = 6  # of gaps


class Track(NamedTuple):
    """A value for each row of the column's table. Both arrays may hold NaN, for no sample."""

    times: Floats
    values: Floats

    def samples(self) -> Track:
        is_sample = np.isfinite(self.times) & np.isfinite(self.values)
        return Track(self.times[is_sample], self.values[is_sample])


@dataclass
class Tracks:
    """Times are in s, after `origin` on the table's own clock. Samples' times never fall."""

    by_label: dict[str, Track]
    origin: float = 0.0
    notes: list[str] = field(default_factory=list)

    def every_time(self) -> Floats:
        """Each time at which there is a sample, and those of each table's first and last row."""
        clocks = {id(times): times for times, _ in self.by_label.values()}
        in_use = {key: np.zeros(len(times), bool) for key, times in clocks.items()}
        for times, values in self.by_label.values():
            in_use[id(times)] |= np.isfinite(values)
        ends = [end(times) for times in clocks.values() for end in (np.nanmin, np.nanmax)]
        every: Floats = np.concatenate([ends, *(clocks[key][in_use[key]] for key in clocks)])
        return np.unique(every[np.isfinite(every)])


def tracks_of(contents: Contents, reading: Reading, at: Location | None) -> Tracks:
    notes = list(contents.notes)
    return timed(choose(contents, reading, at, notes), contents, reading, at, notes)


def timed(
    chosen: dict[str, Column],
    contents: Contents,
    reading: Reading,
    at: Location | None,
    notes: list[str],
) -> Tracks:
    source = contents.tables[0].source
    if sum(column.table.length for column in chosen.values()) > limits.TABLE_NUMBERS:
        raise too_large(source, "; name fewer 'columns'")
    tables = dict.fromkeys(column.table for column in chosen.values())
    clocks = {table: clock_of(table, contents, reading, at) for table in tables}
    values = {label: _values(column, reading) for label, column in chosen.items()}
    origin = _origin(clocks, chosen, values, reading)
    times = {}
    for table, (own, _, guesses) in clocks.items():
        times[table] = own.written if origin is None else own.elapsed + float(own.first - origin)
        notes += guesses
        if dropped := int(np.isnan(times[table]).sum()):
            line = table.location(int(np.isnan(times[table]).argmax())).line
            first = f", first at line {line}" if line else ""
            notes.append(f"{dropped} of {table.length} rows have no time, and were dropped{first}")
    notes += [table.doubts[name] for table, name in chosen.values() if name in table.doubts]
    factors = unit_factors(chosen, reading, notes)
    with np.errstate(over="ignore"):
        by_label = {
            label: Track(times[column.table], values[label] * factors[label])
            for label, column in chosen.items()
        }
    _account(by_label, chosen, notes)
    for table, (own, _, _) in clocks.items():
        lead = float(own.first - origin) if origin is not None else 0
        if lead > 2 * np.nanmax(own.elapsed) / table.length:
            name = next(column.name for column in chosen.values() if column.table is table)
            notes.append(f"{name} starts {lead:.4g} s into the file, and is held until then")
    tracks = Tracks(by_label, float(origin or 0), list(dict.fromkeys(notes)))
    if len(clocks) > 1 and len(tracks.every_time()) * len(chosen) > limits.TABLE_NUMBERS:
        raise too_large(source, "; play each topic or section with a block of its own")
    return tracks


def _values(column: Column, reading: Reading) -> Floats:
    table, name = column
    values = table.column_with_gaps(name)
    if np.isnan(values).any() and reading.gaps != "skip":
        # With one column beside its time, a table is not sparse: an empty cell is a flaw.
        is_sparse = reading.gaps is None and (len(table.names) > 2 or table.own_times is not None)
        flawed = np.isnan(values) & ~(table.blanks(name) & is_sparse)
        if flawed.any():
            raise table.not_a_number(name, int(flawed.argmax()), "; 'gaps: skip' bridges it")
    return values


def _origin(
    clocks: dict[TableFile, Clock],
    chosen: dict[str, Column],
    values: dict[str, Floats],
    reading: Reading,
) -> Decimal | None:
    """The time that plays at 0, or None if times play as they are written."""
    every = [clock.times for clock in clocks.values()]
    is_recording = any(times.is_recording for times in every)
    start = reading.start or ("first_row" if is_recording else "zero")
    if start == "first_sample":
        firsts = []
        for label, column in chosen.items():
            times = clocks[column.table].times
            sampled = Track(times.elapsed, values[label]).samples().times
            firsts += [times.first + Decimal(time) for time in sampled[:1]]
        return min(firsts, default=None)
    if start == "first_row":
        return min(times.first if times.origin is None else times.origin for times in every)
    return None


def unit_factors(chosen: dict[str, Column], reading: Reading, notes: list[str]) -> dict[str, float]:
    """What each column's numbers are multiplied by: 1, unless the reading asks for SI units."""
    factors, by_unit = {}, defaultdict(list)
    for label, (table, name) in chosen.items():
        unit = table.unit(name)
        size = size_in_si(unit)
        factors[label] = size if size and reading.units == "si" else 1.0
        is_unknown = reading.units == "si" and size is None and unit not in ("", "-", "1")
        if is_unknown or (reading.units is None and size not in (None, 1)):
            by_unit[unit].append(name)
    for unit, names in by_unit.items():
        cure = "'units: si' converts, and 'units: as_written' confirms"
        cure = "that unit is unknown" if reading.units else cure
        notes.append(f"the numbers of {listing(names, 4)} are in {unit}, and stay so; {cure}")
    return factors


def _account(by_label: dict[str, Track], chosen: dict[str, Column], notes: list[str]) -> None:
    """Refuse times that fall, and count gaps. Columns with the same samples share a note."""
    alike = defaultdict(list)
    for label, track in by_label.items():
        if np.isinf(track.times).any() or np.isinf(track.values).any():
            cause = f"column '{chosen[label].name}' or its time is too large a number"
            raise InputError(cause, Location(chosen[label].table.source))
        alike[chosen[label].table, np.isnan(track.values).tobytes()].append(label)
    found, missing = [], 0
    for (table, _), labels in alike.items():
        track, names = by_label[labels[0]], listing((chosen[one].name for one in labels), 3)
        rows = np.flatnonzero(np.isfinite(track.times) & np.isfinite(track.values))
        if not len(rows):
            raise InputError(f"column '{names}' holds no numbers", Location(table.source))
        steps = _steps(table, track.times, rows)
        if repeats := int((steps == 0).sum()):
            cause = f"samples of {names} with the time of the sample before: {repeats}"
            notes.append(f"{cause}; the last at each time plays")
        if gaps := int(np.isfinite(track.times).sum()) - len(rows):
            bridged = int(np.isfinite(track.times[rows[0] : rows[-1] + 1]).sum()) - len(rows)
            longest = steps[np.diff(rows) > 1].max(initial=0)
            fates = [f"bridged: {bridged}, over at most {longest:.4g} s"] * bool(bridged)
            fates += [f"held at the ends: {gaps - bridged}"] * (gaps > bridged)
            found.append(f"{gaps} of {table.length} rows have no {names} ({'; '.join(fates)})")
            missing += gaps * len(labels)
    notes += found[:_MOST_NOTES]
    if len(found) > _MOST_NOTES:
        notes.append(f"other columns have gaps too; {missing} samples are missing in all")


def _steps(table: TableFile, times: Floats, rows: NDArray[np.intp]) -> Floats:
    with np.errstate(over="ignore"):
        steps = np.diff(times[rows])
    is_still = len(steps) and not steps.any()
    if (steps < 0).any() or is_still:
        i = 0 if is_still else int((steps < 0).argmax())
        cause = f"time must rise, but {times[rows[i + 1]]:.10g} follows {times[rows[i]]:.10g}"
        raise InputError(cause, table.location(int(rows[i + 1])))
    return steps
