"""The type names that a graph or a subsystem can give its inputs."""

import re

from tickwire.runtime import signal_type
from tickwire.runtime.errors import UnknownNameError
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.signal_type import SignalType
from tickwire.runtime.signals.selection import require_size

# None leaves the size to the wire.
NAMED: dict[str, SignalType | None] = {
    **dict.fromkeys(("any", "vector", "matrix", "joints", "state")),
    **dict.fromkeys(("scalar", "number"), signal_type.SCALAR),
    "position": signal_type.xyz(),
    "rotation": signal_type.ROTATION,
    **{f"quaternion_{order}": signal_type.quaternion(order) for order in ("wxyz", "xyzw")},
    **{f"twist_{frame}": signal_type.twist(frame) for frame in ("world", "local")},
    **{f"wrench_{frame}": signal_type.wrench(frame) for frame in ("world", "local")},
}
_SIZED = re.compile(r"vector\[([1-9]\d*)\]|matrix\[([1-9]\d*)\s*[,x]\s*([1-9]\d*)\]")


def is_type(node: Node) -> bool:
    """Whether an entry under `inputs:` names a type, as opposed to giving a default."""
    if not isinstance(node.value, str):
        return node.value is None
    return re.fullmatch(r"(?!(pi|inf)$)[a-zA-Z_]\w*(\[.{0,40}\])?", node.value) is not None


def parse_type(node: Node) -> SignalType | None:
    name = "any" if node.value is None else node.text("a type")
    if sized := _SIZED.fullmatch(name):
        kind = SignalType(tuple(int(length) for length in sized.groups() if length))
        require_size(kind.size, node.at)
        return kind
    if name not in NAMED:
        raise UnknownNameError("type", name, [*NAMED, "vector[N]", "matrix[RxC]"], node.at)
    return NAMED[name]
