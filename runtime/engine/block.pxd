from libc.stdint cimport int64_t


cdef struct Clock:
    int64_t tick
    double time
    double* arena
    const double* initial
    void* faulty
    int fault_code
    bint is_finished  # a block has said that the run is complete
    int64_t session  # zero while disarmed, and a new number for each arming


cdef class Step:
    cdef Clock* clock
    cdef list bindings
    cdef bind(self, double** pointer, region, Py_ssize_t offset=*)
    cdef void output(self) noexcept nogil
    cdef void update(self) noexcept nogil
    cdef void fail(self, int code) noexcept nogil


cdef class Block(Step):
    pass


cdef inline void copy(double* to, const double* source, Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(size):
        to[i] = source[i]


cdef inline void fill(double* to, double value, Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(size):
        to[i] = value


cdef inline bint first_tick(double* started) noexcept nogil:
    """True once after each reset. `started` is one number of the block's state."""
    cdef bint first = started[0] == 0
    started[0] = 1
    return first


cdef inline double clamp(double x, double lower, double upper) noexcept nogil:
    # A NaN fails both tests and passes through, so a limiter never disguises one.
    return lower if x < lower else upper if x > upper else x
