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


cdef enum:  # what a gate tells the blocks and gates behind it
    RESTS, RUNS, STARTS


cdef class Gate(IndexedStep):
    """Decides whether the blocks behind it run in this tick, and resets them.

    They run in the tick in which they start, and then once a period. `phase` is 0 until they
    have started, and then 1 + that tick's remainder by the period.

    Its table holds (start, length, is_state) for each of their states and output signals.
    """

    cdef double* active
    cdef double* phase
    cdef double* outer
    cdef double* enable
    cdef double* reset
    cdef int64_t period
    cdef bint reset_on_enable, zero_when_disabled

    def __init__(
        self, *, active, phase, outer, enable, reset, period, reset_on_enable, zero_when_disabled
    ):
        self.bind(&self.active, active)
        self.bind(&self.phase, phase)
        self.bind(&self.outer, outer)
        self.bind(&self.enable, enable)
        self.bind(&self.reset, reset)
        self.period = period
        self.reset_on_enable = reset_on_enable
        self.zero_when_disabled = zero_when_disabled

    cdef void output(self) noexcept nogil:
        cdef bint is_reset = self.reset[0] != 0, has_started = self.phase[0] != 0
        self.active[0] = RESTS
        if self.outer[0] == RESTS:
            return
        if self.enable[0] == 0:
            self.restore(is_reset, self.zero_when_disabled)
            self.phase[0] = 0
        elif is_reset or not has_started or self.outer[0] == STARTS:
            is_reset |= self.reset_on_enable and not has_started
            self.restore(is_reset, is_reset)
            self.active[0], self.phase[0] = STARTS, 1 + self.clock.tick % self.period
        elif self.phase[0] == 1 + self.clock.tick % self.period:
            self.active[0] = RUNS

    cdef void restore(self, bint states, bint outputs) noexcept nogil:
        cdef Py_ssize_t i, start
        for i in range(0, self.count if states or outputs else 0, 3):
            if states if self.indices[i + 2] else outputs:
                start = self.indices[i]
                copy(self.clock.arena + start, self.clock.initial + start, self.indices[i + 1])


cdef class GateOfRelease1(Gate):
    """Replays logs of release 1.0, whose gates acted only at multiples of their period."""

    cdef void output(self) noexcept nogil:
        cdef bint is_enabled = self.enable[0] != 0
        cdef bint is_new = is_enabled and self.phase[0] == 0 and self.reset_on_enable
        self.active[0] = RESTS
        if self.outer[0] != RESTS and not self.clock.tick % self.period:
            self.restore(self.reset[0] != 0 or is_new, not is_enabled and self.zero_when_disabled)
            self.active[0] = self.phase[0] = is_enabled
