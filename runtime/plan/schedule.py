"""The order of steps in a tick, and the loops that leave no order."""

from __future__ import annotations

import heapq
from contextlib import suppress
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from tickwire.runtime.engine.block import Step
from tickwire.runtime.errors import InputError, Location, Problems
from tickwire.runtime.language.structure import Gating, Leaf


class Hop(NamedTuple):
    """A wire, from an output to an input that is read in the same tick."""

    source: str
    end: str
    at: Location


@dataclass(eq=False)
class Task:
    """A step to schedule. `needs` maps each task that must come first to the wire between."""

    name: tuple[str, int]
    step: Step
    leaf: Leaf | None
    gating: Gating | None
    writes: tuple[str, ...] = ()
    needs: dict[Task, Hop | None] = field(default_factory=dict)


def loop_error(hops: list[Hop]) -> InputError:
    start = hops.index(min(hops, key=lambda hop: hop.source))
    hops = hops[start:] + hops[:start]
    steps = [f"\n  {hop.source} -> {hop.end} ({hop.at})" for hop in hops]
    if len(steps) > 30:
        steps[20:-5] = [f"\n  ... {len(steps) - 25} more wires"]
    cause = "algebraic loop: each of these wires needs the one before it in the same tick; "
    return InputError(cause + "put a delay on one of them" + "".join(steps), hops[0].at)


def ordered(tasks: list[Task], problems: Problems) -> list[Task]:
    """Sort tasks after what they need. Ties go by name, so the file's order changes nothing."""
    tasks = sorted(tasks, key=lambda task: task.name)
    number = {task: i for i, task in enumerate(tasks)}
    needs = {number[task]: [number[need] for need in task.needs] for task in tasks}
    sorter, order = TopologicalSorter(needs), []
    ready: list[int] = []
    with suppress(CycleError):
        sorter.prepare()
        while sorter.is_active():
            for i in sorter.get_ready():
                heapq.heappush(ready, i)
            order.append(tasks[ready[0]])
            sorter.done(heapq.heappop(ready))
        return order

    import networkx as nx  # slow to import, and only a graph with a loop needs it

    graph = nx.DiGraph([(need, task) for task, own in needs.items() for need in own])
    for group in nx.strongly_connected_components(graph):
        if len(group) > 1 or graph.has_edge(min(group), min(group)):
            cycle = nx.find_cycle(graph.subgraph(group), min(group))
            hops = [tasks[edge[1]].needs[tasks[edge[0]]] for edge in cycle]
            problems.add(loop_error([hop for hop in hops if hop]))
    return []
