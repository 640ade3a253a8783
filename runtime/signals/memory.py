"""The arena, as it is laid out at load."""

from __future__ import annotations

from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, LimitError
from tickwire.runtime.signal_type import Floats, SignalType
from tickwire.runtime.signals.pairing import Pairing, PairingOfRelease1

_ZONE_SHIFT = 40
_OFFSET_MASK = (1 << _ZONE_SHIFT) - 1


class Zone(IntEnum):
    """The arena's parts, in order. A snapshot is the first three; a log's is the first two."""

    SIGNALS = 0
    STATE = 1
    DEVICE_STATE = 2
    CONSTANTS = 3
    SCRATCH = 4


class Region:
    """Numbers in the arena. An input's address is filled in once its wire is resolved.

    `is_used` says whether Python code has asked for `value`, without which it cannot write.
    """

    __slots__ = ("address", "arena", "index", "is_used", "type")

    def __init__(self, kind: SignalType, address: int = -1) -> None:
        self.type = kind
        self.address = address
        self.is_used = False

    def attach(self, arena: Floats, index: int) -> None:
        self.arena = arena
        self.index = index

    @property
    def value(self) -> Floats:
        """The numbers themselves, for Python code. A scalar is an array of one."""
        self.is_used = True
        return self.arena[self.index : self.index + self.type.size].reshape(self.type.shape or 1)

    @value.setter
    def value(self, numbers: ArrayLike) -> None:
        self.value[...] = numbers


class Memory:
    """Hands out addresses, which hold a zone and an offset, since zones are still growing.

    `pairing` is the rule by which wires and expressions match the elements of its signals.
    """

    def __init__(self, *, as_release_1: bool = False) -> None:
        self.as_release_1 = as_release_1
        self.pairing = PairingOfRelease1 if as_release_1 else Pairing
        self.is_built = False
        self.sizes = [0] * len(Zone)
        self._values = [np.zeros(16) for _ in Zone]
        self.regions: list[Region] = []
        self.time = self.allocate(Zone.SCRATCH, SignalType(unit="s"))

    def allocate(self, zone: Zone, kind: SignalType, values: ArrayLike | None = None) -> Region:
        if self.is_built:
            raise InputError("this is not a signal of the graph")
        start = self.sizes[zone]
        end = self.sizes[zone] = start + kind.size
        if sum(self.sizes) > limits.ARENA_NUMBERS:
            raise LimitError(
                f"the graph needs more than the limit of {limits.ARENA_NUMBERS:,} numbers"
            )
        if values is not None:
            if end > len(self._values[zone]):
                grown = np.zeros(2 * end)
                grown[: len(self._values[zone])] = self._values[zone]
                self._values[zone] = grown
            self._values[zone][start:end] = np.ravel(values)
        return self.region(kind, zone << _ZONE_SHIFT | start)

    def region(self, kind: SignalType, address: int = -1) -> Region:
        self.regions.append(Region(kind, address))
        return self.regions[-1]

    def undo(self, sizes: list[int], regions: int, zones: tuple[Zone, ...]) -> None:
        """Give back what was allocated in `zones` since they had `sizes`."""
        del self.regions[regions:]
        for zone in zones:
            self._values[zone][sizes[zone] : self.sizes[zone]] = 0
            self.sizes[zone] = sizes[zone]

    def constant(self, values: ArrayLike) -> Region:
        array = np.asarray(values, dtype=float)
        kind = SignalType(array.shape, unbounded=bool(np.count_nonzero(np.isinf(array))))
        return self.allocate(Zone.CONSTANTS, kind, array)

    def constant_values(self, addresses: NDArray[np.int64]) -> Floats | None:
        """The numbers at `addresses`, if all of them are constants."""
        if addresses[addresses.argmin()] < Zone.CONSTANTS << _ZONE_SHIFT:
            return None
        return self._values[Zone.CONSTANTS].take(addresses & _OFFSET_MASK)

    def start(self, zone: Zone) -> int:
        return sum(self.sizes[:zone])

    def indices(self, addresses: Any) -> NDArray[np.int64]:
        """Where `addresses` end up in the arena. Valid once nothing more is allocated."""
        addresses = np.asarray(addresses, dtype=np.int64)
        starts = np.array([self.start(zone) for zone in Zone])
        return np.asarray(starts[addresses >> _ZONE_SHIFT] + (addresses & _OFFSET_MASK))

    def build(self) -> Floats:
        """Make the arena, holding its initial values, and attach every region to it."""
        arena, self.is_built = np.zeros(sum(self.sizes)), True
        for zone in Zone:
            given = self._values[zone][: self.sizes[zone]]
            arena[self.start(zone) :][: len(given)] = given
        placed = [region for region in self.regions if region.address >= 0]
        indices = self.indices([region.address for region in placed]).tolist()
        for region, index in zip(placed, indices, strict=True):
            region.attach(arena, index)
        return arena
