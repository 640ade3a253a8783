"""Changes to a graph between two ticks. A run and its replay make them the same way."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from tickwire.runtime.engine.loop import Request
from tickwire.runtime.engine.requests import Arm, Disarm, Write
from tickwire.runtime.errors import InputError, UnknownNameError
from tickwire.runtime.graph import Graph
from tickwire.runtime.log.header import Columns
from tickwire.runtime.plan.memory import Zone
from tickwire.runtime.retuning import Retuning

KINDS = ("set", "event", "arm", "disarm")


@dataclass(frozen=True)
class Edit:
    """`set` has a parameter's name and YAML, and `event` a block's name and a number.

    `tick` is the first that sees it. `files` are those that a `set` read for the first time.
    """

    kind: str
    name: str = ""
    text: str = ""
    tick: int = -1
    files: dict[str, bytes] = field(default_factory=dict, repr=False)


class Editor:
    """Edits a graph that is not ticking. `columns` are those of its tape, if it has one."""

    def __init__(self, graph: Graph, columns: Columns | None = None) -> None:
        self.graph = graph
        self.columns = columns
        self._loading = threading.Lock()

    def apply(self, edit: Edit) -> Edit:
        """Raises `InputError`, and then nothing has changed."""
        if edit.kind == "set":
            with self._loading:
                retuning = Retuning(self.graph, edit, self.columns)
                return self.commit(
                    replace(edit, files=retuning.files), retuning.swap, retuning.complete
                )
        request: Request = Disarm()
        if edit.kind == "event":
            request = self._event(edit)
        elif edit.kind == "arm":
            request = Arm(self.graph.plan.memory.start(Zone.STATE), self.graph.controller_size)
        return self.commit(edit, request, lambda: None)

    def commit(self, edit: Edit, request: Request, then: Callable[[], None]) -> Edit:
        self.graph.plan.loop.serve(request)
        then()
        return replace(edit, tick=self.graph.tick)

    def _event(self, edit: Edit) -> Request:
        events = self.graph.events()
        if edit.name not in events:
            raise UnknownNameError("event", edit.name, events, None)
        try:
            value = float(edit.text)
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise InputError(f"an event's value is one finite number, not '{edit.text}'")
        return Write(events[edit.name].index, value)
