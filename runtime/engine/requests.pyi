import numpy as np
from numpy.typing import ArrayLike, NDArray

from tickwire.runtime.engine.loop import Request
from tickwire.runtime.engine.tape import Tape

MOST_WATCHERS: int

class Read(Request):
    values: NDArray[np.float64]
    def __init__(self, indices: ArrayLike) -> None: ...

class Watch(Request):
    def __init__(self, place: int, tape: Tape) -> None: ...

class Write(Request):
    def __init__(self, index: int, value: float) -> None: ...

class Arm(Request):
    def __init__(self, indices: ArrayLike) -> None: ...

class Disarm(Request): ...

class StopNotice(Request):
    def __init__(self, indices: ArrayLike) -> None: ...

class Preview(Read):
    def __init__(self, indices: ArrayLike, arm: Arm, state_size: int) -> None: ...
