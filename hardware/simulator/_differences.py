"""How a simulated robot differs from the controller's model, with a warning for each kind."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from tickwire.hardware.simulator._member import Member
from tickwire.runtime.errors import InputError, listing
from tickwire.runtime.robot.geometry import product
from tickwire.runtime.robot.model import Frame

_RESISTANCES = {
    "armature": "dof_armature",
    "damping": "dof_damping",
    "friction": "dof_frictionloss",
}
# Two files of one robot may differ by this much with no warning.
_LIKE_SHARE, _LIKE_ANGLE, _LIKE_DISTANCE = 0.005, np.radians(0.5), 0.001


def differences(member: Member, model: Any, data: Any) -> Iterator[str]:
    """`data` has the robot at its start."""
    figure, settings = member.figure, member.settings
    if figure.is_in_scene or settings["payloads"] or settings["mass_scale"] != 1:
        yield from _of_mass(member, model)
    dofs = model.jnt_dofadr[[figure.joints[name].id for name in figure.robot.joints]]
    for key, field in _RESISTANCES.items():
        if figure.is_in_scene or settings[key]:
            yield from _of_numbers(member, key, getattr(model, field)[dofs])
    if figure.is_in_scene:
        yield from _of_numbers(member, "effort", _efforts(member, model), _LIKE_SHARE)
        yield from _of_geometry(member, data)


def _of_mass(member: Member, model: Any) -> Iterator[str]:
    figure = member.figure
    bodies = np.array([body.id for body in figure.bodies], int)
    moves = model.body_weldid[bodies] != 0
    plant = model.body_mass[bodies[moves]].sum()
    own = sum(body.inertia.mass for body in figure.robot.bodies[not figure.free_joint :])
    if abs(plant - own) > _LIKE_SHARE * own:
        yield f"it moves {plant:.4g} kg, against {own:.4g} kg in the model"


def _of_numbers(member: Member, key: str, plant: Any, share: float = 0) -> Iterator[str]:
    robot = member.figure.robot
    if gaps := [
        f"{name} {ours:g} against {its:g}"
        for name, ours, its in zip(robot.joints, plant, robot.per_joint[key], strict=True)
        if not (np.isnan(ours) or np.isclose(ours, its, rtol=share, atol=0))
    ]:
        yield f"its {key} differs from the model's: {listing(gaps, 4)}"


def _efforts(member: Member, model: Any) -> list[float]:
    """NaN for a joint that no mode drives."""
    efforts = []
    for drive in member.drives.drives:
        joint = member.figure.joints[drive.joint].id
        own = (
            np.abs(model.jnt_actfrcrange[joint]).max() if model.jnt_actfrclimited[joint] else np.inf
        )
        efforts.append(min(own, drive.actuator.effort) if drive.actuator else np.nan)
    return efforts


def _of_geometry(member: Member, data: Any) -> Iterator[str]:
    """A wrong zero, direction or length shows in that joint's axis, or in those beyond it."""
    figure, robot = member.figure, member.figure.robot
    try:
        base = figure.base.in_world(data)
    except InputError:
        yield "its geometry cannot be compared with the model's, as its base has no like frame"
        return
    gaps = []
    for index, body in enumerate(robot.bodies):
        if not (body.joint and body.joint.name in robot.joints):
            continue
        joint, there = body.joint, figure.joints[body.joint.name].id
        frame = product(base, robot.placement(Frame(index, np.eye(4)), member.posture))
        angle = np.arccos(np.clip(frame[:3, :3] @ joint.axis @ data.xaxis[there], -1, 1))
        distance = np.linalg.norm(np.cross(frame[:3, 3] - data.xanchor[there], data.xaxis[there]))
        if angle > _LIKE_ANGLE:
            gaps.append(f"{joint.name} by {np.degrees(angle):.3g} deg")
        elif distance > _LIKE_DISTANCE and joint.kind != "prismatic":
            gaps.append(f"{joint.name} by {1e3 * distance:.3g} mm")
    if gaps:
        yield f"its joints' axes differ from the model's: {listing(gaps, 4)}"
