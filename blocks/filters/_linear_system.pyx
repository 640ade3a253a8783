"""z[k + 1] = A z[k] + B x[k], and y[k] = C z[k] + D x[k]."""

import numpy as np

from tickwire.runtime.declare import Choice

from tickwire.runtime.engine.block cimport Block, copy
from tickwire.runtime.engine.linalg cimport dot

_METHODS = {"zoh": "zoh", "tustin": "bilinear", "euler": "euler", "backward_euler": "backward_diff"}
METHOD = Choice(
    "How to discretise at the block's rate; `discrete` if it already is.",
    "zoh",
    of=(*_METHODS, "discrete"),
)


def discretised(system, states, method, dt):
    from scipy.signal import cont2discrete

    top, bottom = np.vsplit(system, [states])
    parts = (*np.hsplit(top, [states]), *np.hsplit(bottom, [states]))
    a, b, c, d, _ = cont2discrete(parts, dt, _METHODS[method])
    return np.block([[a, b], [c, d]])


cdef class LinearSystem(Block):
    cdef double* x
    cdef double* y
    cdef double* system
    cdef double* z
    cdef double* next
    cdef Py_ssize_t states, takes, gives, copies
    cdef bint is_direct

    def bind_system(self, s, system, states, x_type, y_type, initial=None):
        """`system` is [[A, B], [C, D]]. Copies of it run side by side to fill the signals."""
        if states and s["method"] != "discrete":
            system = s.precomputed(discretised, system, states, s["method"], s.dt).reshape(
                system.shape
            )
        if not np.isfinite(system).all():
            raise s.error("it is too unstable to discretise at this rate")
        self.states = states
        self.takes, self.gives = system.shape[1] - states, system.shape[0] - states
        self.copies = x_type.size // self.takes
        self.is_direct = system[states:, states:].any()
        self.bind(&self.x, s.input("x", x_type, direct=self.is_direct))
        self.bind(&self.y, s.output("y", y_type))
        self.bind(&self.system, s.constant(system))
        self.bind(&self.z, s.state(self.copies * states, initial))
        self.bind(&self.next, s.scratch(states))

    cdef inline double row(self, Py_ssize_t row, Py_ssize_t i, bint with_input) noexcept nogil:
        cdef double* numbers = self.system + row * (self.states + self.takes)
        cdef double total = dot(numbers, self.z + i * self.states, self.states)
        if with_input:
            total += dot(numbers + self.states, self.x + i * self.takes, self.takes)
        return total

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i, j
        for i in range(self.copies):
            for j in range(self.gives):
                self.y[i * self.gives + j] = self.row(self.states + j, i, self.is_direct)

    cdef void update(self) noexcept nogil:
        cdef Py_ssize_t i, j
        for i in range(self.copies):
            for j in range(self.states):
                self.next[j] = self.row(j, i, True)
            copy(self.z + i * self.states, self.next, self.states)
