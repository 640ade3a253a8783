"""The headers that motion capture systems and oscilloscopes write.

Each function takes all the rows of a file, and gives no layout if they are not in its format.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from functools import partial

import numpy as np

from tickwire.runtime.files.tables.rows import (
    NUMBER_LIKE,
    Layout,
    Row,
    are_distinct,
    joined,
    shortest,
    spread,
)
from tickwire.runtime.files.tables.table_file import TableFile, Times
from tickwire.runtime.files.tables.units import bare

_HEADER_ROWS = 60
_POSE_CELLS = 17  # of a Qualisys body: position, angles, residual, matrix, and an empty cell


def motive(rows: list[Row]) -> list[Layout]:
    """Settings in pairs; rows of types, names, IDs and quantities; then `Frame,Time,X,Y,...`."""
    last = _find(rows, lambda row: row.cell(0) == "Frame")
    if rows[0].cell(0) != "Format Version" or last is None:
        return []
    settings = dict(zip(rows[0].cells[::2], rows[0].cells[1::2], strict=False))
    labelled = {row.cell(1): Row(row.line, ["", "", *row.cells[2:]]) for row in rows[1:last]}
    width = max(len(row.cells) for row in rows[1 : last + 1])
    kind, name, quantity, axis = (
        [row.cell(i) for i in range(width)]
        for row in (*(labelled.get(key, Row(0, [])) for key in ("Type", "Name", "")), rows[last])
    )
    full = _told_apart(list(map(joined, name, quantity, axis)), kind)
    layout = shortest(rows[last].line, axis, full, rows[last + 1 :])
    angle = "" if settings.get("Rotation Type", "Quaternion") == "Quaternion" else "deg"
    units = {"Position": settings.get("Length Units", ""), "Rotation": angle}
    layout.units = [units.get(one, "") for one in quantity]
    return [layout]


def vicon(rows: list[Row]) -> list[Layout]:
    """Sections, each with a title, a rate, the objects, `Frame,Sub Frame,X,Y,...` and units."""
    starts = [
        i
        for i, row in enumerate(rows[:-2])
        if len(row.cells) == 1 == len(rows[i + 1].cells)
        and not NUMBER_LIKE.fullmatch(row.cells[0])
        and _rate(rows[i + 1].cells[0])
    ]
    layouts, titles, unread = [], [], []
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=False):
        title, rate, *section = rows[start:end]
        last = _find(section[:2], lambda row: row.cells[:2] == ["Frame", "Sub Frame"])
        below = section[last + 1 :] if last is not None else []
        units = below.pop(0).cells if below and not below[0].cell(0).isdigit() else []
        if last is None or not below:
            unread.append(f"the section '{title.cells[0]}' has no frames, and was left out")
            continue
        header = section[last]
        objects = spread(section[0] if last else Row(0, []), len(header.cells))
        full = _told_apart(list(map(joined, objects, header.cells)), [""] * len(objects))
        short = header.cells if len(starts) == 1 else full
        layouts.append(shortest(header.line, short, full, below))
        layouts[-1].units = [bare(unit) for unit in units]
        layouts[-1].clock = partial(_vicon_times, _rate(rate.cells[0]))
        titles += [title.cells[0]] * len(full)
    names = iter(_told_apart([name for one in layouts for name in one.names], titles))
    for layout in layouts:
        layout.names, layout.notes = [next(names) for _ in layout.names], unread
    return layouts


def _vicon_times(rate: float, table: TableFile) -> Times:
    """A device that is faster than the cameras has several rows to a frame. Frames start at 1."""
    frame, sub_frame = (table.column(name) for name in table.names[:2])
    with np.errstate(all="ignore"):
        seconds = ((frame - 1) * (sub_frame.max() + 1) + sub_frame) / rate
    return Times.of(seconds, "s", is_recording=True)


def qualisys(rows: list[Row]) -> list[Layout]:
    """A setting to a row, in capitals. A header and a time column are there only on request."""
    start = _find(rows, lambda row: bool(NUMBER_LIKE.fullmatch(row.cells[0])))
    if rows[0].cell(0) not in ("NO_OF_FRAMES", "FILE_VERSION") or not start:
        return []
    settings = {row.cells[0]: row.cells[1:] for row in rows[:start]}
    above, data = rows[start - 1], rows[start:]
    header = [] if re.fullmatch("[A-Z_]{2,}", above.cells[0]) else above.cells
    width = max(len(row.cells) for row in data)
    if bodies := settings.get("BODY_NAMES"):
        lead = header[:2] if header[:1] == ["Frame"] else []
        parts = [part.removeprefix(f"{bodies[0]} ") for part in header[len(lead) :]]
        parts = [*parts[: _POSE_CELLS - 1], ""]
        if len(parts) != _POSE_CELLS:
            return []
        full = lead + [part and joined(body, part) for body in bodies for part in parts]
        short = header + [""] * len(full) if len(bodies) == 1 else lead + parts * len(bodies)
        layout = shortest(above.line, short[: len(full)], full, data)
    elif (markers := settings.get("MARKER_NAMES")) and not header:
        names = _told_apart([joined(marker, axis) for marker in markers for axis in "XYZ"], [])
        layout = Layout(above.line, ["Frame", "Time"] * (width == len(names) + 2) + names, data)
    elif markers and are_distinct(header):
        aliases = {re.sub(" ([XYZ])$", r".\1", name): i for i, name in enumerate(header)}
        layout = Layout(above.line, header, data, aliases=aliases)
    else:
        return []
    layout.units = [_qualisys_unit(name) for name in layout.names]
    firsts = [i for i, name in enumerate(layout.names) if name[-2:] in (" X", ".X")]
    if unseen := sum(row.cells[i : i + 3] == ["0.000"] * 3 for row in data for i in firsts):
        layout.notes = [f"{unseen} positions are all zeros, as an unseen marker's are, and stay so"]
    rate = _rate("".join(settings.get("FREQUENCY", [])))
    if rate and "Time" not in layout.names:
        layout.clock = lambda table: Times.of(np.arange(table.length) / rate, "s")
    return [layout]


def _qualisys_unit(name: str) -> str:
    last = re.split("[ .]", name)[-1]
    return "mm" if last in ("X", "Y", "Z") else "deg" if last in ("Roll", "Pitch", "Yaw") else ""


def rigol(rows: list[Row]) -> list[Layout]:
    """`X,CH1,Start,Increment`, whose second row holds the units and those two times."""
    names, units = rows[0].cells, rows[1].cells if len(rows) > 1 else []
    if names[-2:] != ["Start", "Increment"] or len(units) != len(names) or len(names) < 3:
        return []
    try:
        start, step = float(units[-2]), float(units[-1])
    except ValueError:
        return []

    def times(table: TableFile) -> Times:
        with np.errstate(all="ignore"):
            return Times.of(start + step * table.column(table.names[0]), "s")

    return [Layout(rows[0].line, names[:-2], rows[2:], ["", *units[1:-2]], clock=times)]


def tektronix(rows: list[Row]) -> list[Layout]:
    """Settings in the first two columns, and the times and values in the fourth and fifth."""
    if rows[0].cell(0) != "Record Length" or len(rows[0].cells) != 5:
        return []
    settings = {row.cell(0): row.cell(1) for row in rows[:_HEADER_ROWS]}
    names = ["", "", "", "time", settings.get("Source") or "value"]
    units = ["", "", "", settings.get("Horizontal Units", ""), settings.get("Vertical Units", "")]
    data = [Row(line, ["", "", "", *cells[3:]]) for line, cells in rows]
    return [Layout(rows[0].line, names, data, units, {"column_4": 3, "column_5": 4})]


def _find(rows: list[Row], is_it: Callable[[Row], bool]) -> int | None:
    return next((i for i, row in enumerate(rows[:_HEADER_ROWS]) if is_it(row)), None)


def _rate(cell: str) -> float:
    """In Hz, or 0 if the cell holds none."""
    is_rate = re.fullmatch(r"\d{1,9}([.,]\d{1,9})?", cell)
    return float(cell.replace(",", ".")) if is_rate else 0


def _told_apart(names: list[str], kinds: list[str]) -> list[str]:
    """A name that repeats gets its kind in front, and if that is not enough, a count behind."""
    often = Counter(names)
    seen: Counter[str] = Counter()
    found = []
    for i, name in enumerate(names):
        name = joined(*kinds[i : i + 1], name) if name and often[name] > 1 else name
        seen[name] += 1
        found.append(f"{name}#{seen[name]}" if name and seen[name] > 1 else name)
    return found
