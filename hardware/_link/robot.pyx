"""What stands between a controller and a robot's motors: the ramp, the limits, the safe command."""

from tickwire.hardware._link import robot_keys
from tickwire.hardware._link.command import ROWS

from libc.math cimport fabs

from tickwire.hardware._link.link cimport Link
from tickwire.runtime.engine.block cimport clamp, copy, fill


cdef enum:  # as in command.Mode
    OFF = 1
    TORQUE, POSITION, VELOCITY

cdef enum:  # the rows of a command
    MODE, Q, QD, TAU, KP, KD

cdef enum:  # the rows of robot_keys.limits_and_gains
    LOWER, UPPER, SPEED, EFFORT, RATE, STIFFNESS, DAMPING

cdef enum:
    PAST_LIMIT = 100  # fault codes from here on add the limit's row

cdef struct Ramp:
    double ticks, limited_ticks, first_limited_time, first_limit, first_joint


cdef class RobotLink(Link):
    """A driver calls `declare_robot` in its `setup`."""

    cdef object joint_names
    cdef Py_ssize_t count
    cdef int mode, safe_mode, broken_limit
    cdef bint takes_gains, faults_at_limits
    cdef double dt, ramp_ticks
    cdef Ramp* ramp
    cdef double* settings
    cdef double* q
    cdef double* qd
    cdef double* tau
    cdef double* q_ref
    cdef double* qd_ref
    cdef double* tau_ref
    cdef double* start_q
    cdef double* start_tau
    cdef double* was_limited
    cdef double* sent
    cdef double* limited

    def declare_robot(self, s, streams, *, takes_gains, can_switch_off=True):
        """`takes_gains`: whether the device's servos take kp, kd and feedforwards from us."""
        kind = s["robot"].joint_type()
        self.joint_names, self.count = kind.labels, kind.size
        commands = s["mode"] != "none"
        regions = self.declare(s, streams, ROWS * kind.size * commands)
        if not commands:
            return
        self.mode, self.takes_gains = robot_keys.MODES[s["mode"]], takes_gains
        self.safe_mode = robot_keys.safe_mode(
            s, takes_gains=takes_gains, can_switch_off=can_switch_off
        )
        self.faults_at_limits = s["on_limit"] == "fault"
        self.dt, self.ramp_ticks = s.dt, s.ticks(s["ramp"])
        zeros = s.constant([0.0] * kind.size)
        self.bind(&self.settings, s.constant(robot_keys.limits_and_gains(s).T.copy()))
        self.bind(&self.q, regions["q"])
        self.bind(&self.qd, regions.get("qd", zeros))
        self.bind(&self.tau, regions.get("tau", zeros))
        self.bind(&self.sent, s.output("command", kind))
        self.bind(&self.limited, s.output("limited", kind))

        def read(port, is_main, is_feedforward):
            is_wired = is_main or (is_feedforward and takes_gains and s.has(port))
            return s.input(port, kind) if is_wired else zeros

        self.bind(&self.q_ref, read("q_ref", self.mode == POSITION, False))
        self.bind(&self.qd_ref, read("qd_ref", self.mode == VELOCITY, self.mode == POSITION))
        self.bind(&self.tau_ref, read("tau", self.mode == TORQUE, True))
        self.bind(<double**>&self.ramp, s.state(sizeof(Ramp) // sizeof(double)))
        self.bind(&self.start_q, s.state(kind))
        self.bind(&self.start_tau, s.state(kind))
        self.bind(&self.was_limited, s.state(kind))

    def explain(self, code):
        if code < PAST_LIMIT:
            return Link.explain(self, code)
        limit = self.describe_limit(code - PAST_LIMIT, self.record.culprit)
        return f"the command would exceed {limit}"

    def describe_limit(self, row, joint):
        return f"the {list(robot_keys.LIMITS)[int(row)]} limit of '{self.joint_names[int(joint)]}'"

    def warnings(self):
        found = Link.warnings(self)
        if self.commands and self.ramp.limited_ticks:
            limit = self.describe_limit(self.ramp.first_limit, self.ramp.first_joint)
            found.append(
                f"limits acted in {self.ramp.limited_ticks:.0f} ticks, first at "
                f"t = {self.ramp.first_limited_time:g} s: {limit}"
            )
        return found

    cdef void output(self) noexcept nogil:
        cdef int row = Q if self.mode == POSITION else QD if self.mode == VELOCITY else TAU
        Link.output(self)
        if self.commands:
            copy(self.sent, self.command + 3 + row * self.count, self.count)
            copy(self.limited, self.was_limited, self.count)

    cdef bint compose(self, bint is_first) noexcept nogil:
        cdef Py_ssize_t j, n = self.count
        cdef double* rows = self.command + 3
        cdef double share
        cdef bint any_limited = False
        if is_first:
            self.begin()
        share = min(self.ramp.ticks / self.ramp_ticks, 1) if self.ramp_ticks else 1
        share *= share * (3 - 2 * share)
        self.ramp.ticks += 1
        for j in range(n):
            self.broken_limit = -1
            self.compose_joint(j, rows + j, self.settings + 7 * j, share)
            self.was_limited[j] = self.broken_limit >= 0
            if self.broken_limit >= 0 and self.faults_at_limits:
                self.record.culprit = j
                self.fail(PAST_LIMIT + self.broken_limit)
                return False
            if self.broken_limit >= 0 and not (any_limited or self.ramp.limited_ticks):
                self.ramp.first_limited_time = self.clock.time
                self.ramp.first_limit, self.ramp.first_joint = self.broken_limit, j
            any_limited |= self.broken_limit >= 0
        self.ramp.limited_ticks += any_limited
        self.compose_safe(rows + Q * n if self.mode == POSITION else self.q)
        return True

    cdef void begin(self) noexcept nogil:
        """As if the last command had been what the robot is doing now."""
        cdef Py_ssize_t n = self.count
        cdef double* rows = self.command + 3
        self.ramp.ticks = 0
        copy(self.start_q, self.q, n)
        copy(self.start_tau, self.tau, n)
        if not (self.takes_gains or self.mode == TORQUE):
            fill(self.start_tau, 0, n)
        fill(rows, 0, 6 * n)
        fill(rows, self.mode, n)
        copy(rows + Q * n, self.q, n)
        copy(rows + TAU * n, self.start_tau, n)

    cdef void compose_joint(
        self, Py_ssize_t j, double* own, const double* limits, double share
    ) noexcept nogil:
        """`own` is this joint's column of the last command, which becomes the next."""
        cdef Py_ssize_t n = self.count
        cdef double q = self.q[j], qd = self.qd[j], kp = limits[STIFFNESS], kd = limits[DAMPING]
        cdef double tau = self.start_tau[j] + share * (self.tau_ref[j] - self.start_tau[j])
        cdef double speed = self.within(share * self.qd_ref[j], 0, limits[SPEED], SPEED)
        cdef double goal = self.start_q[j], wanted
        if self.mode == TORQUE:
            # A spring to the first pose fades out as the controller fades in.
            kp, kd = (1 - share) * kp, (1 - share) * kd
            if not self.takes_gains:
                tau, kp, kd = tau + kp * (goal - q) - kd * qd, 0, 0
            if tau > 0 and (q > limits[UPPER] or qd > limits[SPEED]):
                tau, self.broken_limit = 0, UPPER if q > limits[UPPER] else SPEED
            elif tau < 0 and (q < limits[LOWER] or qd < -limits[SPEED]):
                tau, self.broken_limit = 0, LOWER if q < limits[LOWER] else SPEED
            tau = self.within(tau, own[TAU * n], limits[RATE] * self.dt, RATE)
        tau = self.within(tau, 0, limits[EFFORT], EFFORT)
        if self.mode == VELOCITY:
            kp = 0
            if speed * self.dt > max(limits[UPPER] - q, 0):
                speed, self.broken_limit = max(limits[UPPER] - q, 0) / self.dt, UPPER
            elif speed * self.dt < min(limits[LOWER] - q, 0):
                speed, self.broken_limit = min(limits[LOWER] - q, 0) / self.dt, LOWER
            speed = self.within(speed, own[QD * n], limits[RATE] * self.dt, RATE)
        if self.mode == POSITION:
            wanted = clamp(self.q_ref[j], limits[LOWER], limits[UPPER])
            if wanted != self.q_ref[j]:
                speed, self.broken_limit = 0, LOWER if wanted > self.q_ref[j] else UPPER
            goal = wanted if share == 1 else goal + share * (wanted - goal)
            if self.takes_gains and kp > 0:
                goal = self.within(goal, q - tau / kp, limits[EFFORT] / kp, EFFORT)
            # Last, so that a joint that starts past a limit comes back at a bounded speed.
            goal = self.within(goal, own[Q * n], limits[SPEED] * self.dt, SPEED)
        own[Q * n], own[QD * n], own[TAU * n], own[KP * n], own[KD * n] = goal, speed, tau, kp, kd

    cdef double within(self, double x, double middle, double reach, int limit) noexcept nogil:
        if fabs(x - middle) <= reach:
            return x
        if self.broken_limit < 0:
            self.broken_limit = limit
        return clamp(x, middle - reach, middle + reach)

    cdef void compose_safe(self, const double* pose) noexcept nogil:
        cdef Py_ssize_t j, n = self.count
        cdef double* rows = self.safe + 3
        fill(rows, self.safe_mode, n)
        copy(rows + Q * n, pose, n)
        for j in range(n):
            rows[KP * n + j] = self.settings[7 * j + STIFFNESS] * (self.safe_mode == POSITION)
            rows[KD * n + j] = self.settings[7 * j + DAMPING] * (self.safe_mode != OFF)

    cdef void halt(self) noexcept nogil:
        # Pulling a robot back to where it was last seen would be a stale command.
        if self.commands and self.stale[0] and self.safe_mode == POSITION != self.mode:
            fill(self.safe + 3, VELOCITY, self.count)
            fill(self.safe + 3 + KP * self.count, 0, self.count)
        Link.halt(self)
