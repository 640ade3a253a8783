"""What a running graph does for each request on its control socket."""

from __future__ import annotations

import base64
import os
import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from tickwire.runtime.engine.loop import Request
from tickwire.runtime.engine.requests import Read
from tickwire.runtime.errors import InputError, UnknownNameError
from tickwire.runtime.files.sources import without_assets
from tickwire.runtime.graph import Graph
from tickwire.runtime.graph.columns import lay_out_row
from tickwire.runtime.graph.editor import Editor
from tickwire.runtime.graph.edits import KINDS, Edit
from tickwire.runtime.log.header import Header
from tickwire.runtime.log.recorder import Recorder
from tickwire.runtime.running.briefing import arming_warnings, briefing
from tickwire.runtime.running.control.watchers import Watchers

_READING = ("status", "get", "watch", "times", "describe", "brief")


class Console(Editor):
    """Edits a graph while it ticks on another thread, and hands each edit to the recorder."""

    def __init__(self, graph: Graph, recorder: Recorder, has_ended: threading.Event) -> None:
        super().__init__(graph, recorder.columns)
        self.recorder = recorder
        self.has_ended = has_ended
        self._watchers = Watchers(graph, self._await)

    def answer(self, request: dict[str, Any]) -> dict[str, Any]:
        verb = str(request["verb"])
        if verb == "stop":
            loop = self.graph.plan.loop
            (loop.stop if request.get("now") else loop.request_stop)()
            self.has_ended.wait()
            return self._status()
        if verb in KINDS:
            edit = Edit(verb, str(request.get("name", "")), str(request.get("text", "")))
            if verb == "set" and not edit.name:
                raise InputError("'set' needs a parameter's name")
            answer: dict[str, Any] = {"tick": self.apply(edit).tick}
            if verb == "arm" and (warnings := arming_warnings(self.graph)):
                self.recorder.warnings += warnings
                answer["warnings"] = warnings
            return answer
        if verb == "brief":
            with self.recorder.edit_lock:
                self._require_disarmed()
                return {"briefing": briefing(self.graph, self._await)}
        if verb == "get":
            return self._read([str(name) for name in request["names"]])
        if verb == "watch":
            with self.recorder.edit_lock:
                names = [str(name) for name in request["names"]]
                return {"rows": _as_text(self._watchers.rows(str(request["client"]), names))}
        if verb == "times":
            with self.recorder.edit_lock:
                return {"block_us": self.graph.block_times()}
        if verb == "describe":
            return self._describe()
        if verb != "status":
            raise UnknownNameError("request", verb, [*_READING, *KINDS], None)
        return self._status()

    def commit(self, edit: Edit, request: Request, then: Callable[[], None]) -> Edit:
        with self.recorder.edit_lock:
            if edit.kind == "arm":
                self._require_disarmed()
            edit = replace(edit, tick=self._await(request))
            then()
            if self.recorder.log:
                self.recorder.edits.append(edit)
        return edit

    def _require_disarmed(self) -> None:
        if not self.graph.needs_arming:
            raise InputError("this graph commands no real device, so there is nothing to arm")
        if self.graph.plan.loop.is_armed:
            raise InputError("the run is already armed")

    def _await(self, request: Request) -> int:
        if not self.has_ended.is_set():
            self.graph.plan.loop.submit(request)
        while request.tick is None and not self.has_ended.wait(0.0005):
            pass
        if request.tick is None:
            raise InputError("the run has ended")
        return request.tick

    def _read(self, names: list[str]) -> dict[str, Any]:
        with self.recorder.edit_lock:
            taps = {name: self.graph.tap(name) for name in names}
            read = Read(np.concatenate([tap.indices for tap in taps.values()]))
            tick = self._await(read) - 1
        signals, values = {}, read.values
        for name, (kind, _) in taps.items():
            own, values = values[: kind.size].reshape(kind.shape), values[kind.size :]
            signals[name] = {"value": own.tolist(), "labels": kind.labels, "unit": kind.unit}
        return {"tick": tick, "t": tick / self.graph.rate, "signals": signals}

    def _describe(self) -> dict[str, Any]:
        """What a log would hold of the graph, for a viewer to load it from."""
        with self.recorder.edit_lock:
            header = Header.of(self.graph, lay_out_row(self.graph, with_devices=True)[0])
            held = without_assets(self.graph.recipe.source.store)
            files = {key: _as_text(data) for key, data in held.items()}
        return {"header": header.encode().decode(), "files": files}

    def _status(self) -> dict[str, Any]:
        graph, loop = self.graph, self.graph.plan.loop
        return {
            "graph": graph.recipe.source.name,
            "target": graph.recipe.target,
            "pid": os.getpid(),
            "running": not self.has_ended.is_set(),
            "armed": loop.is_armed,
            "stopping": loop.is_stopping,
            "tick": graph.tick,
            "t": graph.tick / graph.rate,
            "rate": graph.rate,
            "tick_us": loop.tick_times.microseconds(),
            "lateness_us": loop.pacer and loop.pacer.lateness.microseconds(),
            "overruns": loop.pacer.overruns if loop.pacer else 0,
            "log": self.recorder.log and str(self.recorder.log.path),
            "changes": {one.name: one.text for one in graph.recipe.changes if one.name},
            "outputs": graph.outputs,
            "events": list(graph.events()),
            "warnings": self.recorder.warnings,
        }


def _as_text(data: bytes) -> str:
    return base64.b64encode(data).decode()
