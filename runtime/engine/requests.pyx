"""What another thread can have the loop do between two ticks."""

import numpy as np

from libc.stdint cimport int64_t

from tickwire.runtime.engine.block cimport copy
from tickwire.runtime.engine.loop cimport WATCHERS, Loop, Request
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
    """Let commands out, from a controller whose state, `start` to `end`, begins afresh."""

    cdef Py_ssize_t start, end

    def __init__(self, start, end):
        self.start, self.end = start, end

    cdef void apply(self, Loop loop) noexcept nogil:
        copy(loop.clock.arena + self.start, loop.clock.initial + self.start, self.end - self.start)
        loop.clock.session = now() // 1000  # microseconds, which a double holds exactly


cdef class Disarm(Request):
    cdef void apply(self, Loop loop) noexcept nogil:
        loop.halt_devices()
