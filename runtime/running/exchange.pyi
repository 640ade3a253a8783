from collections.abc import Callable
from typing import Any

from tickwire.runtime.graph import Graph
from tickwire.runtime.signal_type import Floats, SignalType

class Exchange:
    def __init__(
        self,
        graph: Graph,
        as_numbers: Callable[[str, object], Floats],
        quaternion_start: Callable[[SignalType], int],
    ) -> None: ...
    def take(self, given: dict[str, Any]) -> bool: ...
    def tick(self) -> dict[str, Any] | None: ...
