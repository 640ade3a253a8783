"""Draining what the loop records into a log, a table and memory."""

from __future__ import annotations

import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from functools import partial
from pathlib import Path
from typing import Any, Protocol

from tickwire.runtime.engine.loop import Request
from tickwire.runtime.engine.pacer import Pacer
from tickwire.runtime.engine.tape import Tape
from tickwire.runtime.graph import Graph
from tickwire.runtime.graph.columns import lay_out_row
from tickwire.runtime.graph.edits import Edit
from tickwire.runtime.language.recipe import PathLike
from tickwire.runtime.log.header import Header, Rows, describe_gaps, digest_keys
from tickwire.runtime.log.keeping import reason_to_keep
from tickwire.runtime.log.tables import Collector, TableWriter
from tickwire.runtime.log.writer import LogWriter

SNAPSHOT_TICKS = 1000
_BATCH_BYTES = 256 << 10
_RING_BATCHES = 32
_PACED_BATCH_DIVISOR = 4
_FLUSH_SECONDS = 0.25
_SYNC_SECONDS = 1.0


class Paced(Protocol):
    """A run in real time, as the recorder sees it."""

    pacer: Pacer

    def description(self) -> dict[str, Any]: ...


class Recorder:
    """In simulation, batches have a fixed number of ticks, so that two runs write the same bytes.

    In real time they go by a timer, and a write that fails is a warning, not the end of the run.
    In simulation it becomes `failure`, which ends the run.
    """

    def __init__(
        self,
        graph: Graph,
        real_time: Paced | None,
        log: PathLike | None,
        out: PathLike | None,
        keep: bool,
        cleanup: ExitStack,
    ) -> None:
        self.pacer, self.tick = real_time.pacer if real_time else None, 0
        self.edit_lock = threading.Lock()  # held from before an edit lands until it is in `edits`
        self.edits: list[Edit] = []
        self.stop_notice: Request | None = None  # the one edit that the loop makes by itself
        self.warnings: list[str] = []
        self.failure: OSError | None = None
        self.gaps: list[tuple[int, int]] = []
        self._rate, self._last_pass = graph.rate, time.monotonic()
        self._coming_gaps: deque[list[int]] = deque()
        self._snapshots: deque[Rows] = deque()
        columns, indices = lay_out_row(graph, with_devices=log is not None)
        self.log = self.table = self.tape = self.columns = None
        self.collector = Collector(graph.rate, columns.outputs) if keep else None
        if out is not None:
            table = TableWriter(Path(out), graph.rate, columns.outputs)
            self.table = cleanup.enter_context(closing(table))
        if log is not None:
            header = Header.of(graph, columns, real_time.description() if real_time else None)
            writer = LogWriter(Path(log), header, graph.recipe.source.store)
            self.log = cleanup.enter_context(closing(writer))
        self._batch = max(min(_BATCH_BYTES // (8 * columns.width), 8 * SNAPSHOT_TICKS), 1)
        if self.log or self.table or self.collector:
            # At most a fifth of the log goes to snapshots, however large the state.
            state = graph.controller_size
            period = SNAPSHOT_TICKS * (1 + 4 * state // (SNAPSHOT_TICKS * columns.width))
            keys = digest_keys(graph, graph.signals if self.log else ())
            capacity = self._batch * _RING_BATCHES
            if self.pacer:  # large batches of varying size would leave holes in the heap
                self._batch = max(self._batch // _PACED_BATCH_DIVISOR, 1)
            self.tape = Tape(capacity, indices, keys, state, period if self.log else 0)
            self.columns = columns
            graph.plan.loop.record(self.tape)
            cleanup.callback(graph.plan.loop.record, None)

    def follow(self, has_ended: threading.Event, *, by_timer: bool = False) -> None:
        """Pass on all that is recorded, until the loop has ended.

        `by_timer` is for a loop that may be keeping to a clock which is not ours.
        """
        by_timer = by_timer or self.pacer is not None
        while not has_ended.is_set():
            is_due = by_timer and time.monotonic() - self._last_pass > _FLUSH_SECONDS
            if not self._drain(1 if is_due else self._batch):
                has_ended.wait(0.05 if by_timer else 0.005)
        while self._drain(1):
            pass

    def keep_synced(self, has_ended: threading.Event) -> None:
        """Against a power cut. It has a thread of its own, since a disk can take seconds."""
        while self.log and self.pacer and not has_ended.wait(_SYNC_SECONDS):
            with suppress(OSError):
                self.log.sync()

    def _drain(self, least: int) -> bool:
        if self.tape is None or (count := min(len(self.tape.rows), self._batch)) < least:
            return False
        self._coming_gaps += self.tape.gaps.take(len(self.tape.gaps)).tolist()
        if self._coming_gaps and self._coming_gaps[0][0] == self.tick:
            self._skip_to(self._coming_gaps.popleft()[1])
        if self._coming_gaps:
            count = min(count, self._coming_gaps[0][0] - self.tick)
        rows, self._last_pass = self.tape.rows.take(count), time.monotonic()
        if self.log and not self._attempt(lambda: self._log(rows)):
            self.tape.ask_for_snapshot()
        if self.table and not self._attempt(partial(self.table.add_rows, self.tick, rows)):
            self.warnings.append(f"'{self.table.path}' was not written")
            self.table = None
        if self.collector:
            self.collector.add_rows(self.tick, rows)
        self.tick += len(rows)
        return True

    def _skip_to(self, tick: int) -> None:
        self.gaps += [(self.tick, tick)] * (tick > self.tick)
        self.tick = tick

    def _log(self, rows: Rows) -> None:
        assert self.log and self.tape and self.tape.snapshots is not None
        self._snapshots.extend(self.tape.snapshots.take(len(self.tape.snapshots)))
        due = []
        while self._snapshots and self._snapshots[0][0] < self.tick + len(rows):
            due.append(self._snapshots.popleft())
        self._log_happenings(self.log)
        self.log.write(self.tick, rows, due)

    def _log_happenings(self, log: LogWriter) -> None:
        with self.edit_lock:
            if self.stop_notice and (tick := self.stop_notice.tick) is not None:
                self.edits.append(Edit("stop", tick=tick))
                self.stop_notice = None
            log.edits += sorted(self.edits, key=lambda edit: edit.tick)
            self.edits.clear()
        if self.pacer:
            log.add_overruns(self.pacer.late_ticks.take(len(self.pacer.late_ticks)))

    def _attempt(self, write: Callable[[], object]) -> bool:
        try:
            write()
        except OSError as error:
            if not self.pacer:
                self.failure = self.failure or error
            if (warning := f"recording failed: {error.strerror}") not in self.warnings:
                self.warnings.append(warning)
            return False
        return True

    def finish(
        self, ticks: int, ending: dict[str, Any], *, is_complete: bool
    ) -> tuple[Path | None, Path | None]:
        """Close the log and the table, and say where each is."""
        if self.tape:
            self._skip_to(ticks)
        gaps, tables, is_complete = self.gaps, [], is_complete and not self.failure
        if log := self.log:
            self._log_happenings(log)
            kept = is_complete and log.path != log.wanted and reason_to_keep(log.wanted)
            if kept:
                self.warnings.append(f"'{log.wanted}' is {kept}, and is never replaced")
            replaces = is_complete and not kept
            if not self._attempt(lambda: log.finish(ticks, ending, replace=replaces)):
                self.warnings.append(f"'{log.path}' is cut short")
            gaps = log.gaps
        if table := self.table:
            replaces = is_complete and not self.gaps
            if not self._attempt(lambda: tables.append(table.finish(replace=replaces))):
                self.warnings.append(f"'{table.path}' was not written")
        if gaps:
            self.warnings.append(f"the recording lacks {describe_gaps(gaps, self._rate)}")
        return (log.path if log else None), next(iter(tables), None)
