"""A robot that is simulated from the same MJCF file as the controller's model."""

from __future__ import annotations

import mujoco
import numpy as np

from tickwire.hardware.simulator import _elements as elements
from tickwire.hardware.simulator._figure import Place
from tickwire.hardware.simulator._from_file import FileFigure
from tickwire.hardware.simulator._mjcf import Mjcf
from tickwire.hardware.simulator._settings import Settings
from tickwire.runtime.robot.geometry import Inertia, inverse, product, translation
from tickwire.runtime.robot.mjcf import placement_at


class OwnFileFigure(FileFigure):
    """The file is changed only as the robot's own keys change the model."""

    def __init__(self, settings: Settings) -> None:
        robot = settings.robot
        assert robot.mjcf
        file = Mjcf(robot.mjcf, settings.location("robot"))
        self._spelt = {name.strip(): name for name in file.names("joint")}
        names = {b.joint.name: self._spelt[b.joint.name] for b in robot.bodies if b.joint}
        root = robot.tree.root.name
        top = [name.strip() for name in file.names("body")].index(root)
        super().__init__(settings, file, names, top)
        self._named[root] = Place(self.spec.body(file.model.body(top).name), np.eye(4))
        self._change_inertias()
        self._shift_joints()
        self._change_joints()
        self._change_couplings()
        if self.free_joint and not robot.floating:
            self._fix_base()
        elif robot.floating and not self.free_joint:
            self._free_base()

    @property
    def has_company(self) -> bool:
        """Whether anything but the robot can move in the file."""
        return not self.inside[self.file.model.jnt_bodyid].all()

    def _change_inertias(self) -> None:
        robot = self.robot
        before = {joint.child.name: joint.child for joint in robot.file_tree.joints.values()}
        before[robot.file_tree.root.name] = robot.file_tree.root
        self.file.fix_inertias()
        for link, _ in robot.links.values():  # a body comes before its sites
            if link.inertia is before[link.name].inertia:
                continue
            body, placement = self.place_of(link.name)
            if body.name in self.inertias:
                own = Inertia() if link.name == body.name else self.inertias[body.name]
                self.set_inertia(body, own + link.inertia.moved(placement))

    def _shift_joints(self) -> None:
        for name, joint in self.robot.tree.joints.items():
            before = self.robot.file_tree.joints[name].placement
            if joint.placement is before:
                continue
            shift = product(inverse(before), joint.placement)
            moving = self.spec.joint(name)
            body = moving.parent if moving else self.spec.body(joint.child.name)
            if body is None or [one.name for one in body.joints[:1]] != [name] * bool(moving):
                if not np.allclose(shift, np.eye(4), atol=1e-15):
                    cause = f"the simulator cannot shift '{name}' in an MJCF file"
                    raise self.settings.error(f"{cause}; shift a body's first joint", "robot")
                continue
            pivot = translation(moving.pos if moving else np.zeros(3))
            elements.move_body(self.spec, body, product(pivot, shift, inverse(pivot)))

    def _change_joints(self) -> None:
        for index, name in enumerate(self.robot.joints):
            wanted = {key: values[index] for key, values in self.robot.per_joint.items()}
            stated, joint = self.robot.file_tree.joints[name], self.joints[name]
            for key in ("armature", "damping", "friction"):
                if wanted[key] != getattr(stated, key):
                    elements.set_resistance(joint, key, wanted[key])
            if not {wanted["lower"], wanted["upper"]} <= self._stops_in_file(index):
                elements.set_range(joint, wanted["lower"], wanted["upper"])

    def _stops_in_file(self, index: int) -> set[float]:
        """Where a joint, or one that mimics it, meets a stop."""
        return {
            (end - body.drive.offset) / body.drive.multiplier
            for body in self.robot.bodies
            if body.joint and body.drive.joint == index and body.drive.multiplier
            for end in (body.joint.lower, body.joint.upper)
        }

    def _change_couplings(self) -> None:
        """An equality yields where the model locks a joint elsewhere, or frees it."""
        robot, stated = self.robot, self.robot.tree.joints
        newly_locked = {name: at for name, at in robot.locked.items() if stated[name].held != at}
        for equality in self.spec.equalities:
            joint = stated.get(equality.name1) if equality.type == mujoco.mjtEq.mjEQ_JOINT else None
            is_bound = joint and (joint.mimic or joint.held is not None)
            if is_bound and (equality.name1 in robot.joints or equality.name1 in newly_locked):
                equality.active = False
        for name, position in newly_locked.items():
            self.hold(self._spelt[name], position)

    def _fix_base(self) -> None:
        body = self.free_joint.parent
        own = self.file.model.body(body.name)
        self.spec.delete(self.free_joint)
        self.free_joint = None
        elements.move_body(self.spec, body, inverse(placement_at(own.pos, own.quat)))

    def _free_base(self) -> None:
        """MuJoCo frees only a child of the world, so the file goes onto a new body there."""
        for geom in self.file.floors():
            self.file.remove_floor(geom)
        outer = mujoco.MjSpec()
        carrier = outer.worldbody.add_body(name="tickwire/base")
        self.set_inertia(carrier, Inertia())
        self.free_joint = carrier.add_freejoint(name="tickwire/base")
        elements.copy_options(outer, self.spec)
        elements.attach(outer, self.spec, "", carrier.add_frame())
        self.spec = outer
        self.bodies.insert(0, carrier)
        self._named["world"] = Place(carrier, np.eye(4))
