"""What a recorded row holds, and the header that says so. docs/log-format.md has the format."""

from __future__ import annotations

import hashlib
import importlib.metadata
import json
import math
import platform
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tickwire.runtime import limits
from tickwire.runtime.engine.kernels import KERNELS
from tickwire.runtime.errors import listing
from tickwire.runtime.files.sources import Source
from tickwire.runtime.graph import Graph
from tickwire.runtime.graph.columns import Columns
from tickwire.runtime.language.graph_inputs import PORT as INPUT_PORT
from tickwire.runtime.language.recipe import Change, Recipe
from tickwire.runtime.plan.planner import Tap
from tickwire.runtime.signal_type import Floats, SignalType
from tickwire.runtime.signals.memory import Zone

FORMAT = 3
READABLE_FORMATS = (1, 2, 3)  # each only adds topics, keys and kinds of edit
PROFILE = "tickwire"
HEADER, FILE, ROWS, SNAPSHOT, END = (
    f"/tickwire/{topic}" for topic in ("header", "file", "rows", "snapshot", "end")
)
EDIT, GAP, OVERRUNS = (f"/tickwire/{topic}" for topic in ("edit", "gap", "overruns"))
Rows = NDArray[np.uint64]


def describe_gaps(gaps: Sequence[tuple[int, int]], rate: float) -> str:
    spans = listing((f"{start / rate:g} to {end / rate:g} s" for start, end in gaps), 5)
    return f"{sum(end - start for start, end in gaps)} ticks, in a gap at t = {spans}"


def column(rows: Rows, tap: Tap) -> Floats:
    """One signal of some rows, with time as its first axis."""
    return np.take(rows, tap.indices, axis=1).view(np.float64).reshape(len(rows), *tap.type.shape)


def digest_keys(graph: Graph, names: Iterable[str]) -> Rows:
    """A key for each number of the named signals, from its name alone; zero for the rest."""
    keys = np.zeros(graph.plan.memory.sizes[Zone.SIGNALS], np.uint64)
    for name in names:
        region = graph.plan.signals[name]
        stream = hashlib.shake_128(name.encode()).digest(8 * region.type.size)
        keys[region.index :][: region.type.size] = np.frombuffer(stream, "<u8") | np.uint64(1)
    return keys


@dataclass
class Header:
    """`signals` gives the size of each signal that the digest covers.

    `inputs` gives, for each input of the graph, its name among the sensed columns.
    """

    rate: float
    graph: str
    changes: list[tuple[str, str]]
    target: str | None
    signals: dict[str, int]
    columns: Columns
    layout: str
    made_with: str
    realtime: dict[str, Any] | None = None
    format: int = FORMAT
    inputs: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, graph: Graph, columns: Columns, realtime: dict[str, Any] | None = None) -> Header:
        return cls(
            graph.rate,
            graph.recipe.source.key,
            [(change.name, change.text) for change in graph.recipe.changes],
            graph.recipe.target,
            {name: region.type.size for name, region in graph.plan.signals.items()},
            columns,
            graph.layout,
            made_with(),
            realtime,
            inputs={name: port.signal for name, port in graph.plan.inputs.items()},
        )

    def recipe(self, files: dict[str, bytes], *, trust_code: bool) -> Recipe:
        source = Source(self.graph, self.graph, None, dict(files))
        changes = tuple(Change(name, text, from_disk=False) for name, text in self.changes)
        is_open = any(signal == f"{name}.{INPUT_PORT}" for name, signal in self.inputs.items())
        return Recipe(
            source, changes, self.target, trust_code, self.format < 3, opens_inputs=is_open
        )

    def encode(self) -> bytes:
        columns = {
            group: {
                name: {**asdict(tap.type), "columns": tap.indices.tolist()}
                for name, tap in getattr(self.columns, group).items()
            }
            for group in ("outputs", "sensed", "commands")
        }
        fields = {**vars(self), "columns": {"width": self.columns.width, **columns}}
        return json.dumps(fields).encode()

    @classmethod
    def decode(cls, fields: dict[str, Any]) -> Header:
        """Raises ValueError, TypeError or KeyError for a header that is not sound."""
        width, rate = int(fields["columns"]["width"]), float(fields["rate"])
        if not (0 < width <= limits.ARENA_NUMBERS and 0 < rate < math.inf):
            raise ValueError("its header has an impossible rate or row width")
        groups = [
            {name: _decode_tap(tap, width) for name, tap in fields["columns"][group].items()}
            for group in ("outputs", "sensed", "commands")
        ]
        inputs = {name: str(signal) for name, signal in fields.get("inputs", {}).items()}
        if not groups[1].keys() >= set(inputs.values()):
            raise ValueError("its header names an input that the rows do not hold")
        return cls(
            rate,
            str(fields["graph"]),
            [(str(name), str(text)) for name, text in fields["changes"]],
            None if fields["target"] is None else str(fields["target"]),
            {name: int(size) for name, size in fields["signals"].items()},
            Columns(width, *groups),
            str(fields["layout"]),
            str(fields["made_with"]),
            dict(fields["realtime"]) if fields.get("realtime") else None,
            int(fields["format"]),
            inputs,
        )


def made_with() -> str:
    """What besides the graph can change the last bit of a result."""
    libraries = ", ".join(
        f"{name} {importlib.metadata.version(name)}" for name in ("tickwire", "numpy", "scipy")
    )
    machine = f"{platform.machine()} with {KERNELS} kernels"
    return f"{libraries}, {' '.join(platform.libc_ver())}, {machine}"


def _decode_tap(fields: dict[str, Any], width: int) -> Tap:
    kind = SignalType(
        tuple(map(int, fields["shape"])),
        str(fields["kind"]),
        str(fields["frame"]),
        tuple(map(str, fields["labels"])),
        str(fields["unit"]),
        bool(fields["unbounded"]),
    )
    indices = np.array(fields["columns"], dtype=np.int64)
    is_sound = (
        len(kind.shape) <= 2
        and all(length > 0 for length in kind.shape)
        and len(kind.labels) in (0, kind.size)
        and indices.shape == (kind.size,)
        and ((indices > 0) & (indices < width)).all()
    )
    if not is_sound:
        raise ValueError("its header describes a signal that does not fit the rows")
    return Tap(kind, indices)
