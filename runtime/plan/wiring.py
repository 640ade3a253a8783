"""From the text of a wire to the type and the addresses of what it carries."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tickwire.runtime import limits
from tickwire.runtime.declare import numbers
from tickwire.runtime.errors import (
    AlreadyReported,
    InputError,
    Location,
    UnknownNameError,
    listing,
)
from tickwire.runtime.files.nodes import NAME, Node, too_deep
from tickwire.runtime.language.flatten import declared_as
from tickwire.runtime.language.graph_inputs import PORT as INPUT_PORT
from tickwire.runtime.language.structure import Gating, Leaf, Scope
from tickwire.runtime.plan.latches import Latches
from tickwire.runtime.signal_type import JOINTS, SCALAR, SignalType, joints
from tickwire.runtime.signals.memory import Memory, Region
from tickwire.runtime.signals.pairing import Pairing, reordered
from tickwire.runtime.signals.selection import Slots, by_label, joined, require_size, select

_SELECTOR = re.compile(r"\.(\w+)|\[([^\[\]]*)\]")
WIRE = re.compile(rf"({NAME.pattern})((?:{_SELECTOR.pattern})*)")


class Value(NamedTuple):
    """A resolved wire. `text` is how errors name it."""

    type: SignalType
    slots: Slots
    text: str
    is_literal: bool = False


class ByName(NamedTuple):
    """A mapping of names and patterns, which waits for a port to say what names there are.

    `gatings` are those of the subsystems that it has come out of, innermost first.
    """

    node: Node
    scope: Scope | None
    gatings: tuple[Gating, ...] = ()


class Wait(NamedTuple):
    """An output port that is not typed yet, and the input that waits for it."""

    leaf: Leaf
    port: str
    input: str = ""


@dataclass
class Pending(Exception):
    """Setting up a block must wait. With a `rank`, it could go on by assuming a size."""

    waits: list[Wait]
    rank: int | None = None
    assumption: tuple[str, ...] = ()


def value_of(region: Region, text: str, *, is_literal: bool = False) -> Value:
    slots = np.arange(region.address, region.address + region.type.size)
    return Value(region.type, slots, text, is_literal)


def paired(value: Value, pairing: Pairing) -> Value:
    """`value` with its named elements in the order of the signals that it meets."""
    order = pairing.add(value.type)
    if order is None:
        return value
    return value._replace(type=reordered(value.type, order), slots=value.slots[order])


class Wiring:
    """Resolves wires against the output ports that are known so far."""

    def __init__(self, memory: Memory) -> None:
        self.memory = memory
        self.latches = Latches(memory)
        self.ports: dict[Leaf, dict[str, Value]] = {}
        self.finished: dict[Leaf, bool] = {}  # true when set up, false when it failed
        self._resolved: dict[tuple[Node, Scope | None], Value] = {}
        self._open: list[tuple[Node, Scope | None]] = []

    def resolve(self, node: Node, scope: Scope | None) -> Value | ByName:
        """The wire `node`, written in `scope`. With no scope it is a literal."""
        key = node, scope
        if key in self._resolved:
            return self._resolved[key]
        if isinstance(node.value, dict):
            return ByName(node, scope)
        if key in self._open:
            circle = [str(n.value) for n, _ in self._open[self._open.index(key) :]]
            raise InputError(f"algebraic loop of wires alone: {' <- '.join(circle)}", node.at)
        if len(self._open) > 2 * limits.NESTING:
            raise too_deep(node.at)
        self._open.append(key)
        try:
            value = self._resolve(node, scope)
        finally:
            self._open.pop()
        if isinstance(value, Value):
            self._resolved[key] = value
        return value

    def slots_read(self) -> Slots:
        """By all the wires that have been resolved so far."""
        slots = [wire.slots for wire in self._resolved.values()]
        return np.concatenate([np.zeros(0, np.int64), *slots])

    def value(self, node: Node, scope: Scope | None) -> Value:
        return self.as_value(self.resolve(node, scope))

    def as_value(self, wire: Value | ByName) -> Value:
        """Where no port gives the names, a mapping's keys are the names."""
        if isinstance(wire, Value):
            return wire
        names = list(wire.node.mapping(""))
        if not names or any(set(name) & set("*?[") for name in names):
            cause = "a mapping with patterns needs a port with named elements, such as joints"
            raise InputError(cause, wire.node.at)
        return self.conform(wire, joints(names), "this mapping", wire.node.at)

    def conform(
        self,
        wire: Value | ByName,
        wanted: SignalType,
        port: str,
        at: Location,
        spread: bool = False,
    ) -> Value:
        """`wire` as the input `port` needs it: names in its order, and a scalar spread out."""
        if isinstance(wire, ByName):
            return self._by_name(wire, wanted, port)
        have = wire.type
        if have is wanted:
            return wire
        if have.kind == wanted.kind == JOINTS:
            if have.labels == wanted.labels:
                return wire
            if missing := [name for name in wanted.labels if name not in have.labels]:
                cause = f"{port} needs {listing(missing)}, which {wire.text} does not have"
                raise InputError(f"{cause}; it has {listing(have.labels)}", at)
            if extra := [name for name in have.labels if name not in wanted.labels]:
                raise InputError(f"{port} has no place for {listing(extra)} of {wire.text}", at)
            order = [have.labels.index(name) for name in wanted.labels]
            return wire._replace(type=replace(have, labels=wanted.labels), slots=wire.slots[order])
        may_spread = spread or (wire.is_literal and not wanted.kind.startswith(("rot", "quat")))
        if have.size == 1 and wanted.size != 1 and may_spread:
            return wire._replace(type=wanted, slots=np.repeat(wire.slots, wanted.size))
        for fits, aspect in (
            (have.fits(wanted), "size"),
            (not (have.kind and wanted.kind) or have.kind == wanted.kind, "type"),
            (not (have.frame and wanted.frame) or have.frame == wanted.frame, "frame"),
        ):
            if not fits:
                cause = f"{aspect} mismatch: {port} takes {wanted}, but {wire.text} has {have}"
                raise InputError(cause, at)
        if not (have.labels and wanted.labels):
            return wire
        return paired(
            wire, self.memory.pairing(wanted, at=at, what=f"{port} takes {wire.text}, but ")
        )

    def _by_name(self, wire: ByName, wanted: SignalType, port: str) -> Value:
        node = wire.node
        if not wanted.labels:
            raise InputError(f"{port} has no named elements, so it cannot take a mapping", node.at)
        entries = by_label(wanted.labels, node.mapping(port), port, node.at, every=True)
        parts = [
            self.conform(self.value(entry, wire.scope), SCALAR, f"'{name}' of {port}", entry.at)
            for name, entry in entries.items()
        ]
        kind = replace(wanted, unbounded=any(part.type.unbounded for part in parts))
        value = _concatenated(kind, parts, "the mapping")
        for gating in wire.gatings:
            value = value._replace(slots=self.latches.behind(gating, value.slots, node.at))
        return value

    def _resolve(self, node: Node, scope: Scope | None) -> Value | ByName:
        if scope and isinstance(node.value, str):
            wire = WIRE.fullmatch(node.value.strip())
            if wire and (wire[0] not in ("pi", "inf") or scope.has_input(wire[0])):
                return self._follow(wire[1], _SELECTOR.findall(wire[2]), node, scope)
            if re.search(rf"(?<![\w.]){NAME.pattern}\.{NAME.pattern}", node.value):
                cause = f"'{node.value}' is not a wire such as block.port or block.port[0:3]"
                raise InputError(f"{cause}; for arithmetic, use a formula block", node.at)
        elif scope and isinstance(node.value, list) and not _is_numeric(node):
            parts = [self.value(item, scope) for item in node.value]
            as_rows = all(isinstance(item.value, list) for item in node.value)
            kind = joined([part.type for part in parts], as_rows, node.at)
            if as_rows:
                rows = self.memory.pairing(at=node.at)
                parts = [paired(part, rows) for part in parts]
            return _concatenated(kind, parts, f"[{listing((part.text for part in parts), 4)}]")
        values = numbers(node, "a wire or value")
        require_size(values.size, node.at)
        return value_of(self.memory.constant(values), "the value given", is_literal=True)

    def _follow(
        self, head: str, selectors: list[tuple[str, str]], node: Node, scope: Scope
    ) -> Value | ByName:
        if head in scope.inputs:
            wire = self.subsystem_input(scope, head)
        elif head not in scope.children:
            _refuse_type_as_key(node, scope)
            raise UnknownNameError("block", head, [*scope.children, *scope.inputs], node.at)
        else:
            child, port = scope.children[head], selectors[0][0] if selectors else ""
            if child is None:
                raise AlreadyReported
            if isinstance(child, Leaf) and child.graph_input:
                wire = self._output(child, head, INPUT_PORT, node.at)
                # One with a default fits each port that the default itself would.
                wire = self.as_value(wire)._replace(
                    text=head, is_literal=child.graph_input.default is not None
                )
                selectors = selectors[port == INPUT_PORT and port not in wire.type.labels :]
            else:
                wire, selectors = self._output(child, head, port, node.at), selectors[1:]
        for word, index in selectors:
            value = self.as_value(wire)
            kind, positions = select(value.type, word or index, value.text, node.at)
            wire = Value(kind, value.slots[positions], str(node.value), value.is_literal)
        return wire

    def subsystem_input(self, scope: Scope, name: str) -> Value | ByName:
        given = scope.inputs[name]
        if given is None:
            raise AlreadyReported
        wire = self.resolve(given.wire, given.scope)
        if given.type is None:
            return wire
        value = self.conform(wire, given.type, f"{scope.name}.{name}", given.wire.at)
        return value._replace(type=given.type) if given.type.kind else value

    def subsystem_output(self, scope: Scope, node: Node) -> Value | ByName:
        """The wire `node` of a subsystem's outputs, as it is seen from outside."""
        assert scope.parent
        wire, gating = self.resolve(node, scope), scope.gating
        if gating is None or gating is scope.parent.gating or self.memory.as_release_1:
            return wire
        if isinstance(wire, ByName):
            return wire._replace(gatings=(*wire.gatings, gating))
        return wire._replace(slots=self.latches.behind(gating, wire.slots, node.at))

    def _output(self, child: Leaf | Scope, name: str, port: str, at: Location) -> Value | ByName:
        if isinstance(child, Scope):
            choices = list(child.outputs)
            if port in choices:
                if (node := child.outputs[port]) is None:
                    raise AlreadyReported
                return self.subsystem_output(child, node)
        else:
            known = self.ports.get(child, {})
            if port in known:
                return known[port]
            is_set_up = self.finished.get(child)
            if not is_set_up and declared_as(port, child.type.outputs):
                raise Pending([Wait(child, port)]) if is_set_up is None else AlreadyReported
            choices = list(known if is_set_up else child.type.outputs)
            if port in child.type.outputs:
                doc = child.type.outputs[port].doc
                raise InputError(f"'{name}' has no output '{port}' as it is set up. {doc}", at)
        if not port:
            wires = listing(f"{name}.{choice}" for choice in choices)
            raise InputError(f"'{name}' is a block; name one of its outputs: {wires}", at)
        raise UnknownNameError("output port", port, choices, at, f"'{name}'")


def _refuse_type_as_key(node: Node, scope: Scope) -> None:
    """The input `x: {type: scalar}` reads as a default, whose element `type` is wired."""
    for name, one in scope.inputs.items():
        if one and isinstance(one.wire.value, dict) and one.wire.value.get("type") is node:
            cure = f"write its type alone, as in {name}: {node.value}"
            raise InputError(f"input '{name}' has no key 'type'; {cure}", node.at)


def _is_numeric(node: Node) -> bool:
    if isinstance(node.value, list):
        return all(_is_numeric(item) for item in node.value)
    return isinstance(node.value, int | float)


def _concatenated(kind: SignalType, parts: list[Value], text: str) -> Value:
    slots = np.concatenate([part.slots for part in parts])
    return Value(kind, slots, text, all(part.is_literal for part in parts))
