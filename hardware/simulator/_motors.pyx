"""From a robot's commands to MuJoCo's controls, in each step of the physics.

Each number of a command is delayed, then ramped, and then lagged. Over a step h in which a lag
with time constant T has the input u, and starts from x:

    x_end = u + (x - u) exp(-h / T),    x_mean = u + (x - u) (T / h) (1 - exp(-h / T))

The step is given x_mean, so the motor's impulse is exact.

MuJoCo integrates the damping of a motor implicitly only while that motor is within its effort. A
light joint with a stiff servo then chatters between the two limits. So the simulator's default
servos shrink both their gains until the torque is just within the effort.
"""

import math

import numpy as np

from tickwire.hardware.link.plant_link import SERVO_PORTS
from tickwire.hardware.simulator._memory import address
from tickwire.hardware.simulator._motor import Law
from tickwire.runtime.errors import listing
from tickwire.runtime.signal_type import joints, labelled

from libc.math cimport INFINITY, fabs, fmax

from tickwire.hardware.simulator._physics cimport Part
from tickwire.runtime.engine.block cimport clamp, fill

cdef enum:  # the slots of a motor's bias parameters in MuJoCo
    BIAS_PER_POSITION = 1
    BIAS_PER_VELOCITY = 2

cdef enum:  # the state of a line. Its latest commands follow, the newest first.
    APPLIED, RAMPED, RAMP, LAGGED, SENT

cdef enum:  # the state of a motor
    INTEGRAL, GAIN_SHARE, STRAINED_STEPS, UNSTABLE_KD, EXCESS, MOTOR_STATE

cdef enum:  # in the order of `SERVO_PORTS`. A direct law has its command in the first.
    TAU, Q_REF, QD_REF, KP, KD, TERMS

cdef struct Line:  # one number of a command, on its way to a motor
    double* input
    double* state
    const double* rest  # the joint's position, where that is the command to stay at rest
    int delay_ticks, delay_substeps
    bint ramps
    double keep, keep_in_mean

cdef struct Motor:
    double* terms[TERMS]
    double* state
    double* control
    double* biases  # NULL unless MuJoCo applies the gains
    const double* q  # NULL under a direct law
    const double* qd
    bint integrates
    double scale, offset, windup, effort, most_kd, torque_factor, least, most


cdef class Motors(Part):
    cdef Line* lines
    cdef Motor* motors
    cdef int line_count, motor_count, substeps
    cdef double timestep
    cdef double* steps
    cdef object line_storage, motor_storage, described, states, step_count

    def __init__(self, s, world, member):
        model = world.model
        self.described = motors = member.motors
        self.substeps, self.timestep = world.substeps, model.opt.timestep
        self.motor_count = len(motors)
        self.motor_storage = np.zeros(len(motors) * sizeof(Motor), np.uint8)
        self.line_storage = np.zeros(len(motors) * TERMS * sizeof(Line), np.uint8)
        self.motors = <Motor*><size_t>address(self.motor_storage)
        self.lines = <Line*><size_t>address(self.line_storage)
        self.states = s.state(MOTOR_STATE * len(motors))
        self.step_count = s.state()
        self.bind(&self.steps, self.step_count)
        inputs = {}
        for port in (*SERVO_PORTS, "ctrl"):
            if labels := [motor.label for motor in motors if port in motor.ports]:
                kind = labelled(labels) if port == "ctrl" else joints(labels)
                inputs[port] = s.input(port, kind), labels
        for i, motor in enumerate(motors):
            self.add_motor(s, world, motor, i, inputs)
        s.helper(self)

    cdef add_motor(self, s, world, described, int index, inputs):
        cdef Motor* motor = self.motors + index
        model, data = world.model, world.data
        self.bind(&motor.state, self.states, MOTOR_STATE * index)
        motor.control = <double*><size_t>address(data.ctrl, described.control)
        motor.scale, motor.offset = described.scale, described.offset
        motor.windup, motor.most_kd = described.windup, described.most_kd
        motor.torque_factor, motor.effort = described.torque_factor, described.effort * (1 - 1e-9)
        motor.least, motor.most = -INFINITY, INFINITY
        is_direct = described.law is Law.DIRECT
        # A torque is expected to meet its limit, and the output `tau` shows that.
        if is_direct and "tau" not in described.ports:
            if model.actuator_ctrllimited[described.control]:
                motor.least, motor.most = model.actuator_ctrlrange[described.control]
        if not is_direct:
            motor.q = <double*><size_t>address(data.qpos, described.position)
            motor.qd = <double*><size_t>address(data.qvel, described.velocity)
            motor.integrates = described.ports == ("qd_ref",)
        if described.law is Law.IN_MUJOCO:
            motor.biases = <double*><size_t>address(model.actuator_biasprm[described.actuator])
        constants = s.constant([0, 0, 0, described.kp, described.kd])
        slots = {0 if is_direct else SERVO_PORTS.index(port): port for port in described.ports}
        for slot in range(TERMS):
            if slot in slots:
                state = self.add_line(s, data, described, slots[slot], inputs)
                self.bind(&motor.terms[<int>slot], state, APPLIED)
            elif slot == Q_REF and motor.integrates:
                self.bind(&motor.terms[Q_REF], self.states, MOTOR_STATE * index + INTEGRAL)
            else:
                self.bind(&motor.terms[<int>slot], constants, slot)

    cdef add_line(self, s, data, motor, port, inputs):
        cdef Line* line = self.lines + self.line_count
        self.line_count += 1
        line.delay_ticks, line.delay_substeps = divmod(motor.delay_steps, self.substeps)
        line.ramps = s["interpolate"] and len(motor.ports) == 1
        if motor.lag and port not in ("servo_kp", "servo_kd"):
            line.keep = math.exp(-self.timestep / motor.lag)
            line.keep_in_mean = -math.expm1(-self.timestep / motor.lag) * motor.lag / self.timestep
        if port == "q_ref" and (motor.delay_steps or motor.lag):
            line.rest = <double*><size_t>address(data.qpos, motor.position)
        initial = np.full(SENT + line.delay_ticks + 1, motor.rest)
        initial[RAMP] = 0
        state, (region, labels) = s.state(len(initial), initial), inputs[port]
        self.bind(&line.state, state)
        self.bind(&line.input, region, labels.index(motor.label))
        return state

    def warnings(self):
        states = self.states.value.reshape(-1, MOTOR_STATE)
        found, pairs = [], list(zip(self.described, states))
        if unstable := [
            f"{motor.label} {state[UNSTABLE_KD]:g} against {motor.most_kd:.3g}"
            for motor, state in pairs
            if state[UNSTABLE_KD]
        ]:
            found.append(
                f"servos will chatter, as their damping is more than steps of {self.timestep:g} s "
                f"allow: {listing(unstable, 4)}; lower it, or give a shorter 'timestep'"
            )
        half = self.step_count.value / 2
        if strained := [motor.label for motor, state in pairs if state[STRAINED_STEPS] > half]:
            found.append(f"servos were at their effort for most of the run: {listing(strained, 6)}")
        if clamped := [
            f"{motor.label} by {state[EXCESS] / abs(motor.scale):.3g}"
            for motor, state in pairs
            if state[EXCESS] > 1e-9
        ]:
            found.append(f"MuJoCo clamped commands to the file's ctrlrange: {listing(clamped, 4)}")
        return found

    cdef void restore(self) noexcept nogil:
        cdef int i
        for i in range(self.motor_count):
            set_gains(self.motors + i)

    cdef void before_step(self, int substep) noexcept nogil:
        cdef int i
        if self.steps[0] == 0:
            self.start_at_rest()
        self.steps[0] += 1
        for i in range(self.line_count):
            pass_on(self.lines + i, substep, self.substeps)
        for i in range(self.motor_count):
            self.motors[i].state[STRAINED_STEPS] += drive(self.motors + i)

    cdef void start_at_rest(self) noexcept nogil:
        """Only now is it known where the input `start` has put the joints."""
        cdef Line* line
        cdef int i
        for i in range(self.line_count):
            line = self.lines + i
            if line.rest != NULL:
                fill(line.state, line.rest[0], SENT + line.delay_ticks + 1)
                line.state[RAMP] = 0
        for i in range(self.motor_count):
            if self.motors[i].integrates:
                self.motors[i].state[INTEGRAL] = self.motors[i].q[0]

    cdef void after_step(self, int substep, double time) noexcept nogil:
        cdef Line* line
        cdef Motor* motor
        cdef int i
        for i in range(self.line_count):
            line = self.lines + i
            if line.ramps:
                line.state[RAMPED] += line.state[RAMP]
        for i in range(self.motor_count):
            motor = self.motors + i
            if motor.integrates:
                motor.state[INTEGRAL] = clamp(
                    motor.state[INTEGRAL] + self.timestep * motor.terms[QD_REF][0],
                    motor.q[0] - motor.windup,
                    motor.q[0] + motor.windup,
                )
        if substep == self.substeps - 1:
            self.end_tick()

    cdef void end_tick(self) noexcept nogil:
        """The next outputs show each motor as it is at that instant."""
        cdef Line* line
        cdef int i
        for i in range(self.line_count):
            line = self.lines + i
            line.state[APPLIED] = line.state[LAGGED if line.keep else RAMPED]
        for i in range(self.motor_count):
            drive(self.motors + i)


cdef inline void pass_on(Line* line, int substep, int substeps) noexcept nogil:
    cdef double* state = line.state
    cdef int i
    if substep == 0:
        for i in range(line.delay_ticks, 0, -1):
            state[SENT + i] = state[SENT + i - 1]
        state[SENT] = line.input[0]
    if substep == line.delay_substeps and line.ramps:
        state[RAMP] = (state[SENT + line.delay_ticks] - state[RAMPED]) / substeps
    elif substep == line.delay_substeps:
        state[RAMPED] = state[SENT + line.delay_ticks]
    if line.keep_in_mean:
        state[APPLIED] = state[RAMPED] + (state[LAGGED] - state[RAMPED]) * line.keep_in_mean
        state[LAGGED] = state[RAMPED] + (state[LAGGED] - state[RAMPED]) * line.keep
    else:
        state[APPLIED] = state[LAGGED] = state[RAMPED]


cdef inline void set_gains(Motor* motor) noexcept nogil:
    """Inside MuJoCo's actuator, so that its integrator can treat the damping implicitly."""
    cdef double factor = motor.torque_factor * motor.state[GAIN_SHARE]
    if motor.biases != NULL:
        motor.biases[BIAS_PER_POSITION] = -motor.terms[KP][0] * factor
        motor.biases[BIAS_PER_VELOCITY] = -motor.terms[KD][0] * factor


cdef inline bint drive(Motor* motor) noexcept nogil:
    """Returns whether the gains had to shrink."""
    cdef double command = motor.terms[TAU][0], kp = motor.terms[KP][0], kd = motor.terms[KD][0]
    cdef double q_ref = motor.terms[Q_REF][0], qd_ref = motor.terms[QD_REF][0], share = 1, torque
    if motor.q != NULL:
        torque = command + kp * (q_ref - motor.q[0]) + kd * (qd_ref - motor.qd[0])
        if fabs(torque) * motor.torque_factor > motor.effort:
            share = motor.effort / (fabs(torque) * motor.torque_factor)
        command = torque if motor.biases == NULL else share * (command + kp * q_ref + kd * qd_ref)
        motor.state[GAIN_SHARE] = share
        set_gains(motor)
    command = motor.control[0] = motor.scale * command + motor.offset
    if kd > motor.most_kd:
        motor.state[UNSTABLE_KD] = fmax(motor.state[UNSTABLE_KD], kd)
    cdef double excess = fmax(command - motor.most, motor.least - command)
    motor.state[EXCESS] = fmax(motor.state[EXCESS], excess)
    return share < 1
