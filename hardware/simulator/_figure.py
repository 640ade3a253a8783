"""A robot inside a MuJoCo spec, however it came to be there."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any, NamedTuple

import numpy as np

from tickwire.hardware.simulator import _elements as elements
from tickwire.hardware.simulator._mjcf import Mjcf
from tickwire.hardware.simulator._settings import Settings
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.robot.geometry import Inertia, product
from tickwire.runtime.signal_type import Floats


class Place(NamedTuple):
    """A frame, as a body of the spec and a placement on that body."""

    body: Any
    placement: Floats

    def in_world(self, data: Any) -> Floats:
        body = elements.placement_of(data.xpos[self.body.id], data.xmat[self.body.id])
        return product(body, self.placement)

    def moved(self, motion: Floats) -> Place:
        is_still = np.array_equal(motion, np.eye(4))
        return self if is_still else Place(self.body, product(self.placement, motion))


class Figure(ABC):
    """What the simulator needs to find in a robot, so that it can add motors and sensors.

    joints: the spec's joint for each of the model's that moves, mimic joints included.
    bodies: the robot's bodies, parents first. shapes: the geoms of each link.
    inertias: of each body, by its name.
    held: the position of each joint that a constraint locks, by the spec's name.
    file: the MJCF file whose spec this is, if any. prefix: what its names begin with in the world.
    """

    file: Mjcf | None = None
    is_in_scene = False
    passes_through_itself = False

    def __init__(self, settings: Settings, spec: Any) -> None:
        self.settings, self.robot, self.spec = settings, settings.robot, spec
        self.prefix = ""
        self.joints: dict[str, Any] = {}
        self.bodies: list[Any] = []
        self.shapes: dict[str, list[Any]] = {}
        self.inertias: dict[str, Inertia] = {}
        self.held: dict[str, float] = {}
        self.free_joint: Any = None

    @abstractmethod
    def place_of(self, link: str) -> Place:
        """Where one of the model's links is."""

    @property
    def base(self) -> Place:
        return self.place_of(self.robot.tree.root.name)

    def link_named(self, node: Node) -> str:
        frame = self.robot.frame(node)
        return next(name for name, (_, other) in self.robot.links.items() if other is frame)

    def locate(self, node: Node) -> Place:
        return self.place_of(self.link_named(node))

    def rigid_with(self, body: Any) -> list[Any]:
        """The robot's bodies that no joint parts from `body`."""

        def anchor(one: Any) -> str:
            while not one.joints and one.parent and one.parent.name in names:
                one = one.parent
            return str(one.name)

        names = {one.name for one in self.bodies}
        return [one for one in self.bodies if anchor(one) == anchor(body)]

    @property
    def geoms(self) -> list[Any]:
        return [geom for body in self.bodies for geom in body.geoms]

    def set_inertia(self, body: Any, inertia: Inertia) -> None:
        if self.file:
            self.file.fix_inertias()
        self.inertias[body.name] = inertia
        elements.set_inertia(body, inertia)

    def hold(self, joint: str, position: float) -> None:
        """By a constraint, so that the joint's tendons, sensors and keyframes stay valid."""
        reference = self.file.model.joint(joint).qpos0[0] if self.file else 0
        elements.couple(self.spec, joint, position - reference)
        self.spec.joint(joint).limited = False
        self.held[joint] = position

    def new_name(self, elements: list[Any]) -> str:
        return f"tickwire/{len(elements)}"
