from tickwire.runtime.declare import Input, Output, Setting
from tickwire.runtime.signal_type import SCALAR, matrix, vector

from libc.math cimport copysign, fabs, hypot, sqrt

from tickwire.runtime.engine.block cimport Block, copy, fill
from tickwire.runtime.engine.linalg cimport add_scaled, dot, transpose

cdef int MOST_SWEEPS = 40


cdef class PseudoInverse(Block):
    """The damped, truncated pseudo-inverse, from a singular value decomposition.

    Each singular value s becomes s / (s^2 + damping^2), or zero if it is at most `tolerance`.
    With both at their defaults, this is the Moore-Penrose inverse.
    """

    inputs = {
        "x": Input("n x m."),
        "damping": Setting("Bounds the result's gain at 1 / (2 damping).", 0),
        "tolerance": Setting("The largest singular value to treat as zero.", 0),
    }
    outputs = {"y": Output("m x n."), "singular_values": Output("Of x, the largest first.")}
    example = """
        tool: {type: jacobian, robot: arm, frame: tool0, in: {q: wave.y}}
        inverse: {type: pseudo_inverse, damping: 0.01, in: {x: "tool.jacobian[0:3]"}}
    """

    cdef double* x
    cdef double* damping
    cdef double* tolerance
    cdef double* y
    cdef double* values
    cdef double* rows
    cdef double* turns
    cdef Py_ssize_t count, length
    cdef bint is_tall

    def setup(self, s):
        n, m = (1, 1, *s.type_of("x").shape)[-2:]
        self.count, self.length, self.is_tall = min(n, m), max(n, m), n > m
        self.bind(&self.x, s.input("x"))
        self.bind(&self.damping, s.input("damping", SCALAR))
        self.bind(&self.tolerance, s.input("tolerance", SCALAR))
        self.bind(&self.y, s.output("y", matrix(m, n)))
        self.bind(&self.values, s.output("singular_values", vector(self.count)))
        self.bind(&self.rows, s.scratch(n * m))
        self.bind(&self.turns, s.scratch(self.count * self.count))

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i, j, k = self.count, length = self.length
        cdef double value, least = 0, scale
        cdef double* row
        self.decompose()
        for i in range(k):
            row = self.rows + i * length
            self.values[i] = sqrt(dot(row, row, length))
            least = max(least, 2.3e-16 * length * self.values[i])  # below this, it is rounding
        fill(self.y, 0, k * length)
        for i in range(k):
            value, row = self.values[i], self.rows + i * length
            if value <= max(least, self.tolerance[0]):
                continue
            scale = 1 / (value * value + self.damping[0] * self.damping[0])
            for j in range(k if self.is_tall else length):
                if self.is_tall:
                    add_scaled(self.y + j * length, row, scale * self.turns[i * k + j], length)
                else:
                    add_scaled(self.y + j * k, self.turns + i * k, scale * row[j], k)
        for i in range(k):
            for j in range(i + 1, k):
                if self.values[j] > self.values[i]:
                    self.values[i], self.values[j] = self.values[j], self.values[i]

    cdef void decompose(self) noexcept nogil:
        """One-sided Jacobi: turn pairs of rows of the wide form of x until all are orthogonal."""
        cdef Py_ssize_t i, j, k = self.count
        cdef bint has_turned = True
        cdef int sweeps = 0
        if self.is_tall:
            transpose(self.rows, self.x, self.length, k)
        else:
            copy(self.rows, self.x, k * self.length)
        for i in range(k * k):
            self.turns[i] = i % (k + 1) == 0
        while has_turned and sweeps < MOST_SWEEPS:
            has_turned, sweeps = False, sweeps + 1
            for i in range(k):
                for j in range(i + 1, k):
                    has_turned |= self.make_orthogonal(i, j)

    cdef bint make_orthogonal(self, Py_ssize_t i, Py_ssize_t j) noexcept nogil:
        cdef Py_ssize_t n = self.length, k = self.count
        cdef double* a = self.rows + i * n
        cdef double* b = self.rows + j * n
        cdef double aa = dot(a, a, n), bb = dot(b, b, n), ab = dot(a, b, n)
        if not fabs(ab) > 1e-15 * sqrt(aa * bb) or min(aa, bb) < 1e-34 * max(aa, bb):
            return False
        cdef double ratio = (bb - aa) / (2 * ab)
        cdef double tangent = copysign(1, ratio) / (fabs(ratio) + hypot(1, ratio))
        cdef double cosine = 1 / hypot(1, tangent)
        turn(a, b, n, cosine, cosine * tangent)
        turn(self.turns + i * k, self.turns + j * k, k, cosine, cosine * tangent)
        return True


cdef inline void turn(double* a, double* b, Py_ssize_t n, double c, double s) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        a[i], b[i] = c * a[i] - s * b[i], s * a[i] + c * b[i]
