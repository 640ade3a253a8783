"""Changing a parameter of a graph that is running."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from tickwire.runtime.engine.block import Step
from tickwire.runtime.engine.device import Device
from tickwire.runtime.engine.swap import Swap
from tickwire.runtime.errors import InputError
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.files.sources import PinnedStore
from tickwire.runtime.graph.columns import Columns, locate_columns
from tickwire.runtime.graph.edits import Edit
from tickwire.runtime.graph.graph import Graph
from tickwire.runtime.language.recipe import Change
from tickwire.runtime.language.structure import Leaf
from tickwire.runtime.plan.handover import Handover
from tickwire.runtime.signals.memory import Region, Zone

_CARRIED = "computed://carried/"


class Retuning:
    """The graph loaded anew, off the loop's thread, to be swapped in with the old one's state.

    So any parameter can change, whatever a block computed from it at load, and each block that
    has changed says how it carries on. `files` are those that it read for the first time and,
    once it is complete, the numbers that blocks carried.
    """

    def __init__(self, graph: Graph, edit: Edit, columns: Columns | None) -> None:
        recipe = graph.recipe
        known = recipe.source.store
        read = {key: data for key, data in edit.files.items() if not key.startswith(_CARRIED)}
        source = replace(recipe.source, store=PinnedStore(known | read))
        change = Change(edit.name, edit.text, from_disk=source.path is not None, given_as="set")
        earlier = [one for one in recipe.changes if one.name != edit.name or not one.name]
        new = Graph(replace(recipe, source=source, changes=(*earlier, change)), graph.make_block)
        indices = locate_columns(new, columns) if columns else np.zeros(0, np.int64)
        if _outline(new) != _outline(graph) or indices is None:
            cause = "changes the graph's sizes, state, timing or drivers"
            raise InputError(f"this value of '{edit.name}' {cause}, so it needs a new run")
        _require_value(edit.name, graph, new)
        self._graph, self._new = graph, new
        self._handovers: list[Handover] = []
        load_carried(new, _carried(graph))
        steps: list[Step] = []
        if edit.tick not in (-1, graph.tick):  # a seek: the snapshot that follows has the state
            load_carried(new, edit.files)
        elif not recipe.as_release_1:  # which copied the state, and asked no block
            steps = list(self._carry_on())
        for (_, old), (_, block) in zip(graph.blocks(), new.blocks(), strict=True):
            if isinstance(block, Device) and isinstance(old, Device):
                block.take_over(old)
        self.swap = Swap(graph.plan.loop, new.plan.loop, len(new.plan.initial), indices, steps)
        self.files = {key: data for key, data in source.store.items() if key not in known}

    def _carry_on(self) -> Iterator[Step]:
        leaves = zip(self._graph.structure.leaves, self._new.structure.leaves, strict=True)
        for old_leaf, leaf in leaves:
            old, new = self._graph.plan.placed[old_leaf], self._new.plan.placed[leaf]
            if hasattr(new.block, "carry_on") and (handover := Handover(old, new)).changed:
                try:
                    new.block.carry_on(handover)
                except InputError:
                    raise
                except Exception as error:
                    cause = f"its carry_on raised {type(error).__name__}: {error}"
                    raise handover.refusal(cause) from error
                self._handovers.append(handover)
                yield from handover.steps()

    def complete(self) -> None:
        """Once the loop has served `swap`. Raises `InputError` if a step refused the edit."""
        for handover in self._handovers:
            if self.swap.refusal and (error := handover.refusal_by(self.swap.refusal)):
                raise error
        before = _carried(self._graph)
        self.files |= {
            key: data for key, data in _carried(self._new).items() if data != before.get(key)
        }
        self.swap.hand_over(self._graph.plan.loop)
        self._graph.become(self._new)


def _require_value(path: str, old: Graph, new: Graph) -> None:
    """With null, a block would take its own default, whatever the parameter's bounds."""
    name = path.partition(".")[0]
    declared = new.structure.declarations.get(name)
    before, now = (_nulls(graph.structure.params[name]) for graph in (old, new))
    if declared and declared.bounds and now > before:
        cause = f"parameter '{name}' must be {declared.bounds_in_words()}"
        raise InputError(f"{cause}, so a live edit cannot make it null")


def _nulls(node: Node) -> int:
    inner = node.value.values() if isinstance(node.value, dict) else ()
    return (node.value is None) + sum(map(_nulls, inner))


def _carried_regions(graph: Graph) -> Iterator[tuple[str, Region]]:
    for leaf, (_, setup) in graph.plan.placed.items():
        for number, region in enumerate(setup.carried_regions):
            yield f"{_CARRIED}{leaf.name}/{number}", region


def _carried(graph: Graph) -> dict[str, bytes]:
    return {key: region.value.astype("<f8").tobytes() for key, region in _carried_regions(graph)}


def load_carried(graph: Graph, files: Mapping[str, bytes]) -> None:
    """Give blocks the numbers that they carried across an edit, which no snapshot holds."""
    for key, region in _carried_regions(graph):
        if len(files.get(key, b"")) == region.value.nbytes:
            region.value = np.frombuffer(files[key], "<f8")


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
