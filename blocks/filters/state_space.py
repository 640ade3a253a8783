import numpy as np

from tickwire.blocks.filters._linear_system import METHOD, LinearSystem
from tickwire.runtime.declare import Array, Input, Output
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.signal_type import SCALAR, vector

_MATRIX = (None, None)


class StateSpace(LinearSystem):
    """A linear system z' = a z + b x, y = c z + d x, discretised at load.

    Its input is direct only if the discrete d is not zero, as it is with tustin.
    """

    parameters = {
        "a": Array("n x n.", shape=_MATRIX),
        "b": Array("n x m.", shape=_MATRIX),
        "c": Array("p x n. Default: the identity.", None, shape=_MATRIX),
        "d": Array("p x m. Default: zero.", None, shape=_MATRIX),
        "initial": Array(
            "The first z, of the discrete system. Default: zero.", None, shape=(None,)
        ),
        "method": METHOD,
    }
    inputs = {"x": Input("m numbers.", direct=False)}
    outputs = {"y": Output("p numbers.")}
    example = "spring: {type: state_space, a: [[0, 1], [-9, -1]], b: [[0], [1]], in: {x: pulse.y}}"
    states_keep_meaning = True

    def setup(self, s: Setup) -> None:
        n, m = len(s["a"]), s["b"].shape[1]
        c = np.eye(n) if s["c"] is None else s["c"]
        d = np.zeros((len(c), m)) if s["d"] is None else s["d"]
        shapes = {"a": (n, n), "b": (n, m), "c": (len(c), n), "d": (len(c), m), "initial": (n,)}
        for key, shape in shapes.items():
            if s[key] is not None and s[key].shape != shape:
                sizes = ["x".join(map(str, sides)) for sides in (shape, s[key].shape)]
                raise s.error(f"size mismatch: '{key}' must be {sizes[0]}, not {sizes[1]}", key)
        x_type, y_type = (vector(size) if size > 1 else SCALAR for size in (m, len(c)))
        self.bind_system(s, np.block([[s["a"], s["b"]], [c, d]]), n, x_type, y_type, s["initial"])
