from tickwire.runtime.declare import Input, Output

from tickwire.runtime.engine.block cimport Block


cdef class Switch(Block):
    """Choose: y = if_true where condition is not zero, and if_false elsewhere."""

    inputs = {
        "condition": Input("One number, or one for each element."),
        "if_true": Input("Any size."),
        "if_false": Input("The same size."),
    }
    outputs = {"y": Output("The chosen signal.")}
    example = "pick: {type: switch, in: {condition: pulse.y, if_true: wave.y, if_false: 0}}"

    cdef double* condition
    cdef double* if_true
    cdef double* if_false
    cdef double* y
    cdef Py_ssize_t size

    def setup(self, s):
        kind = s.type_of("if_true", "if_false", "condition")
        self.bind(&self.condition, s.input("condition", kind, spread=True))
        self.bind(&self.if_true, s.input("if_true", kind, spread=True))
        self.bind(&self.if_false, s.input("if_false", kind, spread=True))
        self.bind(&self.y, s.output("y", kind))
        self.size = kind.size

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.size):
            self.y[i] = self.if_true[i] if self.condition[i] != 0 else self.if_false[i]
