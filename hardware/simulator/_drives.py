"""Which actuator follows each joint's command, and by what law."""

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
from tickwire.hardware.simulator._mjcf import activations_of, controls_of
from tickwire.hardware.simulator._motor import PORTS, Law, Motor
from tickwire.hardware.simulator._servo_gains import (
    LEAST_KD,
    LEAST_KP,
    Gains,
    holding_gains,
    mobilities,
)
from tickwire.runtime.errors import listing
from tickwire.runtime.signal_type import Floats
from tickwire.runtime.signals.selection import by_label

SWITCHED_OFF = 30  # MuJoCo's last group of actuators, which `disableactuator` then names
_EXPLICIT = (int(mujoco.mjtIntegrator.mjINT_EULER), int(mujoco.mjtIntegrator.mjINT_RK4))
_MOST_DELAY_TICKS = 10_000
_NOTICEABLE_SPEED = 0.01  # rad/s or m/s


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
        idle = [drive.joint for drive in self.drives if drive.mode == "actuators"]
        is_commanded = self.settings.leaf.wires.keys() & SERVO_PORTS
        if figure.is_in_scene and is_commanded and len(idle) == len(self.drives) > 0:
            cause = "no joint has an actuator of its own in the scene, or a mode with a motor"
            cure = "wire 'ctrl', or name joints in 'mode' to give them motors"
            raise self.settings.error(f"{cause}; {cure}", min(is_commanded))
        added = [one.joint for one in self.drives if one.is_ours and not one.stated]
        if added and self.adds_servos and not figure.is_in_scene and any(stated.values()):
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
        return not all(map(_stated_gains, servos))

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

    def motors(self, model: Any, data: Any, others: list[int], substeps: int) -> list[Motor]:
        """Set the gains in the compiled model, which `data` has at the start.

        `others` are the actuators that follow `ctrl`.
        """
        mobility = mobilities(model, data)
        motors, owners = [], []
        for drive in self.drives:
            if drive.actuator:
                motors.append(self._motor(drive, model, data, mobility))
                owners.append(drive.joint)
        joints = {one.element.id: drive.joint for drive in self.drives for one in drive.stated}
        for actuator in others:
            name = model.actuator(actuator).name.removeprefix(self.figure.prefix)
            controls = controls_of(model, actuator)
            for number, control in enumerate(controls):
                label = f"{name}_{number}" if len(controls) > 1 else name
                motors.append(Motor(label, actuator, control, ("ctrl",), data.ctrl[control]))
                owners.append(joints.get(actuator, name))
        self._add_flaws(model, motors, owners, substeps)
        self._warn_of_sinking(motors, data)
        return motors

    def _motor(self, drive: Drive, model: Any, data: Any, mobility: Floats) -> Motor:
        actuator, joint = drive.actuator, self.figure.joints[drive.joint].id
        assert actuator
        index, position, dof = (
            actuator.element.id,
            model.jnt_qposadr[joint],
            model.jnt_dofadr[joint],
        )
        rest = data.qpos[position] if drive.mode == "position" else 0.0
        motor = Motor(drive.joint, index, controls_of(model, index)[0], PORTS[drive.mode], rest)
        motor.scale, motor.offset, motor.gear = actuator.scale, actuator.offset, actuator.gear
        motor.position, motor.velocity = position, dof
        is_explicit = not drive.is_ours or model.opt.integrator in _EXPLICIT
        most_kd = 2 / (mobility[dof] * model.opt.timestep) if is_explicit else math.inf
        floats = self.figure.free_joint is not None
        stated = _stated_gains(drive)
        usual = stated or holding_gains(model, joint, actuator.effort, most_kd, floats=floats)
        kp, kd = drive.given.get("kp", usual.kp), drive.given.get("kd", usual.kd)
        drive.gains = Gains(kp, kd)
        if actuator.mode == "position":
            data.act[activations_of(model, index)] = motor.scale * rest + motor.offset
        if actuator.mode == drive.mode:
            return motor
        motor.law = Law.IN_MUJOCO if drive.is_ours else Law.EACH_STEP
        motor.kp, motor.kd, motor.most_kd = kp, kd, most_kd
        if drive.mode != "impedance" and not stated:
            motor.effort = actuator.effort
        if drive.mode == "velocity":
            motor.kp = drive.given.get("ki", 0.0 if "kd" in drive.given else usual.kp)
            motor.windup = actuator.effort / motor.kp if motor.kp else 0.0
        return motor

    def _warn_of_sinking(self, motors: list[Motor], data: Any) -> None:
        """A velocity servo with no integral gives way to a steady load, at load / kd."""
        speeds = {
            motor.label: abs(data.qfrc_bias[motor.velocity]) / motor.kd
            for motor in motors
            if motor.ports == ("qd_ref",) and motor.kd and not (motor.kp or self.settings["ki"])
        }
        if sinking := [f"{name} at {v:.2g}" for name, v in speeds.items() if v > _NOTICEABLE_SPEED]:
            cause = f"with 'kd' and no 'ki', the robot's weight moves {listing(sinking, 4)} rad/s"
            self.settings.warnings.append(cause)

    def _add_flaws(self, model: Any, motors: list[Motor], owners: list[str], substeps: int) -> None:
        settings, step = self.settings, model.opt.timestep
        names = list(dict.fromkeys([*self.figure.robot.joints, *owners]))
        delay, lag = (
            settings.per_joint(key, 0, 0, names) for key in ("command_delay", "motor_lag")
        )
        error = settings.per_joint("torque_error", 0, -1, names)
        offset = settings.per_joint("torque_offset", 0, -np.inf, names)
        for motor, owner in zip(motors, map(names.index, owners), strict=True):
            motor.delay_steps, motor.lag = round(delay[owner] / step), lag[owner]
            is_whole = abs(motor.delay_steps * step - delay[owner]) < 1e-9
            if not is_whole or motor.delay_steps > _MOST_DELAY_TICKS * substeps:
                cause = f"a delay is a whole number of physics steps of {step:g} s"
                raise settings.error(f"{cause}, up to {_MOST_DELAY_TICKS:,} ticks", "command_delay")
            if error[owner] or offset[owner]:
                self._misgauge(model, motor, 1 + error[owner], offset[owner])

    def _misgauge(self, model: Any, motor: Motor, factor: float, offset: float) -> None:
        index, kinds = motor.actuator, mujoco.mjtBias
        is_linear = model.actuator_biastype[index] in (
            int(kinds.mjBIAS_NONE),
            int(kinds.mjBIAS_AFFINE),
        )
        if not is_linear or model.actuator_gaintype[index] != mujoco.mjtGain.mjGAIN_FIXED:
            key = "torque_offset" if offset else "torque_error"
            raise self.settings.error(f"'{key}' is for motors and servos, not '{motor.label}'", key)
        if model.actuator_biastype[index] == kinds.mjBIAS_NONE:
            model.actuator_biastype[index], model.actuator_biasprm[index] = kinds.mjBIAS_AFFINE, 0
        motor.torque_factor = factor
        model.actuator_gainprm[index, 0] *= factor
        model.actuator_biasprm[index, :3] *= factor
        gear = motor.gear or model.actuator_gear[model.actuator_outadr[index], 0] or 1
        model.actuator_biasprm[index, 0] += offset / gear


def _stated_gains(drive: Drive) -> Gains | None:
    """What completes the gains that the graph gives. None if neither it nor the file gives any."""
    if drive.given.keys() & {"kp", "kd"}:
        return Gains(LEAST_KP, LEAST_KD)
    for mode in ("velocity", "position")[drive.mode != "velocity" :]:
        for one in drive.stated:
            if one.mode == mode:
                return Gains(one.kp, one.kd)
    return None
