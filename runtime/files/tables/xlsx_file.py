"""A sheet of an Excel workbook, read by openpyxl and then treated as a CSV file's rows are."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import Any

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, Location, UnknownNameError, listing
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.cell_table import UNCOMPUTED
from tickwire.runtime.files.tables.header import count_values
from tickwire.runtime.files.tables.layouts import tables_of
from tickwire.runtime.files.tables.rows import COMMENT, Row, plain_signs
from tickwire.runtime.files.tables.table_file import (
    Contents,
    reading_with_library,
    too_large,
    too_large_unpacked,
)

_SAMPLE_ROWS = 200


def read_xlsx(
    source: Source, at: Location | None, sheet: str | None, decimal: str | None
) -> Contents:
    data = source.read(at)
    with reading_with_library(source, "XLSX file"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # openpyxl's, about styles and charts
        book = _Workbook(source, data, decimal)
        if sheet is not None and sheet not in book.sheets:
            raise UnknownNameError("sheet", sheet, book.sheets, at, source.name)
        names = [sheet] if sheet else [name for name in book.shown if book.has_numbers(name)]
        if len(names) > 1:
            cause = f"several sheets hold numbers; set 'sheet' to one of {listing(names)}"
            raise InputError(cause, Location(source))
        rows = list(book.rows(names[0])) if names else []
    widths = Counter(len(cells) for _, cells in rows if count_values(cells))
    if not widths:
        raise InputError("this has no rows of numbers", Location(source))
    width = max(widths, key=lambda one: (widths[one], one))
    contents = tables_of(source, rows, width, "\t", decimal, book.may_be_days)
    if zeros := book.doubtful_zeros:
        cause = "the file asks to be recalculated, so these formulas' saved value of 0 may be false"
        contents.notes.append(f"{cause}: {listing(zeros, 4)}")
    return contents


def _hides_a_fraction(cell: Any) -> bool:
    """pandas saves a duration as a number of days, in the format of a whole number."""
    return isinstance(cell.value, float) and cell.value % 1 > 0 and cell.number_format == "0"


class _Workbook:
    """Opened twice, since openpyxl gives either the formulas or the values saved with them.

    `doubtful_zeros` names cells, and `may_be_days` numbers columns, of the sheet read last.
    """

    def __init__(self, source: Source, data: bytes, decimal: str | None) -> None:
        import openpyxl

        self._source, self._mark = source, "," if decimal == "comma" else "."
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > limits.SHEET_BYTES:
                raise too_large_unpacked(source, limits.SHEET_BYTES)
            # A program that cannot calculate saves 0 for each formula, and sets this flag.
            flag = re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml"))
        self._unsaved = (None, 0) if flag else (None,)
        self._calculated: dict[str, bool] = {}
        self.doubtful_zeros: list[str] = []
        self.may_be_days: set[int] = set()
        self._values, self._formulas = (
            openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=only, keep_links=False
            )
            for only in (True, False)
        )
        self.sheets = [one.title for one in self._values.worksheets]
        self.shown = [name for name in self.sheets if self._values[name].sheet_state == "visible"]

    def has_numbers(self, sheet: str) -> bool:
        sample = zip(range(_SAMPLE_ROWS), self.rows(sheet), strict=False)
        return any(count_values(row.cells) for _, row in sample)

    def rows(self, sheet: str) -> Iterator[Row]:
        """Rows with anything in them, without empty cells at their ends."""
        formulas, has_numbers = enumerate(self._cells(self._formulas, sheet), 1), False
        self.doubtful_zeros, self.may_be_days = [], set()
        for line, row in enumerate(self._cells(self._values, sheet), 1):
            self.may_be_days.update(i for i, cell in enumerate(row) if _hides_a_fraction(cell))
            cells = [self._text(cell.value) for cell in row]
            doubtful = [i for i, cell in enumerate(row) if self._may_be_unsaved(cell)]
            if doubtful:
                written = next(one for other, one in formulas if other == line)
                for i in (i for i in doubtful if written[i].data_type == "f"):
                    if cells[i] and self._is_calculated(sheet):
                        self.doubtful_zeros.append(written[i].coordinate)
                    else:
                        cells[i] = UNCOMPUTED
            while cells and not cells[-1]:
                cells.pop()
            if cells and not (has_numbers and COMMENT.match(cells[0])):
                has_numbers = has_numbers or bool(count_values(cells))
                yield Row(line, cells)

    def _may_be_unsaved(self, cell: Any) -> bool:
        return bool(cell.data_type == "n" and cell.value in self._unsaved)

    def _is_calculated(self, sheet: str) -> bool:
        """Whether any formula was saved with a value other than 0."""
        if sheet not in self._calculated:
            values, formulas = (
                chain.from_iterable(self._cells(book, sheet))
                for book in (self._values, self._formulas)
            )
            pairs = zip(values, formulas, strict=True)
            self._calculated[sheet] = any(one.value and its.data_type == "f" for one, its in pairs)
        return self._calculated[sheet]

    def _cells(self, book: Any, sheet: str) -> Iterator[Any]:
        book[sheet].reset_dimensions()  # some programs state too few rows
        count = 0
        for row in book[sheet].iter_rows():
            count += len(row) + 1
            if count > limits.TABLE_NUMBERS:
                raise too_large(self._source)
            yield row

    def _text(self, value: object) -> str:
        if isinstance(value, float):
            # The exponent keeps 1.234 from passing for a thousand.
            text = repr(value) if "e" in repr(value) else f"{value!r}e0"
            return text.replace(".", self._mark)
        if isinstance(value, datetime.timedelta) and value.days >= 0:
            minutes, seconds = divmod(value.days * 86400 + value.seconds, 60)
            return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}.{value.microseconds:06}"
        return "" if value is None else plain_signs(str(value)).strip()
