from tickwire.runtime.engine.block cimport Block


cdef class Relay(Block):
    cdef double* x
    cdef double* y
    cdef bint is_scalar
    cdef double relay(self, double x) noexcept nogil
