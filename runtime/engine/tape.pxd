from libc.stdint cimport int64_t, uint64_t

from tickwire.runtime.engine.block cimport Clock
from tickwire.runtime.engine.ring cimport Ring


cdef class Tape:
    cdef readonly Ring rows, snapshots, gaps
    cdef object tables
    cdef int64_t* indices
    cdef const uint64_t* keys
    cdef readonly Py_ssize_t key_count
    cdef int64_t period, lost_since, wants_snapshot
    cdef bint has_room(self) noexcept nogil
    cdef bint begin_tick(self, const Clock* clock) noexcept nogil
    cdef void push_row(self, const double* arena) noexcept nogil
