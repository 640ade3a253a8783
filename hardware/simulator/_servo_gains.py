"""Gains with which servos hold a robot, for a graph that gives none.

    kp = load / SAG,    kd = 2 sqrt(kp inertia)

A joint's load bounds the torque of gravity in any posture: it is the weight of each link beyond the
joint, times the length of the chain out to it. A floating robot may stand on those links, so there
the whole weight counts. The inertia is bounded likewise, and kd damps it critically.

Explicit damping is stable while kd h < 2 I, where h is the step, and I is the inertia that the
joint feels when the others are free. Joints that shake together feel less, so an explicit kd is at
most a quarter of that bound. Stiffness is always explicit, and is kept to kd / (4 h).
"""

from __future__ import annotations

from typing import Any, NamedTuple

import mujoco
import numpy as np

from tickwire.hardware.simulator._mjcf import subtree
from tickwire.runtime.signal_type import Floats

SAG = 0.002  # rad or m
LEAST_KP, LEAST_KD = 100.0, 10.0


class Gains(NamedTuple):
    kp: float
    kd: float


def mobilities(model: Any, data: Any) -> Floats:
    """The diagonal of the inverse of the mass matrix: 1 / I for each freedom."""
    inverse = np.zeros((model.nv, model.nv))
    if model.nv:
        mujoco.mj_solveM(model, data, inverse, np.eye(model.nv))
    return np.diag(inverse)


def holding_gains(model: Any, joint: int, effort: float, most_kd: float, *, floats: bool) -> Gains:
    body = model.jnt_bodyid[joint]
    beyond = np.flatnonzero(subtree(model, [body]))
    chain = np.zeros(model.nbody)
    chain[body] = np.linalg.norm(model.jnt_pos[joint])
    for one in beyond[1:]:
        chain[one] = chain[model.body_parentid[one]] + np.linalg.norm(model.body_pos[one])
    reach = (chain + np.linalg.norm(model.body_ipos, axis=1))[beyond]
    spin = model.body_inertia[beyond].max(axis=1).sum()
    if model.jnt_type[joint] == mujoco.mjtJoint.mjJNT_SLIDE:
        reach, spin = np.ones_like(reach), 0
    masses = model.body_mass[beyond]
    whole = model.body_subtreemass[model.body_rootid[body]]
    moment = whole * reach.max() if floats else (masses * reach).sum()
    load = min(moment * np.linalg.norm(model.opt.gravity), effort)
    inertia = (masses * reach**2).sum() + spin + model.dof_armature[model.jnt_dofadr[joint]]
    kp = max(load / SAG, LEAST_KP)
    kd = min(max(2 * np.sqrt(kp * inertia), LEAST_KD), most_kd / 4)
    return Gains(min(kp, kd / (4 * model.opt.timestep)), kd)
