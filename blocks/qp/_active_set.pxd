from tickwire.runtime.engine.block cimport Step


cdef class ActiveSet(Step):
    cdef Py_ssize_t n, bounds, stride
    cdef double* lower
    cdef double* upper
    cdef double* hessian
    cdef double* step
    cdef double* changes

    cdef Py_ssize_t rows, size, held
    cdef double* table
    cdef double* misses
    cdef double* taken
    cdef double* sides
    cdef double* order

    cdef void reflect(self, double* row, Py_ssize_t size, double* table,
                      Py_ssize_t rows) noexcept nogil
    cdef bint plain_step(self, double* table, const double* misses, Py_ssize_t rows,
                         Py_ssize_t first, Py_ssize_t end, double damping,
                         const double* taken) noexcept nogil
    cdef bint solve(self, const double* level, const double* misses, Py_ssize_t rows,
                    const double* basis, Py_ssize_t size, double damping, double* x) noexcept nogil
    cdef void restart(self, const double* level, const double* basis) noexcept nogil
    cdef void hold(self, Py_ssize_t bound) noexcept nogil
    cdef Py_ssize_t advance(self, double* x) noexcept nogil
    cdef bint let_go(self, double damping) noexcept nogil
