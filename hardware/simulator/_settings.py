"""The keys of a simulator block, and of the other simulators of its world."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from tickwire.runtime.errors import AlreadyReported, InputError, Location
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.language.structure import Leaf, Scope
from tickwire.runtime.robot.loader import override_per_joint
from tickwire.runtime.robot.model import RobotModel
from tickwire.runtime.signal_type import Floats


class Settings:
    """A world is built for all its robots at once, before the others' blocks are set up."""

    def __init__(self, leaf: Leaf) -> None:
        if leaf.values is None:
            raise AlreadyReported
        self.leaf, self.name, self._values = leaf, leaf.name, leaf.values
        self.robot: RobotModel = leaf.values["robot"]
        self.warnings: list[str] = []

    def __getitem__(self, key: str) -> Any:
        return self._values[key]

    def written(self, key: str) -> Node | None:
        """The key or wire as the graph has it. None if it is left to its default."""
        node = self.leaf.wires.get(key) or self._values.node.mapping("").get(key)
        return node if node and node.value is not None else None

    def location(self, key: str) -> Location:
        return node.at if (node := self.written(key)) else self.leaf.at

    def error(self, cause: str, key: str = "") -> InputError:
        return InputError(f"block '{self.name}': {cause}", self.location(key))

    def per_joint(
        self,
        key: str,
        default: Floats | float,
        least: float = 0,
        names: Sequence[str] | None = None,
    ) -> Floats:
        names = self.robot.joints if names is None else names
        values = np.full(len(names), default, dtype=float)
        if self[key]:
            override_per_joint(values, names, self[key], f"'{key}'", least)
        return values

    def frames(self, key: str) -> list[tuple[str, Node]]:
        return sorted(self[key].named(f"'{key}'").items()) if self[key] else []


def simulators_beside(leaf: Leaf) -> list[Leaf]:
    """Every block of the graph that has the type of `leaf`, in order of name."""
    root = leaf.scope
    while root.parent:
        root = root.parent
    found = [other for other in _leaves(root) if other.type is leaf.type]
    return sorted(found, key=lambda other: other.name)


def _leaves(scope: Scope) -> Iterator[Leaf]:
    for child in scope.children.values():
        if isinstance(child, Scope):
            yield from _leaves(child)
        elif child:
            yield child


def world_name(leaf: Leaf) -> str | None:
    return str(leaf.values["world"].value) if leaf.values and leaf.values["world"] else None


def agreed(members: list[Settings], key: str) -> Settings:
    """The member that speaks for a key of the whole world. Others that give it must agree."""

    def meaning(node: Node) -> object:
        return node.file("'scene'").identity if key == "scene" else node.plain()

    given = [(member, meaning(node)) for member in members if (node := member.written(key))]
    for member, value in given[1:]:
        if value != given[0][1]:
            cause = f"'{key}' differs from that of '{given[0][0].name}', whose world it shares"
            raise member.error(f"{cause}; give it once", key)
    return given[0][0] if given else members[0]
