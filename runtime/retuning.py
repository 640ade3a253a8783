"""Changing a parameter of a graph that is running."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from tickwire.runtime.engine.device import Device
from tickwire.runtime.engine.swap import Swap
from tickwire.runtime.errors import InputError
from tickwire.runtime.graph import Graph
from tickwire.runtime.language.recipe import Change
from tickwire.runtime.language.structure import Leaf
from tickwire.runtime.log.header import Columns, locate_columns
from tickwire.runtime.plan.memory import Zone
from tickwire.runtime.sources import PinnedStore

if TYPE_CHECKING:
    from tickwire.runtime.edits import Edit


class Retuning:
    """The graph loaded anew, off the loop's thread, to be swapped in with the old one's state.

    So any parameter can change, whatever a block computed from it at load. `files` are those
    that it read for the first time.
    """

    def __init__(self, graph: Graph, edit: Edit, columns: Columns | None) -> None:
        recipe = graph.recipe
        known = recipe.source.store
        source = replace(recipe.source, store=PinnedStore(known | edit.files))
        change = Change(edit.name, edit.text, from_disk=source.path is not None)
        earlier = [one for one in recipe.changes if one.name != edit.name or not one.name]
        new = Graph(replace(recipe, source=source, changes=(*earlier, change)), graph.make_block)
        indices = locate_columns(new, columns) if columns else np.zeros(0, np.int64)
        if _outline(new) != _outline(graph) or indices is None:
            cause = "changes the graph's sizes, state, timing or drivers"
            raise InputError(f"this value of '{edit.name}' {cause}, so it needs a new run")
        for (_, old), (_, block) in zip(graph.blocks(), new.blocks(), strict=True):
            if isinstance(block, Device) and isinstance(old, Device):
                block.take_over(old)
        self._graph, self._new = graph, new
        self.swap = Swap(graph.plan.loop, new.plan.loop, len(new.plan.initial), indices)
        self.files = {key: data for key, data in source.store.items() if key not in known}

    def complete(self) -> None:
        """Once the loop has served `swap`."""
        self.swap.hand_over(self._graph.plan.loop)
        self._graph.become(self._new)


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
