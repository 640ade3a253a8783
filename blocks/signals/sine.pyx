from tickwire.runtime.declare import Output, Setting

from libc.math cimport M_PI, sin

from tickwire.runtime.engine.block cimport Block


cdef class Sine(Block):
    """A sine wave: y = offset + amplitude sin(2 pi frequency t + phase)."""

    inputs = {
        "amplitude": Setting("Half the distance from trough to crest.", 1),
        "frequency": Setting("Hz.", 1),
        "phase": Setting("Radians.", 0),
        "offset": Setting("The mean.", 0),
    }
    outputs = {"y": Output("As large as the largest setting.")}
    example = "circle: {type: sine, amplitude: 0.1, frequency: 2, phase: [90 deg, 0]}"

    cdef double* amplitude
    cdef double* frequency
    cdef double* phase
    cdef double* offset
    cdef double* y
    cdef Py_ssize_t size

    def setup(self, s):
        kind = s.type_of(*self.inputs).computed()
        self.bind(&self.amplitude, s.input("amplitude", kind, spread=True))
        self.bind(&self.frequency, s.input("frequency", kind, spread=True))
        self.bind(&self.phase, s.input("phase", kind, spread=True))
        self.bind(&self.offset, s.input("offset", kind, spread=True))
        self.bind(&self.y, s.output("y", kind))
        self.size = kind.size

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.size):
            self.y[i] = self.offset[i] + self.amplitude[i] * sin(
                2 * M_PI * self.frequency[i] * self.clock.time + self.phase[i]
            )
