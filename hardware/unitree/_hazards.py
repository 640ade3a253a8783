"""What, in a state, forbids commanding the robot. Heat and tilt follow the SDK's terminations."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from tickwire.hardware.unitree._frames import Frame
from tickwire.hardware.unitree._remote import remote_of


class Hazard(NamedTuple):
    """`subject` stays the same while the numbers in `cause` change."""

    subject: str
    cause: str
    needs_damping: bool


@dataclass
class HazardWatch:
    """`names` are the motors', by slot. `stop_buttons` gives each combination's bits."""

    names: list[str]
    stop_buttons: dict[str, int]
    max_tilt: float
    max_casing_temperature: float
    max_winding_temperature: float

    def hazards(self, state: Frame, motors: list[int]) -> Iterator[Hazard]:
        """Those that need damping come first. `motors` are the slots that this robot uses."""
        pressed = int(remote_of(state)["buttons"])
        for buttons, bits in self.stop_buttons.items():
            if pressed & bits == bits:
                yield Hazard(buttons, f"{buttons} is pressed on the remote", True)
        if (angle := tilt(*state["imu_state"]["quaternion"].tolist())) > self.max_tilt:
            cause = f"the pelvis is tilted by {angle:.3g} rad, past 'max_tilt', {self.max_tilt:g}"
            yield Hazard("tilt", cause, True)
        limits = {"casing": self.max_casing_temperature, "winding": self.max_winding_temperature}
        temperatures = state["motor_state"]["temperature"].tolist()
        for column, (part, limit) in enumerate(limits.items()):
            for slot in motors:
                if (degrees := temperatures[slot][column]) > limit:
                    subject = f"the {part} of '{self.names[slot]}'"
                    cause = f"{subject} is at {degrees} C, past 'max_{part}_temperature', {limit:g}"
                    yield Hazard(subject, cause, True)
        faults = state["motor_state"]["motorstate"].tolist()
        for slot in motors:
            if faults[slot]:
                subject = f"the motor of '{self.names[slot]}'"
                yield Hazard(subject, f"{subject} reports fault {faults[slot]:#x}", False)
        if state["mode_pr"]:
            cause = "the robot gives its ankles and waist as motors A and B, not as pitch and roll"
            yield Hazard("mode_pr", cause, False)


def tilt(w: float, x: float, y: float, z: float) -> float:
    """The angle from the vertical of a body's z axis, rad, for a quaternion of any length.

    Its cosine is the rotation's last entry, (w^2 + z^2 - x^2 - y^2) / |q|^2, so the tangent of
    its half is |(x, y)| / |(w, z)|.
    """
    return 2 * math.atan2(math.hypot(x, y), math.hypot(w, z))
