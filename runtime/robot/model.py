"""A robot as controller and simulator both see it: rigid bodies, joined by the joints in use."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tickwire.runtime import signal_type
from tickwire.runtime.errors import InputError, UnknownNameError
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.files.sources import Source
from tickwire.runtime.robot.geometry import Inertia, product, rotation, translation
from tickwire.runtime.robot.urdf import Joint, Link, Tree
from tickwire.runtime.signal_type import Floats, SignalType

BASE_POSITION = ("base_x", "base_y", "base_z", "base_qw", "base_qx", "base_qy", "base_qz")
BASE_VELOCITY = ("base_vx", "base_vy", "base_vz", "base_wx", "base_wy", "base_wz")


class Frame(NamedTuple):
    body: int
    placement: Floats


class Drive(NamedTuple):
    """A body's coordinate is `multiplier * q[joint] + offset`; only mimic joints scale."""

    joint: int
    multiplier: float = 1.0
    offset: float = 0.0


@dataclass
class Body:
    """Links that move as one. Body 0 is the root, and has no joint."""

    parent: int = -1
    placement: Floats = field(default_factory=lambda: np.eye(4))
    joint: Joint | None = None
    drive: Drive = field(default_factory=lambda: Drive(-1))
    inertia: Inertia = field(default_factory=Inertia)


@dataclass(eq=False)
class RobotModel:
    """The arrays in `per_joint` follow `joints`: home, limits, armature, damping, friction."""

    name: str
    tree: Tree
    floating: bool
    gravity: Floats
    joints: tuple[str, ...]
    per_joint: dict[str, Floats]
    locked: dict[str, float]  # where each moving joint that nothing drives is held
    file_tree: Tree  # before `shifts`, `mass_scale` and `payloads`
    soft_limits: Floats  # rows of lower and upper limits, narrowed by <safety_controller>
    as_release_1: bool  # which left out the armature of mimic joints
    is_home_given: bool = False  # by the user, and not by the file or by default
    bodies: list[Body] = field(default_factory=list)
    links: dict[str, tuple[Link, Frame]] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)  # what every run should warn of

    @property
    def mjcf(self) -> Source | None:
        """The MJCF file that the robot came from, if it came from one."""
        return self.tree.mjcf

    def assemble(self, drives: dict[str, Drive]) -> None:
        """Make a body for each driven joint, and merge every other link into its parent's."""
        self.bodies.append(Body())
        self._add_link(self.tree.root, Frame(0, np.eye(4)))
        parents = {joint.name: self.tree.root.name for joint in self.tree.root.children}
        for name, joint in self.tree.joints.items():
            parents |= {child.name: joint.child.name for child in joint.child.children}
            body, placement = self.links[parents[name]][1]
            placement = product(placement, joint.placement)
            if name in drives:
                self.bodies.append(Body(body, placement, joint, drives[name]))
                body, placement = len(self.bodies) - 1, np.eye(4)
            elif self.locked.get(name):
                placement = product(placement, joint_motion(joint, self.locked[name]))
            self._add_link(joint.child, Frame(body, placement))

    def _add_link(self, link: Link, frame: Frame) -> None:
        self.links[link.name] = link, frame
        self.bodies[frame.body].inertia += link.inertia.moved(frame.placement)

    def frame(self, node: Node) -> Frame:
        """The frame of a link or a joint. `link:NAME` and `joint:NAME` settle a shared name."""
        name = node.text("a frame")
        prefix, _, bare = name.partition(":")
        if prefix not in ("link", "joint"):
            prefix, bare = "", name
        meant = {bare} if prefix != "joint" and bare in self.links else set()
        if prefix != "link" and bare in self.tree.joints:
            meant.add(self.tree.joints[bare].child.name)
        if len(meant) > 1:
            cause = f"'{name}' is both a link and a joint of robot '{self.name}'"
            raise InputError(f"{cause}; write 'link:{name}' or 'joint:{name}'", node.at)
        if not meant:
            choices = [*self.links, *self.tree.joints]
            raise UnknownNameError("frame", name, choices, node.at, f"robot '{self.name}'")
        return self.links[meant.pop()][1]

    def placement(self, frame: Frame, q: Floats) -> Floats:
        """Where `frame` is, seen from the root link, with the joints at `q`."""
        index, placement = frame
        while joint := (body := self.bodies[index]).joint:
            value = body.drive.multiplier * q[body.drive.joint]
            motion = joint_motion(joint, value + body.drive.offset)
            index, placement = body.parent, product(body.placement, motion, placement)
        return placement

    @property
    def mass(self) -> float:
        return sum(body.inertia.mass for body in self.bodies)

    @property
    def freedoms(self) -> int:
        return len(self.joints) + 6 * self.floating

    def total_damping(self) -> Floats:
        """Each joint's damping, with that of the mimic joints that it drags along."""
        return self._with_followers("damping")

    def total_armature(self) -> Floats:
        """Each joint's armature, with that of the mimic joints that it drags along."""
        return self.per_joint["armature"] if self.as_release_1 else self._with_followers("armature")

    def _with_followers(self, key: str) -> Floats:
        """A follower moves m times as fast, and its force counts m times at its leader."""
        total = self.per_joint[key].copy()
        for body in self.bodies:
            if body.joint and body.joint.name not in self.joints:
                total[body.drive.joint] += body.drive.multiplier**2 * getattr(body.joint, key)
        return total

    def joint_type(self, unit: str = "") -> SignalType:
        return signal_type.joints(self.joints, unit)

    def generalized_type(self) -> SignalType:
        """Velocities, accelerations or forces: the base's six first, if it floats."""
        return signal_type.joints(BASE_VELOCITY * self.floating + self.joints)

    def state_type(self) -> SignalType:
        velocities = tuple(f"{joint}_velocity" for joint in self.joints)
        labels = BASE_POSITION * self.floating + self.joints
        labels += BASE_VELOCITY * self.floating + velocities
        # Named like joints, so that it maps by name between two models of one robot.
        return signal_type.joints(labels)

    def warnings(self) -> list[str]:
        found = self.notices + [
            f"{link.at}: link '{link.name}' has {flaw}"
            for link, _ in self.links.values()
            if (flaw := link.inertia.flaw())
        ]
        found += [
            f"{joint.at}: the soft limits of '{name}' are ignored, since they leave it no range"
            for name, lower, upper in zip(self.joints, *self.soft_limits, strict=True)
            if not (joint := self.tree.joints[name]).soft_range_meets(lower, upper)
        ]
        carried = [body.inertia.mass for body in self.bodies]
        for index, body in reversed(list(enumerate(self.bodies))):
            if body.joint:
                carried[body.parent] += carried[index]
                if not carried[index]:
                    found.append(f"{body.joint.at}: joint '{body.joint.name}' moves no mass")
        return found


def joint_motion(joint: Joint, value: float) -> Floats:
    if joint.kind == "prismatic":
        return translation(joint.axis * value)
    return rotation(joint.axis, value)
