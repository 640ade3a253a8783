"""The order of steps in a tick, and the loops that leave no order."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import networkx as nx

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
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_nodes_from(range(len(tasks)))
    graph.add_edges_from((number[need], number[task]) for task in tasks for need in task.needs)
    try:
        return [tasks[i] for i in nx.lexicographical_topological_sort(graph)]
    except nx.NetworkXUnfeasible:
        for group in nx.strongly_connected_components(graph):
            if len(group) > 1 or graph.has_edge(min(group), min(group)):
                cycle = nx.find_cycle(graph.subgraph(group), min(group))
                hops = [tasks[edge[1]].needs[tasks[edge[0]]] for edge in cycle]
                problems.add(loop_error([hop for hop in hops if hop]))
        return []
