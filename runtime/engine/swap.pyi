from numpy.typing import ArrayLike

from tickwire.runtime.engine.loop import Loop, Request

class Swap(Request):
    def __init__(self, loop: Loop, spare: Loop, size: int, indices: ArrayLike) -> None: ...
    def hand_over(self, loop: Loop) -> None: ...
