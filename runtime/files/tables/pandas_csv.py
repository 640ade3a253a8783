"""What pandas writes around a frame's numbers: numbered columns, an index, and the index's name."""

from __future__ import annotations

import re
from itertools import pairwise

from tickwire.runtime.files.tables.clock import is_time_name
from tickwire.runtime.files.tables.rows import NUMBER_LIKE, Layout, Row

_WHOLE = re.compile(r"-?\d{1,18}", re.ASCII)
_WHOLE_AS_FLOAT = re.compile(r"-?\d+[.,]0")


def numbered_header(rows: list[Row], width: int) -> Layout | None:
    """A frame with no names has the header `0,1,2`, which may as well be a row of numbers.

    It is a header if it skips an index, or if the other rows write their whole numbers as `1.0`.
    """
    (line, cells), data = rows[0], rows[1:]
    skip = int(not cells[0])
    if not data or len(cells) != width or cells[skip:] != [str(i) for i in range(width - skip)]:
        return None
    if skip and all(row.cells[0] for row in data):
        aliases = {name: i for i, name in enumerate(cells) if name}
        return Layout(line, [""] * width, data, aliases=aliases, has_index=True)
    below = [cell for row in data for cell in row.cells]
    are_floats = any(map(_WHOLE_AS_FLOAT.fullmatch, below))
    are_floats = are_floats and not any(map(_WHOLE.fullmatch, below))
    if width == 1 and not are_floats:
        return None  # countless signals start at 0
    header = f"the header that pandas gives to columns with no names, {','.join(cells[:3])}"
    cure = "give the columns names to settle that"
    if are_floats and width > 1:
        notes = [f"line {line} was taken for {header}, and is not played; {cure}"]
        aliases = {name: i for i, name in enumerate(cells)}
        return Layout(line, [""] * width, data, aliases=aliases, notes=notes)
    notes = [f"line {line} is read as numbers, but may be {header}; {cure}"]
    return Layout(line, [""] * max(len(row.cells) for row in rows), rows, notes=notes)


def index_names(above: list[Row], header: Row) -> list[str]:
    """Under a header of several rows, the index is named in a row of its own."""
    names = above[-1].cells
    if len(above) < 3 or above[-2] is not header or len(names) >= len(header.cells):
        return []
    if any(map(NUMBER_LIKE.fullmatch, names)):
        return []
    # If the header's rows have names too, those stand above the index.
    return names if not any(header.cells[: len(names)]) or is_time_name(names[-1]) else []


def are_row_numbers(cells: list[str]) -> bool:
    """They rise, though a filter may have taken rows out."""
    return all(map(_WHOLE.fullmatch, cells)) and all(a < b for a, b in pairwise(map(int, cells)))
