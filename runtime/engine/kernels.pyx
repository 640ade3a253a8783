"""Vector kernels, chosen for this processor. TICKWIRE_KERNELS=plain turns the wide ones off."""

import os


cdef extern from "kernels.h" nogil:
    bint use_avx2, HAS_AVX2
    void gram_kernel(
        double*, Py_ssize_t, const double*, Py_ssize_t, Py_ssize_t, Py_ssize_t, const double*
    )
    void add_six_kernel(double*, Py_ssize_t, Py_ssize_t, const double*, Py_ssize_t, const double*)
    bint eliminate_kernel(double*, Py_ssize_t, Py_ssize_t, double, double*)
    void dots_kernel(double*, const double*, Py_ssize_t, Py_ssize_t, const double*, Py_ssize_t)
    void add_outer_kernel(
        double*, Py_ssize_t, Py_ssize_t, const double*, double, const double*, Py_ssize_t
    )


use_avx2 = HAS_AVX2 and os.environ.get("TICKWIRE_KERNELS") != "plain"
KERNELS = "avx2" if use_avx2 else "plain"


cdef void gram(double* to, Py_ssize_t to_stride, const double* a, Py_ssize_t stride,
               Py_ssize_t rows, Py_ssize_t width, const double* weights) noexcept nogil:
    gram_kernel(to, to_stride, a, stride, rows, width, weights)


cdef bint eliminate(double* a, Py_ssize_t stride, Py_ssize_t n, double least,
                    double* x) noexcept nogil:
    return eliminate_kernel(a, stride, n, least, x)


cdef void dots(double* to, const double* a, Py_ssize_t stride, Py_ssize_t rows, const double* x,
               Py_ssize_t width) noexcept nogil:
    dots_kernel(to, a, stride, rows, x, width)


cdef void add_outer(double* a, Py_ssize_t stride, Py_ssize_t rows, const double* shares,
                    double scale, const double* x, Py_ssize_t width) noexcept nogil:
    add_outer_kernel(a, stride, rows, shares, scale, x, width)


cdef void add_six(double* a, Py_ssize_t stride, Py_ssize_t rows, const double* shares,
                  Py_ssize_t share_stride, const double* b) noexcept nogil:
    add_six_kernel(a, stride, rows, shares, share_stride, b)
