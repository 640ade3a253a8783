# See kernels.h.

cdef void gram(double* to, Py_ssize_t to_stride, const double* a, Py_ssize_t stride,
               Py_ssize_t rows, Py_ssize_t width, const double* weights) noexcept nogil
cdef bint eliminate(double* a, Py_ssize_t stride, Py_ssize_t n, double least,
                    double* x) noexcept nogil
cdef void dots(double* to, const double* a, Py_ssize_t stride, Py_ssize_t rows, const double* x,
               Py_ssize_t width) noexcept nogil
cdef void add_outer(double* a, Py_ssize_t stride, Py_ssize_t rows, const double* shares,
                    double scale, const double* x, Py_ssize_t width) noexcept nogil
cdef void add_six(double* a, Py_ssize_t stride, Py_ssize_t rows, const double* shares,
                  Py_ssize_t share_stride, const double* b) noexcept nogil


cdef inline Py_ssize_t in_lanes(Py_ssize_t size) noexcept nogil:
    return (size + 3) & ~3
