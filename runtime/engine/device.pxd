from libc.stdint cimport int64_t

from tickwire.runtime.engine.block cimport Block


cdef class Device(Block):
    cdef public bint is_rehearsing, commands, paces, locks_memory
    cdef void halt(self) noexcept nogil
    cdef int64_t wait(self, bint* was_late) noexcept nogil
