"""A table of text cells, read as numbers however a spreadsheet or a person wrote them."""

from __future__ import annotations

import re
from decimal import Decimal

import numpy as np

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, Location
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.clock import is_time_name
from tickwire.runtime.files.tables.dates import DATE_LIKE, DURATION, past_midnight, seconds_of
from tickwire.runtime.files.tables.pandas_csv import are_row_numbers
from tickwire.runtime.files.tables.rows import GAPS, NUMBER_LIKE, Layout, is_date
from tickwire.runtime.files.tables.table_file import Mask, TableFile, Times, too_large
from tickwire.runtime.signal_type import Floats

UNCOMPUTED = "\0formula"  # stands for a sheet's formula whose value was not saved
_MARKS = {"point": ".", "comma": ","}
_WORDS = {"true": "1", "false": "0", "inf": "inf", "-inf": "inf"}
_EXACT_FROM = 1e5  # below this, a double holds a time to 0.02 ns


def comma_hint(delimiter: str) -> str:
    return "; with decimal commas, separate cells by semicolons" * (delimiter == ",")


class CellTable(TableFile):
    def __init__(self, source: Source, layout: Layout, delimiter: str, decimal: str | None) -> None:
        super().__init__(source)
        self._rows, self.length = layout.rows, len(layout.rows)
        if not self.length:
            raise InputError("this has no rows of numbers", Location(source, layout.line))
        width = len(layout.names)
        if width > limits.TABLE_COLUMNS or width * self.length > limits.TABLE_NUMBERS:
            raise too_large(source)
        self._index = self._name_columns(layout)
        self.names = list(self._index)
        width = max(self._index.values(), default=-1) + 1
        for line, cells in self._rows:
            if len(cells) > width:
                cause = f"this row has {len(cells)} cells, but there are {width} columns"
                raise InputError(cause + comma_hint(delimiter), Location(source, line))
        self._decimal = mark = _MARKS[decimal] if decimal else self._find_decimal(delimiter)
        group = "[" + ".,' ".replace(mark, "") + "]"
        whole = rf"(\d+|[1-9]\d{{0,2}}({group}\d{{3}})+)"
        self._number = re.compile(rf"[-+]?({whole}(\{mark}\d*)?|\{mark}\d+)([eE][-+]?\d+)?")
        self._plain = str.maketrans({**dict.fromkeys(".,' "), mark: "."})
        named = {i: name for name, i in self._index.items()}
        self.units = {named[i]: unit for i, unit in enumerate(layout.units) if i in named}
        self.aliases = {alias: named[i] for alias, i in layout.aliases.items() if i in named}
        self.own_times = layout.clock(self) if layout.clock else None
        self.time_guess = layout.time_guess
        if layout.has_index and 0 in named:
            self.index, labels = named[0], self._cells(named[0])
            self.counts_rows = are_row_numbers(labels)
            if is_date(labels[0]) and not any(map(is_time_name, self.names)):
                self.time_name = self.index
        self.may_be_days = {named[i] for i in layout.may_be_days if i in named}

    def _name_columns(self, layout: Layout) -> dict[str, int]:
        index: dict[str, int] = {}
        for i, name in enumerate(layout.names):
            if name or any(row.cell(i) for row in self._rows):
                name = name.removeprefix("#").strip() or f"column_{i + 1}"
                if index.setdefault(name, i) != i:
                    at = Location(self.source, layout.line)
                    raise InputError(f"duplicate column '{name}'; rename one of the two", at)
        return index

    def _find_decimal(self, delimiter: str) -> str:
        """1,234 could be either of two numbers. Any other cell with a mark settles which."""
        doubtful = None
        for line, cells in self._rows:
            for cell in filter(NUMBER_LIKE.fullmatch, cells):
                marks = re.findall("[.,]", cell)
                if len(marks) > 1 and re.fullmatch(r"\d\d?\.\d\d?\.(\d\d){1,2}", cell):
                    continue  # a date
                if len(marks) > 1:
                    return marks[-1] if len(set(marks)) > 1 else ".,".replace(marks[0], "")
                if marks and not re.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", cell):
                    return str(marks[0])
                if marks and (marks[0] == "," or delimiter == ";"):
                    doubtful = doubtful or (line, cell)
        if doubtful:
            cause = f"'{doubtful[1]}' may have a decimal mark or a thousands mark"
            fix = "set 'decimal: point' or 'decimal: comma'"
            raise InputError(f"{cause}; {fix}", Location(self.source, doubtful[0]))
        return "."

    def location(self, row: int) -> Location:
        return Location(self.source, self._rows[row].line)

    def _cells(self, name: str) -> list[str]:
        i = self._index[name]
        return [cells[i] if i < len(cells) else "" for _, cells in self._rows]

    def holds_numbers(self, name: str) -> bool:
        """One number is enough: the other cells are then flaws, which must not hide the column."""
        i = self._index[name]
        cells = (row.cell(i) for row in self._rows)
        return any(
            NUMBER_LIKE.fullmatch(cell) or cell == UNCOMPUTED or cell.lower() in ("true", "false")
            for cell in cells
        )

    def blanks(self, name: str) -> Mask:
        return np.array([not cell for cell in self._cells(name)])

    def not_a_number(self, name: str, row: int, cure: str = "") -> InputError:
        cell = self._rows[row].cell(self._index[name])
        found = f"holds '{cell[:40]}', which is not a number" if cell else "is empty"
        if cell == UNCOMPUTED:
            found = "holds a formula whose value was not saved"
            cure = "; open the file in a spreadsheet program, recalculate it, and save it"
        elif NUMBER_LIKE.fullmatch(cell):
            found += f" with the decimal mark '{self._decimal}'"
        return InputError(f"column '{name}' {found}{cure}", self.location(row))

    def _texts(self, name: str) -> list[str]:
        """Each cell as Python writes a number."""
        texts = []
        for row, cell in enumerate(self._cells(name)):
            if self._number.fullmatch(cell):
                texts.append(cell.translate(self._plain))
            elif cell.lower() in GAPS or cell.lower() in _WORDS:
                texts.append(_WORDS.get(cell.lower(), "nan"))
            else:
                raise self.not_a_number(name, row)
        return texts

    def _read(self, name: str, has_gaps: bool = False) -> Floats:
        return np.array([float(text) for text in self._texts(name)])

    def times(self, name: str, dates: str | None = None) -> Times:
        cells = self._cells(name)
        first = next((cell for cell in cells if cell.lower() not in GAPS), "")
        if is_date(first) and any(map(DURATION.fullmatch, cells)):
            return _exactly(self._dates(name, cells, dates), "s")
        if DATE_LIKE.fullmatch(first) and not self._number.fullmatch(first):
            written = self._dates(name, cells, dates)
            counted, guess = past_midnight(written), ""
            if counted != written:
                row = next(i for i, time in enumerate(written) if time != counted[i])
                guess = f"'{name}' was taken to pass midnight at line {self.location(row).line}"
            return _exactly(counted, "s")._replace(is_recording=True, guess=guess)
        times = super().times(name)
        if abs(times.first) < _EXACT_FROM:
            return times
        texts = zip(self._texts(name), times.written, strict=True)
        # Decimal refuses an exponent that float rounds to zero.
        exact = [None if np.isnan(near) else Decimal(text if near else 0) for text, near in texts]
        return _exactly(exact, times.unit)

    def _dates(self, name: str, cells: list[str], dates: str | None) -> list[Decimal | None]:
        orders = [dates == "day_first"] if dates else [True, False]
        readings = [[seconds_of(cell, day_first=order) for cell in cells] for order in orders]
        flaws = [
            [i for i, time in enumerate(one) if time is None and cells[i].lower() not in GAPS]
            for one in readings
        ]
        valid = [one for one, flawed in zip(readings, flaws, strict=True) if not flawed]
        if not valid:
            row = max(flawed[0] for flawed in flaws)
            cause = f"column '{name}' holds '{cells[row][:40]}', which is not a time such as "
            raise InputError(f"{cause}2024-05-31 14:30:00.5 or 14:30:00.5", self.location(row))
        one, other = (_exactly(reading, "s").elapsed for reading in (valid[0], valid[-1]))
        if (differ := np.flatnonzero(abs(one - other) > 0)).size:
            cause = f"'{cells[differ[0]]}' may start with the day or with the month; "
            cause += "set 'dates: day_first' or 'dates: month_first'"
            raise InputError(cause, self.location(differ[0]))
        return valid[0]


def _exactly(times: list[Decimal | None], unit: str) -> Times:
    first = next(time for time in times if time is not None)
    written = np.array([np.nan if time is None else float(time) for time in times])
    elapsed = np.array([np.nan if time is None else float(time - first) for time in times])
    return Times(written, first, elapsed, unit)
