"""The simulator's MuJoCo model and data, and where each of its outputs is found in them."""

from __future__ import annotations

import ctypes
import math
from pathlib import Path
from typing import Any, NamedTuple

import mujoco
import numpy as np
from numpy.typing import NDArray

from tickwire.hardware.simulator._mjcf_writer import ROOT, RobotWriter
from tickwire.runtime.errors import listing
from tickwire.runtime.plan.setup import Setup, whole_ticks
from tickwire.runtime.robot.geometry import product, translation
from tickwire.runtime.robot.loader import override_per_joint
from tickwire.runtime.robot.mjcf import mujoco_error, open_mjcf, placement_at
from tickwire.runtime.robot.model import Frame, RobotModel
from tickwire.runtime.signal_type import Floats, SignalType, quaternion, twist, wrench, xyz

STATE = int(mujoco.mjtState.mjSTATE_INTEGRATION)
_COMMANDS = {"torque": "tau", "position": "q_ref", "velocity": "qd_ref", "impedance": "tau"}
_DIVERGENCE = (
    mujoco.mjtWarning.mjWARN_BADQPOS,
    mujoco.mjtWarning.mjWARN_BADQVEL,
    mujoco.mjtWarning.mjWARN_BADQACC,
)


class Reading(NamedTuple):
    """An output: the address of each of its numbers, and a sign for them all."""

    type: SignalType
    addresses: NDArray[np.int64]
    sign: float = 1.0


def function_address(name: str) -> int:
    """MuJoCo's library is already loaded by its Python package, so nothing needs linking."""
    library = ctypes.CDLL(str(next(Path(mujoco.__file__).parent.glob("libmujoco*"))))
    return ctypes.cast(library[name], ctypes.c_void_p).value or 0


def _addresses(array: Floats, indices: Any) -> NDArray[np.int64]:
    return np.asarray(array.ctypes.data + array.itemsize * np.ravel(indices).astype(np.int64))


class World:
    """The compiled model, and the addresses in MuJoCo's arrays that the block's tick uses.

    controls: each motor's command. biases: each motor's gains on its position and velocity.
    push_address: the wrench on the pushed body. push_center: that body's centre of mass.
    push_point: where the push acts. divergence: the counters of `_DIVERGENCE`, in that order.
    """

    def __init__(self, s: Setup) -> None:
        self.s = s
        self.robot: RobotModel = s["robot"]
        self.command = _COMMANDS[s["mode"]]
        self.substeps = whole_ticks(s.dt / s["timestep"])
        if self.substeps > 1_000_000:
            raise s.error("one tick would take over the limit of 1,000,000 steps", "timestep")
        self._sensors: dict[str, tuple[SignalType, list[Any], float]] = {}
        # Without a handler, MuJoCo writes its warnings to a file in the working directory.
        if mujoco.get_mju_user_warning() is None:
            mujoco.set_mju_user_warning(lambda _: None)
        spec = self._scene()
        writer = RobotWriter(spec, self.robot, self._base_placement(), s["ground_friction"])
        self._populate(writer)
        try:
            self.model = spec.compile()
        except ValueError as error:
            raise mujoco_error(error, s.leaf.at, keep_line=True) from None
        self.warnings = writer.warnings
        self.data = mujoco.MjData(self.model)
        self.readings = self._locate_outputs()
        motors = [self.model.actuator(f"tickwire/{joint}").id for joint in self.robot.joints]
        self.controls = _addresses(self.data.ctrl, motors)
        bias = self.model.actuator_biasprm
        self.biases = _addresses(bias, np.multiply(motors, bias.shape[1]))
        self.push_address = _addresses(self.data.xfrc_applied, 6 * self._push_body)[0]
        self.push_center = _addresses(self.data.xipos, 3 * self._push_body)[0]
        push_site = self.model.site("tickwire/push").id
        self.push_point = _addresses(self.data.site_xpos, 3 * push_site)[0]
        counts = self.data.warning.number
        self.divergence = np.array(
            [counts.ctypes.data + int(w) * counts.strides[0] for w in _DIVERGENCE]
        )
        self.initial_state = self._start()

    def per_joint(self, key: str, default: Floats | float, least: float = 0) -> Floats:
        values = np.full(len(self.robot.joints), default, dtype=float)
        if self.s[key]:
            override_per_joint(values, self.robot.joints, self.s[key], f"'{key}'", least)
        return values

    def _scene(self) -> Any:
        s = self.s
        if s["scene"]:
            source = s["scene"].file("'scene'")
            spec, _ = open_mjcf(source, s["scene"].at)
        else:
            spec = mujoco.MjSpec()
        spec.option.timestep = s.dt / self.substeps
        spec.option.gravity = self.robot.gravity
        spec.option.integrator = mujoco.mjtIntegrator.mjINT_IMPLICITFAST
        spec.option.cone = mujoco.mjtCone.mjCONE_ELLIPTIC
        spec.option.impratio = 10  # soft friction would otherwise let planted feet creep
        spec.option.disableflags |= int(mujoco.mjtDisableBit.mjDSBL_AUTORESET)
        return spec

    def _base_placement(self) -> Floats:
        """Unless told, stand a floating robot on its feet, about the origin and facing +x."""
        s, robot, placement = self.s, self.robot, np.eye(4)
        if robot.floating and s["feet"]:
            frames = [
                (robot.frame(foot["frame"]), foot["center"])
                for _, foot in sorted(s["feet"].items())
            ]
            soles = [product(self._start_placement(f), translation(center)) for f, center in frames]
            placement[:3, :3] = soles[0][:3, :3].T
            middles = np.array([product(placement, sole)[:3, 3] for sole in soles])
            placement[:3, 3] = -np.array([*middles[:, :2].mean(axis=0), middles[:, 2].min()])
        if s["base_quaternion_wxyz"] is not None:
            if not s["base_quaternion_wxyz"].any():
                raise s.error("a quaternion cannot be zero", "base_quaternion_wxyz")
            turn = s["base_quaternion_wxyz"] / math.hypot(*s["base_quaternion_wxyz"])
            placement = placement_at(placement[:3, 3], turn)
        if s["base_position"] is not None:
            placement[:3, 3] = s["base_position"]
        if not robot.floating and (placement != np.eye(4)).any():
            raise s.error("a fixed base is at the origin of the world; move the scene instead")
        return placement

    def _start_placement(self, frame: Frame) -> Floats:
        return self.robot.placement(frame, self._start_posture())

    def _start_posture(self) -> Floats:
        return self.per_joint("initial", self.robot.per_joint["home"], -np.inf)

    def _populate(self, writer: RobotWriter) -> None:
        s, robot = self.s, self.robot
        self._add_joints(writer)
        self._add_motors(writer)
        if s["floor"] or (s["floor"] is None and robot.floating and not s["scene"]):
            writer.add_floor()
        self._add_sensors_and_soles(writer)
        self._add_push_site(writer)
        if s["collisions"] or (s["collisions"] is None and s["scene"]):
            writer.add_collision_shapes([robot.frame(f["frame"]).body for f in s["feet"].values()])

    def _add_joints(self, writer: RobotWriter) -> None:
        s, robot = self.s, self.robot
        physics = {
            k: self.per_joint(k, robot.per_joint[k]) for k in ("armature", "damping", "friction")
        }
        for key, simulated in physics.items():
            pairs = zip(robot.joints, simulated, robot.per_joint[key], strict=True)
            if gaps := [
                f"{name} {ours:g} against {its:g}" for name, ours, its in pairs if ours != its
            ]:
                writer.warnings.append(f"its {key} differs from the model's: {listing(gaps, 4)}")
        writer.add_joints(robot.per_joint | physics, stops=s["joint_stops"])

    def _add_motors(self, writer: RobotWriter) -> None:
        self.servo_gains = kp, kd = self.per_joint("kp", 100.0), self.per_joint("kd", 10.0)
        zero = np.zeros_like(kp)
        gains = {  # on the command, on q and on qd
            "torque": (zero + 1, zero, zero),
            "impedance": (zero + 1, zero, zero),
            "position": (kp, kp, kd),
            "velocity": (kd, zero, kd),
        }
        writer.add_motors(self.robot.per_joint["effort"], *gains[self.s["mode"]])

    def _add_sensors_and_soles(self, writer: RobotWriter) -> None:
        s, robot = self.s, self.robot

        def sense(port: str, kind: SignalType, site: str, *sensors: str, sign: float = 1) -> None:
            if port in self._sensors:
                raise s.error(f"two outputs would be named '{port}'; rename a foot or a frame")
            self._sensors[port] = kind, [writer.add_sensor(one, site) for one in sensors], sign

        def track(name: str, frame: Frame) -> None:
            site = f"tickwire/frame/{len(self._sensors)}"
            writer.add_site(site, frame)
            sense(f"{name}_position", xyz("m"), site, "FRAMEPOS")
            sense(f"{name}_quaternion_wxyz", quaternion("wxyz"), site, "FRAMEQUAT")
            sense(f"{name}_twist", twist("world"), site, "FRAMELINVEL", "FRAMEANGVEL")

        if robot.floating:
            track("base", Frame(0, np.eye(4)))
        for name, node in sorted(s["frames"].named("'frames'").items()) if s["frames"] else ():
            track(name, robot.frame(node))
        for name, foot in sorted(s["feet"].items()):
            frame, sole = robot.frame(foot["frame"]), f"tickwire/sole/{name}"
            track(name, frame)
            writer.add_sole(sole, frame, foot["size"], foot["center"])
            # The sensors give what the leg does to the sole, which balances what the ground does.
            sense(f"{name}_wrench", wrench("local"), sole, "FORCE", "TORQUE", sign=-1)
        if s["imu"]:
            writer.add_site("tickwire/imu", robot.frame(s["imu"]))
            sense("imu_quaternion_wxyz", quaternion("wxyz"), "tickwire/imu", "FRAMEQUAT")
            sense("imu_gyroscope", xyz("rad/s"), "tickwire/imu", "GYRO")
            sense("imu_accelerometer", xyz("m/s^2"), "tickwire/imu", "ACCELEROMETER")
        for port, sensor, unit in (
            ("com", "SUBTREECOM", "m"),
            ("com_velocity", "SUBTREELINVEL", "m/s"),
        ):
            self._sensors[port] = xyz(unit), [writer.add_sensor(sensor, ROOT, "BODY")], 1

    def _add_push_site(self, writer: RobotWriter) -> None:
        s, robot = self.s, self.robot
        push = robot.frame(s["push_frame"]) if s["push_frame"] else Frame(0, np.eye(4))
        if s.has("push") and not (push.body or robot.floating):
            raise s.error("a push on a fixed base moves nothing; give 'push_frame'", "push")
        writer.add_site("tickwire/push", push)
        self._push_name = writer.bodies[push.body].name

    @property
    def _push_body(self) -> int:
        return int(self.model.body(self._push_name).id)

    def _locate_outputs(self) -> dict[str, Reading]:
        model, data, robot = self.model, self.data, self.robot
        joints = [model.joint(name) for name in robot.joints]
        motors = [model.actuator(f"tickwire/{name}").id for name in robot.joints]
        readings = {
            "q": Reading(
                robot.joint_type("rad"), _addresses(data.qpos, [j.qposadr for j in joints])
            ),
            "qd": Reading(
                robot.joint_type("rad/s"), _addresses(data.qvel, [j.dofadr for j in joints])
            ),
            "tau": Reading(robot.joint_type("N m"), _addresses(data.actuator_force, motors)),
        }

        def indices(sensor: Any) -> NDArray[np.int64]:
            return np.arange(sensor.adr[0], sensor.adr[0] + sensor.dim[0])

        for port, (kind, sensors, sign) in self._sensors.items():
            found = np.concatenate([indices(model.sensor(sensor.name)) for sensor in sensors])
            readings[port] = Reading(kind, _addresses(data.sensordata, found), sign)
        for sensor in map(model.sensor, range(model.nsensor)):
            if sensor.name.isidentifier():
                found = indices(sensor)
                kind = SignalType(found.shape if len(found) > 1 else ())
                readings[f"scene_{sensor.name}"] = Reading(kind, _addresses(data.sensordata, found))
        return {port: reading for port, reading in readings.items() if reading.type.size}

    def placing(self) -> Floats:
        """Rows of: a place in qpos, a place in the input `start`, a multiplier and an offset."""
        base = 7 * self.robot.floating
        root = self.model.jnt_qposadr[self.model.body(ROOT).jntadr[0]] if base else 0
        rows = [[root + i, i, 1, 0] for i in range(base)]
        for body in self.robot.bodies:
            if body.joint:
                joint, *scaling = body.drive
                rows.append([self.model.joint(body.joint.name).qposadr[0], base + joint, *scaling])
        return np.array(rows, float).reshape(-1, 4)

    def first_sample(self) -> dict[str, Floats]:
        """Each output before any physics: the starting posture, and otherwise zeros."""
        zeros = {port: np.zeros(reading.type.size) for port, reading in self.readings.items()}
        return zeros | {"q": self._start_posture()}

    def _start(self) -> Floats:
        posture = self._start_posture()
        for body in self.robot.bodies:
            if body.joint:
                joint, multiplier, offset = body.drive
                self.data.joint(body.joint.name).qpos = multiplier * posture[joint] + offset
        if self.s["mode"] == "position":
            for name, value in zip(self.robot.joints, posture, strict=True):
                self.data.actuator(f"tickwire/{name}").ctrl = value
        state = np.zeros(mujoco.mj_stateSize(self.model, STATE))
        mujoco.mj_getState(self.model, self.data, state, STATE)
        return state
