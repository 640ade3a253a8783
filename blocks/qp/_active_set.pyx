"""Damped least squares within bounds, along a basis, by a primal active-set method.

A higher level usually leaves a lower one a feasible set with no interior. Dual solvers such as
DAQP call that infeasible; this one starts inside it, and never leaves.
"""

from libc.math cimport copysign, fabs, sqrt

from tickwire.runtime.engine.block cimport Step, copy, fill
from tickwire.runtime.engine.kernels cimport add_outer, dots, eliminate, gram, in_lanes
from tickwire.runtime.engine.linalg cimport add_scaled, dot

cdef double DEPENDENT = 1e-21  # the squared length of a bound's row, once those held are taken out
cdef double IDLE = 1e-11  # a multiplier's share of the gradient, below which its sign is noise


cdef class ActiveSet(Step):
    """Tables have `stride` numbers a row. There are `n` bounds on x, and then some on its sums."""

    def __init__(self, s, n, m, bounds):
        self.n, self.bounds, self.stride = n, bounds, in_lanes(n + 1)
        self.bind(&self.lower, s.scratch(bounds))
        self.bind(&self.upper, s.scratch(bounds))
        self.bind(&self.hessian, s.scratch(self.stride**2))
        self.bind(&self.step, s.scratch(self.stride))
        self.bind(&self.changes, s.scratch(m + bounds + 1))
        # The level's rows, the bounds' rows and the step so far, along a basis that turns.
        self.bind(&self.table, s.scratch((m + bounds + 2) * self.stride))
        self.bind(&self.misses, s.scratch(m))
        self.bind(&self.taken, s.scratch(n))
        self.bind(&self.sides, s.scratch(bounds))
        self.bind(&self.order, s.scratch(n))
        s.helper(self)

    cdef void reflect(self, double* row, Py_ssize_t size, double* table,
                      Py_ssize_t rows) noexcept nogil:
        """Turn the first `size` columns of a table so that `row` uses only the last of them."""
        cdef double length = copysign(sqrt(dot(row, row, size)), row[size - 1])
        cdef Py_ssize_t j
        for j in range(in_lanes(size)):
            self.step[j] = row[j] if j < size else 0
        self.step[size - 1] += length
        dots(self.changes, table, self.stride, rows, self.step, size)
        add_outer(
            table, self.stride, rows, self.changes, -1 / (length * self.step[size - 1]), self.step,
            size,
        )
        fill(row, 0, size - 1)
        row[size - 1] = -length

    cdef bint plain_step(self, double* table, const double* misses, Py_ssize_t rows,
                         Py_ssize_t first, Py_ssize_t end, double damping,
                         const double* taken) noexcept nogil:
        """With no bounds, on the columns from `first` to `end`. It borrows the one after those."""
        cdef Py_ssize_t i, size = end - first, stride = self.stride
        for i in range(rows):
            self.changes[i], table[i * stride + end] = table[i * stride + end], misses[i]
        gram(self.hessian, stride, table + first, stride, rows, size + 1, NULL)
        for i in range(rows):
            table[i * stride + end] = self.changes[i]
        for i in range(size):
            self.hessian[i * stride + i] += damping
            if taken != NULL:
                self.hessian[i * stride + size] -= damping * taken[i]
        fill(self.step, 0, in_lanes(end))
        return eliminate(self.hessian, stride, size, 0, self.step + first)

    cdef bint solve(self, const double* level, const double* misses, Py_ssize_t rows,
                    const double* basis, Py_ssize_t size, double damping, double* x) noexcept nogil:
        """Moves x, and leaves its change along `basis` in `step`. False if that is not the best."""
        cdef Py_ssize_t i, blocker, stride = self.stride
        cdef Py_ssize_t _
        cdef bint is_best = False
        self.rows, self.size, self.held = rows, size, 0
        copy(self.misses, misses, rows)
        fill(self.taken, 0, self.n)
        self.restart(level, basis)
        for _ in range(10 * self.bounds):
            if not self.plain_step(
                self.table, self.misses, rows, 0, size - self.held, damping,
                self.table + (rows + self.bounds) * stride,
            ):
                break
            blocker = self.advance(x)
            if blocker >= 0:
                self.hold(blocker)
            elif self.let_go(damping):
                self.restart(level, basis)
            else:
                is_best = True
                break
        fill(self.step, 0, stride)
        for i in range(self.n):
            add_scaled(self.step, basis + i * stride, self.taken[i], size)
        return is_best

    cdef void restart(self, const double* level, const double* basis) noexcept nogil:
        cdef Py_ssize_t i, count = self.held, stride = self.stride
        cdef double* taken = self.table + (self.rows + self.bounds) * stride
        copy(self.table, level, self.rows * stride)
        copy(self.table + self.rows * stride, basis, self.bounds * stride)
        fill(taken, 0, stride)
        for i in range(self.n):
            if self.taken[i] != 0:
                add_scaled(taken, basis + i * stride, self.taken[i], self.size)
        self.held = 0
        for i in range(count):
            self.hold(<Py_ssize_t>self.order[i])

    cdef void hold(self, Py_ssize_t bound) noexcept nogil:
        cdef double* row = self.table + (self.rows + bound) * self.stride
        self.reflect(row, self.size - self.held, self.table, self.rows + self.bounds + 1)
        self.order[self.held] = bound
        self.held += 1

    cdef Py_ssize_t advance(self, double* x) noexcept nogil:
        """Take as much of the step as the bounds allow. Gives the one that stops it, or -1."""
        cdef Py_ssize_t i, blocker = -1, free = self.size - self.held, stride = self.stride
        cdef const double* changes = self.changes + self.rows
        cdef const double* row
        cdef double share = 1, room
        dots(self.changes, self.table, stride, self.rows + self.bounds, self.step, free)
        for i in range(self.bounds):
            room = max(self.upper[i] - x[i] if changes[i] > 0 else x[i] - self.lower[i], 0)
            row = self.table + (self.rows + i) * stride
            if room < share * fabs(changes[i]) and dot(row, row, free) > DEPENDENT:
                blocker, share = i, room / fabs(changes[i])
        if blocker >= 0:
            self.sides[blocker] = copysign(1, changes[blocker])
        add_scaled(self.misses, self.changes, -share, self.rows)
        add_scaled(x, changes, share, self.bounds)
        add_scaled(self.taken, changes, share, self.n)
        add_scaled(self.table + (self.rows + self.bounds) * stride, self.step, share, free)
        return blocker

    cdef bint let_go(self, double damping) noexcept nogil:
        """Drop the held bound that pulls x onto itself the hardest, if any does."""
        cdef Py_ssize_t i, bound, column, worst = -1, stride = self.stride
        cdef double* pull = self.step
        cdef const double* row
        cdef double multiplier, least = 0
        fill(pull, 0, stride)
        add_scaled(pull, self.table + (self.rows + self.bounds) * stride, -damping, self.size)
        for i in range(self.rows):
            row = self.table + i * stride
            add_scaled(pull, row, self.misses[i], self.size)
            least -= IDLE * (fabs(self.misses[i]) * sqrt(dot(row, row, self.size)) + damping)
        # The held rows are triangular: each uses its own column, and those of the ones before it.
        for i in range(self.held - 1, -1, -1):
            bound, column = <Py_ssize_t>self.order[i], self.size - 1 - i
            row = self.table + (self.rows + bound) * stride
            multiplier = pull[column] / row[column]
            add_scaled(pull + column, row + column, -multiplier, i + 1)
            if multiplier * self.sides[bound] < least:
                worst, least = i, multiplier * self.sides[bound]
        if worst < 0:
            return False
        self.held -= 1
        for i in range(worst, self.held):
            self.order[i] = self.order[i + 1]
        return True
