"""Which actuator follows each joint's command. This is settled before the model is compiled."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any

import mujoco
import numpy as np

from tickwire.hardware.link.plant_link import SERVO_PORTS
from tickwire.hardware.simulator._actuators import Actuator, actuators_by_joint
from tickwire.hardware.simulator._elements import PLAIN
from tickwire.hardware.simulator._figure import Figure
from tickwire.hardware.simulator._in_scene import SceneFigure
from tickwire.hardware.simulator._servo_gains import (
    LEAST_KD,
    LEAST_KP,
    Gains,
)
from tickwire.runtime.errors import listing
from tickwire.runtime.signals.selection import by_label

SWITCHED_OFF = 30  # MuJoCo's last group of actuators, which `disableactuator` then names


@dataclass
class Drive:
    """`actuator` follows the joint's command. `stated` are all that the file has for the joint."""

    joint: str
    mode: str
    stated: list[Actuator]
    given: dict[str, float]
    actuator: Actuator | None = None
    is_ours: bool = False
    gains: Gains = field(default=Gains(LEAST_KP, LEAST_KD))

    @property
    def stated_gains(self) -> Gains | None:
        """What completes the gains that the graph gives. None if it and the file give none."""
        if self.given.keys() & {"kp", "kd"}:
            return Gains(LEAST_KP, LEAST_KD)
        for mode in ("velocity", "position")[self.mode != "velocity" :]:
            for one in self.stated:
                if one.mode == mode:
                    return Gains(one.kp, one.kd)
        return None


class Drives:
    """`used` are the file's actuators that a mode commands or has switched off."""

    def __init__(self, figure: Figure) -> None:
        self.figure, self.settings = figure, figure.settings
        self.used: list[Any] = []
        self._replaced: list[str] = []
        stated = actuators_by_joint(figure)
        given = {key: self.settings.per_joint(key, np.nan) for key in ("kp", "kd", "ki")}
        self.drives = [
            Drive(
                name,
                mode,
                stated[name],
                {key: values[index] for key, values in given.items() if values[index] >= 0},
            )
            for index, (name, mode) in enumerate(self._modes(stated).items())
        ]
        for actuator in figure.spec.actuators:
            if actuator.trntype == mujoco.mjtTrn.mjTRN_JOINT and actuator.target in figure.held:
                actuator.group = SWITCHED_OFF
                self.used.append(actuator)
        for index, drive in enumerate(self.drives):
            if drive.mode != "actuators":
                self._choose_actuator(drive, index)
        self._check()

    def _check(self) -> None:
        figure = self.figure
        idle = [drive.joint for drive in self.drives if drive.mode == "actuators"]
        is_commanded = self.settings.leaf.wires.keys() & SERVO_PORTS
        if figure.is_in_scene and is_commanded and len(idle) == len(self.drives) > 0:
            cause = "no joint has an actuator of its own in the scene, or a mode with a motor"
            cure = "wire 'ctrl', or name joints in 'mode' to give them motors"
            raise self.settings.error(f"{cause}; {cure}", min(is_commanded))
        added = [one.joint for one in self.drives if one.is_ours and not one.stated]
        if (
            added
            and self.adds_servos
            and not figure.is_in_scene
            and any(one.stated for one in self.drives)
        ):
            cause = f"the file has no actuator for {listing(added, 4)}, so they get servos"
            self.settings.warnings.append(f"{cause}; make them 'passive' if they should follow")
        if self._replaced:
            cause = "the modes have no use for these actuators of the file, which are switched off"
            self.settings.warnings.append(f"{cause}: {listing(self._replaced, 6)}")

    @property
    def adds_servos(self) -> bool:
        return any(drive.is_ours and drive.mode != "torque" for drive in self.drives)

    @property
    def adds_default_servos(self) -> bool:
        servos = [
            one for one in self.drives if one.is_ours and one.mode in ("position", "velocity")
        ]
        return not all(one.stated_gains for one in servos)

    def _modes(self, stated: dict[str, list[Actuator]]) -> dict[str, str]:
        """In a scene with actuators, a joint that has none gets a motor only if it is named."""
        figure, mode = self.figure, self.settings["mode"]
        modes, named = dict.fromkeys(figure.robot.joints, mode), ()
        if not isinstance(mode, str):
            chosen = by_label(figure.robot.joints, mode.value, "'mode'", mode.at, every=True)
            modes, named = {name: node.value for name, node in chosen.items()}, mode.value
        if isinstance(figure, SceneFigure) and figure.has_actuators:
            return {
                name: mode if stated[name] or name in named else "actuators"
                for name, mode in modes.items()
            }
        if figure.file is None and "actuators" in modes.values():
            cause = "the mode 'actuators' is for a robot from an MJCF file"
            raise self.settings.error(f"{cause}; a joint with no motor is 'passive'", "mode")
        return modes

    def _choose_actuator(self, drive: Drive, index: int) -> None:
        figure = self.figure
        effort = figure.robot.per_joint["effort"][index]
        is_limit_new = effort != figure.robot.file_tree.joints[drive.joint].effort
        is_limit_new &= not figure.is_in_scene
        wanted = [drive.mode] if drive.mode == "torque" or not drive.given else []
        wanted += ["torque"] if figure.is_in_scene else []  # under a servo law of ours
        fitting = [one for mode in wanted for one in drive.stated if one.mode == mode]
        if fitting and not is_limit_new and drive.mode != "passive":
            drive.actuator = fitting[0]
        elif drive.mode != "passive":
            if figure.is_in_scene:
                effort = min((one.effort for one in drive.stated), default=math.inf)
            elif is_limit_new:
                figure.joints[drive.joint].actfrclimited = False
            drive.actuator, drive.is_ours = self._add_motor(drive.joint, effort), True
        for one in drive.stated:
            self.used.append(one.element)
            is_damper = one.mode == "velocity" and drive.mode == "position" and not drive.is_ours
            if one is not drive.actuator and not is_damper:
                one.element.group = SWITCHED_OFF
                if one.mode not in ("torque", drive.mode) and drive.mode != "passive":
                    self._replaced.append(one.element.name)

    def _add_motor(self, joint: str, effort: float) -> Actuator:
        figure = self.figure
        motor = figure.spec.add_actuator(
            default=PLAIN,
            name=figure.new_name(figure.spec.actuators),
            target=figure.joints[joint].name,
            trntype=mujoco.mjtTrn.mjTRN_JOINT,
            biastype=mujoco.mjtBias.mjBIAS_AFFINE,
            forcelimited=bool(np.isfinite(effort)),
            forcerange=np.array([-1, 1]) * np.clip(effort, 1e-12, 1e12),
        )
        self.used.append(motor)
        return Actuator(motor, 1.0, "torque", effort=effort)
