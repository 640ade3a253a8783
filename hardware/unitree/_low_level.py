"""Both ends of the G1's low-level topics."""

from __future__ import annotations

import time
from dataclasses import dataclass

import numpy as np

from tickwire.hardware._link.command import IS_SAFE, SESSION, Floats, Joints, Mode
from tickwire.hardware._link.dds_keys import Network
from tickwire.hardware._link.plant import Counterpart, Plant, Sample
from tickwire.hardware._link.transport import LinkError, SenderClock, Station, Transport
from tickwire.hardware.unitree import _frames
from tickwire.hardware.unitree._frames import LOW_COMMAND, LOW_STATE, MOTORS, Frame

_JOINT_FIELDS = {"q": "q", "qd": "dq", "tau": "tau_est"}
_IMU_FIELDS = {
    "imu_quaternion_wxyz": "quaternion",
    "imu_gyroscope": "gyroscope",
    "imu_accelerometer": "accelerometer",
}
_COMMAND_FIELDS = ("q", "dq", "tau", "kp", "kd")
_RIVAL_SECONDS = 0.5
_MACHINE_29_JOINTS = 5


@dataclass
class LowLevel(Transport):
    network: Network
    joints: tuple[str, ...]
    motors: list[int]
    other_gains: tuple[float, float]
    checks: bool
    commands: bool

    def open(self, station: Station) -> None:
        from tickwire.hardware._link import dds
        from tickwire.hardware.unitree import _types

        self.station, self.types, self.sent_at = station, _types, dds.sent_at
        self.participant, self.clock = dds.Participant(self.network), SenderClock()
        self.state: Frame = np.zeros((), LOW_STATE)
        self.session, self.tick = 0.0, 0
        if self.commands:
            topic, kind = _frames.COMMAND_TOPIC, _types.dds_type(LOW_COMMAND)
            self.writer = self.participant.writer(topic, kind)
            self.rivals = self.participant.reader(topic, kind)
            station.note(f"no robot listens in {self.network}")
            self.participant.await_readers()
        self.participant.subscribe(_frames.STATE_TOPIC, _types.dds_type(LOW_STATE))

    def receive(self) -> None:
        for _, message in self.participant.messages(self.station.reject):
            state = _frames.decode(LOW_STATE, message.data)
            if state is None or (self.checks and state["crc"] != _frames.crc(state)):
                self.station.reject("a state that is cut or fails its CRC")
                continue
            motors, imu = state["motor_state"][self.motors], state["imu_state"]
            if (faults := motors["motorstate"]).any():
                joint = self.joints[int(faults.nonzero()[0][0])]
                raise LinkError(f"the motor of '{joint}' reports fault {faults[faults > 0][0]:#x}")
            self.tick += (int(state["tick"]) - self.tick + 2**31) % 2**32 - 2**31
            late = self.clock.lateness(self.tick / 1e3 if self.checks else self.sent_at(message))
            if late is None:
                self.station.reject("a repeated or reordered sample")
                continue
            self.state = state
            parts = [motors[field] for field in _JOINT_FIELDS.values()]
            parts += [imu[field] for field in _IMU_FIELDS.values()]
            self.station.post(0, np.concatenate(parts), late)

    def send(self, command: Floats) -> None:
        if command[SESSION] != self.session:
            if command[IS_SAFE]:
                return  # nothing of this session was sent, so there is nothing to end
            self._begin()
            self.session = command[SESSION]
        joints, frame = Joints.of(command), np.zeros((), LOW_COMMAND)
        frame["mode_machine"] = self.state["mode_machine"]
        motors, used = frame["motor_cmd"], slice(len(MOTORS))
        motors["mode"][used] = joints.mode[0] != Mode.OFF
        motors["q"][used] = self.first_pose[used]
        is_holding = not command[IS_SAFE] or joints.mode[0] == Mode.POSITION
        motors["kp"][used], motors["kd"][used] = (
            self.other_gains[0] * is_holding,
            self.other_gains[1],
        )
        motors["mode"][self.motors] = joints.mode != Mode.OFF
        for field, values in zip(_COMMAND_FIELDS, joints[1:], strict=True):
            motors[field][self.motors] = values
        self.writer.write(self.types.message(LOW_COMMAND, _frames.encode(frame)))

    def _begin(self) -> None:
        heard = [one for one in self.rivals.take(5) if hasattr(one, "data")]
        if any(time.time() - self.sent_at(one) < _RIVAL_SECONDS for one in heard):
            cause = f"something else is publishing {_frames.COMMAND_TOPIC}"
            raise LinkError(f"{cause}; release the robot's built-in controller first")
        self.first_pose = self.state["motor_state"]["q"].copy()

    def close(self) -> None:
        self.participant.close()


class SimulatedG1(Counterpart):
    """It obeys only commands with the right CRC and modes. It has no watchdog."""

    def __init__(self, driver: LowLevel, plant: Plant) -> None:
        from tickwire.hardware._link import dds
        from tickwire.hardware.unitree import _types

        driver.network.require_loopback()
        plant.require(_IMU_FIELDS)
        self.plant, self.types, self.address = plant, _types, str(driver.network)
        self.motors, self.places = driver.motors, plant.places(driver.joints)
        self.participant = dds.Participant(driver.network)
        self.writer = self.participant.writer(_frames.STATE_TOPIC, _types.dds_type(LOW_STATE))
        self.participant.subscribe(_frames.COMMAND_TOPIC, _types.dds_type(LOW_COMMAND))
        self.started = time.monotonic()

    def publish(self, sample: Sample) -> None:
        state = np.zeros((), LOW_STATE)
        state["mode_machine"] = _MACHINE_29_JOINTS
        state["tick"] = int((time.monotonic() - self.started) * 1e3) % 2**32
        for port, field in _JOINT_FIELDS.items():
            state["motor_state"][field][self.motors] = sample[port][self.places]
        for port, field in _IMU_FIELDS.items():
            state["imu_state"][field] = sample[port]
        self.writer.write(self.types.message(LOW_STATE, _frames.encode(state)))

    def receive(self) -> None:
        for _, message in self.participant.messages(lambda _: None):
            frame = _frames.decode(LOW_COMMAND, message.data)
            if frame is None or frame["crc"] != _frames.crc(frame):
                continue
            if not frame["mode_pr"] and frame["mode_machine"] == _MACHINE_29_JOINTS:
                motors = frame["motor_cmd"][self.motors]
                mode = np.where(motors["mode"] == 1, float(Mode.TORQUE), Mode.OFF)
                rows = [motors[field].astype(float) for field in _COMMAND_FIELDS]
                self.plant.apply(Joints(mode, *rows), self.places)

    def close(self) -> None:
        self.participant.close()
