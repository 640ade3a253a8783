"""A graph's ticks from its start, when another program calls for each: their log and result."""

from __future__ import annotations

import os
import threading
import warnings
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from tickwire.runtime.graph import Graph
from tickwire.runtime.graph.editor import Editor
from tickwire.runtime.graph.edits import Edit
from tickwire.runtime.graph.result import RecordingError, Result
from tickwire.runtime.log.recorder import Recorder
from tickwire.runtime.running.briefing import arming_warnings


class Episode:
    """It lasts until `end`. A thread writes the log, so that a step does not wait for the disk."""

    def __init__(self, graph: Graph, log: Path | None, warn: Callable[[str], None] | None) -> None:
        self.graph, self._log, self._warn = graph, log, warn
        self._process = os.getpid()
        self._has_ended = threading.Event()
        self._cleanup = ExitStack()
        self.crash: Exception | None = None  # of the log's thread
        self._recorder = Recorder(graph, None, log, None, False, self._cleanup)
        self._editor = Editor(graph, self._recorder.columns)
        self._thread = threading.Thread(target=self._write_log, daemon=True) if log else None
        if self._thread:
            self._thread.start()

    def _write_log(self) -> None:
        try:
            self._recorder.follow(self._has_ended, by_timer=True)
        except Exception as error:
            self.crash = error
            self.graph.plan.loop.stop()  # or a step would wait for room in the tape for ever

    def edit(self, edit: Edit) -> None:
        with self._recorder.edit_lock:
            made = self._editor.apply(edit)
            if self._thread:
                self._recorder.edits.append(made)

    def end(self, *, is_cut_short: bool) -> Result:
        """Raises `RecordingError` if the log could not be written whole."""
        graph, recorder = self.graph, self._recorder
        with self._cleanup:
            self._has_ended.set()
            if self._thread:
                self._thread.join()
            if self.crash:
                raise self.crash
            result = Result.of(graph, "done", was_interrupted=is_cut_short)
            result.status = _status(result)
            ending = {"status": result.status, "fault": result.fault and str(result.fault)}
            is_complete = not (result.fault or is_cut_short)
            result.log, _ = recorder.finish(graph.tick, ending, is_complete=is_complete)
        idle = [check.message for check in result.checks if check.passed and not check.ran]
        result.warnings = [*graph.warnings(), *idle, *recorder.warnings]
        if self._log and result.log and result.log.resolve() != self._log.resolve():
            result.warnings.append(f"'{self._log}' is untouched; this run is in '{result.log}'")
            if not self._warn:  # after an exception, nobody may be there to read the result
                warnings.warn(result.warnings[-1], stacklevel=1)
        if self._warn:
            for text in result.warnings:
                self._warn(text)
        result.warnings += arming_warnings(graph)  # `warn` has heard these before the first step
        if recorder.failure:
            raise RecordingError(recorder.failure, result)
        return result

    def abandon(self) -> None:
        """End the log of a stepper that nobody closed. A forked process leaves it to its parent."""
        if threading.current_thread() is self._thread:  # the garbage collector runs in any thread
            threading.Thread(target=self.abandon).start()
        elif os.getpid() == self._process:
            self.end(is_cut_short=True)


def _status(result: Result) -> str:
    if result.fault:
        return "fault"
    if result.was_interrupted:
        return "failed" if any(check.is_breached for check in result.checks) else "stopped"
    return "done" if all(check.passed for check in result.checks) else "failed"
