"""The parameters and ports that every robot's driver has, and how they are read."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from tickwire.hardware.link import mistakes
from tickwire.hardware.link.command import Floats, Mode
from tickwire.hardware.link.keys import (
    COMMANDING_KEYS,
    COMMANDING_OUTPUTS,
    SENSING_KEYS,
    SENSING_OUTPUTS,
)
from tickwire.runtime.declare import Choice, Input, Number, Output, Parameter, Record, Robot
from tickwire.runtime.engine.block import Block
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.robot.loader import override_per_joint
from tickwire.runtime.signal_type import SignalType, quaternion, xyz
from tickwire.runtime.signals.selection import by_label

MODES = {"torque": Mode.TORQUE, "position": Mode.POSITION, "velocity": Mode.VELOCITY}
SAFE_MODES = {"hold": Mode.POSITION, "damp": Mode.VELOCITY, "off": Mode.OFF}
_JOINT_UNITS = {"q": "rad", "qd": "rad/s", "tau": "N m"}
LIMITS = {
    "lower": Parameter(
        "By joint: the least position, rad or m. Default: the model's, or its soft limit.", None
    ),
    "upper": Parameter(
        "By joint: the greatest position, rad or m. Default: the model's, or its soft limit.", None
    ),
    "velocity": Parameter(
        "By joint: the greatest speed, rad/s or m/s. Default: the model's.", None
    ),
    "torque": Parameter(
        "By joint: the greatest torque that is commanded, N m or N. In position mode it bounds the "
        "feedforward plus the pull of `kp`, and in velocity mode the feedforward alone. It never "
        "bounds the torque of `kd`, nor a safe command. Default: the model's effort limit.",
        None,
    ),
    "rate": Parameter(
        "By joint: how fast the command may change, in N m/s in torque mode and in rad/s^2 in "
        "velocity mode. Default: no limit.",
        None,
    ),
}
PARAMETERS: dict[str, Parameter] = {
    "robot": Robot(),
    "mode": Choice(
        "The quantity that the joints are commanded in. With `none`, the block only reads.",
        "torque",
        of=(*MODES, "none"),
    ),
    "kp": Parameter(
        "By joint: the stiffness in position mode, in torque mode's ramp and under `safe: hold`, "
        "N m/rad. Default: 0.",
        None,
    ),
    "kd": Parameter(
        "By joint: the damping wherever `kp` acts, in velocity mode and under `safe: damp`, "
        "N m s/rad. Default: 0.",
        None,
    ),
    "limits": Record("The limits on the commands that are sent.", None, fields=LIMITS),
    "on_limit": Choice(
        "The response to a command that would exceed a limit.", "clamp", of=("clamp", "fault")
    ),
    "response": Number(
        "The time that the robot takes to answer a command, delays included, s. Braking for a "
        "limit allows for it. Default: 0.015, or 3 ticks if that is longer.",
        None,
        above=0,
        most=10,
    ),
    "ramp": Number(
        "The time after arming in which the command moves from the measured state to the "
        "controller's, s.",
        1.0,
        least=0,
    ),
    "safe": Choice(
        "The safe command, the last that is sent on a stop, a fault or disarming. Default: "
        "`hold` in position mode and `damp` in velocity mode. In torque mode it is `damp` if the "
        "device takes gains, and otherwise `off`.",
        None,
        of=tuple(SAFE_MODES),
    ),
    **COMMANDING_KEYS,
    **SENSING_KEYS,
}
INPUTS = {
    "tau": Input(
        "Joint torques, N m: the command in torque mode, and a feedforward in the other modes.",
        direct=False,
    ),
    "q_ref": Input("Joint positions, rad: the command in position mode.", direct=False),
    "qd_ref": Input(
        "Joint velocities, rad/s: the command in velocity mode, and a feedforward in position "
        "mode.",
        direct=False,
    ),
}
OUTPUTS = {
    "q": Output("The measured joint positions, rad or m."),
    "qd": Output("The measured joint velocities, rad/s or m/s."),
    "tau": Output("The measured joint torques, N m or N."),
    "command": Output(
        "By joint: the position, velocity or torque that was sent in the last tick, after the "
        "ramp and the limits."
    ),
    "limited": Output(
        "By joint: 1 where a limit changed the last tick's command, and otherwise 0."
    ),
    **COMMANDING_OUTPUTS,
    **SENSING_OUTPUTS,
}
IMU = {
    "imu_quaternion_wxyz": quaternion("wxyz"),
    "imu_gyroscope": xyz("rad/s"),
    "imu_accelerometer": xyz("m/s^2"),
}
IMU_OUTPUTS = {
    "imu_quaternion_wxyz": Output("The inertial sensor's orientation in the world."),
    "imu_gyroscope": Output("The inertial sensor's angular velocity along its own axes, rad/s."),
    "imu_accelerometer": Output(
        "The inertial sensor's acceleration along its own axes, m/s^2. At rest it reads 9.81 up."
    ),
}
NAMES = Parameter("By joint: the device's name for it, where that differs from the model's.", None)


def joint_outputs(s: Setup, *ports: str) -> dict[str, SignalType]:
    """The types of some of `q`, `qd` and `tau`, or of all three."""
    return {port: s["robot"].joint_type(_JOINT_UNITS[port]) for port in ports or _JOINT_UNITS}


def check_new_class(driver: type[Block]) -> None:
    """By `setup` it is too late: the graph's key `robot` would have been refused as unknown."""
    if driver.parameters and driver.outputs:  # otherwise it is a base for others
        require_declared(driver)


def require_declared(driver: type[Block]) -> None:
    mistakes.require_declared(driver, "parameters", "ROBOT_KEYS", PARAMETERS)
    mistakes.require_declared(driver, "inputs", "ROBOT_INPUTS", INPUTS)
    mistakes.require_declared(driver, "outputs", "ROBOT_OUTPUTS", OUTPUTS)


def require_joint_outputs(s: Setup, streams: Mapping[str, Mapping[str, SignalType]]) -> None:
    """The ramp and the limits read these, in the order of the robot's joints."""
    first = next(iter(streams.values()), {})
    if "q" not in first or (s["mode"] == "torque" and "qd" not in first):
        raise s.error("its driver's first stream needs q, and in torque mode qd too")
    for ports in streams.values():
        for port in _JOINT_UNITS.keys() & ports.keys():
            if ports[port].labels != s["robot"].joint_type().labels:
                raise s.error(f"its driver must take the type of '{port}' from joint_outputs()")


def per_joint(
    s: Setup, node: Node | None, what: str, default: Floats | float, least: float = -np.inf
) -> Floats:
    values = np.full(len(s["robot"].joints), default, dtype=float)
    if node:
        override_per_joint(values, s["robot"].joints, node, f"'{what}'", least)
    return values


def device_names(s: Setup) -> tuple[str, ...]:
    joints, node = s["robot"].joints, s["names"]
    given = (
        by_label(joints, node.mapping("'names'"), "'names'", node.at, every=False) if node else {}
    )
    names = tuple(given[joint].text("a name") if joint in given else joint for joint in joints)
    if len(set(names)) < len(names):
        raise s.error("two joints would have one name on the device", "names")
    return names


def limits_and_gains(s: Setup) -> Floats:
    """Rows by joint: lower, upper, velocity, torque, rate, kp, kd."""
    given, model = s["limits"] or {}, s["robot"].per_joint
    defaults = (*s["robot"].soft_limits, model["velocity"], model["effort"], np.inf)
    rows = [
        per_joint(s, given.get(key), key, default, -np.inf if key in ("lower", "upper") else 0)
        for key, default in zip(LIMITS, defaults, strict=True)
    ]
    lower, upper, *_ = rows
    if (crossed := lower > upper).any():
        joint = s["robot"].joints[int(crossed.argmax())]
        raise s.error(f"the lower limit of '{joint}' is above its upper one", "limits")
    return np.array(rows + [per_joint(s, s[key], key, 0, 0) for key in ("kp", "kd")])


def safe_mode(s: Setup, *, takes_gains: bool, can_switch_off: bool) -> Mode:
    """A device that takes no gains cannot change mode to stop."""
    own = {"position": "hold", "velocity": "damp", "torque": "off"}[s["mode"]]
    allowed = set(SAFE_MODES) if takes_gains else {own, "off" if can_switch_off else own}
    chosen = s["safe"] or ("damp" if takes_gains and own == "off" else own)
    if chosen not in allowed:
        choices = " or ".join(f"'{name}'" for name in sorted(allowed))
        raise s.error(f"in {s['mode']} mode, this device's safe command is {choices}", "safe")
    return SAFE_MODES[chosen]
