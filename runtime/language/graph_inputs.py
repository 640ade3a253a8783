"""The inputs of the top graph. Each becomes a block, whose output a program writes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from tickwire.runtime.declare import Output, numbers
from tickwire.runtime.engine.device import Device
from tickwire.runtime.errors import AlreadyReported, InputError
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.language import port_types
from tickwire.runtime.language.structure import DeclaredInput
from tickwire.runtime.robot.model import RobotModel
from tickwire.runtime.signal_type import SignalType, joints

PORT = "input"


class GraphInput(Device):
    """An input of the graph. The program that steps the graph gives it a value in each tick."""

    outputs = {PORT: Output("The value that the program gave for this tick.")}
    is_fed = True

    def setup(self, s: Any) -> None:
        self._declared: DeclaredInput = s.leaf.graph_input
        self._region = s.output(PORT, self._declared.type)
        s.graph_input(s.name, PORT, self._declared.default)

    def link(self, arena: int) -> None:
        super().link(arena)
        if self._declared.default is not None:
            self._region.value = self._declared.default.reshape(self._region.value.shape)


def declared_input(
    name: str, node: Node, robots: Mapping[str, RobotModel | None]
) -> DeclaredInput | None:
    """None for a default that is a wire or has patterns: no program can give a value for it."""
    if port_types.is_type(node):
        return DeclaredInput(port_types.parse_type(node) or _sized_by_robot(name, node, robots))
    entries = node.value if isinstance(node.value, dict) else None
    try:
        parts = [numbers(part, name) for part in (entries.values() if entries else [node])]
    except InputError:
        return None
    default = np.concatenate([part.ravel() for part in parts])
    if entries and (len(default) != len(entries) or set("".join(entries)) & set("*?[")):
        return None
    kind = joints(list(entries)) if entries else SignalType(parts[0].shape)
    unbounded = bool(np.isinf(default).any())
    return DeclaredInput(
        SignalType(kind.shape, kind.kind, labels=kind.labels, unbounded=unbounded), default
    )


def _sized_by_robot(name: str, node: Node, robots: Mapping[str, RobotModel | None]) -> SignalType:
    cure = "write a type such as scalar, vector[4] or matrix[2x3], or a default value"
    if node.value in ("joints", "state"):
        if len(robots) == 1:
            (robot,) = robots.values()
            if robot is None:
                raise AlreadyReported
            return robot.joint_type() if node.value == "joints" else robot.state_type()
        cure = f"'{node.value}' has a size only in a graph with exactly one robot"
    cause = f"input '{name}' has no size, so this file can only be used as a subsystem"
    raise InputError(f"{cause}; {cure}", node.at)
