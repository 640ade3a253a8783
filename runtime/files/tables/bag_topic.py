"""One topic of a bag as a table: a row for each message, and a column for each numeric field."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any

import numpy as np

from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.table_file import Mask, TableFile, Times
from tickwire.runtime.signal_type import Floats

STAMP = "/header/stamp"
_LONGEST_ARRAY, _LONGEST_BYTES = 2_000, 64  # longer ones are images and point clouds
_NAME_LISTS = ("name", "joint_names")


class Topic(TableFile):
    """A field that some messages lack is blank in their rows. Rows go by receive time."""

    def __init__(self, source: Source, topic: str, left_out: dict[str, str]) -> None:
        super().__init__(source)
        self.names, self.length, self._topic, self._left_out = [], 0, topic, left_out
        self._received = array("q")
        # For each column, the messages that have it, and their values. None if it is not kept.
        self._columns: dict[str, tuple[array[int], array[Any]] | None] = {}

    def add(self, received: int, message: Any, keeps: Callable[[str], bool]) -> int:
        """Returns how many numbers were kept."""
        count = 0
        for name, value, unit in self._fields(self._topic, message):
            if name not in self._columns:
                self.names.append(name)
                self.units[name] = unit
                kept = array("i"), array("q" if unit else "d")
                self._columns[name] = kept if keeps(name) else None
            if column := self._columns[name]:
                column[0].append(self.length)
                column[1].append(value)
                count += 1
        self._received.append(received)
        self.length += 1
        return count

    def _fields(self, path: str, value: Any) -> Iterator[tuple[str, Any, str]]:
        if isinstance(value, int | float):
            yield path, value, ""
        elif isinstance(value, list | bytes | memoryview):
            if len(value) > (_LONGEST_ARRAY if isinstance(value, list) else _LONGEST_BYTES):
                self._left_out[path] = f"is an array of {len(value):,} entries, which is too long"
                return
            for i, entry in enumerate(value):
                frame = getattr(entry, "child_frame_id", None)  # /tf mixes frames in one array
                yield from self._fields(f"{path}/{frame}" if frame else f"{path}[{i}]", entry)
        elif not isinstance(value, str):
            yield from self._of_message(path, {key: getattr(value, key) for key in value.__slots__})

    def _of_message(self, path: str, fields: dict[str, Any]) -> Iterator[tuple[str, Any, str]]:
        if list(fields) == ["sec", "nanosec"]:
            seconds = (fields["sec"] + 2**31) % 2**32 - 2**31  # the library may read it unsigned
            yield path, seconds * 10**9 + fields["nanosec"], "ns"
            return
        lists = (fields[key] for key in _NAME_LISTS if isinstance(fields.get(key), list))
        names: list[Any] = next(lists, [])
        are_usable = all(isinstance(name, str) for name in names) and len(set(names)) == len(names)
        for key, value in fields.items():
            if are_usable and isinstance(value, list) and len(value) == len(names):
                for name, entry in zip(names, value, strict=True):
                    yield from self._fields(f"{path}/{key}/{name}", entry)
            else:
                yield from self._fields(f"{path}/{key}", value)

    def finished(self, start: int) -> Topic:
        """`start` is when the bag's first message was received, in ns."""
        received = np.array(self._received)
        self._rows = np.argsort(np.argsort(received, kind="stable"))  # of each message
        times = Times.of(np.sort(received), "ns", is_recording=True)
        self.own_times = times._replace(origin=min(Decimal(start), times.first))
        return self

    def _samples(self, name: str) -> tuple[Any, Any]:
        messages, values = self._columns[name] or (array("i"), array("d"))
        return self._rows[np.array(messages, int)], np.array(values)

    def blanks(self, name: str) -> Mask:
        return ~np.isin(np.arange(self.length), self._samples(name)[0])

    def _by_row(self, rows: Any, values: Floats) -> Floats:
        column = np.full(self.length, np.nan)
        column[rows] = values
        return column

    def _read(self, name: str, has_gaps: bool = False) -> Floats:
        return self._by_row(*self._samples(name))

    def times(self, name: str, dates: str | None = None) -> Times:
        rows, values = self._samples(name)
        if not self.units[name] or not len(rows):
            return super().times(name)
        order = np.argsort(rows)
        times = Times.of(values[order], "ns", is_recording=True)
        written, elapsed = (
            self._by_row(rows[order], one) for one in (times.written, times.elapsed)
        )
        return times._replace(written=written, elapsed=elapsed)
