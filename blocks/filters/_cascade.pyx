"""Difference equations in series, in transposed direct form II, for each element of a signal."""

from tickwire.runtime.declare import Input, Output, Setting

from tickwire.runtime.engine.block cimport Block, first_tick

INPUTS = {
    "x": Input("Any size."),
    "initial": Setting("The x that it has settled on at the start. Default: the first x.", None),
}
OUTPUTS = {"y": Output("The filtered signal.")}


cdef class Cascade(Block):
    cdef double* x
    cdef double* initial
    cdef double* y
    cdef double* sections
    cdef double* memory
    cdef double* started
    cdef Py_ssize_t size, count, taps

    def bind_sections(self, s, sections):
        """`sections[i]` holds a numerator and a denominator, which starts with 1."""
        kind = s.type_of("x", "initial")
        has_initial = s.has("initial") or self.inputs["initial"].default is not None
        self.size, self.count, self.taps = kind.size, sections.shape[0], sections.shape[2]
        self.bind(&self.x, s.input("x", kind, spread=True))
        self.bind(&self.initial, s.input("initial" if has_initial else "x", kind, spread=True))
        self.bind(&self.y, s.output("y", kind.computed()))
        self.bind(&self.sections, s.constant(sections))
        self.bind(&self.memory, s.state(self.size * self.count * self.taps))
        self.bind(&self.started, s.state())

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i, j, k, taps = self.taps
        cdef double* b
        cdef double* z = self.memory
        cdef double x, y
        if first_tick(self.started):
            self.settle()
        for i in range(self.size):
            y = self.x[i]
            for j in range(self.count):
                b, x = self.sections + 2 * j * taps, y
                y = b[0] * x + z[0]
                for k in range(1, taps):
                    z[k - 1] = b[k] * x - b[taps + k] * y + z[k]  # the last z stays zero
                z += taps
            self.y[i] = y

    cdef void settle(self) noexcept nogil:
        cdef Py_ssize_t i, j, k, taps = self.taps
        cdef double* b
        cdef double* z = self.memory
        cdef double x, y, above, below
        for i in range(self.size):
            y = self.initial[i]
            for j in range(self.count):
                b, x, above, below = self.sections + 2 * j * taps, y, 0, 0
                for k in range(taps):
                    above, below = above + b[k], below + b[taps + k]
                y = 0 if x == 0 else x * above / below
                for k in range(taps - 1, 0, -1):
                    z[k - 1] = b[k] * x - b[taps + k] * y + z[k]
                z += taps


def require_below_nyquist(s, key, highest):
    if highest >= 0.5 / s.dt:
        raise s.error(f"'{key}' must be below half the block's rate, {0.5 / s.dt:g} Hz", key)
