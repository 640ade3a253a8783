from libc.stdint cimport int64_t

from tickwire.runtime.engine.device cimport Device
from tickwire.runtime.engine.histogram cimport Histogram
from tickwire.runtime.engine.ring cimport Ring


cdef class Pacer:
    cdef double period
    cdef int policy
    cdef int64_t tolerance, anchor, slot
    cdef Device source
    cdef readonly Histogram lateness
    cdef readonly Ring late_ticks
    cdef readonly int64_t overruns, fatal_lateness, started, latest
    cdef void start(self) noexcept nogil
    cdef bint wait(self, int64_t tick) noexcept nogil
    cdef int64_t deadline(self) noexcept nogil
    cdef bint overrun(self, int64_t tick, int64_t late) noexcept nogil
