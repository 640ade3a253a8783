"""LowCmd_ and LowState_ of `unitree_hg`: as C lays them out, which the CRC covers, and as CDR."""

import zlib
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Frame = NDArray[np.void]
MOTORS = tuple(
    f"{name}_joint"
    for side, parts in (
        ("left", "hip_pitch hip_roll hip_yaw knee ankle_pitch ankle_roll"),
        ("right", "hip_pitch hip_roll hip_yaw knee ankle_pitch ankle_roll"),
        ("waist", "yaw roll pitch"),
        (
            "left",
            "shoulder_pitch shoulder_roll shoulder_yaw elbow wrist_roll wrist_pitch wrist_yaw",
        ),
        (
            "right",
            "shoulder_pitch shoulder_roll shoulder_yaw elbow wrist_roll wrist_pitch wrist_yaw",
        ),
    )
    for name in (f"{side}_{part}" for part in parts.split())
)
SLOTS = 35
COMMAND_TOPIC, STATE_TOPIC = "rt/lowcmd", "rt/lowstate"
JOINT_FIELDS = {"q": "q", "qd": "dq", "tau": "tau_est"}  # by the block's output
IMU_FIELDS = {
    "imu_quaternion_wxyz": "quaternion",
    "imu_gyroscope": "gyroscope",
    "imu_accelerometer": "accelerometer",
}
COMMAND_FIELDS = ("q", "dq", "tau", "kp", "kd")  # in the order of a command's rows
CDR_HEAD = b"\x00\x01\x00\x00"
_REVERSED_BITS = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


def _struct(name: str, /, **fields: Any) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True, metadata={"name": name})


_MOTOR_COMMAND = _struct(
    "MotorCmd_", mode="u1", q="<f4", dq="<f4", tau="<f4", kp="<f4", kd="<f4", reserve="<u4"
)
LOW_COMMAND = _struct(
    "LowCmd_",
    mode_pr="u1",
    mode_machine="u1",
    motor_cmd=(_MOTOR_COMMAND, SLOTS),
    reserve=("<u4", 4),
    crc="<u4",
)
_IMU = _struct(
    "IMUState_",
    quaternion=("<f4", 4),
    gyroscope=("<f4", 3),
    accelerometer=("<f4", 3),
    rpy=("<f4", 3),
    temperature="<i2",
)
_MOTOR_STATE = _struct(
    "MotorState_",
    mode="u1",
    q="<f4",
    dq="<f4",
    ddq="<f4",
    tau_est="<f4",
    temperature=("<i2", 2),
    vol="<f4",
    sensor=("<u4", 2),
    motorstate="<u4",
    reserve=("<u4", 4),
)
LOW_STATE = _struct(
    "LowState_",
    version=("<u4", 2),
    mode_pr="u1",
    mode_machine="u1",
    tick="<u4",
    imu_state=_IMU,
    motor_state=(_MOTOR_STATE, SLOTS),
    wireless_remote=("u1", 40),
    reserve=("<u4", 4),
    crc="<u4",
)


def crc(frame: Frame) -> int:
    """CRC-32/MPEG-2 over words, which is zlib's CRC with all the bits in reverse order."""
    used, memory = _byte_places(frame.dtype)[0], np.zeros(frame.dtype.itemsize, np.uint8)
    memory[used] = np.frombuffer(frame.tobytes(), np.uint8)[used]  # padding counts as zero
    words = memory.view("<u4")[:-1].byteswap()
    reflected = zlib.crc32(words.tobytes().translate(_REVERSED_BITS)) ^ 0xFFFFFFFF
    return int(f"{reflected:032b}"[::-1], 2)


@cache
def _byte_places(kind: np.dtype[np.void]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Where each byte that is not padding is in C, and in CDR, which aligns only numbers."""
    in_c: list[int] = []
    in_cdr: list[int] = []

    def walk(part: np.dtype[Any], offset: int) -> None:
        if part.subdtype:
            for i in range(part.shape[0]):
                walk(part.base, offset + i * part.base.itemsize)
        elif part.fields:
            for inner, start, *_ in part.fields.values():
                walk(inner, offset + start)
        else:
            start = in_cdr[-1] + 1 if in_cdr else 0
            start += -start % part.itemsize
            in_c.extend(range(offset, offset + part.itemsize))
            in_cdr.extend(range(start, start + part.itemsize))

    walk(kind, 0)
    return np.array(in_c), np.array(in_cdr)


def encode(frame: Frame) -> bytes:
    """It also fills in the frame's CRC."""
    frame["crc"] = crc(frame)
    in_c, in_cdr = _byte_places(frame.dtype)
    data = np.zeros(in_cdr[-1] + 1, np.uint8)
    data[in_cdr] = np.frombuffer(frame.tobytes(), np.uint8)[in_c]
    return CDR_HEAD + data.tobytes()


def decode(kind: np.dtype[np.void], data: bytes) -> Frame | None:
    """None if it is cut. The CRC is left to the caller."""
    in_c, in_cdr = _byte_places(kind)
    if data[:2] != CDR_HEAD[:2] or len(data) - len(CDR_HEAD) <= in_cdr[-1]:
        return None
    memory = np.zeros(kind.itemsize, np.uint8)
    memory[in_c] = np.frombuffer(data, np.uint8, offset=len(CDR_HEAD))[in_cdr]
    return memory.view(kind).reshape(())
