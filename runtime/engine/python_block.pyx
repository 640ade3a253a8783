"""Blocks written in Python, for prototypes."""

import traceback

import numpy as np

from tickwire.runtime.signals.memory import Region

from cpython.object cimport PyObject_GenericSetAttr

from tickwire.runtime.engine.block cimport Block


cdef class PythonBlock(Block):
    """Define `setup`, `output` and, for a block with state, `update`.

    Read and write the regions from `setup` through their `value`. Keep whatever must last
    from tick to tick in `s.state(...)`, not in attributes, and the block will replay.
    """

    cdef object error
    cdef object planned  # what `setup` was given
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

    def __setattr__(self, name, value):
        if self.is_ticking and self.would_lose_a_region(name, value):
            raise TypeError(
                f"assigning self.{name} writes nothing to the port or state; write "
                f"`self.{name}.value = ...`, and let only setup assign self.{name}"
            )
        PyObject_GenericSetAttr(self, name, value)

    cdef bint would_lose_a_region(self, name, value) except -1:
        if self.planned is None or isinstance(value, Region):
            return False
        attributes = getattr(self, "__dict__", {})
        region = attributes.get(name)
        if not isinstance(region, Region):
            region = self.planned.outputs.get(name)
            if region is None or _holds(attributes, region, self.planned, 4):
                return False
        return not (isinstance(value, np.ndarray) and np.may_share_memory(value, region.value))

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


cdef bint _holds(holder, region, planned, int depth) except -1:
    """Whether a block can reach `region` through its attributes."""
    if holder is region or holder is planned:
        return True
    if isinstance(holder, dict):
        holder = list(holder.values())
    elif not isinstance(holder, (list, tuple)):
        holder = list(getattr(holder, "__dict__", {}).values())
    return depth > 0 and any([_holds(one, region, planned, depth - 1) for one in holder])
