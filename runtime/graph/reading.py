"""The copy of a signal that `graph[name]` gives."""

from __future__ import annotations

import sys
from typing import Any, Self

import numpy as np

from tickwire.runtime.signal_type import Floats


class Reading(np.ndarray[Any, np.dtype[np.float64]]):
    """An array that refuses a write which nobody could read back, as in `graph["x"][:] = 1`.

    A program that keeps the array under a name may change it, so it cannot be read-only. The
    count of references tells the two apart, as it does for chained assignment in pandas.
    """

    _signal = ""  # copies and views have none

    @classmethod
    def of(cls, signal: str, numbers: Floats) -> Self:
        reading = cls(numbers.shape)
        np.copyto(reading, numbers)
        reading._signal = signal
        return reading

    def __setitem__(self, key: Any, value: Any) -> None:
        is_own_view = isinstance(value, Reading) and value.base is self  # as in `[1:] *= 2`
        if sys.getrefcount(self) - is_own_view <= _COUNT_OF_TEMPORARY:
            self._refuse_unless_kept()
        super().__setitem__(key, value)

    def fill(self, value: Any) -> None:
        if sys.getrefcount(self) <= _COUNT_IN_METHOD:
            self._refuse_unless_kept()
        super().fill(value)

    def _refuse_unless_kept(self) -> None:
        signal = self._signal
        if isinstance(self.base, Reading) and sys.getrefcount(self.base) <= _COUNT_OF_BASE:
            signal = self.base._signal
        # Python 3.14 does not count a function's own variable while it is on the stack.
        if signal and not any(one is self for one in sys._getframe(2).f_locals.values()):
            raise ValueError(
                f'graph["{signal}"] is a copy, so writing to it would change nothing. To give a '
                "graph values, declare them under 'inputs' and step it with tickwire.Stepper"
            )

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        """What is computed from a reading is a plain array or number."""
        return array[()] if return_scalar else array

    def __repr__(self) -> str:
        return repr(np.asarray(self))

    def __reduce_ex__(self, protocol: Any) -> Any:
        return np.asarray(self).__reduce_ex__(protocol)


class _Probe:
    """What this interpreter counts for an object that nothing else holds."""

    def __init__(self) -> None:
        self.base = object()

    def __setitem__(self, _key: int, counts: list[int]) -> None:
        counts += [sys.getrefcount(self), sys.getrefcount(self.base)]

    def count(self) -> int:
        return sys.getrefcount(self)


_counts: list[int] = []
_Probe()[0] = _counts
_COUNT_OF_TEMPORARY, _COUNT_OF_BASE = _counts
_COUNT_IN_METHOD = _Probe().count()
