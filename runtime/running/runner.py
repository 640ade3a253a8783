"""A run from start to end. The loop and the recorder each get a thread, so that this one is
always free to hear a signal."""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from tickwire.runtime import limits
from tickwire.runtime.engine.loop import Loop
from tickwire.runtime.errors import InputError
from tickwire.runtime.files.atomic import path_of, require_writable
from tickwire.runtime.graph import Graph
from tickwire.runtime.graph.editor import Editor, stop_notice
from tickwire.runtime.graph.edits import Edit
from tickwire.runtime.graph.result import RecordingError
from tickwire.runtime.graph.result import Result as Result
from tickwire.runtime.language.recipe import PathLike
from tickwire.runtime.log.recorder import Recorder
from tickwire.runtime.log.tables import SUFFIXES
from tickwire.runtime.plan.setup import whole_ticks
from tickwire.runtime.running.briefing import arming_warnings, briefing
from tickwire.runtime.running.control.console import Console
from tickwire.runtime.running.control.server import Server
from tickwire.runtime.running.real_time import RealTime

Progress = Callable[[int, int | None], None]
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT)
_STOPPING = "coming to rest; a second Ctrl-C or 'tickwire ctl stop --now' does not wait"


def run(
    graph: Graph,
    duration: float | None = None,
    *,
    realtime: bool = False,
    arm: bool = False,
    timing: Mapping[str, Any] | None = None,
    socket: PathLike | None = None,
    log: PathLike | None = None,
    out: PathLike | None = None,
    keep: bool = True,
    progress: Progress | None = None,
    warn: Callable[[str], None] | None = None,
    brief: Callable[[str], None] | None = None,
) -> Result:
    """Run a graph from its start for `duration` seconds, its own duration, or until it ends.

    A graph with drivers always runs in real time, and sends no command unless armed. `timing`
    overrules keys of its `realtime` section. A run in real time, or one given a `socket`, can be
    reached with `Control`. `warn` hears each warning as soon as it is known. `brief` hears
    what an operator must know before arming, once the devices are connected and before any
    command; if it raises, none is sent. An armed run may outlast `duration`, to come to rest.

    With `keep`, the result holds every output, so memory grows with the run. A run that faults
    or is cut short leaves an existing `log` or `out` alone and writes beside it. So does any
    run, if that log is of a fault, was cut, or is of real devices.
    """
    graph.require_standalone()
    ticks = _tick_count(graph, duration)
    for argument, path, suffixes in (("log", log, [".mcap"]), ("out", out, SUFFIXES)):
        if path is not None:
            require_writable(path_of(path, argument), *suffixes)
    warnings = _Warnings(warn)
    loop, has_ended = graph.plan.loop, threading.Event()
    graph.reset()
    with ExitStack() as cleanup:
        real_time = server = None
        if realtime or graph.drivers():
            real_time = RealTime(graph, timing or {}, arm, warnings.add)
        elif timing:
            raise InputError(f"'{next(iter(timing))}' is for a run in real time; add --realtime")
        if real_time or socket is not None:
            server = cleanup.enter_context(Server(None if socket is None else Path(socket)))
        if real_time:
            cleanup.enter_context(real_time.prepared())
        if brief and graph.needs_arming:
            brief(briefing(graph, loop.serve))
        recorder = Recorder(graph, real_time, log, out, keep, cleanup)
        if ports := graph.stop_ports():
            recorder.stop_notice = stop_notice(graph)
            wanted = [port.wanted_tick.index for port in ports]
            loop.allow_time_to_stop(recorder.stop_notice, wanted, not graph.needs_arming)
        if real_time and arm and graph.needs_arming:
            warnings.add(*arming_warnings(graph))
            recorder.edits.append(Editor(graph).apply(Edit("arm")))
        cleanup.enter_context(_stopping_on_signals(loop))
        with ExitStack() as running:
            if server:
                running.enter_context(server.serving(Console(graph, recorder, has_ended).answer))
            threads = running.enter_context(ThreadPoolExecutor(3))
            running.callback(has_ended.set)
            recording = threads.submit(recorder.follow, has_ended)
            threads.submit(recorder.keep_synced, has_ended)
            count = limits.TICKS if ticks is None else ticks
            ticking = (
                real_time.start(count) if real_time else threads.submit(loop.run, count, None, True)
            )
            running.callback(ticking.exception)  # waits for the last tick
            running.callback(loop.stop)
            ticking.add_done_callback(lambda _: has_ended.set())
            while not has_ended.wait(0.05 if real_time else 0.01) and not recording.done():
                if recorder.failure:
                    break
                with _unless_stopping(loop):
                    warnings.add(*recorder.warnings, *[_STOPPING] * loop.is_stopping)
                    if real_time:
                        real_time.pass_on_warnings()
                    if progress:
                        progress(graph.tick, ticks)
            was_interrupted = loop.was_asked_to_stop
        ticking.result()
        recording.result()
        result, ticks = Result.of(graph, "done"), graph.tick if loop.is_finished else ticks
        result.status, result.was_interrupted = _status(result, ticks), was_interrupted
        ending: dict[str, Any] = {
            "status": result.status,
            "fault": result.fault and str(result.fault),
        }
        if real_time:
            ending |= real_time.finish(result)
        is_complete = not result.fault and (ticks is None or graph.tick >= ticks)
        result.log, result.out = recorder.finish(graph.tick, ending, is_complete=is_complete)
        result.arrays = recorder.collector.arrays() if recorder.collector else {}
        idle = [check.message for check in result.checks if check.passed and not check.ran]
        warnings.add(*graph.warnings(), *idle, *recorder.warnings)
        result.warnings = [text for text in warnings.heard if text != _STOPPING]
    if recorder.failure:
        raise RecordingError(recorder.failure, result)
    return result


class _Warnings:
    def __init__(self, warn: Callable[[str], None] | None) -> None:
        self.warn = warn
        self.heard: list[str] = []

    def add(self, *texts: str) -> None:
        for text in texts:
            if text not in self.heard:
                self.heard.append(text)
                if self.warn:
                    self.warn(text)


def _status(result: Result, ticks: int | None) -> str:
    if result.fault:
        return "fault"
    if ticks is not None and result.ticks < ticks:
        return "failed" if any(check.is_breached for check in result.checks) else "stopped"
    if not all(check.passed for check in result.checks):
        return "failed"
    return "stopped" if ticks is None else "done"


def _tick_count(graph: Graph, duration: float | None) -> int | None:
    duration = graph.duration if duration is None else duration
    if duration is None:
        return None
    if not 0 <= duration * graph.rate <= limits.TICKS:
        raise InputError(f"the duration must be from 0 to {limits.TICKS / graph.rate:g} seconds")
    return whole_ticks(duration * graph.rate)


@contextmanager
def _unless_stopping(loop: Loop) -> Iterator[None]:
    """What stops a run often takes its terminal or pipe too, and that must not drop the robot."""
    try:
        yield
    except OSError:
        if not (loop.was_asked_to_stop or loop.is_stopping):
            raise


@contextmanager
def _stopping_on_signals(loop: Loop) -> Iterator[None]:
    has_hung_up = False

    def hear(number: int, _: object) -> None:
        nonlocal has_hung_up
        if number == signal.SIGQUIT:
            loop.stop()
        elif not (number == signal.SIGHUP and has_hung_up):  # a closing terminal sends several
            loop.request_stop()
        has_hung_up |= number == signal.SIGHUP

    numbers = list(_STOP_SIGNALS) if threading.current_thread() is threading.main_thread() else []
    if numbers and signal.getsignal(signal.SIGHUP) is signal.SIG_IGN:
        numbers.remove(signal.SIGHUP)  # as under nohup
    previous = [signal.signal(number, hear) for number in numbers]
    try:
        yield
    finally:
        for number, handler in zip(numbers, previous, strict=True):
            signal.signal(number, handler)
