# Places in a `person` signal.

from libc.math cimport sqrt

cdef enum:
    SHOULDER, ELBOW, WRIST, HIP, KNEE, ANKLE, TOE

cdef enum:
    PELVIS, CHEST, HEAD


cdef inline const double* point(const double* person, int side, int which) noexcept nogil:
    return person + 21 * side + 3 * which


cdef inline const double* turn(const double* person, int segment) noexcept nogil:
    return person + 42 + 9 * segment


cdef inline double distance(const double* a, const double* b) noexcept nogil:
    return sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2)


cdef inline double leg_length(const double* person) noexcept nogil:
    cdef const double* hip = point(person, 0, HIP)
    return max(distance(hip, hip + 3) + distance(hip + 3, hip + 6), 1e-3)
