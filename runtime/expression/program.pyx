"""The machine that runs compiled expressions: a flat list of operations on the arena."""

from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc cimport math

from tickwire.runtime.engine cimport geometry, linalg
from tickwire.runtime.engine.block cimport Step, copy


cpdef enum Op:
    # Element by element. An operand with a stride of 0 is a scalar, spread over the result.
    COPY, NEGATE, NOT, ABS, SIGN, SQRT, EXP, LOG, SIN, COS, TAN, ASIN, ACOS, ATAN, TANH
    FLOOR, CEIL, ROUND
    ADD, SUBTRACT, MULTIPLY, DIVIDE, MODULO, POWER, ATAN2, MIN, MAX
    LESS, LESS_EQUAL, EQUAL, NOT_EQUAL, AND, OR, WHERE
    # On whole arrays, with sizes n, k and m.
    GATHER, LEAST, GREATEST, MATMUL, SOLVE, DETERMINANT, CROSS
    ROTATION_LOG, ROTATION_EXP, FROM_QUATERNION, TO_QUATERNION, FROM_RPY, TO_RPY
    # Jumps go forward only, by n operations, so every program ends.
    SKIP, SKIP_UNLESS, FAIL


cdef struct Operation:
    Op op
    int n, k, m
    int strides[3]
    double* to
    double* operands[3]


cdef class Program(Step):
    """Runs `code`, a list of `Instruction`, as an output step or as an update step."""

    cdef Operation* code
    cdef int length

    def __init__(self, code):
        cdef Operation* operation
        cdef int i, j
        self.code = <Operation*>PyMem_Calloc(len(code), sizeof(Operation))
        if self.code == NULL:
            raise MemoryError
        self.length = len(code)
        for i, instruction in enumerate(code):
            operation = self.code + i
            operation.op = instruction.op
            operation.n, operation.k, operation.m = instruction.n, instruction.k, instruction.m
            if instruction.to is not None:
                self.bind(&operation.to, instruction.to.region, instruction.to.offset)
            for j, operand in enumerate(instruction.operands):
                self.bind(&operation.operands[j], operand.region, operand.offset)
                operation.strides[j] = operand.type.size != 1

    def __dealloc__(self):
        PyMem_Free(self.code)

    def run_once(self):
        """Run outside any graph, for expressions that are worked out at load."""
        self.output()

    cdef void update(self) noexcept nogil:
        self.output()

    cdef void output(self) noexcept nogil:
        cdef Operation* o = self.code
        cdef int i
        while o < self.code + self.length:
            if o.op == COPY or ADD <= o.op <= DIVIDE:
                arithmetic(o, o.to, o.operands[0], o.operands[1], o.strides[0], o.strides[1])
            elif o.op <= WHERE:
                for i in range(o.n):
                    o.to[i] = element(o, i)
            elif o.op < SKIP:
                whole(o, o.to, o.operands[0], o.operands[1], o.operands[2])
            elif o.op == FAIL:
                self.fail(o.n)
            elif o.op == SKIP or o.operands[0][0] == 0:
                o += o.n
            o += 1


cdef inline double least(double a, double b) noexcept nogil:
    return a if a <= b else b if b < a else math.NAN


cdef inline double greatest(double a, double b) noexcept nogil:
    return a if a >= b else b if b > a else math.NAN


cdef inline void arithmetic(
    const Operation* o, double* to, const double* a, const double* b, Py_ssize_t j, Py_ssize_t k
) noexcept nogil:
    """The commonest operations, with the choice between them made once for all elements."""
    cdef Py_ssize_t i
    if o.op == COPY:
        for i in range(o.n):
            to[i] = a[i * j]
    elif o.op == ADD:
        for i in range(o.n):
            to[i] = a[i * j] + b[i * k]
    elif o.op == SUBTRACT:
        for i in range(o.n):
            to[i] = a[i * j] - b[i * k]
    elif o.op == MULTIPLY:
        for i in range(o.n):
            to[i] = a[i * j] * b[i * k]
    else:
        for i in range(o.n):
            to[i] = a[i * j] / b[i * k]


cdef inline double element(const Operation* o, int i) noexcept nogil:
    cdef double a = o.operands[0][i * o.strides[0]]
    if o.op < ADD:
        return unary(o.op, a)
    cdef double b = o.operands[1][i * o.strides[1]]
    if o.op == WHERE:
        return b if a != 0 else o.operands[2][i * o.strides[2]]
    return binary(o.op, a, b)


cdef inline double unary(Op op, double a) noexcept nogil:
    if op == NEGATE:
        return -a
    elif op == NOT:
        return a == 0
    elif op == ABS:
        return math.fabs(a)
    elif op == SIGN:
        return 1 if a > 0 else -1 if a < 0 else a
    elif op == SQRT:
        return math.sqrt(a)
    elif op == EXP:
        return math.exp(a)
    elif op == LOG:
        return math.log(a)
    elif op == SIN:
        return math.sin(a)
    elif op == COS:
        return math.cos(a)
    elif op == TAN:
        return math.tan(a)
    elif op == ASIN:
        return math.asin(a)
    elif op == ACOS:
        return math.acos(a)
    elif op == ATAN:
        return math.atan(a)
    elif op == TANH:
        return math.tanh(a)
    elif op == FLOOR:
        return math.floor(a)
    elif op == CEIL:
        return math.ceil(a)
    return math.nearbyint(a)


cdef inline double binary(Op op, double a, double b) noexcept nogil:
    cdef double remainder
    if op == MODULO:
        remainder = math.fmod(a, b)
        return remainder + b if remainder != 0 and (remainder < 0) != (b < 0) else remainder
    elif op == POWER:
        return math.pow(a, b)
    elif op == ATAN2:
        return math.atan2(a, b)
    elif op == MIN:
        return least(a, b)
    elif op == MAX:
        return greatest(a, b)
    elif op == LESS:
        return a < b
    elif op == LESS_EQUAL:
        return a <= b
    elif op == EQUAL:
        return a == b
    elif op == NOT_EQUAL:
        return a != b
    elif op == AND:
        return a != 0 and b != 0
    return a != 0 or b != 0


cdef void whole(const Operation* o, double* to, double* a, double* b, double* c) noexcept nogil:
    cdef int i
    if o.op == GATHER:
        for i in range(o.n):
            to[i] = a[<Py_ssize_t>b[i]]
    elif o.op == LEAST or o.op == GREATEST:
        to[0] = a[0]
        for i in range(1, o.n):
            to[0] = least(to[0], a[i]) if o.op == LEAST else greatest(to[0], a[i])
    elif o.op == MATMUL:
        linalg.multiply(to, a, b, o.n, o.k, o.m)
    elif o.op == SOLVE:
        copy(c, a, o.n * o.n)
        copy(to, b, o.n * o.m)
        linalg.solve(c, to, o.n, o.m)
    elif o.op == DETERMINANT:
        copy(b, a, o.n * o.n)
        to[0] = linalg.solve(b, to, o.n, 0)
    elif o.op == CROSS:
        geometry.cross(to, a, b)
    elif o.op == ROTATION_LOG:
        geometry.rotation_log(to, a)
    elif o.op == ROTATION_EXP:
        geometry.rotation_exp(to, a)
    elif o.op == FROM_QUATERNION:
        geometry.rotation_from_quaternion(to, a)
    elif o.op == TO_QUATERNION:
        geometry.quaternion_from_rotation(to, a)
    elif o.op == FROM_RPY:
        geometry.rotation_from_rpy(to, a)
    elif o.op == TO_RPY:
        geometry.rpy_from_rotation(to, a)
