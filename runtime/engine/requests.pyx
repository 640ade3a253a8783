"""What another thread can have the loop do between two ticks."""

import numpy as np

from libc.stdint cimport int64_t

from tickwire.runtime.engine.block cimport Clock, Step, copy
from tickwire.runtime.engine.loop cimport WATCHERS, Entry, Loop, Request
from tickwire.runtime.engine.monotonic cimport now
from tickwire.runtime.engine.tape cimport Tape

MOST_WATCHERS = WATCHERS


cdef class Read(Request):
    """Copy the arena's numbers at `indices` to `values`, all from one tick."""

    cdef readonly object values
    cdef const int64_t[::1] indices
    cdef double[::1] copies

    def __init__(self, indices):
        self.indices = np.ascontiguousarray(indices, np.int64)
        self.copies = self.values = np.zeros(len(indices))

    cdef void apply(self, Loop loop) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.indices.shape[0]):
            self.copies[i] = loop.clock.arena[self.indices[i]]


cdef class Watch(Request):
    """Fill `tape` in place of the watcher at `place`. The caller keeps it for as long."""

    cdef int place
    cdef Tape tape

    def __init__(self, place, Tape tape not None):
        self.place, self.tape = range(WATCHERS)[place], tape

    cdef void apply(self, Loop loop) noexcept nogil:
        loop.watchers[self.place] = <void*>self.tape


cdef class Write(Request):
    cdef Py_ssize_t index
    cdef double value

    def __init__(self, index, value):
        self.index, self.value = index, value

    cdef void apply(self, Loop loop) noexcept nogil:
        loop.clock.arena[self.index] = self.value


cdef class Arm(Request):
    """Let commands out, from a controller whose numbers at `indices` begin afresh."""

    cdef const int64_t[::1] indices

    def __init__(self, indices):
        self.indices = np.ascontiguousarray(indices, np.int64)

    cdef void apply(self, Loop loop) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.indices.shape[0]):
            loop.clock.arena[self.indices[i]] = loop.clock.initial[self.indices[i]]
        # A replay does not see a driver disarm the run, and so forgets nothing then.
        for i in range(0 if loop.clock.session else loop.finding_indices.shape[0]):
            loop.clock.arena[loop.finding_indices[i]] = loop.findings_when_armed[i]
        loop.clock.session = now() // 1000  # microseconds, which a double holds exactly


cdef class Disarm(Request):
    cdef void apply(self, Loop loop) noexcept nogil:
        if loop.clock.session:
            loop.halt_devices()


cdef class StopNotice(Request):
    """Tell the blocks whose `StopPort.asked` is at `indices` that the run is to stop."""

    cdef const int64_t[::1] indices

    def __init__(self, indices):
        self.indices = np.ascontiguousarray(indices, np.int64)

    cdef void apply(self, Loop loop) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.indices.shape[0]):
            loop.clock.arena[self.indices[i]] = 1 + loop.clock.tick


cdef class Preview(Read):
    """Read what the outputs of the next tick would be after `arm`, and leave all as it was.

    Devices are left out, unless no tick has run yet and so they have given no sample.
    """

    cdef Arm arm
    cdef double[::1] saved

    def __init__(self, indices, Arm arm, state_size):
        super().__init__(indices)
        self.arm, self.saved = arm, np.zeros(state_size)

    cdef void apply(self, Loop loop) noexcept nogil:
        cdef Clock clock = loop.clock
        cdef Entry* entry
        cdef Py_ssize_t i
        copy(&self.saved[0], clock.arena, self.saved.shape[0])
        self.arm.apply(loop)
        loop.clock.time = clock.arena[loop.schedule.time_index] = clock.tick / loop.rate
        for i in range(loop.schedule.output_count):
            entry = loop.schedule.entries + i
            if (entry.gate == NULL or entry.gate[0]) and not (entry.is_device and clock.tick):
                (<Step>entry.step).output()
        Read.apply(self, loop)
        copy(clock.arena, &self.saved[0], self.saved.shape[0])
        loop.clock = clock
