from tickwire.runtime.engine.device import Device
from tickwire.runtime.engine.histogram import Histogram
from tickwire.runtime.engine.ring import Ring

POLICIES: tuple[str, ...]

class Pacer:
    lateness: Histogram
    late_ticks: Ring
    overruns: int
    fatal_lateness: int
    started: int
    latest: int
    def __init__(
        self,
        rate: float,
        policy: str = ...,
        tolerance: float | None = ...,
        source: Device | None = ...,
    ) -> None: ...
