"""Blocks written in Python, for prototypes."""

import sys
import traceback
from types import TracebackType

import numpy as np

from tickwire.runtime.signals.memory import Region

from tickwire.runtime.engine.block cimport Block


cdef class _Caller(Block):
    """The compiled side of `PythonBlock`."""

    cdef object error
    cdef object planned  # what `setup` was given
    cdef object suspect  # an output that an attribute seems to stand in for, and the error
    cdef bint is_ticking
    cdef bint has_ticked
    cdef bint has_returned  # a value from `output`

    real_time = False

    def guard_regions(self, planned):
        """From now on, a tick that rebinds a port or a state is a fault. The runtime calls this."""
        self.planned = planned

    def lost_results(self):
        """The outputs that no tick has written, and whether `output` has returned a value."""
        if self.planned is None or not self.has_ticked:
            return [], False
        staged = {port for stage in self.planned.stages for port in stage.writes}
        return [
            port
            for port, one in self.planned.outputs.items()
            if not (one.is_used or port in staged or one.arena[one.index :][: one.type.size].any())
        ], self.has_returned

    def _check_assignment(self, name, value):
        if not self.is_ticking or self.planned is None or isinstance(value, Region):
            return
        attributes, outputs = getattr(self, "__dict__", {}), self.planned.outputs
        held = attributes.get(name)
        region = held if isinstance(held, Region) else outputs.get(name)
        if region is None or (region not in outputs.values() and region not in self.planned.states):
            return
        if region is not held and (region.is_used or _holds(attributes, region, self.planned, 4)):
            return
        if isinstance(value, np.ndarray) and np.may_share_memory(value, region.value):
            return
        error = TypeError(
            f"assigning self.{name} writes nothing to the port or state; write "
            f"`self.{name}.value = ...`, and let only setup assign self.{name}"
        )
        if region is held:
            raise error
        # The block may yet write the port in this tick, through something that cannot be seen.
        frame = sys._getframe()
        self.suspect = region, error.with_traceback(
            TracebackType(None, frame, frame.f_lasti, frame.f_lineno)
        )

    cdef bint is_an_output(self, value) except -1:
        """As `np.add(a, b, out=self.y.value)` returns it."""
        if self.planned is None or not isinstance(value, np.ndarray):
            return False
        used = [one for one in self.planned.outputs.values() if one.is_used]
        return any([np.may_share_memory(value, one.value) for one in used])

    cdef void output(self) noexcept nogil:
        with gil:
            self.call("output")

    cdef void update(self) noexcept nogil:
        with gil:
            self.call("update")

    cdef void call(self, str name) noexcept:
        self.is_ticking = True
        try:
            method = getattr(self, name, None)
            result = None if method is None else method()
            suspect, self.suspect = self.suspect, None
            if suspect and not suspect[0].is_used:
                raise suspect[1]
            if name == "output":
                self.has_ticked = True
                if result is not None and not self.has_returned:
                    self.has_returned = not self.is_an_output(result)
        except BaseException as error:
            self.error = error
            self.fail(1)
        self.is_ticking = False

    def explain(self, code):
        frames = traceback.extract_tb(self.error.__traceback__)
        own = [frame for frame in frames if not frame.filename.endswith("python_block.pyx")]
        frame, cause = (own or frames).pop(), f"{type(self.error).__name__}: {self.error}"
        if "'Region'" in cause:
            cause += "; a port or state holds its numbers in `.value`"
        return f"{frame.filename}:{frame.lineno}: {cause}"


class PythonBlock(_Caller):
    """Define `setup`, `output` and, for a block with state, `update`.

    Read and write the regions from `setup` through their `value`. Keep whatever must last
    from tick to tick in `s.state(...)`, not in attributes, and the block will replay.
    """

    # In a compiled class, this would make `object.__setattr__` an error.
    def __setattr__(self, name, value):
        self._check_assignment(name, value)
        super().__setattr__(name, value)


cdef bint _holds(holder, region, planned, int depth) except -1:
    """Whether a block can reach `region` through its attributes."""
    if holder is region or holder is planned:
        return True
    if isinstance(holder, dict):
        holder = list(holder.values())
    elif not isinstance(holder, (list, tuple)):
        holder = list(getattr(holder, "__dict__", {}).values())
    return depth > 0 and any([_holds(one, region, planned, depth - 1) for one in holder])
