"""What a table of numbers offers, whatever its format."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, LimitError, Location
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.units import split_unit
from tickwire.runtime.signal_type import Floats

Mask = NDArray[np.bool_]


class Times(NamedTuple):
    """The time of each row, NaN where a row has none.

    A double holds a wall-clock time only to 0.2 us, so `elapsed` is taken from the exact `first`
    before it is rounded. A recording's clock has no zero that a run could start from. `origin` is
    where the recording starts, if that is before this table's first row. `guess` says what was
    assumed in reading them.
    """

    written: Floats
    first: Decimal
    elapsed: Floats
    unit: str = ""
    is_recording: bool = False
    origin: Decimal | None = None
    guess: str = ""

    @classmethod
    def of(cls, values: NDArray[Any], unit: str = "", *, is_recording: bool = False) -> Times:
        written = values.astype(float)
        if values.dtype.kind in "iu":
            elapsed = (values.astype(np.int64) - values.astype(np.int64)[0]).astype(float)
            return cls(written, Decimal(int(values[0])), elapsed, unit, is_recording)
        written[~np.isfinite(written)] = np.nan
        first = np.nan_to_num(written[np.isfinite(written).argmax()])
        with np.errstate(over="ignore"):
            return cls(written, Decimal(first), written - first, unit, is_recording)


class TableFile:
    """Named columns. A column is only read, and only has to hold numbers, if it is asked for.

    `aliases` are other names of columns. Where the format says what the time is, that is the
    column `time_name`, or else `own_times`. `time_guess` says so if it was guessed.

    `doubts` are warnings for whoever reads a column. `index` is a column of labels for the rows,
    with no name in the file. `may_be_days` are columns that look like a sheet's durations.
    """

    names: list[str]
    length: int

    def __init__(self, source: Source) -> None:
        self.source = source
        self.units: dict[str, str] = {}
        self.aliases: dict[str, str] = {}
        self.time_name: str | None = None
        self.own_times: Times | None = None
        self.time_guess = ""
        self.doubts: dict[str, str] = {}
        self.index: str | None = None
        self.counts_rows = False  # whether the index does
        self.may_be_days: set[str] = set()

    def location(self, row: int) -> Location:
        return Location(self.source)

    def unit(self, name: str) -> str:
        return self.units.get(name) or split_unit(name)[1]

    def holds_numbers(self, name: str) -> bool:
        return not np.isnan(self.column_with_gaps(name)).all()

    def blanks(self, name: str) -> Mask:
        """The rows that say nothing of this column, unlike a row that says NaN."""
        return np.zeros(self.length, bool)

    def column(self, name: str) -> Floats:
        values = self._read(name)
        if not np.isfinite(values).all():
            raise self.not_a_number(name, int(np.isfinite(values).argmin()))
        return values

    def column_with_gaps(self, name: str) -> Floats:
        """NaN where a cell is empty, or says that there is no number."""
        values = self._read(name, has_gaps=True)
        return np.where(np.isfinite(values), values, np.nan)

    def times(self, name: str, dates: str | None = None) -> Times:
        return Times.of(self.column_with_gaps(name), self.unit(name))

    def not_a_number(self, name: str, row: int, cure: str = "") -> InputError:
        value = self._read(name, has_gaps=True)[row]
        cause = f"row {row + 1} of column '{name}' is {value}, not a finite number"
        return InputError(cause + cure, self.location(row))

    def _read(self, name: str, has_gaps: bool = False) -> Floats:
        raise NotImplementedError


class ArrayTable(TableFile):
    """Columns that are arrays already. Whole numbers stay exact, as stamps need."""

    def __init__(self, source: Source, columns: dict[str, NDArray[Any]]) -> None:
        super().__init__(source)
        self.names, self._columns = list(columns), columns
        self.length = max(map(len, columns.values()), default=0)

    def times(self, name: str, dates: str | None = None) -> Times:
        return Times.of(self._columns[name], self.unit(name))

    def _read(self, name: str, has_gaps: bool = False) -> Floats:
        with np.errstate(all="ignore"):
            return self._columns[name].astype(float)


@dataclass
class Contents:
    """A file's tables, each with rows and a clock of its own, such as the topics of a bag.

    `left_out` says, by name, why a part of the file is in no table. `notes` concern every table.
    """

    tables: list[TableFile]
    left_out: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def too_large(source: Source, cure: str = "") -> LimitError:
    sizes = f"{limits.TABLE_NUMBERS:,} numbers or {limits.TABLE_COLUMNS:,} columns"
    return LimitError(f"this table is over the limit of {sizes}{cure}", Location(source))


def too_large_unpacked(source: Source, most: int) -> LimitError:
    return LimitError(f"this unpacks to more than the limit of {most >> 20} MiB", Location(source))


@contextmanager
def reading_with_library(source: Source, what: str) -> Iterator[None]:
    """The formats' libraries raise errors of any class for a damaged file."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        cause = f"this is not a sound {what}: {str(error)[:200] or type(error).__name__}"
        raise InputError(cause, Location(source)) from None
