"""A run from start to end: the loop on its own thread, and this one draining what it records."""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tickwire.runtime import limits
from tickwire.runtime.atomic import require_writable
from tickwire.runtime.checks import Verdict
from tickwire.runtime.engine.ring import Ring
from tickwire.runtime.errors import InputError
from tickwire.runtime.graph import Fault, Graph
from tickwire.runtime.language.recipe import PathLike
from tickwire.runtime.log.header import Header, Rows, digest_keys, lay_out_row
from tickwire.runtime.log.tables import Collector, TableWriter
from tickwire.runtime.log.writer import LogWriter
from tickwire.runtime.plan.memory import Floats
from tickwire.runtime.plan.setup import whole_ticks

Progress = Callable[[int, int | None], None]
SNAPSHOT_TICKS = 1000
_BATCH_BYTES = 256 << 10
_RING_BATCHES = 32
_PACED_BATCH_SECONDS = 0.25


@dataclass
class Result:
    """`status` is done, stopped, fault, or failed when a check did not pass.

    `result["name"]` is `t` or an output, a row a tick, if the run kept them.
    """

    ticks: int
    status: str
    tick_us: dict[str, float]
    fault: Fault | None = None
    checks: list[Verdict] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    overruns: int = 0
    log: Path | None = None
    out: Path | None = None
    arrays: dict[str, Floats] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, graph: Graph, status: str, **more: Any) -> Result:
        loop = graph.plan.loop
        times = {"median": loop.quantile_ns(0.5), "p99": loop.quantile_ns(0.99)}
        tick_us = {key: round(ns / 1e3, 3) for key, ns in {**times, "max": loop.longest_ns}.items()}
        return cls(graph.tick, status, tick_us, graph.fault(), graph.verdicts(), **more)

    def __getitem__(self, name: str) -> Floats:
        return self.arrays[name]

    @property
    def ok(self) -> bool:
        return self.status in ("done", "stopped")


def run(
    graph: Graph,
    duration: float | None = None,
    *,
    realtime: bool = False,
    log: PathLike | None = None,
    out: PathLike | None = None,
    keep: bool = True,
    progress: Progress | None = None,
) -> Result:
    """Run a graph from its start for `duration` seconds, its own duration, or until a signal.

    With `keep`, the result holds every output, so memory grows with the run. A run that faults
    or is cut short leaves an existing `log` or `out` alone and writes beside it.
    """
    ticks = _tick_count(graph, duration)
    loop = graph.plan.loop
    graph.reset()
    with ExitStack() as cleanup:
        recorder = _Recorder(graph, realtime, log, out, keep, cleanup)
        thread = threading.Thread(
            target=loop.run, args=(limits.TICKS if ticks is None else ticks, realtime)
        )
        cleanup.enter_context(_stopping_on_signals(loop.stop))
        thread.start()
        try:
            while thread.is_alive():
                if not recorder.drain(whole_batches=True):
                    thread.join(0.01)
                if progress:
                    progress(graph.tick, ticks)
        finally:
            loop.stop()
            thread.join()
        recorder.drain(whole_batches=False)
        is_complete = not graph.fault() and ticks in (None, graph.tick)
        result = Result.of(graph, "done", warnings=graph.warnings(), overruns=loop.overruns)
        if result.fault:
            result.status = "fault"
        elif graph.tick != ticks and ticks is not None:
            result.status = "stopped"
        elif not all(check.passed for check in result.checks):
            result.status = "failed"
        elif ticks is None:
            result.status = "stopped"
        recorder.finish(result, is_complete=is_complete)
    return result


def _tick_count(graph: Graph, duration: float | None) -> int | None:
    duration = graph.duration if duration is None else duration
    if duration is None:
        return None
    if not 0 <= duration * graph.rate <= limits.TICKS:
        raise InputError(f"the duration must be from 0 to {limits.TICKS / graph.rate:g} seconds")
    return whole_ticks(duration * graph.rate)


class _Recorder:
    """Batches have a fixed number of ticks, so that two runs write the same bytes."""

    def __init__(
        self,
        graph: Graph,
        paced: bool,
        log: PathLike | None,
        out: PathLike | None,
        keep: bool,
        cleanup: ExitStack,
    ) -> None:
        self.loop, self.paced, self.tick = graph.plan.loop, paced, 0
        columns, indices = lay_out_row(graph, with_devices=log is not None)
        self.log = self.table = self.rows = self.snapshots = None
        self.collector = Collector(graph.rate, columns.outputs) if keep else None
        if log is not None:
            require_writable(Path(log), ".mcap")
        if out is not None:
            table = TableWriter(Path(out), graph.rate, columns.outputs)
            self.table = cleanup.enter_context(closing(table))
        if log is not None:
            writer = LogWriter(Path(log), Header.of(graph, columns), graph.recipe.source.store)
            self.log = cleanup.enter_context(closing(writer))
        self.sinks = [sink for sink in (self.log, self.table, self.collector) if sink]
        self.batch = max(min(_BATCH_BYTES // (8 * columns.width), 8 * SNAPSHOT_TICKS), 1)
        capacity = self.batch * _RING_BATCHES
        if paced:
            self.batch = max(min(self.batch, int(graph.rate * _PACED_BATCH_SECONDS)), 1)
        if self.sinks:
            self.rows = Ring(capacity, columns.width)
            # At most a fifth of the log goes to snapshots, however large the state.
            period = SNAPSHOT_TICKS * (
                1 + 4 * graph.controller_size // (SNAPSHOT_TICKS * columns.width)
            )
            if self.log:
                self.snapshots = Ring(capacity // period + 2, 1 + graph.controller_size)
            keys = digest_keys(graph, graph.signals if self.log else ())
            self.loop.record(self.rows, indices, keys, self.snapshots, period)
            self.period = period
            cleanup.callback(self.loop.record, None)

    def drain(self, *, whole_batches: bool) -> bool:
        """Pass on one batch if there is one, or else all that is left. True if there was any."""
        found = False
        while self.rows is not None and len(self.rows) >= (self.batch if whole_batches else 1):
            self._pass_on(self.rows.take(self.batch))
            found = True
            if whole_batches:
                break
        return found

    def _pass_on(self, rows: Rows) -> None:
        if self.log and self.snapshots is not None:
            due = range(-self.tick % self.period, len(rows), self.period)
            for snapshot in self.snapshots.take(len(due)):
                self.log.add_snapshot(snapshot)
        for sink in self.sinks:
            sink.add_rows(self.tick, rows)
        if self.log and self.paced:
            self.log.flush()
        self.tick += len(rows)

    def finish(self, result: Result, *, is_complete: bool) -> None:
        if self.rows is not None and self.loop.recording_was_cut:
            is_complete = False
            result.warnings.append(f"recording fell behind the loop, and ends at tick {self.tick}")
        if self.collector:
            result.arrays = self.collector.arrays()
        if self.log:
            ending = {"status": result.status, "fault": result.fault and str(result.fault)}
            result.log = self.log.finish(self.tick, ending, replace=is_complete)
        if self.table:
            result.out = self.table.finish(replace=is_complete)


@contextmanager
def _stopping_on_signals(stop: Callable[[], None]) -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    numbers = (signal.SIGINT, signal.SIGTERM)
    previous = [signal.signal(number, lambda *_: stop()) for number in numbers]
    try:
        yield
    finally:
        for number, handler in zip(numbers, previous, strict=True):
            signal.signal(number, handler)
