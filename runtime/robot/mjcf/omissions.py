"""All that a file says about a robot and that a tree of rigid bodies cannot hold."""

from collections.abc import Iterable, Iterator
from typing import Any

import mujoco
import numpy as np

from tickwire.runtime.errors import listing
from tickwire.runtime.robot.mjcf.compiled import (
    active_equalities,
    actuators,
    body_name,
    constrained_bodies,
    driven_bodies,
    home_keyframe,
    is_disabled,
    joint_name,
    keyframes,
    kind_name,
    tendon_bodies,
)
from tickwire.runtime.robot.mjcf.drives import Drives, gear, target_joint
from tickwire.runtime.robot.mjcf.selection import Selection

_NAMES_SHOWN = 3
_EQUALITIES = {
    "CONNECT": "closed loops",
    "WELD": "welds",
    "JOINT": "equalities that no mimic joint can stand for",
    "TENDON": "equalities of tendons",
}
_Found = Iterator[tuple[str, Iterable[str]]]  # a kind of thing, and the names of those that go


def omissions(model: Any, selection: Selection, drives: Drives, boxed: list[int]) -> str | None:
    """One sentence that lists them, if there are any."""
    bodies = set(selection.bodies) - {0}
    found = [
        ("other trees", [body_name(model, body) for body in selection.others]),
        *_of_equalities(model, bodies, drives),
        *_of_joints(model, bodies),
        *_of_bodies(model, bodies),
        *_of_actuators(model, bodies, drives),
        ("the exact form of shapes, taken as boxes", [body_name(model, body) for body in boxed]),
        *_of_the_file(model),
    ]
    kinds: dict[str, dict[str, None]] = {}
    for kind, names in found:
        for name in names:
            kinds.setdefault(kind, {})[name] = None
    parts = [f"{kind} ({listing(names, _NAMES_SHOWN)})" for kind, names in kinds.items()]
    return f"the controller's model leaves out {'; '.join(parts)}" if parts else None


def _of_equalities(model: Any, bodies: set[int], drives: Drives) -> _Found:
    honoured = {coupling.equality for coupling in drives.couplings.values()}
    active = active_equalities(model)
    for equality in range(model.neq):
        ends = constrained_bodies(model, equality)
        if equality not in honoured and ends & bodies:
            kind = _EQUALITIES[kind_name(mujoco.mjtEq, model.eq_type[equality])]
            between = " with ".join(body_name(model, body) for body in sorted(ends))
            name = model.equality(equality).name or between
            yield kind if equality in active else "inactive equalities", [name]
    tendons = [one for one in range(model.ntendon) if tendon_bodies(model, one) & bodies]
    yield "tendons", [model.tendon(one).name or f"tendon {one}" for one in tendons]


def _of_joints(model: Any, bodies: set[int]) -> _Found:
    for joint in range(model.njnt):
        if model.jnt_bodyid[joint] not in bodies:
            continue
        kind, dof = kind_name(mujoco.mjtJoint, model.jnt_type[joint]), model.jnt_dofadr[joint]
        springs = model.jnt_stiffness[joint] or model.jnt_stiffnesspoly[joint].any()
        motors = [one for one in actuators(model) if target_joint(model, one) == joint]
        curved = model.dof_dampingpoly[dof].any() or model.actuator_dampingpoly[motors].any()
        drag = model.dof_armature[dof] or model.dof_damping[dof] or model.dof_frictionloss[dof]
        for what, is_there in (
            ("the motion of ball joints", kind == "BALL"),
            ("springs", springs and not is_disabled(model, "SPRING")),
            ("damping that is not linear", curved and not is_disabled(model, "DAMPER")),
            ("the free joint's armature, damping and friction", kind == "FREE" and drag),
        ):
            yield what, [joint_name(model, joint)] * bool(is_there)


def _of_bodies(model: Any, bodies: set[int]) -> _Found:
    def named(chosen: Iterable[int]) -> list[str]:
        return [body_name(model, body) for body in sorted(bodies & {int(one) for one in chosen})]

    yield "gravity compensation", named(np.flatnonzero(model.body_gravcomp))
    yield "the motion of mocap bodies", named(np.flatnonzero(model.body_mocapid >= 0))
    yield "plugins", named(np.flatnonzero(model.body_plugin >= 0))
    yield "flexes", named([*model.flex_vertbodyid, *model.flex_nodebodyid])
    for field, what in (("geom_adhesion", "sticky surfaces"), ("geom_surfacevel", "belts")):
        values = getattr(model, field, np.zeros(0))  # new in MuJoCo 4.2
        yield what, named(model.geom_bodyid[np.nonzero(values)[0]])


def _of_actuators(model: Any, bodies: set[int], drives: Drives) -> _Found:
    for actuator in actuators(model):
        if not driven_bodies(model, actuator) & bodies:
            continue
        joint = target_joint(model, actuator)
        gain = kind_name(mujoco.mjtGain, model.actuator_gaintype[actuator])
        bias = kind_name(mujoco.mjtBias, model.actuator_biastype[actuator])
        is_plain = (gain, bias) == ("FIXED", "NONE")
        is_servo = (gain, bias) == ("FIXED", "AFFINE") or gain in ("PID", "SO3")
        lags = model.actuator_actnum[actuator] or model.actuator_delay[actuator]
        on_joint = joint in drives.joints
        scales = on_joint and gear(model, actuator) * model.actuator_gainprm[actuator, 0] != 1
        name = model.actuator(actuator).name or (
            f"actuator {actuator}" if joint is None else joint_name(model, joint)
        )
        for what, is_there in (
            ("muscles", gain == "MUSCLE"),
            ("actuators that are not on a hinge or slide", gain != "MUSCLE" and not on_joint),
            ("servo gains", is_servo),
            ("actuators' own laws of force", not (is_plain or is_servo or gain == "MUSCLE")),
            ("actuators' lag and delay", lags and gain != "MUSCLE"),
            ("motors' gears", is_plain and scales),
            ("plugins", model.actuator_plugin[actuator] >= 0),
        ):
            yield what, [name] * bool(is_there)
    for joint in sorted(drives.joints):
        least, most = drives.force_range(joint)
        name = joint_name(model, joint)
        yield "all but the weakest actuator of a joint", [name] * (len(drives.motors[joint]) > 1)
        yield "the weaker side of uneven force ranges", [name] * (not np.isclose(-least, most))


def _of_the_file(model: Any) -> _Found:
    yield "the fluid", [key for key in ("density", "viscosity") if getattr(model.opt, key)]
    keys = [key for key in keyframes(model) if key != home_keyframe(model)]
    yield "other keyframes", [model.key(key).name or f"keyframe {key}" for key in keys]
