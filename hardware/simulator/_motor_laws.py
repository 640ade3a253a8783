"""The law, gains and flaws of each motor, which need the compiled model."""

from __future__ import annotations

import math
from typing import Any

import mujoco
import numpy as np

from tickwire.hardware.simulator._drives import Drive, Drives
from tickwire.hardware.simulator._figure import Figure
from tickwire.hardware.simulator._mjcf import activations_of, controls_of
from tickwire.hardware.simulator._motor import PORTS, Law, Motor
from tickwire.hardware.simulator._servo_gains import (
    Gains,
    holding_gains,
    mobilities,
)
from tickwire.hardware.simulator._settings import Settings
from tickwire.runtime.errors import listing
from tickwire.runtime.signal_type import Floats

_EXPLICIT = (int(mujoco.mjtIntegrator.mjINT_EULER), int(mujoco.mjtIntegrator.mjINT_RK4))
_MOST_DELAY_TICKS = 10_000
_NOTICEABLE_SPEED = 0.01  # rad/s or m/s


def motors_of(
    drives: Drives, model: Any, data: Any, others: list[int], substeps: int
) -> list[Motor]:
    """`data` is at the start. `others` are the actuators that follow `ctrl`."""
    figure = drives.figure
    mobility = mobilities(model, data)
    motors, owners = [], []
    for drive in drives.drives:
        if drive.actuator:
            motors.append(_motor(figure, drive, model, data, mobility))
            owners.append(drive.joint)
    joints = {one.element.id: drive.joint for drive in drives.drives for one in drive.stated}
    for actuator in others:
        name = model.actuator(actuator).name.removeprefix(figure.prefix)
        controls = controls_of(model, actuator)
        for number, control in enumerate(controls):
            label = f"{name}_{number}" if len(controls) > 1 else name
            motors.append(Motor(label, actuator, control, ("ctrl",), data.ctrl[control]))
            owners.append(joints.get(actuator, name))
    _add_flaws(figure, model, motors, owners, substeps)
    _warn_of_sinking(figure.settings, motors, data)
    return motors


def _motor(figure: Figure, drive: Drive, model: Any, data: Any, mobility: Floats) -> Motor:
    actuator, joint = drive.actuator, figure.joints[drive.joint].id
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
    floats = figure.free_joint is not None
    stated = drive.stated_gains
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


def _warn_of_sinking(settings: Settings, motors: list[Motor], data: Any) -> None:
    """A velocity servo with no integral gives way to a steady load, at load / kd."""
    speeds = {
        motor.label: abs(data.qfrc_bias[motor.velocity]) / motor.kd
        for motor in motors
        if motor.ports == ("qd_ref",) and motor.kd and not (motor.kp or settings["ki"])
    }
    if sinking := [f"{name} at {v:.2g}" for name, v in speeds.items() if v > _NOTICEABLE_SPEED]:
        cause = f"with 'kd' and no 'ki', the robot's weight moves {listing(sinking, 4)} rad/s"
        settings.warnings.append(cause)


def _add_flaws(
    figure: Figure, model: Any, motors: list[Motor], owners: list[str], substeps: int
) -> None:
    settings, step = figure.settings, model.opt.timestep
    names = list(dict.fromkeys([*figure.robot.joints, *owners]))
    delay, lag = (settings.per_joint(key, 0, 0, names) for key in ("command_delay", "motor_lag"))
    error = settings.per_joint("torque_error", 0, -1, names)
    offset = settings.per_joint("torque_offset", 0, -np.inf, names)
    for motor, owner in zip(motors, map(names.index, owners), strict=True):
        motor.delay_steps, motor.lag = round(delay[owner] / step), lag[owner]
        is_whole = abs(motor.delay_steps * step - delay[owner]) < 1e-9
        if not is_whole or motor.delay_steps > _MOST_DELAY_TICKS * substeps:
            cause = f"a delay is a whole number of physics steps of {step:g} s"
            raise settings.error(f"{cause}, up to {_MOST_DELAY_TICKS:,} ticks", "command_delay")
        if error[owner] or offset[owner]:
            _misgauge(settings, model, motor, 1 + error[owner], offset[owner])


def _misgauge(settings: Settings, model: Any, motor: Motor, factor: float, offset: float) -> None:
    index, kinds = motor.actuator, mujoco.mjtBias
    is_linear = model.actuator_biastype[index] in (
        int(kinds.mjBIAS_NONE),
        int(kinds.mjBIAS_AFFINE),
    )
    if not is_linear or model.actuator_gaintype[index] != mujoco.mjtGain.mjGAIN_FIXED:
        key = "torque_offset" if offset else "torque_error"
        raise settings.error(f"'{key}' is for motors and servos, not '{motor.label}'", key)
    if model.actuator_biastype[index] == kinds.mjBIAS_NONE:
        model.actuator_biastype[index], model.actuator_biasprm[index] = kinds.mjBIAS_AFFINE, 0
    motor.torque_factor = factor
    model.actuator_gainprm[index, 0] *= factor
    model.actuator_biasprm[index, :3] *= factor
    gear = motor.gear or model.actuator_gear[model.actuator_outadr[index], 0] or 1
    model.actuator_biasprm[index, 0] += offset / gear
