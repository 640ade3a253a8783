"""The options of the physics: a file's own, unless what the simulator adds needs others."""

from __future__ import annotations

import math
from typing import Any

import mujoco
import numpy as np

from tickwire.hardware.simulator._drives import SWITCHED_OFF
from tickwire.hardware.simulator._elements import stated_options
from tickwire.hardware.simulator._member import Member
from tickwire.hardware.simulator._settings import Settings, agreed
from tickwire.runtime.plan.setup import whole_ticks
from tickwire.runtime.robot.mjcf.compiled import kind_name

_MOST_STEPS = 1_000_000
_EARTH = (0.0, 0.0, -9.81)


def set_options(spec: Any, members: list[Member], tick: float) -> int:
    """Returns the number of physics steps in a tick."""
    timing = agreed([member.settings for member in members], "timestep")
    for member in members:
        if member.figure.file and member.figure.spec is not spec:
            _take_options(spec, member)
    stated, option = stated_options(spec), spec.option
    added = [member for member in members if not member.figure.is_in_scene]
    adds_shapes = any(member.adds_shapes for member in added)
    is_changed = adds_shapes or any(member.drives.adds_servos for member in added)
    if adds_shapes and not stated.keys() & {"cone", "impratio"}:
        option.cone = mujoco.mjtCone.mjCONE_ELLIPTIC
        option.impratio = 10  # soft friction would otherwise let planted feet creep
    kinds = mujoco.mjtIntegrator
    integrator = kinds(option.integrator)
    if any(member.drives.adds_default_servos for member in added):
        # Stiff servos shake against contacts, unless the contacts' solver knows of them.
        option.integrator = kinds.mjINT_DISCRETE
    elif is_changed and integrator in (kinds.mjINT_EULER, kinds.mjINT_RK4):
        option.integrator = kinds.mjINT_IMPLICITFAST
    if "integrator" in stated and option.integrator != int(integrator):
        ours, its = (kind_name(kinds, one).lower() for one in (option.integrator, integrator))
        cause = f"the simulator's own servos and shapes need the integrator {ours}"
        timing.warnings.append(f"{cause}, so the file's {its} is not used")
    if option.enableflags & int(mujoco.mjtEnableBit.mjENBL_SLEEP):
        option.enableflags &= ~int(mujoco.mjtEnableBit.mjENBL_SLEEP)
        timing.warnings.append("no body sleeps, as the file allows: a snapshot could not hold that")
    if any(actuator.group == SWITCHED_OFF for one in members for actuator in one.drives.used):
        option.disableactuator |= 1 << SWITCHED_OFF
    option.disableflags |= int(mujoco.mjtDisableBit.mjDSBL_AUTORESET)
    _set_gravity(option, members, is_stated="gravity" in stated)
    is_stated = "timestep" in stated or not added
    return _set_timestep(option, timing, tick, is_changed, is_stated=is_stated)


def _take_options(spec: Any, member: Member) -> None:
    """A robot's file brings its options, except where the scene or another robot has its own."""
    ours = stated_options(spec)
    for key, value in stated_options(member.figure.spec).items():
        if key not in ours:
            setattr(spec.option, key, value)
        elif not np.array_equal(value, ours[key]):
            cause = f"the world has {key} {ours[key]}, in place of {value} in the robot's file"
            member.settings.warnings.append(cause)


def _set_gravity(option: Any, members: list[Member], *, is_stated: bool) -> None:
    """A model's gravity is along its own base's axes. A base that is turned says nothing of up."""
    if not any(member.figure.is_in_scene for member in members):
        upright = [one.settings for one in members if np.array_equal(one.mount[2, :3], [0, 0, 1])]
        gravity = upright[0].robot.gravity if upright else _EARTH
        if is_stated and members[0].figure.file is None and np.any(option.gravity != gravity):
            cause = f"gravity is the robot's {_shown(gravity)}, not the scene's"
            members[0].settings.warnings.append(f"{cause} {_shown(option.gravity)}")
        option.gravity = gravity
    is_off = option.disableflags & int(mujoco.mjtDisableBit.mjDSBL_GRAVITY)
    for member in members:
        felt, own = (
            member.mount[:3, :3].T @ option.gravity * (not is_off),
            member.settings.robot.gravity,
        )
        if not np.allclose(felt, own, atol=1e-3):
            cause = f"the robot feels gravity {_shown(felt)}, but its model has {_shown(own)}"
            member.settings.warnings.append(cause)


def _shown(vector: Any) -> str:
    return f"[{', '.join(f'{round(number, 4) + 0:g}' for number in vector)}]"


def _set_timestep(
    option: Any, timing: Settings, tick: float, is_changed: bool, *, is_stated: bool
) -> int:
    own, is_given = option.timestep, bool(timing.written("timestep"))
    longest = (
        timing["timestep"] if is_given else min(own, timing["timestep"]) if is_changed else own
    )
    steps = whole_ticks(tick / longest)
    if steps > _MOST_STEPS:
        raise timing.error(
            f"one tick would take over the limit of {_MOST_STEPS:,} steps", "timestep"
        )
    is_kept = math.isclose(tick / steps, own, rel_tol=1e-12)
    if is_changed or not is_kept:
        option.timestep = tick / steps
    if is_stated and not (is_kept or is_given):
        why = "the simulator's own servos and shapes need" if longest < own else "a tick needs"
        cause = f"the physics steps by {option.timestep:g} s, as {why}, not by the file's {own:g} s"
        timing.warnings.append(cause)
    return steps
