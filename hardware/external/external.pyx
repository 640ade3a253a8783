from math import inf

from tickwire.hardware.external import _keys, _warnings
from tickwire.hardware.link import briefing, robot_keys
from tickwire.hardware.link.by_output import numbers_by_output
from tickwire.hardware.link.command import ROWS
from tickwire.runtime.signal_type import SignalType

from tickwire.hardware.link.jumps cimport Jump, first_jump
from tickwire.hardware.link.limiter cimport PAST_LIMIT, Joints, Limiter, rows_of
from tickwire.runtime.engine.block cimport Step, copy, first_tick
from tickwire.runtime.engine.device cimport Device


cdef enum:  # fault codes
    JUMPED = 1


cdef class _JumpGuard(Step):
    """Faults if a number of one reading has changed by more than `most` since the last tick."""

    cdef readonly object element_names
    cdef Py_ssize_t size
    cdef double most
    cdef bint is_quaternion
    cdef double* sample
    cdef double* last
    cdef double* has_begun
    cdef double* jumped_element  # from 1, so that 0 is none
    cdef double* jump_size

    def __init__(self, s, name, region, most):
        self.element_names, self.size = region.type.element_names(name), region.type.size
        self.most, self.is_quaternion = most, region.type.kind.startswith("quaternion")
        self.bind(&self.sample, region)
        self.bind(&self.last, s.state(self.size))
        self.bind(&self.has_begun, s.state())
        self.bind(&self.jumped_element, s.state())
        self.bind(&self.jump_size, s.state())

    def finding(self):
        if not self.jumped_element[0]:
            return ""
        element = self.element_names[int(self.jumped_element[0]) - 1]
        return f"{element} jumped by {self.jump_size[0]:.4g}, past 'max_jump'"

    cdef void output(self) noexcept nogil:
        cdef Jump jump
        if not first_tick(self.has_begun):
            jump = first_jump(self.sample, self.last, self.size, self.most, self.is_quaternion)
            self.jumped_element[0], self.jump_size[0] = jump.element + 1, jump.size
            if jump.element >= 0:
                self.fail(JUMPED)
        copy(self.last, self.sample, self.size)


cdef class _LastCommand(Step):
    """Writes `command` and `limited` before the controller runs, as a driver does."""

    cdef Limiter limiter
    cdef double* command

    def __init__(self, limiter, command):
        self.limiter = limiter
        self.bind(&self.command, command)

    cdef void output(self) noexcept nogil:
        self.limiter.report(rows_of(self.command, self.limiter.count))


cdef class External(Device):
    """A robot that your own program simulates or drives, through `tickwire.Stepper`.

    The readings `q`, `qd` and `tau`, and those that `imu`, `feet` and `sensors` ask for, become
    inputs of the graph. The five `command_` ports become outputs of the graph. They have passed a
    driver's ramp, limits and brakes, which docs/safety.md describes. In every mode, your program
    has each motor give the torque

        command_tau + command_kp (command_q - q) + command_kd (command_qd - qd)

    So position mode needs `kp`, and velocity mode needs `kd`. The limits bound the terms that
    the block gives, and not this sum: your program must clip the sum to what each motor may give.
    docs/your-loop.md has examples.

    First tick: the robot is already armed. With a `ramp`, the command starts from the measured
    state, and otherwise it is the controller's at once.
    """

    parameters = _keys.PARAMETERS
    inputs = robot_keys.INPUTS
    outputs = _keys.OUTPUTS
    example = "robot: {type: external, robot: arm, max_jump: {q: 0.3}, in: {tau: wave.y}}"
    is_fed = True

    cdef Limiter limiter
    cdef object guards, armed, safe_rows, command_names
    cdef double* command
    cdef double* safe
    cdef double* has_begun
    cdef Joints published

    def setup(self, s):
        prefix, kinds = _keys.prefix(s), _keys.sensors(s)
        sensed = {port: s.output(port, kind) for port, kind in kinds.items()}
        for port in sensed:
            s.graph_input(prefix + port, port)
        s.output("age", SignalType(unit="s"))
        s.output("stale")
        if s["mode"] != "none":
            self.armed = s.output("armed")
        s.stage(Step(), (), list(s.outputs))  # the program has written them before the tick
        self.guards = [
            _JumpGuard(s, prefix + port, sensed[port], most)
            for port, most in numbers_by_output(s, "max_jump", kinds).items()
            if most < inf
        ]
        for guard in self.guards:
            s.stage(guard, (), ())
        if s["mode"] != "none":
            self.set_up_commands(s, sensed, prefix)

    cdef set_up_commands(self, s, sensed, prefix):
        _keys.require_gains(s)
        self.limiter = Limiter(s, sensed, takes_gains=True, can_switch_off=True)
        command, self.safe_rows = (s.state(ROWS * self.limiter.count) for _ in range(2))
        self.bind(&self.command, command)
        self.bind(&self.safe, self.safe_rows)
        self.bind(&self.has_begun, s.state())
        ports = {
            f"command_{row}": s.output(f"command_{row}", s["robot"].joint_type(unit))
            for row, unit in _keys.COMMAND_UNITS.items()
        }
        self.bind(&self.published.q, ports["command_q"])
        self.bind(&self.published.qd, ports["command_qd"])
        self.bind(&self.published.tau, ports["command_tau"])
        self.bind(&self.published.kp, ports["command_kp"])
        self.bind(&self.published.kd, ports["command_kd"])
        self.command_names = [prefix + port for port in ports]
        s.graph_outputs.update(zip(self.command_names, ports))
        last_command = _LastCommand(self.limiter, command)
        s.stage(last_command, (), ("command", "limited"))
        s.stage(self, s.requests, ports, after=[last_command, *self.guards])

    def link(self, arena):
        Device.link(self, arena)
        if self.armed:
            self.armed.value = 1

    def safe_command(self):
        """By the names of the graph's outputs. It is empty until a tick has given a command."""
        if self.limiter is None:
            return {}
        modes, *rows = self.safe_rows.value.reshape(ROWS, -1).copy()
        return dict(zip(self.command_names, rows)) if modes.any() else {}

    def explain(self, code):
        if code >= PAST_LIMIT:
            return self.limiter.explain(code)
        return "; ".join(filter(None, [guard.finding() for guard in self.guards]))

    def arming_warnings(self):
        if self.limiter is None:
            return []
        declared = self.limiter.declaration
        return briefing.warnings(declared) + _warnings.of_motor_law(declared)

    def warnings(self):
        return [] if self.limiter is None else self.limiter.warnings()

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t count = self.limiter.count
        cdef Joints command = rows_of(self.command, count)
        cdef int fault
        if self.clock.faulty != NULL:
            return
        fault = self.limiter.compose(command, self.clock.time, first_tick(self.has_begun), True)
        if fault:
            self.fail(fault)
            return
        copy(self.published.q, command.q, count)
        copy(self.published.qd, command.qd, count)
        copy(self.published.tau, command.tau, count)
        copy(self.published.kp, command.kp, count)
        copy(self.published.kd, command.kd, count)

    cdef void update(self) noexcept nogil:
        """A tick that faults skips this, so the safe command is never made from bad numbers."""
        if self.limiter is not None:
            self.limiter.compose_safe(rows_of(self.safe, self.limiter.count), self.published.q)
