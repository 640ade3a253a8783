"""Which motors a G1 has, by the `mode_machine` of its states.

The numbers are from the README of g1_description in unitree_ros.
"""

from collections.abc import Collection
from typing import NamedTuple

from tickwire.hardware.unitree._frames import MOTORS


class Variant(NamedTuple):
    description: str
    machines: tuple[int, ...]
    motors: list[int]


def _all_but(*parts: str) -> list[int]:
    return [slot for slot, name in enumerate(MOTORS) if not any(part in name for part in parts)]


# The SDK takes 0 to mean a simulator, which is trusted to have every motor.
WHOLE = Variant("29 joints", (5, 11, 13, 15, 2, 0), _all_but())
VARIANTS = (
    WHOLE,
    Variant("a locked waist", (6, 12, 14, 16, 3), _all_but("waist_roll", "waist_pitch")),
    Variant(
        "23 joints", (4, 10, 1), _all_but("waist_roll", "waist_pitch", "wrist_pitch", "wrist_yaw")
    ),
    Variant("arms only", (9,), _all_but("hip", "knee", "ankle", "waist")),
)
BY_MACHINE = {machine: variant for variant in VARIANTS for machine in variant.machines}


def variant_with(joints: Collection[str]) -> Variant:
    """The one with just the motors that are among a model's `joints`, or else the whole robot."""
    motors = [slot for slot, name in enumerate(MOTORS) if name in joints]
    return next((variant for variant in VARIANTS if variant.motors == motors), WHOLE)
