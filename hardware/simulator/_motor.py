"""A motor as the tick needs to know it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import IntEnum

from tickwire.hardware.link.plant_link import SERVO_PORTS

PORTS = {
    "torque": ("tau",),
    "position": ("q_ref",),
    "velocity": ("qd_ref",),
    "impedance": SERVO_PORTS,
}


class Law(IntEnum):
    """How a motor's control follows from its commands.

    DIRECT:     control = scale * command + offset
    IN_MUJOCO:  control = tau + kp q_ref + kd qd_ref, and the actuator subtracts kp q + kd qd
    EACH_STEP:  control = scale * (tau + kp (q_ref - q) + kd (qd_ref - qd)) + offset
    """

    DIRECT = 0
    IN_MUJOCO = 1
    EACH_STEP = 2


@dataclass
class Motor:
    """`actuator`, `control`, `position` and `velocity` are indices in MuJoCo's arrays.

    label: its element of each of the inputs `ports`. rest: its command before the first one.
    kp, kd: the gains where they are no inputs. With `qd_ref` alone, kp acts on the integral of it.
    windup: how far that integral may get from the joint.
    effort: where it is finite, the gains shrink so that the torque stays just within it.
    most_kd: the damping above which the servo is unstable.
    """

    label: str
    actuator: int
    control: int
    ports: tuple[str, ...]
    rest: float
    law: Law = Law.DIRECT
    scale: float = 1.0
    offset: float = 0.0
    gear: float = 0.0
    position: int = 0
    velocity: int = 0
    kp: float = 0.0
    kd: float = 0.0
    windup: float = 0.0
    effort: float = math.inf
    most_kd: float = math.inf
    torque_factor: float = 1.0
    delay_steps: int = 0
    lag: float = 0.0
