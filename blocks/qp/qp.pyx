from math import inf

from tickwire.blocks.qp._problem import OUTPUTS, PARAMETERS
from tickwire.runtime.declare import Names, Output, Setting
from tickwire.runtime.signal_type import labelled, matrix, vector

from tickwire.blocks.qp._problem cimport Problem
from tickwire.runtime.engine.block cimport Block, copy, fill


cdef class Qp(Block):
    """Minimise x' hessian x / 2 + gradient' x, with lower <= rows x <= upper and bounds on x.

    Equal bounds make an equality. The Hessian must be positive semidefinite.
    """

    parameters = {
        "names": Names("A name for each of the rows, for `active` and for errors.", None),
        **PARAMETERS,
    }
    inputs = {
        "hessian": Setting("n x n. Its symmetric part is used."),
        "gradient": Setting("n numbers."),
        "rows": Setting("m x n.", None),
        "lower": Setting("m numbers.", -inf),
        "upper": Setting("m numbers.", inf),
        "x_lower": Setting("n numbers.", -inf),
        "x_upper": Setting("n numbers.", inf),
    }
    outputs = {
        "x": Output("The minimiser."),
        "multipliers": Output(
            "For the rows, then any bounds on x; positive at an upper bound. "
            "It needs at least one constraint."
        ),
        **OUTPUTS,
    }
    example = """
        nearest:
          type: qp
          hessian: eye(3)
          rows: [[1, 1, 1]]
          names: [total]
          lower: 0.1
          x_upper: 0.2
          in: {gradient: wave.y}
    """
    at_once = {"*": (*parameters, *inputs)}  # the keys pose the problem that each tick solves

    cdef Problem problem
    cdef double* hessian
    cdef double* gradient
    cdef double* rows
    cdef double* lower
    cdef double* upper
    cdef double* x_lower
    cdef double* x_upper
    cdef double* x
    cdef double* multipliers
    cdef double* last
    cdef int row_count

    def setup(self, s):
        kind = s.type_of("gradient").computed()
        n, names = kind.size, []
        self.bind(&self.x, s.output("x", kind))
        if s.has("rows"):
            shape = s.type_of("rows").shape
            m = shape[0] if len(shape) == 2 or (n == 1 and shape) else 1
            names = list(s["names"] or vector(m).element_names("rows"))
            if len(names) != m:
                raise s.error(f"'names' has {len(names)} entries for {m} rows", "names")
            self.row_count = m
            self.bind(&self.rows, s.input("rows", matrix(m, n)))
            self.bind(&self.lower, s.input("lower", labelled(names), spread=True))
            self.bind(&self.upper, s.input("upper", labelled(names), spread=True))
        if s.has("x_lower") | s.has("x_upper"):
            names += kind.element_names("x")
            self.bind(&self.x_lower, s.input("x_lower", kind, spread=True))
            self.bind(&self.x_upper, s.input("x_upper", kind, spread=True))
        self.bind(&self.hessian, s.input("hessian", matrix(n, n)))
        self.bind(&self.gradient, s.input("gradient", kind))
        self.bind(&self.last, s.state(n))
        if names:
            self.bind(&self.multipliers, s.output("multipliers", labelled(names)))
        self.problem = Problem(s, n, names)

    def explain(self, code):
        return self.problem.explain()

    def warnings(self):
        return self.problem.warnings()

    cdef void output(self) noexcept nogil:
        self.state_problem()
        if self.problem.solve(self):
            copy(self.last, self.problem.x, self.problem.n)
            copy(self.multipliers, self.problem.multipliers, self.problem.m)
        else:
            fill(self.multipliers, 0, self.problem.m)
            if not self.problem.holds:
                fill(self.last, 0, self.problem.n)
        copy(self.x, self.last, self.problem.n)

    cdef void state_problem(self) noexcept nogil:
        cdef int i, j, n = self.problem.n, m = self.row_count, stride = self.problem.stride
        fill(self.problem.hessian, 0, n * stride)
        for i in range(n):
            for j in range(i, n):
                self.problem.hessian[i * stride + j] = (
                    self.hessian[i * n + j] + self.hessian[j * n + i]
                ) / 2
        copy(self.problem.gradient, self.gradient, n)
        fill(self.problem.rows, 0, self.problem.m * stride)
        for i in range(m):
            copy(self.problem.rows + i * stride, self.rows + i * n, n)
        copy(self.problem.lower, self.lower, m)
        copy(self.problem.upper, self.upper, m)
        if self.x_lower != NULL:
            for i in range(n):
                self.problem.rows[(m + i) * stride + i] = 1
            copy(self.problem.lower + m, self.x_lower, n)
            copy(self.problem.upper + m, self.x_upper, n)
