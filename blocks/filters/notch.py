import math

import numpy as np

from tickwire.blocks.filters._cascade import INPUTS, OUTPUTS, Cascade, require_below_nyquist
from tickwire.runtime.declare import Number
from tickwire.runtime.plan.setup import Setup


class Notch(Cascade):
    """Remove one frequency, with a second-order filter that passes the rest."""

    parameters = {
        "frequency": Number("Hz.", above=0),
        "quality": Number("The frequency over the notch's width at -3 dB.", 2.0, above=0),
    }
    inputs = INPUTS
    outputs = OUTPUTS
    example = "quiet: {type: notch, frequency: 12, quality: 5, in: {x: wave.y}}"

    def setup(self, s: Setup) -> None:
        require_below_nyquist(s, "frequency", s["frequency"])
        angle = 2 * math.pi * s["frequency"] * s.dt
        if angle / s["quality"] >= math.pi:
            raise s.error("the notch would be wider than half the block's rate", "quality")
        gain = 1 / (1 + math.tan(angle / s["quality"] / 2))
        middle = -2 * gain * math.cos(angle)
        self.bind_sections(s, np.array([[[gain, middle, gain], [1, middle, 2 * gain - 1]]]))
