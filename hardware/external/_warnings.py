"""Keys of `external` that do less than they seem to, given the motor law."""

import numpy as np

from tickwire.hardware.link.briefing import Declaration
from tickwire.hardware.link.command import Mode
from tickwire.runtime.errors import listing

_SAFE_GAINS: dict[int, tuple[str, str]] = {
    Mode.POSITION: ("hold", "kp"),
    Mode.VELOCITY: ("damp", "kd"),
}


def of_motor_law(declared: Declaration) -> list[str]:
    s, found = declared.setup, []
    if declared.safe_mode in _SAFE_GAINS:
        safe, gain = _SAFE_GAINS[declared.safe_mode]
        is_zero = declared.settings[gain] == 0
        has_own_gains = s[gain] and is_zero.all()  # the user wrote 0
        if is_zero.any() and not has_own_gains:
            joints = listing(np.array(s["robot"].joints)[is_zero])
            found.append(
                f"its safe command '{safe}' has no '{gain}' for {joints}, so nothing will {safe} "
                f"them; set '{gain}', or write '{gain}: 0' if your motors have gains of their own"
            )
    if (s["limits"] or {}).get("torque") and not declared.caps_torque:
        found.append(
            "the torque limit caps only 'command_tau', and not what the motors' gains add; "
            "your program must clip the sum"
        )
    return found
