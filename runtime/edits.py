"""Changes to a graph between two ticks. A run and its replay make them the same way."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from tickwire.runtime.engine.device import Device
from tickwire.runtime.engine.loop import Request
from tickwire.runtime.engine.requests import Arm, Disarm, Swap, Write
from tickwire.runtime.errors import InputError, UnknownNameError
from tickwire.runtime.graph import Graph
from tickwire.runtime.language.recipe import Change
from tickwire.runtime.language.structure import Leaf
from tickwire.runtime.log.header import Columns, locate_columns
from tickwire.runtime.plan.memory import Zone
from tickwire.runtime.sources import PinnedStore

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
                return self._set(edit)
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

    def _set(self, edit: Edit) -> Edit:
        """Load the graph anew, off the loop's thread, and swap it in with the old one's state.

        So any parameter can change, whatever a block computed from it at load.
        """
        graph, recipe = self.graph, self.graph.recipe
        known = recipe.source.store
        source = replace(recipe.source, store=PinnedStore(known | edit.files))
        change = Change(edit.name, edit.text, from_disk=source.path is not None)
        earlier = [one for one in recipe.changes if one.name != edit.name or not one.name]
        new = Graph(replace(recipe, source=source, changes=(*earlier, change)), graph.make_block)
        indices = locate_columns(new, self.columns) if self.columns else np.zeros(0, np.int64)
        if _outline(new) != _outline(graph) or indices is None:
            cause = "changes the graph's sizes, state, timing or drivers"
            raise InputError(f"this value of '{edit.name}' {cause}, so it needs a new run")
        for (_, old), (_, block) in zip(graph.blocks(), new.blocks(), strict=True):
            if isinstance(block, Device) and isinstance(old, Device):
                block.take_over(old)
        swap = Swap(graph.plan.loop, new.plan.loop, len(new.plan.initial), indices)

        def then() -> None:
            swap.hand_over(graph.plan.loop)
            graph.become(new)

        files = {key: data for key, data in source.store.items() if key not in known}
        return self.commit(replace(edit, files=files), swap, then)


def _outline(graph: Graph) -> object:
    """What must stay the same for one graph to go on from another's state."""

    def keys(leaf: Leaf) -> object:
        assert leaf.values is not None
        return {k: node.plain() for k, node in leaf.values.node.mapping("").items() if k != "in"}

    blocks = [
        (leaf.name, leaf.kind, isinstance(block, Device) and keys(leaf))
        for leaf, block in graph.blocks()
    ]
    labels = {name: region.type.labels for name, region in graph.plan.signals.items()}
    sizes = graph.plan.memory.sizes[: Zone.CONSTANTS]
    return graph.layout, sizes, labels, blocks, graph.rate, graph.duration, graph.structure.timing
