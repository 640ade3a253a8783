import numpy as np
from numpy.typing import ArrayLike, NDArray

from tickwire.runtime.engine.block import Step
from tickwire.runtime.engine.ring import Ring

NANOSECONDS: int

class Loop:
    bad_number: int
    longest_ns: int
    overruns: int
    recording_was_cut: bool
    def __init__(
        self,
        arena: NDArray[np.float64],
        initial: NDArray[np.float64],
        outputs: list[tuple[Step, int, bool]],
        updates: list[tuple[Step, int, bool]],
        *,
        unbounded: NDArray[np.bool_],
        time_index: int,
        rate: float,
    ) -> None: ...
    @property
    def tick(self) -> int: ...
    @property
    def fault(self) -> tuple[Step, int] | None: ...
    def rewind(self, tick: int) -> None: ...
    def stop(self) -> None: ...
    def record(
        self,
        rows: Ring | None,
        indices: ArrayLike = ...,
        keys: ArrayLike = ...,
        snapshots: Ring | None = ...,
        period: int = ...,
    ) -> None: ...
    def feed(self, rows: NDArray[np.uint64], pairs: ArrayLike) -> None: ...
    def measure(self, meter: int) -> None: ...
    @property
    def measured_between_steps(self) -> int: ...
    def measured(self) -> list[tuple[Step, int]]: ...
    def quantile_ns(self, share: float) -> float: ...
    def run(self, ticks: int, paced: bool = ...) -> int: ...
