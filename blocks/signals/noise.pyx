import zlib

from tickwire.runtime.declare import Choice, Integer, Output, Setting
from tickwire.runtime.signal_type import vector

from libc.stdint cimport uint64_t

from tickwire.runtime.engine.block cimport Block
from tickwire.runtime.engine.random cimport normal, uniform


cdef class Noise(Block):
    """White noise that is the same in every run."""

    parameters = {
        "seed": Integer("Default: one made from the block's name.", None, least=0, most=2**53),
        "distribution": Choice("Its shape.", "normal", of=("normal", "uniform")),
        "size": Integer("Default: that of the largest setting.", None, least=1, most=1e6),
    }
    inputs = {
        "scale": Setting("The standard deviation or, if uniform, half the range.", 1),
        "mean": Setting("The mean.", 0),
    }
    outputs = {"y": Output("New numbers in each tick.")}
    example = "hiss: {type: noise, scale: 0.01, size: 3, seed: 7}"
    at_once = {"y": ("seed", "distribution", "scale", "mean")}

    cdef double* scale
    cdef double* mean
    cdef double* y
    cdef double* draws
    cdef Py_ssize_t size
    cdef uint64_t seed
    cdef bint is_normal

    def setup(self, s):
        kind = vector(s["size"]) if s["size"] else s.type_of("scale", "mean").computed()
        self.bind(&self.scale, s.input("scale", kind, spread=True))
        self.bind(&self.mean, s.input("mean", kind, spread=True))
        self.bind(&self.y, s.output("y", kind))
        self.bind(&self.draws, s.state())
        self.size, self.is_normal = kind.size, s["distribution"] == "normal"
        self.seed = zlib.crc32(s.name.encode()) if s["seed"] is None else s["seed"]

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i
        cdef double draw
        for i in range(self.size):
            if self.is_normal:
                draw = normal(self.seed, self.draws)
            else:
                draw = 2 * uniform(self.seed, self.draws) - 1
            self.y[i] = self.mean[i] + self.scale[i] * draw
