"""From rows of text cells to tables, by the layout of the program that wrote them."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress

from tickwire.runtime.errors import InputError
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables import instruments, ros_csv
from tickwire.runtime.files.tables.cell_table import CellTable
from tickwire.runtime.files.tables.header import find_layout, layout_of_release_1
from tickwire.runtime.files.tables.pandas_csv import numbered_header
from tickwire.runtime.files.tables.rows import Layout, Row, are_distinct
from tickwire.runtime.files.tables.table_file import Contents

_INSTRUMENTS = (
    instruments.motive,
    instruments.qualisys,
    instruments.rigol,
    instruments.tektronix,
    instruments.vicon,
)


def tables_of(
    source: Source,
    rows: list[Row],
    width: int,
    delimiter: str,
    decimal: str | None,
    may_be_days: Collection[int] = (),
) -> Contents:
    """`width` is the usual number of cells in a row of numbers."""
    if rows[0].cells[0].startswith("sep=") and len(rows) > 1:  # a hint for Excel
        rows = rows[1:]
    layouts = ros_csv.rostopic(rows, source) or ros_csv.ros2_echo(rows, source)
    if not layouts:
        layouts = next(filter(None, (find(rows) for find in _INSTRUMENTS)), [])
        if not layouts:
            layouts = [numbered_header(rows, width) or find_layout(rows, width, delimiter, source)]
            layouts[0].may_be_days = may_be_days
        with suppress(InputError):
            old = layout_of_release_1(rows, width, delimiter, source)
            if delimiter == " " and len(old.names) > len(layouts[0].names):
                old.names = [""] if old.names[0] == "#" else []  # the others were shifted
            _keep_old_names(layouts[0], old)
    notes = dict.fromkeys(note for layout in layouts for note in layout.notes)
    return Contents([CellTable(source, one, delimiter, decimal) for one in layouts], {}, [*notes])


def _keep_old_names(layout: Layout, old: Layout) -> None:
    """A graph written for release 1.0 may choose a column by its unit, or as `column_4`."""
    if are_distinct(old.names):
        names = {name or f"column_{i + 1}": i for i, name in enumerate(old.names)}
        layout.aliases = names | layout.aliases
