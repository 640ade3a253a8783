from libc.stdint cimport int64_t


cdef class Histogram:
    cdef object counts
    cdef int64_t* bins
    cdef readonly int64_t longest
    cdef void add(self, int64_t nanoseconds) noexcept nogil
