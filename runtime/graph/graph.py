"""A loaded graph: tick it, read its signals, and take it back to an earlier tick."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from tickwire.runtime.engine.block import Block
from tickwire.runtime.engine.device import Device
from tickwire.runtime.errors import InputError, UnknownNameError, listing, loading
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.files.sources import PinnedStore
from tickwire.runtime.graph.block_times import BlockTimes
from tickwire.runtime.graph.reading import Reading
from tickwire.runtime.language.flatten import flatten
from tickwire.runtime.language.graph_inputs import declared_input
from tickwire.runtime.language.mappings import GraphLike, graph_source, with_key_paths
from tickwire.runtime.language.recipe import PathLike, Recipe
from tickwire.runtime.language.structure import Leaf, Scope, Structure
from tickwire.runtime.plan.checks import Checks, Verdict
from tickwire.runtime.plan.inference import MakeBlock
from tickwire.runtime.plan.mistakes import likely_slips
from tickwire.runtime.plan.planner import Tap, make_plan
from tickwire.runtime.plan.setup import StopPort
from tickwire.runtime.plan.wiring import WIRE, Value
from tickwire.runtime.signal_type import Floats
from tickwire.runtime.signals.memory import Region, Zone
from tickwire.runtime.signals.selection import select


@dataclass(frozen=True)
class Snapshot:
    """Every signal and every state, just before `tick` runs."""

    tick: int
    numbers: Floats
    layout: str


@dataclass
class Fault(Exception):
    """What ended a run. `source` is the block or signal at fault."""

    tick: int
    time: float
    source: str
    cause: str

    def __str__(self) -> str:
        return f"fault at tick {self.tick} (t = {self.time:g} s) in {self.source}: {self.cause}"


def load(
    graph: GraphLike,
    params: Mapping[str, Any] | None = None,
    *,
    param_files: Iterable[PathLike] = (),
    target: str | None = None,
) -> Graph:
    """Load and check a graph file, a shipped graph by name, or a mapping with a file's keys.

    Raises `InputError`.
    """
    return Graph(Recipe(graph_source(graph), target=target).changed(params, param_files))


class Graph:
    """`graph["name"]` is a copy of the current value of an output, or of any `block.port`."""

    def __init__(
        self,
        recipe: Recipe,
        make_block: MakeBlock = lambda leaf: leaf.type(),
        *,
        structure: Structure | None = None,
    ) -> None:
        self.recipe, self.make_block = recipe, make_block
        self._earlier_times = BlockTimes()
        self.has_stepper = False
        try:
            with loading() as problems:
                self.structure = structure or flatten(recipe, problems, Checks)
                self.plan = make_plan(self.structure, make_block, problems, recipe.as_release_1)
        except InputError as error:
            for one in {error, *error.errors}:
                one.args, one.cause = (self._located(str(one)),), self._located(one.cause)
            raise
        self.rate = self.structure.rate
        self.duration = self.structure.duration

    def _located(self, message: str) -> str:
        return with_key_paths(message, self.recipe.source)

    @property
    def tick(self) -> int:
        """The number of the next tick to run."""
        return self.plan.loop.tick

    @property
    def inputs(self) -> list[str]:
        """The names that `Stepper.step` takes."""
        return list(dict.fromkeys([*self.plan.inputs, *self._closed_inputs()]))

    def _closed_inputs(self) -> list[str]:
        """Those whose defaults are constants until a `Stepper` opens them."""
        root = self.structure.root
        return [
            name
            for name, one in root.inputs.items()
            if one and declared_input(name, one.wire, root.robots)
        ]

    def open_inputs(self) -> None:
        """Load the graph again, with signals in place of the constant defaults of its inputs."""
        if not (closed := self._closed_inputs()):
            return
        source = replace(self.recipe.source, store=PinnedStore(self.recipe.source.store))
        try:
            opened = Graph(replace(self.recipe, source=source, opens_inputs=True), self.make_block)
        except InputError as error:
            cause = f"the graph does not load once a program can change {listing(closed)}"
            raise InputError(f"{cause}:\n{error}") from None
        self.__dict__ = opened.__dict__

    def _require_no_stepper(self) -> None:
        if self.has_stepper:
            raise InputError("a Stepper is using this graph; close that, or load the graph again")

    def require_standalone(self) -> None:
        """Refuse a graph that only a `Stepper` can tick."""
        self._require_no_stepper()
        if needed := self._awaited_inputs():
            leaf = next(iter(needed))
            names = listing(name for names in needed.values() for name in names)
            cause = f"this graph needs the inputs {names} from a program in each tick"
            cure = "step it with tickwire.Stepper, as docs/your-loop.md shows"
            raise InputError(self._located(f"{leaf.at}: {cause}; {cure}"))

    def _awaited_inputs(self) -> dict[Leaf, list[str]]:
        """By block, the inputs that have no default. The shared tests rehearse without them."""
        awaited = {}
        for leaf, (block, setup) in self.plan.placed.items() if self.plan.inputs else ():
            names = [name for name, port in setup.graph_inputs.items() if port.default is None]
            if names and isinstance(block, Device) and not block.is_rehearsing:
                awaited[leaf] = names
        return awaited

    @property
    def outputs(self) -> list[str]:
        return list(self.plan.outputs)

    @property
    def signals(self) -> list[str]:
        return list(self.plan.signals)

    def blocks(self) -> Iterator[tuple[Leaf, Block]]:
        return ((leaf, self.plan.placed[leaf].block) for leaf in self.structure.leaves)

    def drivers(self) -> dict[Leaf, Device]:
        """The blocks that wait for the outside: for real devices, or for a program's inputs."""
        awaiting = self._awaited_inputs()
        return {
            leaf: block
            for leaf, block in self.blocks()
            if isinstance(block, Device)
            and (leaf in awaiting if leaf.is_fed else not block.is_rehearsing)
        }

    @property
    def needs_arming(self) -> bool:
        return any(driver.commands for driver in self.drivers().values())

    def events(self) -> dict[str, Region]:
        """Where an event lands, for each block that takes them."""
        inboxes = {leaf.name: placed.setup.inbox for leaf, placed in self.plan.placed.items()}
        return {name: inbox for name, inbox in sorted(inboxes.items()) if inbox}

    def stop_ports(self) -> list[StopPort]:
        """Of the blocks through which the graph hears a stop request."""
        return [port for _, setup in self.plan.placed.values() if (port := setup.stop_port)]

    def become(self, other: Graph) -> None:
        """Describe `other`, whose steps this graph's loop has just swapped with its own."""
        self._earlier_times = self._earlier_times.plus(other.plan.loop, self.plan.owners)
        self.recipe, self.structure = other.recipe, other.structure
        self._scopes = other._scopes
        self.plan = replace(other.plan, loop=self.plan.loop)

    def block_times(self) -> dict[str, dict[str, float]]:
        """Each block's microseconds, slowest first, while the loop's meter is a clock."""
        return self._earlier_times.plus(self.plan.loop, self.plan.owners).microseconds()

    def tap(self, name: str) -> Tap:
        """An output, or a wire as a graph writes it, after its subsystems: `a/b/block.port[2]`."""
        if name in self.plan.outputs:
            return self.plan.outputs[name]
        if name in self.plan.inputs:
            name = self.plan.inputs[name].signal
        if name not in self.plan.signals:
            return self._follow(name)
        region = self.plan.signals[name]
        return Tap(region.type, np.arange(region.index, region.index + region.type.size))

    @cached_property
    def _scopes(self) -> dict[str, Scope]:
        return {scope.name: scope for scope in self.structure.scopes}

    def _follow(self, name: str) -> Tap:
        path, _, wire = name.rpartition("/")
        scope = self._scopes.get(path)
        if scope and (parts := WIRE.fullmatch(wire)):
            whole = (
                self.plan.outputs.get(parts[1])
                if not path and (parts[1] not in scope.children or scope.has_input(parts[1]))
                else None
            )
            with suppress(InputError):
                if whole:
                    kind, positions = select(whole.type, parts[2].strip(".[]"), name, scope.at)
                    return Tap(kind, whole.indices[positions])
                value = self.plan.wiring.resolve(Node(wire, scope.at), scope)
                if isinstance(value, Value):
                    return self.plan.tap(value)
        raise UnknownNameError(
            "signal", name, [*self.outputs, *self.plan.inputs, *self.signals], None
        )

    def __getitem__(self, name: str) -> Floats:
        kind, indices = self.tap(name)
        return Reading.of(name, self.plan.arena[indices].reshape(kind.shape))

    def step(self, ticks: int = 1) -> None:
        """Run some ticks as fast as they go. Raises `Fault`."""
        self.require_standalone()
        self.plan.loop.run(ticks)
        if fault := self.fault():
            raise fault

    def snapshot(self) -> Snapshot:
        return Snapshot(self.tick, self.plan.arena[: len(self.plan.initial)].copy(), self.layout)

    def fits(self, snapshot: Snapshot) -> bool:
        sizes = self.controller_size, len(self.plan.initial)
        return snapshot.layout == self.layout and len(snapshot.numbers) in sizes

    def restore(self, snapshot: Snapshot) -> None:
        """Go to a snapshot of this graph, or of another loaded from the same files."""
        self._require_no_stepper()
        if not self.fits(snapshot):
            raise InputError("this snapshot comes from a graph with other blocks or sizes")
        self.plan.arena[: len(snapshot.numbers)] = snapshot.numbers
        self.plan.loop.rewind(snapshot.tick)

    def reset(self) -> None:
        self._require_no_stepper()
        self.plan.arena[: len(self.plan.initial)] = self.plan.initial
        for _, setup in self.plan.placed.values():
            for region in setup.carried_regions:
                region.value = 0
        self.plan.loop.rewind(0)
        self._earlier_times = BlockTimes()

    @cached_property
    def layout(self) -> str:
        """Equal for two graphs that keep the same signals and controller state in one place."""
        places = [(name, r.index, r.type.size) for name, r in self.plan.signals.items()]
        for leaf in self.structure.leaves:
            if not leaf.is_stood_in_for:
                states = self.plan.placed[leaf].setup.states
                places += [(leaf.name, r.index, r.type.size) for r in states]
        return hashlib.sha256(repr(sorted(places)).encode()).hexdigest()[:16]

    @property
    def controller_size(self) -> int:
        """How many numbers of a snapshot are left without the devices' state."""
        return self.plan.memory.start(Zone.DEVICE_STATE)

    def fault(self) -> Fault | None:
        """Why the graph cannot go on. Of several causes, the one that came first in the tick."""
        plan, tick = self.plan, self.tick - 1
        failed = plan.owners[plan.loop.fault[0]] if plan.loop.fault else None
        for name, region in plan.signals.items() if plan.loop.bad_number >= 0 else ():
            if failed and name.rpartition(".")[0] == failed.name:
                break
            values = region.value.ravel()
            bad = np.isnan(values) if region.type.unbounded else ~np.isfinite(values)
            if bad.any():
                element = region.type.element_names(name)[int(bad.argmax())]
                cause = f"{element} is {values[bad.argmax()]}, not a finite number"
                return Fault(tick, tick / self.rate, name, cause)
        if failed and plan.loop.fault:
            cause = plan.placed[failed].block.explain(plan.loop.fault[1])
            return Fault(
                tick, tick / self.rate, failed.name, self._located(f"{cause} ({failed.at})")
            )
        if plan.loop.pacer and (late := plan.loop.pacer.fatal_lateness):
            cause = f"an overrun: this tick was due {late / 1e6:.3g} ms earlier"
            return Fault(self.tick, self.tick / self.rate, "the loop", cause)
        return None

    def verdicts(self) -> list[Verdict]:
        """How each of the graph's `checks` stands after the ticks so far."""
        found = (block.verdict() for _, block in self.blocks() if isinstance(block, Checks))
        return [replace(one, message=self._located(one.message)) for one in found]

    def warnings(self) -> list[str]:
        robots = [robot for scope in self.structure.scopes for robot in scope.robots.values()]
        found = [notice for robot in robots if robot for notice in robot.notices]
        found += dict.fromkeys(text for one in self.structure.sharings for text in one.warnings())
        for leaf, block in self.blocks():
            slips = likely_slips(*self.plan.placed[leaf])
            found += [f"{leaf.name}: {text}" for text in (*slips, *block.warnings())]
        return list(map(self._located, found))

    def not_real_time(self) -> list[str]:
        """The blocks that keep this graph from running in real time."""
        return [leaf.name for leaf in self.structure.leaves if not leaf.type.real_time]
