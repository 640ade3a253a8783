"""What the actuators of an MJCF file do to a robot's joints."""

from __future__ import annotations

import math
from collections import defaultdict
from typing import Any, NamedTuple

import mujoco
import numpy as np

from tickwire.hardware.simulator._figure import Figure
from tickwire.runtime.robot.mjcf.compiled import tendon_path

_ON_JOINTS = (int(mujoco.mjtTrn.mjTRN_JOINT), int(mujoco.mjtTrn.mjTRN_JOINTINPARENT))
_DYNAMICS = mujoco.mjtDyn
_FOLLOWING = tuple(
    map(int, (_DYNAMICS.mjDYN_NONE, _DYNAMICS.mjDYN_FILTER, _DYNAMICS.mjDYN_FILTEREXACT))
)


class Actuator(NamedTuple):
    """An actuator that acts on one joint alone, or on it and the joints that mimic it.

    mode: the mode whose command it can follow, as control = scale * command + offset; or "".
    kp, kd and effort are as the joint feels them.
    """

    element: Any
    gear: float
    mode: str
    scale: float = 1.0
    offset: float = 0.0
    kp: float = 0.0
    kd: float = 0.0
    effort: float = math.inf


def enabled_actuators(model: Any) -> list[int]:
    """A file may offer several sets of actuators, with all groups but one switched off."""
    groups = enumerate(model.actuator_group.tolist())
    return [one for one, group in groups if group < 0 or not model.opt.disableactuator >> group & 1]


def actuators_by_joint(figure: Figure) -> dict[str, list[Actuator]]:
    found: dict[str, list[Actuator]] = defaultdict(list)
    if figure.file is None:
        return found
    model, robot = figure.file.model, figure.robot
    drives = {
        model.joint(figure.joints[body.joint.name].name).id: body.drive
        for body in robot.bodies
        if body.joint and body.joint.name in figure.joints
    }
    for index in enabled_actuators(model):
        terms = _joints_moved(model, index)
        leaders = {drives[joint].joint if joint in drives else -1 for joint, _ in terms}
        if len(leaders) != 1 or -1 in leaders:
            continue
        gear = sum(factor * drives[joint].multiplier for joint, factor in terms)
        length = sum(factor * drives[joint].offset for joint, factor in terms)
        element = figure.file.spec.actuator(model.actuator(index).name)
        if gear:
            actuator = _described(element, model, index, gear, length)
            found[robot.joints[leaders.pop()]].append(actuator)
    return found


def _joints_moved(model: Any, actuator: int) -> list[tuple[int, float]]:
    """The actuator's length as a sum of joints' positions with factors, where it is one."""
    kind, target = model.actuator_trntype[actuator], model.actuator_trnid[actuator, 0]
    gear = model.actuator_gear[model.actuator_outadr[actuator], 0]
    if kind in _ON_JOINTS:
        return [(target, gear)]
    if kind == mujoco.mjtTrn.mjTRN_TENDON:
        wraps = tendon_path(model, target)
        if (model.wrap_type[wraps] == mujoco.mjtWrap.mjWRAP_JOINT).all():
            return list(zip(model.wrap_objid[wraps], gear * model.wrap_prm[wraps], strict=True))
    return []


def _described(element: Any, model: Any, index: int, gear: float, length: float) -> Actuator:
    """Its force is gain * control + b0 + b1 * L + b2 * dL/dt, with L = gear * q + length.

    A servo is at its goal where that force is zero.
    """
    gain, bias = model.actuator_gainprm[index, 0], model.actuator_biastype[index]
    is_affine = bias == mujoco.mjtBias.mjBIAS_AFFINE
    is_linear = is_affine or bias == mujoco.mjtBias.mjBIAS_NONE
    is_linear &= model.actuator_gaintype[index] == mujoco.mjtGain.mjGAIN_FIXED
    limits = [math.inf]
    if model.actuator_forcelimited[index]:
        limits.append(np.abs(gear * model.actuator_forcerange[index]).max())
    if not (is_linear and gain) or model.actuator_plugin[index] >= 0:
        return Actuator(element, gear, "", effort=min(limits))
    b0, b1, b2 = model.actuator_biasprm[index, :3] * is_affine
    control, dynamics = model.actuator_ctrladr[index], model.actuator_dyntype[index]
    if dynamics == _DYNAMICS.mjDYN_INTEGRATOR and b1 < 0:
        law = "velocity", -b1 * gear / gain, 0.0
    elif dynamics not in _FOLLOWING or b1 > 0 or b2 > 0:
        law = "", 1.0, 0.0
    elif b1:
        law = "position", -b1 * gear / gain, -(b0 + b1 * length) / gain
    elif b2:
        law = "velocity", -b2 * gear / gain, -b0 / gain
    else:
        law = "torque", 1 / (gain * gear), -b0 / gain
        if model.actuator_ctrllimited[control]:
            limits.append(np.abs(gear * gain * model.actuator_ctrlrange[control]).max())
    return Actuator(element, gear, *law, -b1 * gear**2, -b2 * gear**2, min(limits))
