// Dense kernels on four lanes. Each is compiled twice, and both copies do the same operations in
// the same order with no fused multiply, so the choice between them changes no bit.
// Rows are read and written in whole lanes: a stride is a multiple of four.
#pragma once
#include <stddef.h>

typedef double Lanes __attribute__((vector_size(32), aligned(8), may_alias));
#define AT(pointer) (*(Lanes*)(pointer))
#define BODY static inline __attribute__((always_inline))

// to[i, j] = the sum over k of a[k, i] a[k, j], for j from i's own lanes up to `width`.
BODY void gram_body(double* to, ptrdiff_t to_stride, const double* a, ptrdiff_t stride,
                    ptrdiff_t rows, ptrdiff_t width) {
  for (ptrdiff_t i = 0; i < width; i += 4) {
    for (ptrdiff_t j = i; j < width; j += 4) {
      Lanes s0 = {0}, s1 = {0}, s2 = {0}, s3 = {0};
      for (const double* row = a; row < a + rows * stride; row += stride) {
        const Lanes x = AT(row + j);
        s0 += row[i] * x, s1 += row[i + 1] * x, s2 += row[i + 2] * x, s3 += row[i + 3] * x;
      }
      double* out = to + i * to_stride + j;
      AT(out) = s0, AT(out + to_stride) = s1;
      AT(out + 2 * to_stride) = s2, AT(out + 3 * to_stride) = s3;
    }
  }
}

// Solves a x = b from a's upper half, with b as its column n. Destroys a. False unless every
// pivot is above `least`.
BODY int eliminate_body(double* a, ptrdiff_t stride, ptrdiff_t n, double least, double* x) {
  for (ptrdiff_t k = 0; k < n; ++k) {
    const double* own = a + k * stride;
    if (!(own[k] > least)) return 0;
    const double inverse = x[k] = 1 / own[k];
    for (ptrdiff_t j = (k + 1) & ~3; j <= n; j += 4) {
      const Lanes scaled = inverse * AT(own + j);
      const ptrdiff_t end = j + 4 < n ? j + 4 : n;
      for (ptrdiff_t i = k + 1; i < end; ++i) AT(a + i * stride + j) -= own[i] * scaled;
    }
  }
  for (ptrdiff_t k = n - 1; k >= 0; --k) {
    const double value = x[k] *= a[k * stride + n];
    for (ptrdiff_t i = 0; i < k; ++i) a[i * stride + n] -= a[i * stride + k] * value;
  }
  return 1;
}

// to[i] = a[i] . x. The last lanes of x must be filled with zeros, and those of a be finite.
BODY void dots_body(double* to, const double* a, ptrdiff_t stride, ptrdiff_t rows,
                    const double* x, ptrdiff_t width) {
  for (ptrdiff_t i = 0; i < rows; ++i, a += stride) {
    Lanes sum = {0};
    for (ptrdiff_t j = 0; j < width; j += 4) sum += AT(a + j) * AT(x + j);
    to[i] = (sum[0] + sum[2]) + (sum[1] + sum[3]);
  }
}

// a[i] += scale shares[i] x.
BODY void add_outer_body(double* a, ptrdiff_t stride, ptrdiff_t rows, const double* shares,
                         double scale, const double* x, ptrdiff_t width) {
  for (ptrdiff_t j = 0; j < width; j += 4) {
    const Lanes scaled = scale * AT(x + j);
    for (ptrdiff_t i = 0; i < rows; ++i) AT(a + i * stride + j) += shares[i] * scaled;
  }
}

static int use_avx2 = 0;

#if defined(__x86_64__)
#define HAS_AVX2 __builtin_cpu_supports("avx2")
#define WIDE __attribute__((target("avx2")))
#else
#define HAS_AVX2 0
#define WIDE
#endif

#define KERNEL(result, name, parameters, arguments)                                \
  static WIDE result name##_avx2 parameters { return name##_body arguments; }      \
  static result name##_kernel parameters {                                         \
    return use_avx2 ? name##_avx2 arguments : name##_body arguments;               \
  }

KERNEL(void, gram,
       (double* to, ptrdiff_t s, const double* a, ptrdiff_t t, ptrdiff_t rows, ptrdiff_t width),
       (to, s, a, t, rows, width))
KERNEL(int, eliminate, (double* a, ptrdiff_t s, ptrdiff_t n, double least, double* x),
       (a, s, n, least, x))
KERNEL(void, dots,
       (double* to, const double* a, ptrdiff_t s, ptrdiff_t rows, const double* x, ptrdiff_t width),
       (to, a, s, rows, x, width))
KERNEL(void, add_outer,
       (double* a, ptrdiff_t s, ptrdiff_t rows, const double* shares, double scale,
        const double* x, ptrdiff_t width),
       (a, s, rows, shares, scale, x, width))
