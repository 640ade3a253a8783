from numpy.typing import ArrayLike

from tickwire.runtime.engine.ring import Ring

class Tape:
    rows: Ring
    snapshots: Ring | None
    gaps: Ring
    def __init__(
        self,
        capacity: int,
        indices: ArrayLike,
        keys: ArrayLike,
        state_size: int = ...,
        period: int = ...,
    ) -> None: ...
    def ask_for_snapshot(self) -> None: ...
