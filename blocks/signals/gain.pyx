from tickwire.runtime.declare import Input, Output, Setting
from tickwire.runtime.signal_type import SignalType

from tickwire.runtime.engine.linalg cimport multiply
from tickwire.runtime.engine.relay cimport Relay


cdef class Gain(Relay):
    """Multiply: y = gain x, element by element, or as a product when `gain` is a matrix."""

    inputs = {"x": Input("Any size."), "gain": Setting("A number, a vector or a matrix.")}
    outputs = {"y": Output("The product.")}
    example = "loud: {type: gain, gain: [2, 3, 4], in: {x: wave.y}}"

    cdef double* gain
    cdef Py_ssize_t size, rows, inner

    def setup(self, s):
        gain = None if s.is_mapping("gain") else s.type_of("gain")
        if gain and len(gain.shape) == 2:
            self.rows, self.inner = gain.shape
            x = SignalType((self.inner, *s.type_of("x").shape[1:]))
            kind = SignalType((self.rows, *x.shape[1:]))
        else:
            kind = gain = x = s.type_of("x", "gain").computed()
        self.bind(&self.x, s.input("x", x, spread=not self.rows))
        self.bind(&self.gain, s.input("gain", gain, spread=True))
        self.bind(&self.y, s.output("y", kind))
        self.size, self.is_scalar = kind.size, kind.size == 1 and not self.rows

    cdef double relay(self, double x) noexcept nogil:
        self.y[0] = self.gain[0] * x
        return self.y[0]

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i
        if self.is_scalar:  # spares scalars the set-up of the vector loop
            Gain.relay(self, self.x[0])
        elif self.rows:
            multiply(self.y, self.gain, self.x, self.rows, self.inner, self.size // self.rows)
        else:
            for i in range(self.size):
                self.y[i] = self.gain[i] * self.x[i]
