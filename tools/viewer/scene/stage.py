"""Which of a graph's signals place its robot, its contact forces and its references."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tickwire.runtime.errors import InputError
from tickwire.runtime.graph import Graph
from tickwire.runtime.language.structure import Leaf
from tickwire.runtime.robot.geometry import from_quaternion, translation
from tickwire.runtime.robot.model import BASE_POSITION, Frame, RobotModel, joint_motion
from tickwire.runtime.signal_type import JOINTS, Floats


class Pose(NamedTuple):
    """In the world: each body's placement, and each force as [where it acts, newtons]."""

    bodies: Floats
    com: Floats
    forces: Floats
    references: Floats


@dataclass
class Stage:
    """`state` are signals that give, in a row, the base's position and quaternion, then q."""

    robot: RobotModel
    state: list[str]
    contacts: dict[str, Frame] = field(default_factory=dict)
    references: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, graph: Graph) -> Stage | None:
        """The robot as a device reports it or, failing that, as the controller takes it to be."""
        leaves = [
            leaf for leaf in graph.structure.leaves if leaf.values and leaf.values.get("robot")
        ]
        leaves.sort(key=lambda leaf: not leaf.type.device)
        for leaf in leaves:
            if state := _state_of(graph, leaf):
                assert leaf.values
                stage = cls(leaf.values["robot"], state)
                stage.contacts = next(
                    filter(None, (_contacts_of(graph, one, stage.robot) for one in leaves)), {}
                )
                stage.references = [
                    name
                    for name, tap in graph.plan.outputs.items()
                    if name.endswith("_ref")
                    and tap.type.shape == (3,)
                    and tap.type.kind != JOINTS
                    and name != "q_ref"
                ]
                return stage
        return None

    @property
    def signals(self) -> list[str]:
        return [*self.state, *self.contacts, *self.references]

    def pose(self, values: Mapping[str, Floats]) -> Pose | None:
        """None where the numbers place no robot."""
        robot, root = self.robot, np.eye(4)
        numbers = np.concatenate([np.ravel(values[name]) for name in self.state]).astype(float)
        has_base = robot.floating or self.state[0].endswith(".base_position")
        if not np.isfinite(numbers).all() or (has_base and not numbers[3:7].any()):
            return None
        if has_base:
            root = translation(numbers[:3]) @ from_quaternion(*numbers[3:7])
        q, bodies = numbers[len(BASE_POSITION) * has_base :], [root]
        for body in robot.bodies[1:]:
            assert body.joint
            value = body.drive.multiplier * q[body.drive.joint] + body.drive.offset
            bodies.append(bodies[body.parent] @ body.placement @ joint_motion(body.joint, value))
        moving = list(zip(bodies, robot.bodies, strict=True))[not robot.floating :]
        moments = [b.inertia.mass * (p @ [*b.inertia.center, 1]) for p, b in moving]
        total = np.sum([[0, 0, 0, 1e-12], *moments], axis=0)
        forces = []
        for name, frame in self.contacts.items():
            placement, (fx, fy, fz, tx, ty, _) = bodies[frame.body] @ frame.placement, values[name]
            pressure = [-ty / fz, tx / fz, 0, 1] if fz > 5 else [0, 0, 0, 1]
            forces.append([(placement @ pressure)[:3], placement[:3, :3] @ [fx, fy, fz]])
        references = np.reshape([values[name] for name in self.references], (-1, 3))
        return Pose(
            np.array(bodies), total[:3] / total[3], np.reshape(forces, (-1, 2, 3)), references
        )


def _state_of(graph: Graph, leaf: Leaf) -> list[str]:
    assert leaf.values
    robot, setup = leaf.values["robot"], graph.plan.placed[leaf].setup
    base = ["base_position", "base_quaternion_wxyz"]
    has_base = robot.floating or all(port in setup.outputs for port in base)
    ports = base * has_base + ["q"] * bool(robot.joints)
    if ports and all(port in setup.outputs for port in ports):
        return [f"{leaf.name}.{port}" for port in ports]
    if "y" in setup.outputs and setup.outputs["y"].type == robot.state_type():
        return [f"{leaf.name}.y"]
    wire = leaf.wires.get("q")
    text = wire.value.strip() if wire and isinstance(wire.value, str) else ""
    is_graph_input = not leaf.scope.parent and text in graph.plan.inputs
    if ("." in text or is_graph_input) and not robot.floating:
        name = leaf.scope.qualify(text)
        if graph.tap(name).type.labels in ((), robot.joints):
            return [name]
    return []


def _contacts_of(graph: Graph, leaf: Leaf, robot: RobotModel) -> dict[str, Frame]:
    assert leaf.values
    table, found = leaf.values.get("feet") or leaf.values.get("contacts") or {}, {}
    for name, keys in (
        table.items() if leaf.values["robot"] is robot and isinstance(table, dict) else ()
    ):
        signal = f"{leaf.name}.{name}_wrench"
        if isinstance(keys, dict) and signal in graph.plan.signals:
            with suppress(InputError):  # the frame may be one that only a scene has
                body, placement = robot.frame(keys["frame"])
                found[signal] = Frame(body, placement @ translation(keys["center"]))
    return found
