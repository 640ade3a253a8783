"""What a file's equalities and actuators mean for single joints."""

from __future__ import annotations

import math
from collections import defaultdict
from typing import Any, NamedTuple

import mujoco
import numpy as np

from tickwire.runtime.robot.mjcf.compiled import (
    active_equalities,
    actuators,
    kind_name,
    reference,
    tendon_path,
)
from tickwire.runtime.signal_type import Floats


class Coupling(NamedTuple):
    """A joint is at `scale * leader + offset`. With no leader, it is held at `offset`."""

    leader: int | None
    scale: float
    offset: float
    equality: int


class Drives:
    """`joints` are the robot's hinges and slides.

    couplings: by follower. motors: by joint, the least and greatest force of each actuator that
    drives that joint alone. armature, damping: by joint, what its actuators add to its own.
    """

    def __init__(self, model: Any, joints: set[int]) -> None:
        self.model, self.joints = model, joints
        self.couplings: dict[int, Coupling] = {}
        self.motors: dict[int, dict[int, Floats]] = defaultdict(dict)
        self.armature: dict[int, float] = defaultdict(float)
        self.damping: dict[int, float] = defaultdict(float)
        for equality in active_equalities(model):
            if model.eq_type[equality] == mujoco.mjtEq.mjEQ_JOINT:
                self._add_coupling(equality)
        for actuator in actuators(model):
            self._add_actuator(actuator)

    def force_range(self, joint: int) -> Floats:
        """The tightest that the joint or one of its actuators states."""
        ranges = [np.array([-math.inf, math.inf]), *self.motors[joint].values()]
        if self.model.jnt_actfrclimited[joint]:
            ranges.append(self.model.jnt_actfrcrange[joint])
        return min(ranges, key=lambda one: np.abs(one).max())

    def _add_coupling(self, equality: int) -> None:
        model = self.model
        joint, leader = int(model.eq_obj1id[equality]), int(model.eq_obj2id[equality])
        offset, scale, *curved = model.eq_data[equality][:5]
        if joint not in self.joints or joint in self.couplings:
            return
        if leader < 0:
            self.couplings[joint] = Coupling(None, 0.0, offset + reference(model, joint), equality)
        elif leader in self.joints and not any(curved) and self._head(leader)[0] != joint:
            offset += reference(model, joint) - scale * reference(model, leader)
            self.couplings[joint] = Coupling(leader, scale, offset, equality)

    def _head(self, joint: int) -> tuple[int, float]:
        """The joint that leads this one in the end, and how far this moves as that moves by 1."""
        scale = 1.0
        while (coupling := self.couplings.get(joint)) and coupling.leader is not None:
            joint, scale = coupling.leader, scale * coupling.scale
        return joint, scale

    def _add_actuator(self, actuator: int) -> None:
        model = self.model
        arms = {j: arm for j, arm in _moment_arms(model, actuator).items() if j in self.joints}
        if len(arms) == 1:
            ((joint, arm),) = arms.items()
            self.armature[joint] += arm**2 * model.actuator_armature[actuator]
            self.damping[joint] += arm**2 * model.actuator_damping[actuator]
        heads: dict[int, float] = defaultdict(float)
        for joint, arm in arms.items():
            head, scale = self._head(joint)
            heads[head] += scale * arm
        if not _is_enabled(model, actuator):
            return
        # A leader's own actuator bounds it. Failing that, one on its followers or tendon does.
        for driven, is_own in ((heads, arms.keys() == heads.keys()), (arms, True)):
            for joint, arm in driven.items() if len(driven) == 1 else ():
                if arm and (is_own or not _has_own_actuator(model, joint)):
                    self.motors[joint][actuator] = np.sort(arm * _force_range(model, actuator))


def gear(model: Any, actuator: int) -> float:
    return float(model.actuator_gear[_row(model, "actuator_outadr", actuator), 0])


def target_joint(model: Any, actuator: int) -> int | None:
    on_joint = kind_name(mujoco.mjtTrn, model.actuator_trntype[actuator]).startswith("JOINT")
    return int(model.actuator_trnid[actuator, 0]) if on_joint else None


def _row(model: Any, addresses: str, actuator: int) -> int:
    """Since MuJoCo 4.2, one actuator may have several controls and outputs."""
    return int(getattr(model, addresses)[actuator]) if hasattr(model, addresses) else actuator


def _is_enabled(model: Any, actuator: int) -> bool:
    group = int(model.actuator_group[actuator])
    return not (0 <= group <= 30 and model.opt.disableactuator >> group & 1)


def _has_own_actuator(model: Any, joint: int) -> bool:
    return any(
        target_joint(model, one) == joint and _is_enabled(model, one) for one in actuators(model)
    )


def _moment_arms(model: Any, actuator: int) -> dict[int, float]:
    """The force on each joint from a unit of the actuator's. Empty if that varies with posture."""
    if (joint := target_joint(model, actuator)) is not None:
        return {joint: gear(model, actuator)}
    if model.actuator_trntype[actuator] != mujoco.mjtTrn.mjTRN_TENDON:
        return {}
    return {
        int(model.wrap_objid[step]): gear(model, actuator) * model.wrap_prm[step]
        for step in tendon_path(model, model.actuator_trnid[actuator, 0])
        if model.wrap_type[step] == mujoco.mjtWrap.mjWRAP_JOINT
    }


def _force_range(model: Any, actuator: int) -> Floats:
    """Before the gear. A plain motor's range of control bounds its force too."""
    force = np.array([-math.inf, math.inf])
    gain, control = model.actuator_gainprm[actuator, 0], _row(model, "actuator_ctrladr", actuator)
    is_motor = (
        model.actuator_biastype[actuator] == mujoco.mjtBias.mjBIAS_NONE
        and model.actuator_gaintype[actuator] == mujoco.mjtGain.mjGAIN_FIXED
    )
    if is_motor and gain:
        integrates = model.actuator_dyntype[actuator] == mujoco.mjtDyn.mjDYN_INTEGRATOR
        if model.actuator_actlimited[actuator]:
            force = np.sort(gain * model.actuator_actrange[actuator])
        if model.actuator_ctrllimited[control] and not integrates:
            force = np.clip(np.sort(gain * model.actuator_ctrlrange[control]), *force)
    if model.actuator_forcelimited[actuator]:
        force = np.clip(force, *model.actuator_forcerange[actuator])
    return force
