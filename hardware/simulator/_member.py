"""One robot of a world, with its motors and sensors."""

from __future__ import annotations

from typing import Any

import numpy as np

from tickwire.hardware.simulator import _contact_rules as contact_rules
from tickwire.hardware.simulator._built import BuiltFigure
from tickwire.hardware.simulator._drives import Drives
from tickwire.hardware.simulator._figure import Figure
from tickwire.hardware.simulator._ground import Ground
from tickwire.hardware.simulator._in_scene import SceneFigure
from tickwire.hardware.simulator._instruments import Instruments, Reading, adds_shape
from tickwire.hardware.simulator._joints import change_joints
from tickwire.hardware.simulator._masses import change_masses
from tickwire.hardware.simulator._mjcf import Mjcf
from tickwire.hardware.simulator._motor import Motor
from tickwire.hardware.simulator._own_file import OwnFileFigure
from tickwire.hardware.simulator._settings import Settings
from tickwire.hardware.simulator._start import base_placement, posture
from tickwire.runtime.signal_type import Floats


class Member:
    """`mount` places a fixed robot's spec in the world.

    The world fills in `motors`, `readings` and `posture` once it is compiled.
    """

    def __init__(
        self, settings: Settings, scene: Mjcf | None, ground: Ground, *, is_alone: bool
    ) -> None:
        self.settings, robot = settings, settings.robot
        placement = base_placement(settings, ground, np.eye(4), posture(settings))
        self.mount: Floats = np.eye(4) if robot.floating else placement
        found: Figure | None = SceneFigure.find(settings, scene)
        found = found or (OwnFileFigure(settings) if robot.mjcf else None)
        has_shapes = settings["collisions"]
        if has_shapes is None:
            has_company = found or scene or settings["terrain"] or not is_alone
            has_shapes = bool(has_company) or _stands_on_its_shapes(settings)
        if found is None:
            base = placement if robot.floating else np.eye(4)
            found = BuiltFigure(settings, base, with_shapes=has_shapes)
        elif not has_shapes:
            contact_rules.switch_off(found.spec, found.geoms)
        self.figure = figure = found
        if figure.is_in_scene and not (figure.free_joint or np.array_equal(self.mount, np.eye(4))):
            key = "base_position" if settings.written("base_position") else "base_quaternion_wxyz"
            raise settings.error("the scene holds this robot, and has fixed its base", key)
        self.drives = Drives(figure)
        change_joints(figure)
        change_masses(figure)
        self.instruments = Instruments(figure)
        contact_rules.set_friction(figure)
        contact_rules.limit_self_contact(figure, has_shapes=has_shapes, is_alone=is_alone)
        if _stands_on_its_shapes(settings) and not figure.geoms:
            settings.warnings.append("the robot has no collision shapes or 'feet', so it will fall")
        if settings["floor"] and not (
            has_shapes or settings["feet"] or settings.written("collisions")
        ):
            settings.warnings.append("nothing touches the floor unless 'collisions' is true")
        self.motors: list[Motor] = []
        self.readings: dict[str, Reading] = {}
        self.posture = np.zeros(0)

    @property
    def adds_shapes(self) -> bool:
        has_feet = any(map(adds_shape, self.settings["feet"].values()))
        return self.figure.file is None or (has_feet and not self.figure.is_in_scene)

    @property
    def servo_gains(self) -> tuple[Floats, Floats]:
        kp, kd = np.reshape([drive.gains for drive in self.drives.drives], (-1, 2)).T
        return kp, kd

    def placing(self, model: Any) -> Floats:
        """Rows of: a place in qpos, a place in the input `start`, a multiplier and an offset."""
        figure, robot = self.figure, self.figure.robot
        base = 7 * robot.floating
        if base and not (figure.free_joint and figure.free_joint.parent.id == figure.base.body.id):
            raise self.settings.error(
                "'start' needs the scene's free body as the root link", "start"
            )
        rows = [[model.jnt_qposadr[figure.free_joint.id] + i, i, 1, 0] for i in range(base)]
        for body in robot.bodies:
            if body.joint and body.joint.name in figure.joints:
                joint, *scaling = body.drive
                place = model.jnt_qposadr[figure.joints[body.joint.name].id]
                rows.append([place, base + joint, *scaling])
        return np.array(rows, float).reshape(-1, 4)


def _stands_on_its_shapes(settings: Settings) -> bool:
    robot, feet = settings.robot, settings["feet"].values()
    if feet:
        return not all(map(adds_shape, feet))
    return robot.floating and bool(robot.gravity.any()) and settings["floor"] is not False
