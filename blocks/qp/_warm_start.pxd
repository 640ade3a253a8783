cimport cython

from tickwire.runtime.engine.block cimport Step


cdef extern from *:
    const double LEAST_PIVOT "1e-10"  # as a share of its diagonal, for a factor to be trusted


cdef struct Factored:
    # `factor` and `free_x` are what `eliminate` leaves: the answer with no constraints.
    Py_ssize_t n
    const double* factor
    const double* free_x
    const double* rows
    const double* free_values  # rows free_x
    const double* lower
    const double* upper


@cython.final
cdef class WarmStart(Step):
    cdef Factored problem
    cdef int m, stride, iterations, most_iterations, count
    cdef double tolerance
    cdef double* x
    cdef double* multipliers
    cdef double* roots
    cdef double* values
    cdef double* whitened
    cdef double* lengths
    cdef double* coupling
    cdef double* held
    cdef double* pulls

    cdef bint solve(self, Factored problem, double* sides) noexcept nogil
    cdef void whiten(self, Py_ssize_t row) noexcept nogil
    cdef bint find_multipliers(self, const double* sides) noexcept nogil
    cdef Py_ssize_t worst_held(self, const double* sides) noexcept nogil
    cdef void find_x(self) noexcept nogil
    cdef Py_ssize_t worst_broken(self, const double* sides) noexcept nogil
