"""What a block's `setup` talks to: its parameters, its ports, and memory."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tickwire.runtime.declare import REQUIRED, Input
from tickwire.runtime.engine.block import Step
from tickwire.runtime.errors import InputError, Location, nearest
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.files.sources import source_of
from tickwire.runtime.language.flatten import declared_as
from tickwire.runtime.language.structure import Leaf, Scope
from tickwire.runtime.plan.wiring import ByName, Pending, Value, Wiring, paired, value_of
from tickwire.runtime.signal_type import (
    JOINTS,
    SCALAR,
    Floats,
    MismatchError,
    SignalType,
    broadcast,
    vector,
)
from tickwire.runtime.signals.memory import Memory, Region, Zone
from tickwire.runtime.signals.selection import require_size

T = TypeVar("T")
AssumptionKey = tuple[Leaf, tuple[str, ...]]


@dataclass
class Shared:
    """What all the blocks of one graph share while they are set up."""

    rate: float
    memory: Memory
    wiring: Wiring
    assumptions: dict[AssumptionKey, SignalType]
    assumed: dict[AssumptionKey, SignalType] = field(default_factory=dict)
    objects: dict[Hashable, Any] = field(default_factory=dict)


class Stage(NamedTuple):
    """A step of a block, the inputs that it reads, and the outputs that it writes."""

    step: Step
    reads: frozenset[str]
    writes: tuple[str, ...]
    after: tuple[Step, ...]


class StopPort(NamedTuple):
    """How a block hears a stop request, and how it asks for time.

    `asked` is 0, and from the request on, 1 + the first tick that saw it. The run goes on while
    some block's `wanted_tick` is yet to come. `within` is the most seconds that this one takes.
    """

    asked: Region
    wanted_tick: Region
    within: float


class FedPort(NamedTuple):
    """An output that the program which steps the graph writes. `signal` is its `block.port`."""

    signal: str
    region: Region
    default: Floats | None


@dataclass
class Request:
    """An input as a block asked for it. `value` is what it turned out to be wired to."""

    region: Region
    direct: bool
    spread: bool
    value: Value | None = None


class Setup:
    """`s["name"]` is a parameter. Everything that lasts between ticks must come from `state`.

    `setup` may run more than once, on fresh objects, while the sizes of wires are found.
    """

    def __init__(self, leaf: Leaf, shared: Shared) -> None:
        self.leaf = leaf
        self.name = leaf.name
        self.period = leaf.gating.period if leaf.gating else 1
        self.base_rate = shared.rate
        self.dt = self.period / shared.rate
        self.memory = shared.memory
        self.requests: dict[str, Request] = {}
        self.outputs: dict[str, Region] = {}
        self.states: list[Region] = []
        self.tallies: list[Region] = []
        self.findings: list[Region] = []
        self.carried_regions: list[Region] = []
        self.graph_inputs: dict[str, FedPort] = {}
        self.graph_outputs: dict[str, str] = {}  # the port that each one is
        self.inbox: Region | None = None
        self.stop_port: StopPort | None = None
        self.stages: list[Stage] = []
        self.updates: list[Step] = []
        self.helpers: list[Step] = []
        self.offered: set[str] = set()
        self._shared = shared
        self._wires: dict[str, tuple[Node, Scope | None]] = {
            **{port: (node, None) for port, node in leaf.settings.items()},
            **{port: (node, leaf.scope) for port, node in leaf.wires.items()},
        }

    def __getitem__(self, parameter: str) -> Any:
        assert self.leaf.values is not None
        return self.leaf.values[parameter]

    def error(self, cause: str, key: str = "") -> InputError:
        """An error to raise, pointing at the line of the parameter or input `key`."""
        return InputError(f"block '{self.name}': {cause}", self.location(key))

    def location(self, key: str) -> Location:
        assert self.leaf.values is not None
        node = self._wires[key][0] if key in self._wires else None
        node = node or self.leaf.values.node.mapping("").get(key)
        return node.at if node else self.leaf.at

    def ticks(self, seconds: float) -> int:
        """How many of this block's ticks it takes for `seconds` to have passed."""
        return whole_ticks(seconds / self.dt)

    @property
    def as_release_1(self) -> bool:
        """Whether a log of release 1.0 is being replayed, by the rules that it ran under."""
        return self.memory.as_release_1

    @property
    def wired(self) -> list[str]:
        """The inputs under `in:`, by name, so that their order in the file changes nothing."""
        return sorted(self.leaf.wires)

    def has(self, port: str) -> bool:
        """Whether the graph gives the input a wire or a value."""
        self.offered.add(port)
        return port in self._wires

    def is_mapping(self, port: str) -> bool:
        """Whether the input is given by names or patterns, and so has no size of its own."""
        return isinstance(self.wire(port), ByName)

    def connect(self, port: str, node: Node) -> None:
        """Give an input a wire that is written somewhere other than `in:`."""
        self._wires[port] = node, self.leaf.scope

    def type_of(self, *ports: str) -> SignalType:
        """The type that these inputs have in common: scalars spread, and the rest must agree."""
        known: dict[str, Value] = {}
        mappings, waits = [], []
        for port in ports:
            try:
                wire = self.wire(port)
            except Pending as pending:
                waits += [wait._replace(input=port) for wait in pending.waits]
            else:
                if isinstance(wire, ByName):
                    mappings.append(wire)
                elif wire:
                    known[port] = wire
        types = [value.type for value in known.values()]
        if waits:
            if (self.leaf, ports) not in self._shared.assumptions:
                is_sized = any(kind.size > 1 for kind in types)
                is_delayed = not any(self.declared(wait.input).direct for wait in waits)
                raise Pending(waits, 0 if is_sized else 1 if is_delayed else None, ports)
            types.append(self._shared.assumptions[self.leaf, ports])
        if mappings and not any(kind.labels for kind in types):
            types.append(self._shared.wiring.as_value(mappings[0]).type)
        try:
            kind = broadcast(types or [SCALAR])
        except MismatchError as error:
            names = [*(f"{port} ({value.text})" for port, value in known.items()), "another input"]
            first, second = (min(i, len(known)) for i in (error.first, error.second))
            aspect = "type" if types[error.first].fits(types[error.second]) else "size"
            cause = f"{names[first]} has {types[error.first]}"
            cause += f", but {names[second]} has {types[error.second]}"
            raise self.error(f"{aspect} mismatch: {cause}", [*known, ""][second]) from None
        if len(named := [value.type for value in known.values() if value.type.labels]) > 1:
            pairing = self.memory.pairing(kind, at=self.leaf.at, what=f"block '{self.name}': ")
            for one in named:
                pairing.add(one)
        if waits:
            self._shared.assumed[self.leaf, ports] = kind
        return kind

    def input(
        self,
        port: str,
        kind: SignalType | None = None,
        *,
        spread: bool = False,
        default: ArrayLike | None = None,
        direct: bool | None = None,
    ) -> Region:
        """An input of type `kind`, or of whatever type its wire has.

        With `spread`, a scalar wire is repeated to fill it. `default` and `direct` overrule the
        declaration.
        """
        declared = self.declared(port)
        kind = kind or self.type_of(port)
        if not self.has(port):
            default = declared.default if default is None else default
            if default is None or default is REQUIRED:
                raise self.missing(port)
            return self.constant(np.broadcast_to(default, kind.shape), kind)
        if not kind.size:
            raise self.error(f"its input '{port}' would be empty; has the robot no joints?", port)
        if port not in self.requests:
            is_direct = declared.direct if direct is None else direct
            self.requests[port] = Request(self.memory.region(kind), is_direct, spread)
        return self.requests[port].region

    def literal(self, port: str, kind: SignalType | None = None) -> Floats | None:
        """The numbers of an input that is known at load, or None if it is wired or absent."""
        if not self.has(port) or self._wires[port][1] is not None:
            return None
        kind = kind or self.type_of(port)
        values = self.memory.constant_values(self.conformed(port, kind, spread=True).slots)
        return None if values is None else values.reshape(kind.shape)

    def output(self, port: str, kind: SignalType = SCALAR) -> Region:
        require_size(kind.size, self.leaf.at)
        if not kind.size:
            raise self.error(f"its output '{port}' would be empty; has the robot no joints?")
        if port in self.outputs:
            raise self.error(f"two outputs would be named '{port}'; rename one of its parts")
        if not declared_as(port, self.leaf.type.outputs):
            raise self.error(
                f"setup asks for the output '{port}', which the class does not declare"
            )
        ports = self._shared.wiring.ports.setdefault(self.leaf, {})
        if port not in ports:
            region = self._shared.wiring.latches.signal(kind, self.leaf.gating)
            ports[port] = value_of(region, f"{self.name}.{port}")
        self.outputs[port] = self.memory.region(kind, int(ports[port].slots[0]))
        return self.outputs[port]

    def graph_input(self, name: str, port: str, default: Floats | None = None) -> None:
        """Have the output `port` written before each tick, with the graph's input `name`."""
        self.graph_inputs[name] = FedPort(f"{self.name}.{port}", self.outputs[port], default)

    def state(self, kind: SignalType | int = SCALAR, initial: ArrayLike | None = None) -> Region:
        """Numbers that last between ticks, and that snapshots and resets take care of."""
        zone = Zone.DEVICE_STATE if self.leaf.is_stood_in_for else Zone.STATE
        self.states.append(self.memory.allocate(zone, _as_type(kind), initial))
        return self.states[-1]

    def tally(self, kind: SignalType | int = SCALAR, initial: ArrayLike | None = None) -> Region:
        """State that records the whole run, so resetting and arming leave it alone."""
        self.tallies.append(self.state(kind, initial))
        return self.tallies[-1]

    def finding(self, initial: float = 0) -> Region:
        """A tally that forgets, on arming, what it has recorded since the robot was last armed."""
        self.findings.append(self.tally(initial=initial))
        return self.findings[-1]

    def stop_request(self, within: float) -> StopPort:
        self.stop_port = StopPort(self.tally(), self.tally(), within)
        return self.stop_port

    def event(self) -> Region:
        """One number of state, which an event sent to this block overwrites between ticks."""
        self.inbox = self.state()
        return self.inbox

    def carried(self, size: int) -> Region:
        """Zeros that only a step of `carry_on` may change, such as a shift of phase.

        They are no state: resets and snapshots leave them alone, and a log has them in its edits.
        """
        self.carried_regions.append(self.constant(np.zeros(size)))
        return self.carried_regions[-1]

    def constant(self, values: ArrayLike, kind: SignalType | None = None) -> Region:
        if kind is None:
            return self.memory.constant(values)
        return self.memory.allocate(Zone.CONSTANTS, kind, values)

    def precomputed(self, make: Callable[..., Floats], *arguments: Any) -> Floats:
        """`make(*arguments)`, flattened, and stored in logs.

        The last bits of what SciPy designs vary with the processor and the release, so a replay
        takes the numbers that the run used.
        """
        plain = [self.leaf.kind, *(np.asarray(argument).tolist() for argument in arguments)]
        key = f"computed://{hashlib.sha256(repr(plain).encode()).hexdigest()[:32]}"
        store = source_of(self.leaf.at).store
        if key not in store:
            store[key] = np.asarray(make(*arguments), "<f8").tobytes()
        if len(store[key]) % 8:
            raise self.error("the numbers that the log keeps for it are damaged")
        return np.frombuffer(store[key], "<f8")

    def scratch(self, kind: SignalType | int) -> Region:
        """Working space, whose contents mean nothing at the start of a tick."""
        return self.memory.allocate(Zone.SCRATCH, _as_type(kind))

    def stage(
        self, step: Step, reads: Iterable[str], writes: Iterable[str], after: Iterable[Step] = ()
    ) -> None:
        """Compute outputs in a step of their own, in place of the block's `output`.

        Outputs that read different inputs can then sit at different places in a feedback path.
        """
        self.stages.append(Stage(step, frozenset(reads), tuple(writes), tuple(after)))

    def on_update(self, step: Step) -> None:
        """Advance the state with `step`, in place of the block's `update`."""
        self.updates.append(step)

    def helper(self, step: Step) -> None:
        """Have the pointers of `step` filled in. The block calls it; the runtime does not."""
        self.helpers.append(step)

    def each(self, tasks: Iterable[Callable[[], None]]) -> None:
        """Run every task even if some must wait, so that outputs are typed as early as they can."""
        waiting = []
        for task in tasks:
            try:
                task()
            except Pending as pending:
                waiting.append(pending)
        if waiting:
            raise Pending([wait for pending in waiting for wait in pending.waits])

    def shared(self, key: Hashable, make: Callable[[], T]) -> T:
        """One object for all blocks that give the same key. It must hold no state."""
        if key not in self._shared.objects:
            self._shared.objects[key] = make()
        found: T = self._shared.objects[key]
        return found

    def source_of(self, port: str) -> Hashable:
        """Equal for two inputs that are wired to the same thing, even through subsystems."""
        node, scope = self._wires.get(port, (None, None))
        while scope and node and (given := scope.inputs.get(str(node.value))):
            node, scope = given.wire, given.scope
        return (scope, repr(node.plain())) if node else None

    def wired_elements(self, port: str) -> NDArray[np.bool_]:
        """For each element of an output, whether any wire, gate, check or output names it.

        The answer is whole only once every block is set up, so ask for it in the block's `link`.
        """
        return np.isin(value_of(self.outputs[port], port).slots, self._shared.wiring.slots_read())

    def wire(self, port: str) -> Value | ByName | None:
        if self.has(port):
            return self._shared.wiring.resolve(*self._wires[port])
        if self.declared(port).default is REQUIRED:
            raise self.missing(port)
        return None

    def conformed(self, port: str, kind: SignalType, *, spread: bool) -> Value:
        wire = self.wire(port)
        assert wire is not None
        name, at = f"{self.name}.{port}", self.location(port)
        if (
            isinstance(wire, Value)
            and wire.type.labels
            and not kind.kind == JOINTS == wire.type.kind
        ):
            # An element-wise block pairs its inputs with one another, whatever names `kind` has.
            alike = [one for one in self.requests.values() if one.region.type == kind]
            if spread or any(one.spread for one in alike):
                met = (one.value.type for one in alike if one.value)
                wire = paired(wire, self.memory.pairing(kind, *met, at=at, what=f"{name}: "))
        if spread and isinstance(wire, Value) and wire.type.kind and wire.type != kind:
            # Element-wise blocks may mix types, and pair unrelated joints by position.
            same_joints = kind.kind == JOINTS and set(kind.labels) == set(wire.type.labels)
            if not same_joints and not (kind.kind == JOINTS == wire.type.kind):
                wire = wire._replace(type=replace(wire.type, kind=""))
        return self._shared.wiring.conform(wire, kind, name, at, spread)

    def missing(self, port: str) -> InputError:
        unused = [name for name in self.leaf.wires if name not in self.offered]
        near = " or ".join(f"'{name}'" for name in nearest(port, unused))
        hint = f" (is {near} misspelt?)" if near else ""
        return self.error(f"input '{port}' is not wired{hint}. {self.declared(port).doc}")

    def declared(self, port: str) -> Input:
        name = declared_as(port, self.leaf.type.inputs)
        if name is None:
            raise self.error(f"setup asks for the input '{port}', which the class does not declare")
        return self.leaf.type.inputs[name]


def whole_ticks(ticks: float) -> int:
    """Round up, except for the error of floating point: 0.07 s at 100 Hz is 7 ticks."""
    return int(np.ceil(min(ticks, 2.0**62) * (1 - 1e-13)))


def _as_type(kind: SignalType | int) -> SignalType:
    return kind if isinstance(kind, SignalType) else vector(kind)
