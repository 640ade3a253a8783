"""A sheet of an Excel workbook, read by openpyxl and then treated as a CSV file's rows are."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator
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
    return tables_of(source, rows, max(widths, key=lambda one: (widths[one], one)), "\t", decimal)


class _Workbook:
    """Opened twice, since openpyxl gives either the formulas or the values saved with them."""

    def __init__(self, source: Source, data: bytes, decimal: str | None) -> None:
        import openpyxl

        self._source, self._mark = source, "," if decimal == "comma" else "."
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > limits.SHEET_BYTES:
                raise too_large_unpacked(source, limits.SHEET_BYTES)
            # A program that cannot calculate saves 0 for each formula, and sets this flag.
            flag = re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml"))
        self._unsaved = (None, 0) if flag else (None,)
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
        formulas, count, has_numbers = enumerate(self._cells(self._formulas, sheet), 1), 0, False
        for line, row in enumerate(self._cells(self._values, sheet), 1):
            count += len(row) + 1
            if count > limits.TABLE_NUMBERS:
                raise too_large(self._source)
            cells = [self._text(cell.value) for cell in row]
            doubtful = [i for i, cell in enumerate(row) if self._may_be_unsaved(cell)]
            if doubtful:
                written = next(one for other, one in formulas if other == line)
                for i in doubtful:
                    cells[i] = UNCOMPUTED if written[i].data_type == "f" else cells[i]
            while cells and not cells[-1]:
                cells.pop()
            if cells and not (has_numbers and COMMENT.match(cells[0])):
                has_numbers = has_numbers or bool(count_values(cells))
                yield Row(line, cells)

    def _may_be_unsaved(self, cell: Any) -> bool:
        return bool(cell.data_type == "n" and cell.value in self._unsaved)

    @staticmethod
    def _cells(book: Any, sheet: str) -> Any:
        book[sheet].reset_dimensions()  # some programs state too few rows
        return book[sheet].iter_rows()

    def _text(self, value: object) -> str:
        if isinstance(value, float):
            # The exponent keeps 1.234 from passing for a thousand.
            text = repr(value) if "e" in repr(value) else f"{value!r}e0"
            return text.replace(".", self._mark)
        if isinstance(value, datetime.timedelta) and value.days >= 0:
            minutes, seconds = divmod(value.days * 86400 + value.seconds, 60)
            return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}.{value.microseconds:06}"
        return "" if value is None else plain_signs(str(value)).strip()
