"""All that a user can say about how a table is read."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Reading:
    """The fields are keys of `playback`, which describes them. None leaves a choice to the file.

    With `joints`, the result has exactly those columns, in that order.
    """

    columns: tuple[str, ...] = ()
    joints: tuple[str, ...] = ()
    time: str | None = None
    time_unit: str | None = None
    start: str | None = None
    sample_rate: float | None = None
    gaps: str | None = None
    units: str | None = None
    sheet: str | None = None
    is_looked_up: bool = False  # by an input, which has the unit of the column `time`
    decimal: str | None = None
    dates: str | None = None
    as_release_1: bool = False
