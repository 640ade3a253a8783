"""Finding the header, the units and the data among the rows of a table from any program."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable

from tickwire.runtime.errors import InputError, Location
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.cell_table import UNCOMPUTED, comma_hint
from tickwire.runtime.files.tables.pandas_csv import index_names
from tickwire.runtime.files.tables.rows import (
    COMMENT,
    GAPS,
    NUMBER_LIKE,
    Layout,
    Row,
    are_distinct,
    is_date,
    joined,
    shortest,
    spread,
)
from tickwire.runtime.files.tables.units import SECONDS, bare, is_unit

_UNIT_OF_RELEASE_1 = re.compile(r"\[.*\]|\(.*\)|[-/^\d ]*((s|m|rad|N|kg|Hz)[-/^\d ]*)*")
_COMMENT_MARK = re.compile(r"[#%;!]+|//")
_BRACKETED = re.compile(r"\[.*\]|\(.*\)")
_HEADER_ROWS = 20  # the most that are joined into names


def count_numbers(cells: list[str]) -> int:
    return 0 if COMMENT.match(cells[0]) else sum(map(bool, map(NUMBER_LIKE.fullmatch, cells)))


def count_values(cells: list[str]) -> int:
    """Numbers, and what stands for one: a date that starts the row, and a sheet's formula."""
    return count_numbers(cells) + is_date(cells[0]) + cells.count(UNCOMPUTED)


def find_layout(rows: list[Row], width: int, delimiter: str, source: Source) -> Layout:
    """`width` is the usual number of cells in a row of numbers."""
    start = _first_data_row(rows, width, source, count_values)
    if start and start + 1 < len(rows) and _are_units(rows[start], rows[start - 1]):
        start += 1  # a unit of 1 made it look like data
    above, units, notes = [_realigned(row, width, delimiter) for row in rows[:start]], None, []
    if len(above) > 1 and _are_units(above[-1], above[-2]) and len(above[-2].cells) >= width:
        units = above.pop()
    while above and _is_bare_data(above[-1]) and len(above[-1].cells) == width and not units:
        above, start = above[:-1], start - 1
    header = _header(above, width, delimiter, source)
    index = index_names(above, header) if header else []
    above = above[:-1] if index else above
    skipped = [row for row in above if row.line > header.line] if header else above[-1:]
    if skipped := [row for row in skipped if header or _is_bare_data(row)]:
        lines = ", ".join(str(row.line) for row in skipped[:5])
        notes.append(f"{len(skipped)} of the rows above the data were skipped, at line {lines}")
    if header:
        upper = [row for row in above if row.line < header.line][-_HEADER_ROWS:]
        layout = _named(header, upper, rows[start:])
        layout.names = [*index, *layout.names[len(index) :]]
        layout.has_index = layout.names[0] in ("", "Unnamed: 0")
        if delimiter == " " and len(header.cells) > max(len(row.cells) for row in layout.rows):
            cause = f"line {header.line} has {len(header.cells)} names for {width} columns"
            notes.append(f"{cause}, so they may be shifted; put a name with spaces in quotes")
    else:
        widest = max(len(row.cells) for row in rows[start:])
        is_sparse = any("" in row.cells for row in rows[start:])
        layout = Layout(1, [""] * (widest if is_sparse else width), rows[start:])
    layout.units, layout.notes = [bare(cell) for cell in units.cells] if units else [], notes
    return layout


def layout_of_release_1(rows: list[Row], width: int, delimiter: str, source: Source) -> Layout:
    """It knew a few units, and took a row of any others for the header."""
    start = _first_data_row(rows, width, source, count_numbers)
    header = _header(rows[:start], width, delimiter, source)
    return Layout(*(header or Row(1, [""] * width)), rows[start:])


def _realigned(row: Row, width: int, delimiter: str) -> Row:
    """A header's names over their columns, where `# t x` or `t (s) x` splits into too many."""
    cells = row.cells
    are_words = not any(map(NUMBER_LIKE.fullmatch, cells))
    if are_words and delimiter == " " and len(cells) != width:
        cells = cells[:1]
        for cell in row.cells[1:]:
            is_unit_of_name = _BRACKETED.fullmatch(cell) and cells[-1][-1:].isalnum()
            cells.append(f"{cells.pop()} {cell}" if is_unit_of_name else cell)
    if are_words and re.match("#[a-z]", cells[0]):
        cells = [cells[0][1:], *cells[1:]]
    choices = [cells]
    if _COMMENT_MARK.fullmatch(cells[0]):
        choices.append(cells[1:])
        if delimiter == " ":  # numpy.savetxt writes its header as given, whatever the delimiter
            choices.insert(0, [name.strip() for name in " ".join(cells[1:]).split(",")])
    fitting = (one for one in choices if len(one) == width and not _is_bare_data(Row(0, one)))
    return Row(row.line, next(fitting, row.cells))


def _first_data_row(
    rows: list[Row], width: int, source: Source, count: Callable[[list[str]], int]
) -> int:
    """Notes above the header may hold numbers too, so look for the header's end first."""
    counts: dict[int, int] = {}
    for i, row in enumerate(rows):
        if values := count(row.cells):
            counts[i] = values
        if len(counts) == 200:
            break
    if not counts:
        line = rows[-1].line if rows else 1
        raise InputError("this has no whole row of numbers", Location(source, line))
    often = Counter(counts.values())
    usual = max(often, key=lambda values: (often[values], values))
    start = next(i for i in counts if counts[i] == usual)
    headers = [i for i in range(start) if len(rows[i].cells) >= width and i not in counts]
    # A flawed row just under the header is data, and gets its own error.
    return next((i for i in counts if headers and i > headers[-1]), start)


def _header(above: list[Row], width: int, delimiter: str, source: Source) -> Row | None:
    """The last full row, unless that one gives the units."""
    full = [row for row in above if len(row.cells) >= width]
    if above and not full and len(above[-1].cells) > 1:
        line, cells = above[-1]
        cause = f"the header has {len(cells)} cells, but the rows have {width}"
        raise InputError(cause + comma_hint(delimiter), Location(source, line))
    named = [
        row for row in full if not all(_UNIT_OF_RELEASE_1.fullmatch(c[:40]) for c in row.cells)
    ]
    return next(reversed(named or full[:1]), None)


def _is_bare_data(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell.lower() not in GAPS]
    return bool(filled) and all(map(NUMBER_LIKE.fullmatch, filled))


def _are_units(row: Row, above: Row) -> bool:
    """Units are too many to list, so one of time under a time, or mostly known ones, will do."""
    cells = list(filter(None, row.cells))
    if len(row.cells) > len(above.cells) + 2 or _is_bare_data(above):
        return False
    if any(cell != "1" and NUMBER_LIKE.fullmatch(cell) for cell in cells) or set(cells) == {"1"}:
        return False
    for name, cell in zip(above.cells, row.cells, strict=False):
        if bare(cell).lower() in SECONDS and re.fullmatch(r"(?i)t|\S*time\S*", name[:40]):
            return True
    known = [cell for cell in cells if is_unit(cell) and cell != "1"]
    if "1" in cells:
        return len(known) + cells.count("1") == len(cells) and not _is_bare_data(row)
    is_telling = len(known) == len(cells) or any(len(cell) > 1 for cell in known)  # unlike i,V,A
    is_names = re.fullmatch("(?i)t|time", row.cells[0])
    return is_telling and 2 * len(known) > len(cells) and not is_names


def _named(header: Row, upper: list[Row], data: list[Row]) -> Layout:
    """Names that repeat, or are missing, are completed from the rows above."""
    width, short = len(header.cells), header.cells
    full = short
    for row in reversed(upper):
        if count_numbers(row.cells) or len(row.cells) < 2:
            continue
        if are_distinct(full) and (full[0] or row is not upper[-1]):
            break
        wider = list(map(joined, spread(row, width), full))
        if len(set(wider)) > len(set(full)):
            full = wider
    if not are_distinct(short) and len(full) == width:
        # A column that the lowest row names well enough keeps its name, as the time's does.
        often = Counter(short)
        aliases = {name: i for i, name in enumerate(full) if name}
        names = [one if one and often[one] == 1 else full[i] for i, one in enumerate(short)]
        return Layout(header.line, names, data, aliases=aliases)
    return shortest(header.line, short, full, data)
