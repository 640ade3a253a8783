from tickwire.runtime.engine.block cimport Step


cpdef enum Status:
    SOLVED, INFEASIBLE, OUT_OF_ITERATIONS, NOT_CONVEX, UNBOUNDED, NOT_FINITE, NUMERICAL_TROUBLE


cdef class Solver(Step):
    cdef int n, m, iterations, max_iterations
    cdef double tolerance
    cdef double* hessian
    cdef double* gradient
    cdef double* rows
    cdef double* lower
    cdef double* upper
    cdef double* x
    cdef double* multipliers
    cdef Status solve(self) noexcept nogil
