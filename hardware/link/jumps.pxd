from libc.math cimport fabs

from tickwire.runtime.engine.linalg cimport dot


cdef struct Jump:
    Py_ssize_t element  # -1 if there is none
    double size


cdef inline Jump first_jump(
    const double* sample, const double* last, Py_ssize_t size, double most, bint is_quaternion
) noexcept nogil:
    """The first number that has changed by more than `most`. Quaternions q and -q are alike."""
    cdef Py_ssize_t i
    cdef double change, sign = -1 if is_quaternion and dot(sample, last, 4) < 0 else 1
    for i in range(size):
        change = fabs(sign * sample[i] - last[i])
        if change > most:
            return Jump(i, change)
    return Jump(-1, 0)
