"""Steps that the runtime adds: gathering scattered inputs, and gating blocks."""

from libc.stdint cimport int64_t

from tickwire.runtime.engine.block cimport Step, copy


cdef class IndexedStep(Step):
    """A step that works through a table of arena indices, set once the arena is laid out."""

    cdef bytes table
    cdef const int64_t* indices
    cdef Py_ssize_t count

    def set_indices(self, indices):
        self.table = indices.astype("int64").tobytes()
        self.indices = <const int64_t*><const char*>self.table
        self.count = indices.size


cdef class Gather(IndexedStep):
    """Copies a list, a reordering or a spread scalar into the one run that a block reads."""

    cdef double* to

    def __init__(self, region):
        self.bind(&self.to, region)

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.count):
            self.to[i] = self.clock.arena[self.indices[i]]


cdef class Gate(IndexedStep):
    """Decides whether the blocks behind it run in this tick, and resets them.

    Its table holds (start, length, is_state) for each of their states and output signals.
    """

    cdef double* active
    cdef double* was_enabled
    cdef double* outer
    cdef double* enable
    cdef double* reset
    cdef int64_t period
    cdef bint reset_on_enable, zero_when_disabled

    def __init__(
        self, *, active, was_enabled, outer, enable, reset, period, reset_on_enable,
        zero_when_disabled,
    ):
        self.bind(&self.active, active)
        self.bind(&self.was_enabled, was_enabled)
        self.bind(&self.outer, outer)
        self.bind(&self.enable, enable)
        self.bind(&self.reset, reset)
        self.period = period
        self.reset_on_enable = reset_on_enable
        self.zero_when_disabled = zero_when_disabled

    cdef void output(self) noexcept nogil:
        self.active[0] = 0
        if self.outer[0] == 0 or self.clock.tick % self.period:
            return
        cdef bint enabled = self.enable[0] != 0
        cdef bint was_enabled = self.was_enabled[0] != 0
        if self.reset[0] != 0 or (enabled and not was_enabled and self.reset_on_enable):
            self.restore(True)
        if not enabled and self.zero_when_disabled:
            self.restore(False)
        self.active[0] = self.was_enabled[0] = enabled

    cdef void restore(self, bint states) noexcept nogil:
        cdef Py_ssize_t i, start
        for i in range(0, self.count, 3):
            if self.indices[i + 2] == states:
                start = self.indices[i]
                copy(self.clock.arena + start, self.clock.initial + start, self.indices[i + 1])
