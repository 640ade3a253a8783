"""Putting a graph that was loaded anew in the place of the one that is ticking."""

import numpy as np

from libc.stdint cimport int64_t
from libc.string cimport memcpy

from tickwire.runtime.engine.block cimport Step, copy
from tickwire.runtime.engine.loop cimport Loop, Request, Schedule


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
