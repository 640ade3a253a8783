from dataclasses import replace

import numpy as np

from tickwire.blocks.signals.piecewise import Path, merged_pieces, straight_pieces
from tickwire.runtime.declare import Choice, Input, Names, Number, Output, Robot, Text
from tickwire.runtime.files.tables.clock import WALL_CLOCK
from tickwire.runtime.files.tables.extract import read_tracks
from tickwire.runtime.files.tables.reading import Reading
from tickwire.runtime.files.tables.tracks import Tracks
from tickwire.runtime.language.table_keys import KEYS, reading_of
from tickwire.runtime.plan.handover import Handover
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.signal_type import SCALAR, Floats, labelled

_LONG_WAIT = 10  # s before a table's first row, beyond which the wait is unlikely to be meant


class Playback(Path):
    """Play back the columns of a table: a CSV, NPZ, XLSX or MAT file, or a ROS 2 bag.

        linear:      velocity = (row[i + 1] - row[i]) / (times[i + 1] - times[i])
                     y = row[i] + velocity (x - times[i])
        previous:    velocity = 0,    y = row[i]

    x is the time at which the table is read, in s: the input x, or the time of the run if x is
    unwired. times[i] is the time of row i, from the time column or from i / `sample_rate`, and i is
    the last row whose time is not above x. y has the columns' own units. A column skips the rows
    in which it is empty. Wall-clock times and recordings count from their first row. docs/tables.md
    has the formats, and `tickwire columns FILE` lists a file's columns.

    Before the first row and after the last, `at_end: hold` gives the nearer row with a velocity of
    zero. `at_end: repeat` plays the table in a loop, whose period is the time from the first row to
    the last. A log keeps what was played, so a replay does not need the file.

    First tick: as any other, since it has no state. A reset does not rewind the table. To play it
    from a moment of your choice, wire a timer to x.

    Source: the definition above. `lookup_table` runs the same interpolation, which the tests
    compare with SciPy's `interp1d`.
    """

    parameters = {
        "file": Text("The path of the file to play, or of a bag's folder."),
        "columns": Names(
            "The columns to play, each by its name, by a stem or by a pattern with one `*`: "
            "`q` chooses `q.elbow` and `q.wrist`. Default: every column of numbers but the time "
            "and an unnamed index of row numbers.",
            None,
        ),
        "robot": Robot(
            "The name of a robot. With it, y has the robot's joints, which are found among the "
            "columns by name.",
            None,
        ),
        "start": Choice(
            "What plays at x = 0: the table's time zero, the file's first row, or the first "
            "sample of the chosen columns. Default: `first_row` for wall-clock times and "
            "recordings, and otherwise `zero`.",
            None,
            of=("zero", "first_row", "first_sample"),
        ),
        "sample_rate": Number(
            "The number of rows per second, for a table that has no time column.", None, above=0
        ),
        "interpolation": Choice(
            "How y runs between two rows: along a straight line, or at the value of the previous "
            "row.",
            "linear",
            of=("linear", "previous"),
        ),
        "at_end": Choice(
            "What y does after the last row: keep that row, or start the table again.",
            "hold",
            of=("hold", "repeat"),
        ),
        "gaps": Choice(
            "Whether a column may skip a cell that is empty or says NaN. Default: it skips empty "
            "cells, and NaN is refused.",
            None,
            of=("skip", "refuse"),
        ),
        **KEYS,
    }
    inputs = {
        "x": Input("The time at which to read the table, in s. Default: the time of the run.", None)
    }
    outputs = {
        "y": Output("The chosen columns at the time x, under the columns' names."),
        "velocity": Output(
            "The slope of y with respect to the time x, in the columns' units per second."
        ),
    }
    example = "recorded: {type: playback, file: table.csv, columns: [x, y]}"

    def setup(self, s: Setup) -> None:
        source, reading = s["file"].file("'file'"), _reading(s)
        at = s.location("columns" if s["columns"] else "file")
        tracks = s.shared(
            (read_tracks, source, reading), lambda: read_tracks(source, at, reading, s.shared)
        )
        kind = labelled(list(tracks.by_label)) if len(tracks.by_label) > 1 else SCALAR
        kind = s["robot"].joint_type() if s["robot"] else kind
        if kind.size != len(tracks.by_label):
            raise s.error(f"the log's columns of '{source.name}' are damaged", "file")
        knots = tracks.every_time()
        notes = [] if s.as_release_1 else [*tracks.notes, *_unplayed(s, knots), *_brief(s, knots)]
        self._notes = [f"{source.name}: {note}" for note in notes]
        self.bind_path(
            s,
            knots,
            _pieces(tracks, knots, s["interpolation"]),
            kind,
            outside=s["at_end"],
            rates=("velocity",),
            epoch=tracks.origin if tracks.origin >= WALL_CLOCK[0] else 0,
        )

    def warnings(self) -> list[str]:
        return self._notes

    def is_same_path(self, edit: Handover) -> bool:
        return not edit.changed & {"file", "columns", "sheet"}


def _reading(s: Setup) -> Reading:
    if s["sample_rate"] and (keys := [key for key in ("time", "time_unit") if s[key]]):
        raise s.error(f"give '{keys[0]}' or 'sample_rate', not both", keys[0])
    reading = replace(
        reading_of(s.__getitem__),
        columns=tuple(s["columns"] or ()),
        joints=tuple(s["robot"].joints) if s["robot"] else (),
        start=s["start"],
        sample_rate=s["sample_rate"],
        gaps=s["gaps"],
        is_looked_up=s.has("x") and bool(s["time"]),
    )
    if s.as_release_1:  # which took every time for seconds, as it was written
        return replace(reading, time_unit="s", start="zero", as_release_1=True)
    return reading


def _pieces(tracks: Tracks, knots: Floats, interpolation: str) -> Floats:
    samples = [track.samples() for track in tracks.by_label.values()]
    if all(np.array_equal(times, knots) for times, _ in samples):
        values = np.column_stack([values for _, values in samples])
        return straight_pieces(knots, values, interpolation)
    return merged_pieces(knots, samples, interpolation)


def _brief(s: Setup, knots: Floats) -> list[str]:
    """A table that no two ticks can see is most likely timed in the wrong unit."""
    span = float(knots[-1]) - float(knots[0])
    if s.has("x") or not 0 < span < s.dt * (1 - 1e-9):
        return []
    cause = f"the table lasts {span:.3g} s, so it is over within one tick of {s.dt:g} s"
    key = "sample_rate" if s["sample_rate"] else "time_unit"
    return [f"{cause}; check '{key}'"]


def _unplayed(s: Setup, knots: Floats) -> list[str]:
    """A run starts at 0, where a scope's trigger or an uptime may not have put the first row."""
    if s.has("x") or s["start"] or s["at_end"] == "repeat":
        return []
    cure = "'start: first_row' plays from the first row, and 'start: zero' confirms"
    if knots[0] < 0:
        return [f"{(knots < 0).sum()} rows lie before t = 0, and are not played; {cure}"]
    if knots[0] > _LONG_WAIT:
        return [f"the first row is held until t = {knots[0]:g} s; {cure}"]
    return []
