"""What another thread can have the loop do between two ticks."""

import numpy as np

from libc.stdint cimport int64_t
from libc.string cimport memcpy

from tickwire.runtime.engine.block cimport Step, copy
from tickwire.runtime.engine.loop cimport WATCHERS, Loop, Request, Schedule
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


cdef class Swap(Request):
    """Go on with the steps and arena of `spare`, which gets the first `size` numbers of ours.

    `spare` is left with our old steps. `indices` say where the tape's columns now are.
    """

    cdef Loop spare
    cdef Py_ssize_t size
    cdef const int64_t[::1] indices

    def __init__(self, Loop loop, Loop spare, size, indices):
        cdef Py_ssize_t i
        self.spare, self.size = spare, size
        self.indices = np.ascontiguousarray(indices, np.int64)
        if len(indices) != (0 if loop.tape is None else loop.tape.rows.width - 1):
            raise ValueError("the indices must match the tape")
        for i in range(spare.schedule.entry_count):
            (<Step>spare.schedule.entries[i].step).clock = &loop.clock

    cdef void apply(self, Loop loop) noexcept nogil:
        cdef Schedule old = loop.schedule
        if self.indices.shape[0]:
            memcpy(loop.tape.indices, &self.indices[0], self.indices.shape[0] * sizeof(int64_t))
        copy(self.spare.clock.arena, loop.clock.arena, self.size)
        loop.drop_watchers()  # their indices are the old arena's
        loop.schedule, self.spare.schedule = self.spare.schedule, old
        loop.clock.arena, loop.clock.initial = self.spare.clock.arena, self.spare.clock.initial

    def hand_over(self, Loop loop):
        """Once it is done: have each loop own the memory that it now uses."""
        loop.held, self.spare.held = self.spare.held, loop.held
