"""The columns that a reading chooses, and the label that each gets."""

from __future__ import annotations

import re

from tickwire.runtime.errors import InputError, Location, UnknownNameError, listing
from tickwire.runtime.files.tables.clock import time_column
from tickwire.runtime.files.tables.naming import Column, find_columns
from tickwire.runtime.files.tables.reading import Reading
from tickwire.runtime.files.tables.table_file import Contents
from tickwire.runtime.files.tables.units import split_unit


def choose(
    contents: Contents, reading: Reading, at: Location | None, notes: list[str]
) -> dict[str, Column]:
    def is_time(column: Column) -> bool:
        table = column.table
        if table not in times:
            try:
                times[table] = time_column(table, contents, reading, at)
            except InputError:  # which is raised again if the table is played
                times[table] = None
        return column == times[table]

    times: dict[object, Column | None] = {}
    every = {name: Column(table, name) for table in contents.tables for name in table.names}
    groups = []
    for group in [find_columns(contents, one, at) for one in reading.columns] or [every]:
        is_named = len(group) == 1 and bool(reading.columns)
        groups.append({label: one for label, one in group.items() if is_named or not is_time(one)})
    chosen = groups[0]
    if len(groups) > 1:
        chosen = {
            label if label == wanted else one.name: one
            for wanted, group in zip(reading.columns, groups, strict=True)
            for label, one in group.items()
        }
    if reading.joints:
        return _by_joint(chosen, reading, at, next(iter(every.values())).table.source.name)
    numeric = {
        label: one
        for label, one in chosen.items()
        if label in reading.columns or one.table.holds_numbers(one.name)
    }
    if without := [one.name for label, one in chosen.items() if label not in numeric]:
        notes.append(f"left out, as they hold no numbers: {listing(without, 8)}")
    unread = [
        f"'{name}' {cause}"
        for name, cause in contents.left_out.items()
        if not reading.columns
        or name.startswith(tuple(one + mark for one in reading.columns for mark in "./["))
    ]
    if unread:
        notes.append(f"left out: {listing(unread, 5)}")
    if not numeric:
        raise InputError("the table has no column of numbers but time", at)
    return numeric if reading.columns else _without_row_numbers(numeric, notes)


def _without_row_numbers(chosen: dict[str, Column], notes: list[str]) -> dict[str, Column]:
    kept = dict(chosen)
    for label, (table, name) in chosen.items():
        if name == table.index:
            fate = "is played, though it may be an index"
            if table.counts_rows and len(chosen) > 1:
                fate = "was left out, as an index that numbers the rows"
                del kept[label]
            notes.append(f"the unnamed first column, '{name}', {fate}; 'columns' settles that")
    return kept


def _by_joint(
    chosen: dict[str, Column], reading: Reading, at: Location | None, file: str
) -> dict[str, Column]:
    joints = reading.joints
    if len(chosen) == len(joints) and all(re.search(r"\[\d+\]$", label) for label in chosen):
        return dict(zip(joints, chosen.values(), strict=True))  # a bare array
    known = {split_unit(label)[0]: one for label, one in chosen.items()} | chosen
    found = {}
    for joint in joints:
        # A JointState's positions, as we name them and as PlotJuggler does.
        name = re.escape(joint)
        position = re.compile(rf"(.*[./])?(position[./]{name}|{name}/position)")
        labels = [joint] if joint in known else list(filter(position.fullmatch, known))
        if len(labels) > 1:
            cause = f"joint '{joint}' could be any of {listing(labels, 8)}; choose with 'columns'"
            raise InputError(cause, at)
        if not labels:
            raise UnknownNameError("column", joint, chosen, at, file)
        found[joint] = known[labels[0]]
    return found
