"""The tables among the variables of a MATLAB file.

An array belongs to the nearest time vector, in its own struct or one around it, that is as long as
one of its axes. A matrix with no such vector may carry its time in its first row or column.
"""

from __future__ import annotations

from collections import Counter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tickwire.runtime import limits
from tickwire.runtime.errors import Location
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.clock import is_time_name
from tickwire.runtime.files.tables.mat_file import Unreadable, Value, read_variables
from tickwire.runtime.files.tables.rows import joined
from tickwire.runtime.files.tables.table_file import ArrayTable, Contents, too_large
from tickwire.runtime.signal_type import SignalType


class _Clock(NamedTuple):
    """Columns with the same clock form a table. One with no name is only a number of rows."""

    name: str
    length: int
    guess: str = ""


def read_mat(source: Source, at: Location | None) -> Contents:
    finder = _Finder(source)
    finder.add("", read_variables(source, at), [])
    contents = Contents([], finder.left_out)
    for clock, columns in finder.tables.items():
        table = ArrayTable(source, columns)
        table.time_name, table.time_guess = clock.name or None, clock.guess
        table.doubts = {name: finder.doubts[name] for name in columns if name in finder.doubts}
        contents.tables.append(table)
    return contents


class _Finder:
    def __init__(self, source: Source) -> None:
        self.source, self.columns = source, 0
        self.tables: dict[_Clock, dict[str, NDArray[Any]]] = {}
        self.left_out: dict[str, str] = {}
        self.doubts: dict[str, str] = {}

    def add(self, name: str, value: Value, clocks: list[_Clock]) -> None:
        if isinstance(value, dict):
            fields = _with_signals_by_label(value)
            own = [
                _Clock(joined(name, key), one.size)
                for key, one in fields.items()
                if is_time_name(key) and isinstance(one, np.ndarray) and one.squeeze().ndim == 1
            ]
            for key, one in fields.items():
                self.add(joined(name, key), one, own + clocks)
        elif isinstance(value, list):
            for i, one in enumerate(value):
                self.add(f"{name}[{i}]", one, clocks)
        elif isinstance(value, Unreadable):
            self.left_out[name] = value.cause
        elif isinstance(value, str) or value.size < 2:
            self.left_out[name] = "is text" if isinstance(value, str) else "has under two numbers"
        elif value.squeeze().ndim > 3:
            self.left_out[name] = "has more than three axes"
        else:
            self._add_array(name, value.squeeze(), clocks)

    def _add_array(self, name: str, array: NDArray[Any], clocks: list[_Clock]) -> None:
        # Simulink logs a matrix signal with time as the last axis.
        axes = (0, 1) if array.ndim == 2 else (-1, 0)
        fits = [(clock, axis) for clock in clocks for axis in axes]
        found = next((fit for fit in fits if array.shape[fit[1]] == fit[0].length), None)
        clock, axis = found or _own_clock(name, array)
        doubt = "" if clock.guess and not found else _doubt(name, array.shape, axis)
        array = np.moveaxis(array, axis, 0)
        self.columns += array[0].size
        if self.columns > limits.TABLE_COLUMNS:
            raise too_large(self.source, "; save only the variables that you need")
        names = SignalType(array.shape[1:]).element_names(name)
        columns = zip(names, array.reshape(len(array), -1).T, strict=True)
        self.tables.setdefault(clock, {}).update(columns)
        if doubt:
            self.doubts |= dict.fromkeys(names, doubt)


def _doubt(name: str, shape: tuple[int, ...], axis: int) -> str:
    """A warning, if another axis is as long as the one that was taken for time."""
    if shape.count(shape[axis]) < 2:
        return ""
    size, place = " by ".join(map(str, shape)), ("first", "second", "third")[axis]
    cause = f"'{name}' is {size}, and its {place} axis was taken for time"
    return f"{cause}; if that is wrong, save it transposed"


def _own_clock(name: str, array: NDArray[Any]) -> tuple[_Clock, int]:
    """A To File block writes the time as the first row; a scope, as the first column."""
    longest = int(np.argmax(array.shape))
    if array.ndim == 2:
        lines = (array[:, 0], array[0])
        rising = [
            axis
            for axis, line in enumerate(lines)
            if len(line) == max(array.shape)
            and (line[1:] >= line[:-1]).all()
            and line[-1] > line[0]
        ]
        if len(rising) == 1:
            (axis,) = rising
            guess = f"the first {('column', 'row')[axis]} of '{name}' rises, and was taken for its "
            guess += f"time; set 'time: \"{name}[0]\"' to confirm that"
            return _Clock(f"{name}[0]", array.shape[axis], guess), axis
    return _Clock("", array.shape[longest]), longest


def _with_signals_by_label(fields: dict[str, Value]) -> dict[str, Value]:
    """Simulink's "structure with time" has `time`, and `signals` with `values` and a `label`."""
    signals = fields.get("signals", [])
    signals = signals if isinstance(signals, list) else [signals]
    sound = [one for one in signals if isinstance(one, dict) and "values" in one]
    if "time" not in fields or not sound or len(sound) < len(signals):
        return fields
    labels = [label if isinstance(label := one.get("label"), str) else "" for one in sound]
    often = Counter([*labels, "time", ""])
    found = {"time": fields["time"]}
    for i, (label, one) in enumerate(zip(labels, sound, strict=True)):
        unlabelled = "signals" if len(sound) == 1 else f"signals[{i}]"
        found[label if often[label] == 1 else unlabelled] = one["values"]
    return found
