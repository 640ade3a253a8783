from tickwire.runtime.declare import Output, Robot, Setting

from tickwire.runtime.engine.block cimport Block, copy


cdef class Constant(Block):
    """A fixed value: y = value."""

    parameters = {"robot": Robot("With this, y has a number for each of its joints.", None)}
    inputs = {
        "value": Setting(
            "Numbers, or a mapping of names or joint patterns. Default with `robot`: its home.",
            None,
        ),
    }
    outputs = {"y": Output("The value.")}
    example = "goal: {type: constant, value: [0.1, 30 deg]}"

    cdef double* value
    cdef double* y
    cdef Py_ssize_t size

    def setup(self, s):
        robot = s["robot"]
        kind = robot.joint_type() if robot else s.type_of("value")
        home = robot.per_joint["home"] if robot else None
        self.bind(&self.value, s.input("value", kind, default=home))
        self.bind(&self.y, s.output("y", kind))
        self.size = kind.size

    cdef void output(self) noexcept nogil:
        copy(self.y, self.value, self.size)
