import numpy as np

from tickwire.blocks.filters._linear_system import METHOD, LinearSystem
from tickwire.runtime.declare import Array, Input, Output
from tickwire.runtime.plan.setup import Setup


class TransferFunction(LinearSystem):
    """numerator(s) / denominator(s), on each element of x, from rest, discretised at load.

    With zoh or euler, the input of a strictly proper one is delayed, and can close a loop.
    """

    parameters = {
        "numerator": Array("Coefficients, the highest power first.", shape=(None,)),
        "denominator": Array("Likewise.", shape=(None,)),
        "method": METHOD,
    }
    inputs = {"x": Input("Any size.", direct=False)}
    outputs = {"y": Output("The same size.")}
    example = "lag: {type: transfer_function, numerator: 1, denominator: [0.2, 1], in: {x: wave.y}}"

    def setup(self, s: Setup) -> None:
        above, below = (np.trim_zeros(s[key], "f") for key in ("numerator", "denominator"))
        if not 0 < len(below) <= 100 or len(above) > len(below):
            cause = "the denominator's degree must be at least the numerator's, and below 100"
            raise s.error(cause, "denominator")
        order = len(below) - 1
        above, below = np.pad(above, (len(below) - len(above), 0)) / below[0], below / below[0]
        # The controllable canonical form.
        system = np.eye(order + 1, k=-1)
        system[0] = [*-below[1:], 1]
        system[order] = [*(above[1:] - above[0] * below[1:]), above[0]]
        kind = s.type_of("x").computed()
        self.bind_system(s, system, order, kind, kind)
