"""Putting a graph that was loaded anew in the place of the one that is ticking."""

import numpy as np

from libc.stdint cimport int64_t
from libc.string cimport memcpy

from tickwire.runtime.engine.block cimport Clock, Step, copy
from tickwire.runtime.engine.loop cimport Loop, Request, Schedule


cdef class Swap(Request):
    """Go on with the steps and arena of `spare`, which gets the first `size` numbers of ours.

    `spare` is left with our old steps. `indices` say where the tape's columns now are.
    `steps` run first, and write only to the new arena. If one fails, nothing is swapped.
    """

    cdef Loop spare
    cdef Py_ssize_t size
    cdef const int64_t[::1] indices
    cdef list steps
    cdef const size_t[::1] addresses
    cdef Clock clock  # of `steps`, so that their failure is no fault of the run

    def __init__(self, Loop loop, Loop spare, size, indices, steps=()):
        cdef Py_ssize_t i
        cdef Step step
        cdef double* arena
        self.spare, self.size = spare, size
        self.indices = np.ascontiguousarray(indices, np.int64)
        if len(indices) != (0 if loop.tape is None else loop.tape.rows.width - 1):
            raise ValueError("the indices must match the tape")
        for i in range(spare.schedule.entry_count):
            (<Step>spare.schedule.entries[i].step).clock = &loop.clock
        self.steps = list(steps)
        self.addresses = np.array([<size_t><void*>step for step in self.steps], np.uintp)
        for step in self.steps:
            step.clock = &self.clock
            for pointer, region, offset in step.bindings:  # which may be of several arenas
                arena = <double*><size_t>region.arena.ctypes.data
                (<double**><size_t>pointer)[0] = arena + <Py_ssize_t>(region.index + offset)

    @property
    def refusal(self):
        """The step that failed, if one did."""
        return None if self.clock.faulty == NULL else <Step>self.clock.faulty

    cdef void apply(self, Loop loop) noexcept nogil:
        cdef Schedule old = loop.schedule
        copy(self.spare.clock.arena, loop.clock.arena, self.size)
        if loop.clock.tick == 0:
            self.start_anew(loop)
        elif not self.run_steps(loop):
            return
        if self.indices.shape[0]:
            memcpy(loop.tape.indices, &self.indices[0], self.indices.shape[0] * sizeof(int64_t))
        loop.drop_watchers()  # their indices are the old arena's
        loop.schedule, self.spare.schedule = self.spare.schedule, old
        loop.clock.arena, loop.clock.initial = self.spare.clock.arena, self.spare.clock.initial

    cdef void start_anew(self, Loop loop) noexcept nogil:
        """Before the first tick there is nothing to carry, and the new first state holds."""
        cdef Py_ssize_t i
        for i in range(self.size):
            if self.spare.clock.initial[i] != loop.clock.initial[i]:
                self.spare.clock.arena[i] = self.spare.clock.initial[i]

    cdef bint run_steps(self, Loop loop) noexcept nogil:
        """In both arenas, the time is that of the coming tick."""
        cdef Py_ssize_t i
        self.clock.tick, self.clock.time = loop.clock.tick, loop.clock.tick / loop.rate
        self.clock.arena, self.clock.initial = self.spare.clock.arena, self.spare.clock.initial
        loop.clock.arena[loop.schedule.time_index] = self.clock.time
        self.clock.arena[self.spare.schedule.time_index] = self.clock.time
        for i in range(self.addresses.shape[0]):
            (<Step><void*>self.addresses[i]).output()
            if self.clock.faulty != NULL:
                return False
        return True

    def hand_over(self, Loop loop):
        """Once it is done: have each loop own the memory that it now uses."""
        loop.held, self.spare.held = self.spare.held, loop.held


cdef class Copy(Step):
    """to[i] = source[positions[i]], for two arrays."""

    cdef double[::1] to
    cdef const double[::1] source
    cdef const int64_t[::1] positions

    def __init__(self, to, source, positions):
        self.to, self.source = to, source
        self.positions = np.ascontiguousarray(positions, np.int64)

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.positions.shape[0]):
            self.to[i] = self.source[self.positions[i]]


cdef class RequireZero(Step):
    """Fails unless every number of `region` is zero."""

    cdef double* numbers
    cdef Py_ssize_t size

    def __init__(self, region):
        self.bind(&self.numbers, region)
        self.size = region.type.size

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.size):
            if self.numbers[i] != 0:
                self.fail(1)


cdef class Call(Step):
    """Runs a Python block's function, and fails if that raises."""

    cdef object function
    cdef readonly object error

    def __init__(self, function):
        self.function = function

    cdef void output(self) noexcept nogil:
        with gil:
            self.call()

    cdef void call(self) noexcept:
        try:
            self.function()
        except BaseException as error:
            self.error = error
            self.fail(1)
