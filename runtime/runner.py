"""A run from start to end: the loop on its own thread, and this one draining what it records."""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tickwire.runtime import limits
from tickwire.runtime.checks import Verdict
from tickwire.runtime.errors import InputError
from tickwire.runtime.graph import Fault, Graph
from tickwire.runtime.language.recipe import PathLike
from tickwire.runtime.log.recorder import Recorder
from tickwire.runtime.plan.memory import Floats
from tickwire.runtime.plan.setup import whole_ticks

Progress = Callable[[int, int | None], None]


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
        recorder = Recorder(graph, realtime, log, out, keep, cleanup)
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
        while recorder.drain(whole_batches=False):
            pass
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
        if recorder.sinks and loop.recording_was_cut:
            is_complete = False
            result.warnings.append(f"recording fell behind, and ends at tick {recorder.tick}")
        ending = {"status": result.status, "fault": result.fault and str(result.fault)}
        result.log, result.out = recorder.finish(ending, is_complete=is_complete)
        result.arrays = recorder.collector.arrays() if recorder.collector else {}
    return result


def _tick_count(graph: Graph, duration: float | None) -> int | None:
    duration = graph.duration if duration is None else duration
    if duration is None:
        return None
    if not 0 <= duration * graph.rate <= limits.TICKS:
        raise InputError(f"the duration must be from 0 to {limits.TICKS / graph.rate:g} seconds")
    return whole_ticks(duration * graph.rate)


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
