"""Any signal of a log, over any span: read if it was logged, and otherwise recomputed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import cached_property
from pathlib import Path

import numpy as np

from tickwire.runtime import limits
from tickwire.runtime.engine.loop import NANOSECONDS
from tickwire.runtime.errors import InputError
from tickwire.runtime.graph import Graph, Snapshot
from tickwire.runtime.graph.edits import Edit
from tickwire.runtime.graph.retuning import load_carried
from tickwire.runtime.language.recipe import Change, PathLike
from tickwire.runtime.log.header import Rows
from tickwire.runtime.log.reader import Log
from tickwire.runtime.log.tables import Collector, TableWriter
from tickwire.runtime.plan.planner import Tap
from tickwire.runtime.replay.player import Player, digested, load_for_replay
from tickwire.runtime.signal_type import Floats

Batches = Iterator[tuple[int, Rows]]
_PLAY_NUMBERS = 1 << 19  # in the rows of one play, however many signals are wanted


class Recording:
    """For one thread at a time. The graph is loaded only when a signal must be recomputed."""

    def __init__(self, log: PathLike | Log, *, trust_code: bool = False) -> None:
        self.log = log if isinstance(log, Log) else Log(log)
        self.rate = self.log.header.rate
        self._trust_code = trust_code
        self._troubles: dict[str, str] = {}
        self._edited: tuple[int, Graph] | None = None  # with how many `set` edits
        self.block_us: dict[str, dict[str, float]] = {}

    @cached_property
    def graph(self) -> Graph:
        """As it was at the start. It only describes: another one ticks."""
        return load_for_replay(self.log, self.log.recipe(trust_code=self._trust_code))

    def twin(self) -> Recording:
        """The same log, for another thread."""
        other = Recording(self.log, trust_code=self._trust_code)
        other.graph = self.graph
        return other

    def warnings(self) -> list[str]:
        return self.log.warnings() + list(self._troubles.values())

    def signals(
        self, names: Sequence[str], start: float | None = None, end: float | None = None
    ) -> dict[str, Floats]:
        """`t` and the signals, from `start` up to `end` seconds, in memory."""
        taps, batches = self.read(names, *self.log.span(start, end))
        collector = Collector(self.rate, taps)
        for first_tick, rows in batches:
            collector.add_rows(first_tick, rows)
        return collector.arrays()

    def read(
        self, names: Sequence[str], start: int = 0, end: int = limits.TICKS, *, timed: bool = False
    ) -> tuple[dict[str, Tap], Batches]:
        """Where each signal is in a row, and the rows of those ticks. `timed` sets `block_us`."""
        columns = self.log.header.columns
        inputs = {name: columns.sensed[signal] for name, signal in self.log.header.inputs.items()}
        logged = columns.sensed | inputs | columns.outputs
        if all(name in logged for name in names) and not timed:
            entries = (one for one in self.log.timeline(start) if isinstance(one, tuple))
            return {name: logged[name] for name in names}, _within(entries, start, end)
        is_seekable = self.graph.layout == self.log.header.layout
        since = max((k for k in self.log.index.snapshots if k <= start), default=0) * is_seekable
        player = self._player(names, since)
        taps = {name: player.columns.outputs[name] for name in names}
        return taps, _within(self._played(player, since, end, timed), start, end)

    def _player(self, names: Sequence[str], since: int) -> Player:
        """With all the `set` edits up to `since` in one load, which is kept for the next seek."""
        sets = [one for one in self.log.edits() if one.kind == "set" and one.tick <= since]
        if not self._edited or self._edited[0] != len(sets):
            recipe = self.log.recipe(trust_code=self._trust_code)
            for edit in sets:
                recipe.source.store.update(edit.files)
            changes = (*recipe.changes, *(Change(one.name, one.text, False) for one in sets))
            self._edited = len(sets), load_for_replay(self.log, replace(recipe, changes=changes))
        graph, header = self._edited[1], self.log.header
        graph.reset()
        for edit in sets:
            load_carried(graph, edit.files)
        return Player(graph, header.columns, digested(graph, header), names)

    def _played(self, player: Player, since: int, end: int, timed: bool) -> Batches:
        graph, most = player.graph, max(_PLAY_NUMBERS // player.columns.width, 1)
        graph.plan.loop.measure(NANOSECONDS if timed else 0)
        for entry in self.log.timeline(since):
            if isinstance(entry, Edit):
                if entry.tick > since:
                    self._edited = None if entry.kind == "set" else self._edited
                    player.editor.apply(entry)
            elif isinstance(entry, Snapshot):
                if not graph.fits(entry):
                    self._troubles["gap"] = f"nothing can be recomputed after tick {graph.tick}"
                    break
                graph.restore(entry)
            else:
                for offset in range(0, min(len(entry[1]), end - entry[0]), most):
                    logged = entry[1][offset : min(offset + most, end - entry[0])]
                    rows = player.play(logged)
                    self._compare(entry[0] + offset, logged, rows)
                    yield entry[0] + offset, rows
                if entry[0] + len(entry[1]) >= end:
                    break
        self.block_us = graph.block_times() if timed else self.block_us

    def _compare(self, first_tick: int, logged: Rows, rows: Rows) -> None:
        differs = np.flatnonzero(logged[: len(rows), 0] != rows[:, 0])
        if len(differs):
            when = (first_tick + differs[0]) / self.rate
            cause = f"the replay differs from the log at t = {when:g} s"
            self._troubles.setdefault(
                "differs", f"{cause}, so recomputed signals may not be what ran"
            )


def _within(batches: Batches, start: int, end: int) -> Batches:
    for tick, rows in batches:
        if tick >= end:
            return
        if len(kept := rows[max(start - tick, 0) : end - tick]):
            yield max(tick, start), kept


def require_apart(out: PathLike | None) -> None:
    """A table can be MCAP too, and must never take the place of a log."""
    if out is None or Path(out).suffix.lower() != ".mcap":
        return
    try:
        Log(out)
    except InputError:
        return
    raise InputError(f"cannot write '{out}': it is a log, which an export would replace")


def export(
    log: PathLike,
    out: PathLike,
    signals: Sequence[str] = (),
    *,
    start: float | None = None,
    end: float | None = None,
    trust_code: bool = False,
) -> list[str]:
    """Write `t`, a log's outputs and `signals` as NPZ, CSV or MCAP. Returns warnings."""
    recording = Recording(log, trust_code=trust_code)
    require_apart(out)
    names = list(dict.fromkeys([*recording.log.header.columns.outputs, *signals]))
    taps, batches = recording.read(names, *recording.log.span(start, end))
    with closing(TableWriter(Path(out), recording.rate, taps)) as table:
        for first_tick, rows in batches:
            table.add_rows(first_tick, rows)
        table.finish()
    return recording.warnings()
