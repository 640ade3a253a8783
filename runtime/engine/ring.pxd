from libc.stdint cimport int64_t, uint64_t


cdef class Ring:
    cdef object rows
    cdef uint64_t* data
    cdef readonly int64_t capacity, width
    cdef int64_t written, read
    cdef int64_t room(self) noexcept nogil
    cdef uint64_t* claim(self) noexcept nogil
    cdef void publish(self) noexcept nogil
