"""What an operator must know of a robot before arming it, in words."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tickwire.hardware.link.brake import loads
from tickwire.hardware.link.command import Floats, Mode
from tickwire.hardware.link.robot_keys import LIMITS, SAFE_MODES
from tickwire.runtime.errors import listing
from tickwire.runtime.plan.setup import Setup

_MAIN_PORTS = {"position": ("q_ref", "q"), "velocity": ("qd_ref", "qd"), "torque": ("tau", "tau")}
_NO_LOAD = 1e-6  # N m


class Declaration(NamedTuple):
    """`table` is that of `robot_keys.limits_and_gains`."""

    setup: Setup
    table: Floats
    safe_mode: int
    takes_gains: bool

    @property
    def settings(self) -> dict[str, Floats]:
        return dict(zip((*LIMITS, "kp", "kd"), self.table, strict=True))

    @property
    def caps_torque(self) -> bool:
        """Whether the torque limit bounds the term that moves the robot in this mode."""
        mode, has_spring = self.setup["mode"], self.takes_gains and self.settings["kp"].all()
        return bool(mode == "torque" or (mode == "position" and has_spring))


def numbers(values: ArrayLike) -> str:
    return f"[{listing(map(_number, np.ravel(values)))}]"


def _number(value: float) -> str:
    return "none" if np.isinf(value) else f"{round(value, 4) + 0:.4g}"


def warnings(declared: Declaration) -> list[str]:
    """What is likely a mistake, whatever the pose."""
    robot, settings, found = declared.setup["robot"], declared.settings, []
    joints, model = np.array(robot.joints), robot.per_joint
    if declared.safe_mode == Mode.OFF:
        found.append(
            "its safe command is 'off': when the run ends or is disarmed, nothing holds the robot"
        )
    undamped = (settings["kp"] > 0) & (settings["kd"] == 0)
    if declared.takes_gains and declared.safe_mode == Mode.POSITION and undamped.any():
        found.append(f"'hold' has a kp but no kd for {listing(joints[undamped])}, and will swing")
    for key, is_wider in (
        ("lower", settings["lower"] < model["lower"]),
        ("upper", settings["upper"] > model["upper"]),
        ("velocity", settings["velocity"] > model["velocity"]),
        ("torque", settings["torque"] > model["effort"]),
    ):
        if is_wider.any():
            found.append(f"the {key} limit is past the model's for {listing(joints[is_wider])}")
    return found


def of_robot(
    declared: Declaration, sensed: Mapping[str, Floats], wanted: Mapping[str, Floats]
) -> list[str]:
    s, settings, q = declared.setup, declared.settings, sensed["q"]
    joints, (port, measured) = np.array(s["robot"].joints), _MAIN_PORTS[s["mode"]]
    columns = {"position": q}
    if measured != "q" and measured in sensed:
        columns[f"{s['mode']} now"] = sensed[measured]
    columns["first command"] = wanted[port]
    columns |= {f"{key} limit": settings[key] for key in LIMITS if key != "rate"}
    if s["mode"] != "position":
        columns["rate limit"] = settings["rate"]
    lines = [f"Its {len(joints)} joints are commanded in {s['mode']} mode, in SI units."]
    lines += _table(s["robot"].joints, columns)
    gaps = abs(wanted[port] - sensed.get(measured, 0))
    how = f"in a ramp of {s['ramp']:g} s" if s["ramp"] else "AT ONCE, with no ramp"
    start = f"the measured {s['mode']}" if measured in sensed else "zero"
    lines.append(
        f"The first command is up to {_number(gaps.max())} from {start}, at "
        f"'{joints[gaps.argmax()]}'. It takes over {how}."
    )
    lower, upper = settings["lower"], settings["upper"]
    gravity, has_inertia = loads(s["robot"], q)
    reach = settings["velocity" if s["mode"] == "velocity" else "torque"]
    least, most = (lower, upper) if s["mode"] == "position" else (-reach, reach)
    caps_torque = declared.caps_torque
    is_overloaded = (abs(gravity) > settings["torque"]) & (caps_torque and not s["robot"].floating)
    for which, what in (
        ((q < lower) | (q > upper), "Outside their limits now"),
        ((wanted[port] < least) | (wanted[port] > most), "The first command is past a limit for"),
        (is_overloaded, "Gravity is more than the torque limit, so these will FALL"),
        (np.isinf(lower) | np.isinf(upper), "With no limit of position"),
        (np.isinf(settings["velocity"]), "With no limit of speed"),
    ):
        lines += [f"{what}: {listing(joints[which])}."] * bool(which.any())
    if not caps_torque:
        lines.append("The torque limit does not cap what the device's servos give.")
    if s["mode"] == "position" and np.isfinite(settings["rate"]).any():
        lines.append("The rate limit does nothing in position mode.")
    if s["mode"] == "torque" and not has_inertia:
        lines.append("The model gives a joint no inertia, so limits CANNOT BRAKE, only cut torque.")
    name = next(word for word, mode in SAFE_MODES.items() if mode == declared.safe_mode)
    lines += [f"Warning: {text}." for text in warnings(declared)]
    return [*lines, f"Safe command: {name}. {_effect(declared, gravity)}"]


def _table(joints: tuple[str, ...], columns: Mapping[str, Floats]) -> list[str]:
    cells = [["joint", *joints], *([name, *map(_number, row)] for name, row in columns.items())]
    widths = [max(map(len, column)) for column in cells]
    return [
        "  ".join(["", name.ljust(widths[0]), *map(str.rjust, rest, widths[1:])])
        for name, *rest in zip(*cells, strict=True)
    ]


def _effect(declared: Declaration, gravity: Floats) -> str:
    """What the safe command does to this robot, in the pose that it has now."""
    s, mode, load = declared.setup, declared.safe_mode, abs(gravity)
    joints = s["robot"].joints
    if mode == Mode.POSITION:
        place = "its last goal" if s["mode"] == "position" else "the pose that it has then"
        action = f"It holds {place}."
        if s["robot"].floating:
            return f"{action} It does not balance, so it stays up only if it stands still."
    elif s["robot"].floating:
        return "The robot FALLS, unless something holds it."
    else:
        action = "It gives no torque." if mode == Mode.OFF else "It brakes to a speed of zero."
    if load.max() < _NO_LOAD:
        return f"{action} By the model, gravity loads no joint in this pose."
    pull = f"gravity pulls '{joints[load.argmax()]}' with {_number(load.max())} N m"
    if mode == Mode.OFF:
        return f"{action} The robot FALLS: {pull}."
    gain = declared.settings["kp" if mode == Mode.POSITION else "kd"]
    if not (declared.takes_gains and gain.all()):
        risk = "" if mode == Mode.POSITION else f" If they only damp, it SINKS: {pull}."
        return f"{action} That is left to the device's own servos.{risk}"
    worst = int((load / gain).argmax())
    amount = _number(load[worst] / gain[worst])
    motion = f"sags by {amount}" if mode == Mode.POSITION else f"SINKS at {amount} a second"
    return f"{action} Under gravity, '{joints[worst]}' {motion}."
