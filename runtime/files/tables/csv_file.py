"""CSV, however a spreadsheet or a person saved it."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, Location
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.cell_table import CellTable
from tickwire.runtime.files.tables.header import layout_of_release_1
from tickwire.runtime.files.tables.layouts import tables_of
from tickwire.runtime.files.tables.rows import COMMENT, Row, has_number, plain_signs
from tickwire.runtime.files.tables.table_file import Contents, too_large

_DELIMITERS = ("\t", ";", "|", ",", " ")
_SAMPLE_CHARACTERS = 200_000


def read_csv(source: Source, at: Location | None, decimal: str | None) -> Contents:
    # Excel's hint would pass for the header of one column of decimal commas.
    text = re.sub(r"\Asep=,\n", "\n", source.text(at))
    return tables_of(source, *_split(source, text), decimal)


class CsvFile(CellTable):
    """A CSV file as release 1.0 read it, which is how that release's logs replay."""

    def __init__(self, source: Source, at: Location | None, decimal: str | None) -> None:
        rows, width, delimiter = _split(source, source.text(at))
        layout = layout_of_release_1(rows, width, delimiter, source)
        super().__init__(source, layout, delimiter, decimal)


def _split(source: Source, text: str) -> tuple[list[Row], int, str]:
    """The rows, their usual length, and the delimiter."""
    text = plain_signs(text)
    delimiter, width = _dialect(text)
    if not width:
        raise InputError("this has no rows of numbers", Location(source, 1))
    if width > limits.TABLE_COLUMNS or width * text.count("\n") > limits.TABLE_NUMBERS:
        raise too_large(source)
    try:
        return list(_rows(text, delimiter)), width, delimiter
    except csv.Error as error:
        raise InputError(f"this is not valid CSV: {error}", Location(source, 1)) from None


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    """Rows with anything in them, without empty cells at their ends."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    has_numbers = False
    for raw in reader:
        cells = [cell.strip() for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        is_fence = len(cells) == 1 and cells[0].startswith("```")  # pasted from Markdown
        if cells and not is_fence and not (has_numbers and COMMENT.match(cells[0])):
            has_numbers = has_numbers or has_number(cells)
            yield Row(reader.line_num, cells)


def _dialect(text: str) -> tuple[str, int]:
    """The delimiter and the usual row length. A comma comes late, as it may be a decimal mark."""
    sample = (
        text if len(text) < _SAMPLE_CHARACTERS else text[:_SAMPLE_CHARACTERS].rpartition("\n")[0]
    )
    single = 0
    for delimiter in _DELIMITERS:
        try:
            rows = [cells for _, cells in _rows(sample, delimiter)]
        except csv.Error:
            continue
        data = Counter(len(cells) for cells in rows if has_number(cells))
        width = max(data, key=lambda length: (data[length], length), default=0)
        words = [len(cells) for cells in rows if not has_number(cells)]
        # One column of decimal commas would split too, but its header would not.
        is_one_column = delimiter == "," and width == 2 and single and set(words) == {1}
        if width > 1 and not is_one_column:
            return delimiter, width
        single = single or min(width, 1)
    return "\t", single
