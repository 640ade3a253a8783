"""What `rostopic echo -p` and `ros2 topic echo --csv` print: a row for each message."""

from __future__ import annotations

import re

import numpy as np

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, Location
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.rows import NUMBER_LIKE, Layout, Row, joined
from tickwire.runtime.files.tables.table_file import TableFile, Times, too_large

_ARRAYS = ("position", "velocity", "effort")  # of a JointState
_JOINT_FIELD = re.compile(rf"field\.(name|{'|'.join(_ARRAYS)})\d+")
_STAMP = re.compile(r"\d{1,10},\d{1,9}", re.ASCII)
_GUESS = (
    "with no header, the first two columns were taken for the seconds and nanoseconds "
    "that `ros2 topic echo --csv` prints"
)


def rostopic(rows: list[Row], source: Source) -> list[Layout]:
    """`%time`, the receive time, and every stamp are in ns. An array is `field.a0,field.a1`."""
    start = next((i for i, row in enumerate(rows[:5]) if row.cells[0] == "%time"), None)
    if start is None or not rows[start].cell(1).startswith("field"):
        return []
    (line, names), data = rows[start], rows[start + 1 :]
    layout = Layout(line, names, data)
    lead = names.index("field.name0") if "field.name0" in names else 0
    if lead and data and all(map(_JOINT_FIELD.fullmatch, names[lead:])):
        arrays = [f"field.{array}" for array in _ARRAYS if f"field.{array}0" in names]
        layout = _by_joint(Layout(line, names[:lead], data), arrays, source)
        for array in arrays:
            for i, joint in enumerate(_joints(data[0], lead)):
                if joined(array, joint) in layout.names:
                    layout.aliases[f"{array}{i}"] = layout.names.index(joined(array, joint))
    elif aliases := _indexed(names):
        layout.aliases = aliases
        for row in data[:-1]:
            if len(row.cells) != len(data[0].cells) and _is_value(data[0].cells[-1]):
                cause = "this message's arrays differ in length from the first message's, "
                raise InputError(
                    f"{cause}so the header does not fit it", Location(source, row.line)
                )
    layout.units = ["ns" * (name == "%time" or name.endswith(".stamp")) for name in layout.names]
    return [layout]


def ros2_echo(rows: list[Row], source: Source) -> list[Layout]:
    """It has no header. A stamped message starts with seconds, nanoseconds and a frame's name."""
    start = next((i for i, row in enumerate(rows[:5]) if len(row.cells) > 3), len(rows))
    data = rows[start:]
    sample = [row for row in data[:200] if len(row.cells) > 3]
    if not sample or not all(_is_stamped(row) for row in sample):
        return []
    if all(len(row.cells[0]) < 9 and len(row.cells[1]) < 7 for row in sample):
        return []  # two counters
    layout = Layout(data[0].line, [""] * max(len(row.cells) for row in data), data)
    joints = _joints(data[0], 3)
    values = list(filter(None, data[0].cells[3 + len(joints) :]))
    if joints and len(values) in range(len(joints), 3 * len(joints) + 1, len(joints)):
        layout = _by_joint(Layout(layout.line, [""] * 3, data), list(_ARRAYS), source)
        places = [i for i, cell in enumerate(data[0].cells) if cell and i >= 3 + len(joints)]
        layout.aliases = {f"column_{place + 1}": i for i, place in enumerate(places, 3)}
    layout.clock, layout.time_guess = _stamps, _GUESS
    return [layout]


def _stamps(table: TableFile) -> Times:
    parts = (table.column(name).clip(0, 2**32).astype(np.int64) for name in table.names[:2])
    return Times.of(next(parts) * 10**9 + next(parts), "ns", is_recording=True)


def _is_stamped(row: Row) -> bool:
    return bool(_STAMP.fullmatch(",".join(row.cells[:2]))) and not _is_value(row.cells[2])


def _is_value(cell: str) -> bool:
    return bool(NUMBER_LIKE.fullmatch(cell)) or cell in ("nan", "inf", "-inf", "True", "False")


def _indexed(names: list[str]) -> dict[str, int]:
    """`field.a0` as `field.a[0]`, so that the stem `field.a` chooses the array."""
    known = set(names)
    split = ((name.rstrip("0123456789"), name, i) for i, name in enumerate(names))
    return {f"{stem}[{name[len(stem) :]}]": i for stem, name, i in split if f"{stem}0" in known}


def _joints(row: Row, lead: int) -> list[str]:
    cells = row.cells[lead:]
    return cells[: next((i for i, c in enumerate(cells) if not c or _is_value(c)), len(cells))]


def _by_joint(lead: Layout, arrays: list[str], source: Source) -> Layout:
    """JointState messages may each name other joints, so a place in a row is not one joint."""
    count = len(lead.names)
    places: dict[str, int] = {}
    rows = []
    for row in lead.rows:
        joints = _joints(row, count)
        found: dict[str, str] = {}
        rest = row.cells[count + len(joints) :]
        for array in arrays:
            size = len(joints) if rest and rest[0] else 1  # ROS 2 prints an empty array as one cell
            if rest and rest[0]:
                if len(rest) < size:
                    break
                found |= {joined(array, joint): rest[i] for i, joint in enumerate(joints)}
            rest = rest[size:]
        if rest:
            cause = f"this row's numbers do not fit its {len(joints)} joints; is it cut short?"
            raise InputError(cause, Location(source, row.line))
        for name in found:
            places.setdefault(name, len(places))
        if len(places) * len(lead.rows) > limits.TABLE_NUMBERS:
            raise too_large(source)
        cells = [*map(row.cell, range(count)), *(found.get(name, "") for name in places)]
        rows.append(Row(row.line, cells))
    return Layout(lead.line, [*lead.names, *places], rows)
