"""What the simulator's keys change in a robot's joints."""

from __future__ import annotations

from typing import Any

import numpy as np

from tickwire.hardware.simulator import _elements as elements
from tickwire.hardware.simulator._figure import Figure


def change_joints(figure: Figure) -> None:
    settings = figure.settings
    joints = [figure.joints[name] for name in figure.robot.joints]
    for key in ("armature", "damping", "friction"):
        for joint, value in zip(joints, settings.per_joint(key, np.nan), strict=True):
            if not np.isnan(value):
                elements.set_resistance(joint, key, value)
    for joint in () if settings["joint_stops"] else figure.joints.values():
        joint.limited = False
    ends = (figure.robot.per_joint[key] for key in ("lower", "upper"))
    for joint, lower, upper in zip(joints, *ends, strict=True):
        if lower == upper and settings["joint_stops"] and not figure.is_in_scene:
            figure.hold(joint.name, lower)  # MuJoCo has no stops without a range between them
    for joint, play in zip(joints, settings.per_joint("backlash", 0), strict=True):
        if play:
            _add_backlash(figure, joint, play)


def _add_backlash(figure: Figure, joint: Any, play: float) -> None:
    """A second joint in series, free between two stops. The rotor's inertia stays on the first."""
    if not joint.armature:
        cause = f"backlash parts '{joint.name}' from its motor, which then needs 'armature'"
        raise figure.settings.error(cause, "backlash")
    if joint.parent.joints[-1].name != joint.name:
        cause = f"'{joint.name}' can have no backlash, as another joint follows it in its body"
        raise figure.settings.error(cause, "backlash")
    gap = joint.parent.add_joint(
        default=elements.PLAIN,
        name=f"tickwire/backlash/{joint.name}",
        type=joint.type,
        axis=joint.axis,
        pos=joint.pos,
        solref_limit=elements.STIFF,
        solimp_limit=elements.RIGID_IMPEDANCE,
    )
    elements.set_range(gap, -play / 2, play / 2)
