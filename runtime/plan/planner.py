"""From a flattened graph to a loop that is ready to tick."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tickwire.runtime.engine.block import Step
from tickwire.runtime.engine.loop import Loop
from tickwire.runtime.errors import InputError, Problems
from tickwire.runtime.language.structure import Gating, Leaf, Structure
from tickwire.runtime.plan.inference import Inference, MakeBlock, Placed, infer
from tickwire.runtime.plan.linker import Linker
from tickwire.runtime.plan.schedule import ordered
from tickwire.runtime.plan.setup import FedPort, Setup
from tickwire.runtime.plan.wiring import Value, Wiring
from tickwire.runtime.signal_type import Floats, SignalType
from tickwire.runtime.signals.memory import Memory, Region, Zone
from tickwire.runtime.signals.selection import Slots


class Tap(NamedTuple):
    """Where to read a signal: indices of the arena, or columns of a recorded row."""

    type: SignalType
    indices: Slots


@dataclass
class Plan:
    """`signals` holds every block output, in the order in which a tick computes them.

    `inputs` are those that a program gives in each step, by name.
    """

    loop: Loop
    arena: Floats
    initial: Floats
    memory: Memory
    wiring: Wiring
    placed: dict[Leaf, Placed]
    owners: dict[Step, Leaf]
    signals: dict[str, Region]
    inputs: dict[str, FedPort]
    outputs: dict[str, Tap]

    def tap(self, value: Value) -> Tap:
        return Tap(value.type, self.memory.indices(value.slots))


def make_plan(
    structure: Structure, make_block: MakeBlock, problems: Problems, as_release_1: bool = False
) -> Plan:
    inference = infer(structure, make_block, as_release_1)
    for error in inference.errors:
        problems.add(error)
    outputs = _check_remaining_wires(structure, inference, problems)
    inputs = _graph_inputs(structure, inference, problems)
    _add_outputs_of_blocks(structure, inference, outputs, problems)
    linker = Linker(structure, inference, problems)
    tasks = ordered(linker.tasks, problems)
    problems.raise_any()

    memory, placed = inference.memory, inference.placed
    arena = memory.build()
    linker.fill_tables()
    owners = {task.step: task.leaf for task in tasks if task.leaf}
    signals = {
        f"{task.leaf.name}.{port}": placed[task.leaf].setup.outputs[port]
        for task in tasks
        if task.leaf
        for port in task.writes
    }

    def entry(step: Step, gating: Gating | None) -> tuple[Step, int, bool]:
        is_device = step in owners and owners[step].type.device
        return step, linker.active[gating].index if gating else -1, is_device

    updates = []
    for leaf in structure.leaves:
        block, setup = placed[leaf]
        for step in setup.updates or [block] * bool(setup.states or leaf.type.device):
            owners[step] = leaf
            updates.append(entry(step, leaf.gating))
    parts = (step for block, setup in placed.values() for step in (block, *setup.helpers))
    for step in {*owners, *(task.step for task in tasks), *parts}:
        step.link(arena.ctypes.data)
    unbounded = np.zeros(memory.sizes[Zone.SIGNALS], bool)
    for region in (*signals.values(), *(latch.region for latch in inference.wiring.latches.made)):
        if region.type.unbounded:
            unbounded[region.index : region.index + region.type.size] = True
    initial = arena[: memory.start(Zone.CONSTANTS)].copy()
    loop = Loop(
        arena,
        initial,
        [entry(task.step, task.gating) for task in tasks],
        updates,
        unbounded=unbounded,
        findings=[region.index for _, setup in placed.values() for region in setup.findings],
        time_index=memory.time.index,
        rate=structure.rate,
    )
    plan = Plan(loop, arena, initial, memory, inference.wiring, placed, owners, signals, inputs, {})
    plan.outputs = {name: plan.tap(value) for name, value in outputs.items()}
    return plan


def _check_remaining_wires(
    structure: Structure, inference: Inference, problems: Problems
) -> dict[str, Value]:
    """Resolve the wires that no working block reads, and return the graph's outputs."""
    wiring, outputs = inference.wiring, {}
    for leaf in structure.leaves:
        if leaf not in inference.placed or leaf.type.device:
            for node in leaf.wires.values():
                with problems.collect():
                    wiring.resolve(node, leaf.scope)
    for scope in structure.scopes:
        for name in scope.inputs:
            with problems.collect():
                wiring.subsystem_input(scope, name)
        for name, output in scope.outputs.items():
            with problems.collect():
                if output and scope.parent:
                    wiring.subsystem_output(scope, output)
                elif output and name == "t":
                    raise InputError("'t' is the time column; rename this output", output.key_at)
                elif output:
                    outputs[name] = wiring.value(output, scope)
    return outputs


def _setups(structure: Structure, inference: Inference) -> list[Setup]:
    return [inference.placed[leaf].setup for leaf in structure.leaves if leaf in inference.placed]


def _graph_inputs(
    structure: Structure, inference: Inference, problems: Problems
) -> dict[str, FedPort]:
    inputs: dict[str, FedPort] = {}
    for setup in _setups(structure, inference):
        for name, port in setup.graph_inputs.items():
            if (first := inputs.setdefault(name, port)) is not port:
                cause = f"{first.signal} and {port.signal} would both be the graph's input '{name}'"
                cure = "rename the input, or give a robot a 'prefix'"
                problems.add(InputError(f"{cause}; {cure}", setup.leaf.at))
                break
    return inputs


def _add_outputs_of_blocks(
    structure: Structure, inference: Inference, outputs: dict[str, Value], problems: Problems
) -> None:
    for setup in _setups(structure, inference):
        for name, port in setup.graph_outputs.items():
            value = inference.wiring.ports[setup.leaf][port]
            if not np.array_equal(outputs.setdefault(name, value).slots, value.slots):
                cause = f"it gives the graph the output '{name}', but so does {outputs[name].text}"
                problems.add(setup.error(f"{cause}; rename that, or give a robot a 'prefix'"))
                break
