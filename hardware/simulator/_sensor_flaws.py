"""Keys that give a number for each element of some outputs."""

import numpy as np

from tickwire.hardware.link.by_output import entries_by_output
from tickwire.hardware.simulator._instruments import Reading
from tickwire.runtime.declare import Array
from tickwire.runtime.errors import InputError
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.robot.per_joint import override_per_joint
from tickwire.runtime.signal_type import Floats


def flaw_by_element(s: Setup, key: str, readings: dict[str, Reading]) -> dict[str, Floats]:
    """Each output that the key names has one number, a list, or a mapping of its elements."""
    values = {port: np.zeros(reading.type.size) for port, reading in readings.items()}
    least = -np.inf if key == "bias" else 0
    for port, node in entries_by_output(s, key, readings).items():
        kind, what = readings[port].type, f"'{port}' in '{key}'"
        if key in ("bias", "drift") and kind.kind.startswith("quaternion"):
            cause = (
                f"'{port}' would be no rotation with a {key}; 'imu_tilt' turns the inertial sensor"
            )
            raise InputError(cause, node.at)
        if isinstance(node.value, dict):
            override_per_joint(values[port], kind.labels, node, what, least)
        else:
            given = Array("", least=least).parse(node, what)
            if given.ndim and given.shape != (kind.size,):
                raise InputError(f"{what} must have size {kind.size}, not {given.size}", node.at)
            values[port][:] = given
    return values
