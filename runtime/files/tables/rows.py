"""Rows of text cells, from a CSV file or a sheet, and the way that they form a table."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from tickwire.runtime.files.tables.dates import DATE_LIKE, DURATION
from tickwire.runtime.files.tables.table_file import TableFile, Times

NUMBER_LIKE = re.compile(r"[-+]?[.,]?\d[\d.,' ]*([eE][-+]?\d+)?")
COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$)")  # not a spreadsheet's error, such as #N/A
GAPS = ("", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-")


class Row(NamedTuple):
    """`cells` has no empty cells at its end."""

    line: int
    cells: list[str]

    def cell(self, i: int) -> str:
        return self.cells[i] if i < len(self.cells) else ""


@dataclass
class Layout:
    """`names`, `units` and `aliases` go by the place of a cell in its row. A name may be empty.

    `clock` gives the rows' times where no single column holds them. With `has_index`, the first
    column has no name of its own, as pandas and R write the labels of rows.
    """

    line: int
    names: list[str]
    rows: list[Row]
    units: list[str] = field(default_factory=list)
    aliases: dict[str, int] = field(default_factory=dict)
    clock: Callable[[TableFile], Times] | None = None
    time_guess: str = ""
    has_index: bool = False
    may_be_days: Collection[int] = ()
    notes: list[str] = field(default_factory=list)


def plain_signs(text: str) -> str:
    """Without the minus sign and the no-break spaces of typeset numbers."""
    return text.replace("\u2212", "-").replace("\xa0", " ").replace("\u202f", " ")


def has_number(cells: list[str]) -> bool:
    return not COMMENT.match(cells[0]) and any(map(NUMBER_LIKE.fullmatch, cells))


def is_date(cell: str) -> bool:
    """Or a time of day, or a duration."""
    is_like = DATE_LIKE.fullmatch(cell) or DURATION.fullmatch(cell)
    return bool(is_like) and not NUMBER_LIKE.fullmatch(cell)


def spread(row: Row, width: int) -> list[str]:
    """A heading above several columns is written only above the first of them."""
    cells = [row.cell(0)]
    for i in range(1, width):
        cells.append(row.cell(i) or cells[-1])
    return cells


def joined(*parts: str) -> str:
    return ".".join(filter(None, parts))


def are_distinct(names: list[str]) -> bool:
    named = list(filter(None, names))
    return len(set(named)) == len(named)


def shortest(line: int, short: list[str], full: list[str], rows: list[Row]) -> Layout:
    """The lowest row of a header gives the names if it tells the columns apart."""
    if not are_distinct(short):
        return Layout(line, full, rows)
    names = [one or whole for one, whole in zip(short, full, strict=True)]
    return Layout(line, names, rows, aliases={name: i for i, name in enumerate(full) if name})
