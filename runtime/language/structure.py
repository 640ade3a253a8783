"""A graph after its files are read: scopes, the blocks in them, and what gates those."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from tickwire.runtime.errors import AlreadyReported, Location, UnknownNameError
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.language.timing import Timing

if TYPE_CHECKING:
    from tickwire.runtime.declare import Fields
    from tickwire.runtime.language.declarations import Declaration
    from tickwire.runtime.library.registry import BlockType
    from tickwire.runtime.library.shared_modules import Sharing
    from tickwire.runtime.robot.model import RobotModel
    from tickwire.runtime.signal_type import Floats, SignalType


@dataclass(eq=False)
class Gating:
    """When a block or subsystem runs. Its `enable` and `reset` wires are written in `scope`."""

    name: str
    scope: Scope
    outer: Gating | None
    period: int
    wires: dict[str, Node]
    reset_on_enable: bool
    zero_when_disabled: bool

    def outward(self) -> Iterator[Gating]:
        gating: Gating | None = self
        while gating:
            yield gating
            gating = gating.outer


@dataclass(eq=False)
class Scope:
    """The top graph, or one instance of a subsystem. A child that is None failed to load."""

    name: str
    at: Location
    parent: Scope | None = None
    gating: Gating | None = None
    kind: str = ""
    doc: str = ""
    wires: dict[str, Node] = field(default_factory=dict)
    keys: dict[str, Node] = field(default_factory=dict)
    inputs: dict[str, SubsystemInput | None] = field(default_factory=dict)
    children: dict[str, Leaf | Scope | None] = field(default_factory=dict)
    outputs: dict[str, Node | None] = field(default_factory=dict)
    robots: dict[str, RobotModel | None] = field(default_factory=dict)

    def qualify(self, name: str) -> str:
        return f"{self.name}/{name}" if self.name else name

    def has_input(self, name: str) -> bool:
        child = self.children.get(name)
        return name in self.inputs or (isinstance(child, Leaf) and child.graph_input is not None)

    def robot(self, node: Node) -> RobotModel:
        """The robot of that name in this scope, or in the nearest one around it."""
        name = node.text("'robot'")
        visible: dict[str, RobotModel | None] = {}
        scope: Scope | None = self
        while scope:
            visible, scope = scope.robots | visible, scope.parent
        if name not in visible:
            raise UnknownNameError("robot", name, visible, node.at)
        if (robot := visible[name]) is None:
            raise AlreadyReported
        return robot


@dataclass(frozen=True)
class SubsystemInput:
    """What an input is wired to, the scope where that is written, and its declared type."""

    wire: Node
    scope: Scope
    type: SignalType | None


@dataclass(frozen=True)
class DeclaredInput:
    """An input of the top graph. With no `default`, every step must give it."""

    type: SignalType
    default: Floats | None = None


@dataclass(eq=False)
class Leaf:
    """A block. `settings` are the inputs written as plain keys. No `values`: it has errors.

    `graph_input` is set in the block that stands for an input of the top graph.
    """

    name: str
    at: Location
    scope: Scope
    gating: Gating | None
    type: BlockType
    kind: str
    doc: str = ""
    values: Fields | None = None
    wires: dict[str, Node] = field(default_factory=dict)
    settings: dict[str, Node] = field(default_factory=dict)
    graph_input: DeclaredInput | None = None

    @property
    def is_fed(self) -> bool:
        """Whether it is a device whose readings come from the program that steps the graph."""
        return bool(getattr(self.type, "is_fed", False))

    @property
    def is_stood_in_for(self) -> bool:
        """Whether a replay takes all its outputs from the log, and so never runs it."""
        return self.type.device and not self.is_fed


@dataclass
class Structure:
    rate: float
    duration: float | None
    root: Scope
    leaves: list[Leaf] = field(default_factory=list)
    scopes: list[Scope] = field(default_factory=list)
    gatings: list[Gating] = field(default_factory=list)
    params: dict[str, Node] = field(default_factory=dict)  # the top graph's, after all changes
    timing: Timing = field(default_factory=Timing)
    declarations: dict[str, Declaration] = field(default_factory=dict)  # of `params`
    targets: list[str] = field(default_factory=list)  # all that the top graph offers
    sharings: list[Sharing] = field(default_factory=list)  # one for each entry of `modules`
