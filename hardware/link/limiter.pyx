"""What stands between a controller and a robot's motors: the ramp, the limits, the safe command.

The ramp hands the robot over to the controller along a cubic whose slope is zero at both ends:

    w = 3 x^2 - 2 x^3        with x = min(k / n, 1), and w = 1 if `ramp` is 0

In each mode the steps below act in order, joint by joint. To hold is to clamp. v(d) is the speed
from which a joint can still stop within the distance d of a limit; brake.pyx derives it.

Torque mode:

    1. T = T0 + w (tau - T0), with the gains (1 - w) kp and (1 - w) kd about q0.
       For a device that takes no gains, T gets their torque: (1 - w) (kp (q0 - q) - kd qd).
    2. T = 0 if the joint is past `lower`, `upper` or `velocity`, and T would push it further.
    3. Hold |T - last T| to `rate` dt, and |T| to `torque`.
    4. The brake changes T for a joint in danger, within the bounds of step 3.

Velocity mode:

    1. V = w qd_ref. Hold |V| to `velocity`, and |V - last V| to `rate` dt.
    2. Hold V toward each limit to v(d), less the drift that way. d is from the joint's position.
    3. Hold |V| to `velocity`, and |V - last V| to `rate` dt, again.

Position mode:

    1. G = q0 + w (q_ref - q0), with q_ref first held between `lower` and `upper`.
    2. If the device takes gains and kp > 0, hold |kp (G - q) + T| to `torque`.
    3. Hold |G - last G| / dt to `velocity`, and toward each limit to v(d). d is from the last G.
    4. The feedforward is V = w qd_ref, held to `velocity` and to v(d). It is 0 while q_ref is
       outside the limits.

Outside torque mode, the feedforward is T = T0 + w (tau - T0), held to `torque` and then braked.

Symbols, for a joint that turns. For a joint that slides, read m for rad and N for N m.

    k, n                the ticks since arming, and the ticks in `ramp`
    dt                  the tick, s
    q, qd               the measured position and velocity, rad and rad/s
    q_ref, qd_ref, tau  the controller's inputs, rad, rad/s and N m; 0 where there is none
    G, V, T             the position, velocity and torque that are sent, rad, rad/s and N m
    kp, kd              the keys of those names, N m/rad and N m s/rad
    q0                  the position measured on arming, rad
    T0                  the torque measured on arming, held to `torque`, N m; 0 if the device
                        measures none, or is sent none
    drift               how much faster the joint has lately moved than it was told to, rad/s

First tick: on arming, k = 0, and the last command is taken to have been G = q0, V = 0 and T = T0.
With a ramp, the first command thus asks for what the robot is already doing.

Source: these are definitions. The tests compare the ramp with its closed form.
"""

from tickwire.hardware.link import briefing, robot_keys

from libc.math cimport INFINITY, fabs

from tickwire.hardware.link.brake cimport (
    EFFORT,
    LOWER,
    NO_LIMIT,
    RATE,
    SPEED,
    UPPER,
    Brake,
    Limit,
    Settings,
    Watch,
)
from tickwire.runtime.engine.block cimport Step, clamp, copy, fill


cdef class Limiter(Step):
    """A helper of a robot's block. `sensed` has that block's `q`, and any of `qd` and `tau`.

    It takes the block's inputs, and gives it the outputs `command` and `limited`.
    """

    def __init__(self, s, sensed, *, takes_gains, can_switch_off):
        kind = s["robot"].joint_type()
        self.joint_names, self.count = kind.labels, kind.size
        self.mode, self.takes_gains = robot_keys.MODES[s["mode"]], takes_gains
        self.safe_mode = robot_keys.safe_mode(
            s, takes_gains=takes_gains, can_switch_off=can_switch_off
        )
        self.faults_at_limits = s["on_limit"] == "fault"
        self.dt, self.ramp_ticks = s.dt, s.ticks(s["ramp"])
        table = robot_keys.limits_and_gains(s)
        self.declaration = briefing.Declaration(s, table, self.safe_mode, takes_gains)
        zeros, settings = s.constant([0.0] * kind.size), s.constant(table.T.copy())
        self.brake = Brake(
            s, settings, reads_speed="qd" in sensed, limits_torque_rate=self.mode == TORQUE
        )
        self.bind(<double**>&self.settings, settings)
        self.bind(&self.q, sensed["q"])
        self.bind(&self.qd, sensed.get("qd", zeros))
        self.bind(&self.tau, sensed.get("tau", zeros))
        self.bind(&self.sent, s.output("command", kind))
        self.bind(&self.limited, s.output("limited", kind))

        def read(port, is_main, is_feedforward):
            is_wired = is_main or (is_feedforward and takes_gains and s.has(port))
            return s.input(port, kind) if is_wired else zeros

        self.bind(&self.q_ref, read("q_ref", self.mode == POSITION, False))
        self.bind(&self.qd_ref, read("qd_ref", self.mode == VELOCITY, self.mode == POSITION))
        self.bind(&self.tau_ref, read("tau", self.mode == TORQUE, True))
        self.sends_torque = "tau" in s.requests
        self.bind(<double**>&self.ramp, s.state(sizeof(Ramp) // sizeof(double)))
        self.bind(<double**>&self.hits, s.scratch(kind.size * sizeof(Hits) // sizeof(double)))
        self.bind(&self.start_q, s.state(kind))
        self.bind(&self.start_tau, s.state(kind))
        self.bind(&self.last_tau, s.scratch(kind))
        self.bind(&self.was_limited, s.state(kind))
        s.helper(self)

    def explain(self, code):
        limit = self.describe_limit(code - PAST_LIMIT, self.ramp.faulty_joint)
        return f"the command would exceed {limit}"

    def describe_limit(self, limit, joint):
        name = list(robot_keys.LIMITS)[int(limit)]
        return f"the {name} limit of '{self.joint_names[int(joint)]}'"

    def warnings(self):
        if not self.ramp.limited_ticks:
            return []
        limit = self.describe_limit(self.ramp.first_limit, self.ramp.first_joint)
        return [
            f"limits acted in {self.ramp.limited_ticks:.0f} ticks, first at "
            f"t = {self.ramp.first_limited_time:g} s: {limit}"
        ]

    cdef void report(self, Joints last) noexcept nogil:
        """Write the outputs `command` and `limited`, of the `last` command."""
        copy(
            self.sent,
            last.q if self.mode == POSITION else last.qd if self.mode == VELOCITY else last.tau,
            self.count,
        )
        copy(self.limited, self.was_limited, self.count)

    cdef int compose(
        self, Joints command, double time, bint is_first, bint has_new_sample
    ) noexcept nogil:
        """The last command becomes the next. Gives 0, or a fault's code for `explain`."""
        cdef Py_ssize_t j
        cdef double share  # w
        if is_first:
            self.begin(command)
        else:
            self.brake.observe(self.q, self.qd, has_new_sample)
        share = min(self.ramp.ticks / self.ramp_ticks, 1) if self.ramp_ticks else 1
        share *= share * (3 - 2 * share)
        self.ramp.ticks += 1
        copy(self.last_tau, command.tau, self.count)
        for j in range(self.count):
            self.hits[j] = Hits(NO_LIMIT, NO_LIMIT)
            self.compose_torque(j, command, share)
        if self.sends_torque:
            self.brake_torques(command)
        for j in range(self.count):
            if self.mode == TORQUE:
                command.q[j], command.qd[j] = self.start_q[j], 0
            elif self.mode == VELOCITY:
                self.compose_velocity(j, command, share)
            else:
                self.compose_position(j, command, share)
        return self.heed_hits(time)

    cdef void begin(self, Joints command) noexcept nogil:
        """As if the last command had been what the robot is doing now."""
        cdef Py_ssize_t j, n = self.count
        cdef double effort
        self.ramp.ticks = 0
        copy(self.start_q, self.q, n)
        for j in range(n):
            effort = self.settings[j].effort
            self.start_tau[j] = clamp(self.tau[j], -effort, effort)
        if not (self.takes_gains or self.mode == TORQUE):
            fill(self.start_tau, 0, n)
        fill(command.mode, self.mode, n)
        fill(command.qd, 0, n)
        copy(command.q, self.q, n)
        copy(command.tau, self.start_tau, n)
        self.brake.begin(self.q, self.qd, self.start_tau)

    cdef void compose_torque(self, Py_ssize_t j, Joints command, double share) noexcept nogil:
        """In torque mode the command, and in the others the feedforward; and the gains."""
        cdef const Settings* own = self.settings + j
        cdef double q = self.q[j], qd = self.qd[j]
        cdef double kp = own.kp * (self.mode != VELOCITY), kd = own.kd
        cdef double tau = self.start_tau[j] + share * (self.tau_ref[j] - self.start_tau[j])
        if self.mode == TORQUE:
            # A spring to the first pose fades out as the controller fades in.
            kp, kd = (1 - share) * kp, (1 - share) * kd
            if not self.takes_gains:
                tau, kp, kd = tau + kp * (self.start_q[j] - q) - kd * qd, 0, 0
            if tau > 0 and (q > own.upper or qd > own.speed):
                tau, self.hits[j].passed = 0, UPPER if q > own.upper else SPEED
            elif tau < 0 and (q < own.lower or qd < -own.speed):
                tau, self.hits[j].passed = 0, LOWER if q < own.lower else SPEED
            tau = self.within(j, tau, self.last_tau[j], own.rate * self.dt, RATE)
        command.tau[j] = self.within(j, tau, 0, own.effort, EFFORT)
        command.kp[j], command.kd[j] = kp, kd

    cdef void brake_torques(self, Joints command) noexcept nogil:
        """The goals and speeds of `command` are still those of the last tick."""
        cdef Py_ssize_t j
        cdef Limit limit
        cdef Watch* seen
        cdef double* tau = command.tau
        cdef double blind_time = self.brake.blind_ticks[0] * self.dt
        cdef bint may_damp = self.takes_gains and blind_time > self.brake.response / 2
        for j in range(self.count):
            seen = self.brake.watches + j
            self.brake.plans[j].servo_inertia = (command.kd[j] + command.kp[j] * self.dt) * self.dt
            self.brake.plans[j].servo_torque = (
                command.kp[j] * (command.q[j] - seen.q - seen.qd * self.dt)
                + command.kd[j] * (command.qd[j] - seen.qd)
            )
        self.brake.restrain(tau, self.last_tau)
        for j in range(self.count):
            if self.brake.watches[j].is_engaged:
                limit = self.brake.acting_limit(j, 1 if tau[j] < self.brake.plans[j].wanted else -1)
                self.hits[j].braked_for = limit
                if self.brake.is_at(j, limit):
                    self.hits[j].passed = limit
                if may_damp:
                    self.brake.is_damped[0] = True
        # With no sample we brake by prediction, but the device can still see its own speeds.
        for j in range(self.count if self.brake.is_damped[0] else 0):
            command.kd[j] = self.settings[j].kd

    cdef void compose_velocity(self, Py_ssize_t j, Joints command, double share) noexcept nogil:
        cdef const Settings* own = self.settings + j
        cdef double q = self.brake.watches[j].q, drift = self.brake.drift(j, command.qd[j])
        cdef double speed = self.within(j, share * self.qd_ref[j], 0, own.speed, SPEED)
        if speed * self.dt > max(own.upper - q, 0):
            self.hit(j, UPPER)
        elif speed * self.dt < min(own.lower - q, 0):
            self.hit(j, LOWER)
        speed = self.within(j, speed, command.qd[j], own.rate * self.dt, RATE)
        speed = clamp(self.braked(j, speed, q, own.rate, drift), -own.speed, own.speed)
        speed = clamp(speed, command.qd[j] - own.rate * self.dt, command.qd[j] + own.rate * self.dt)
        command.q[j], command.qd[j] = self.start_q[j], speed
        self.brake.watches[j].qd = speed + drift  # for the ticks that have no new sample

    cdef void compose_position(self, Py_ssize_t j, Joints command, double share) noexcept nogil:
        cdef const Settings* own = self.settings + j
        cdef double last = command.q[j], step, braked
        cdef double speed = self.within(j, share * self.qd_ref[j], 0, own.speed, SPEED)
        cdef double goal = clamp(self.q_ref[j], own.lower, own.upper)
        if goal != self.q_ref[j]:
            speed, self.hits[j].passed = 0, LOWER if goal > self.q_ref[j] else UPPER
        goal = goal if share == 1 else self.start_q[j] + share * (goal - self.start_q[j])
        if self.takes_gains and own.kp > 0:
            goal = self.within(
                j, goal, self.q[j] - command.tau[j] / own.kp, own.effort / own.kp, EFFORT
            )
        # After those, so that a joint that starts past a limit comes back at a bounded speed.
        goal = self.within(j, goal, last, own.speed * self.dt, SPEED)
        step = (goal - last) / self.dt
        braked = clamp(self.braked(j, step, last, INFINITY, 0), -own.speed, own.speed)
        command.q[j] = goal if braked == step else last + braked * self.dt
        braked = self.braked(j, speed, last, INFINITY, 0)
        command.qd[j] = clamp(braked, min(speed, 0), max(speed, 0))

    cdef double braked(
        self, Py_ssize_t j, double speed, double q, double rate, double drift
    ) noexcept nogil:
        """`speed`, or the nearest from which a joint at `q` can still stop within its limits."""
        cdef double most = self.brake.most_speed(j, q, 1, rate) - max(drift, 0)
        cdef double least = -self.brake.most_speed(j, q, -1, rate) - min(drift, 0)
        if not least <= speed <= most:
            self.hits[j].braked_for = UPPER if speed > most else LOWER
        return clamp(speed, least, most)

    cdef double within(
        self, Py_ssize_t j, double x, double middle, double reach, Limit limit
    ) noexcept nogil:
        if fabs(x - middle) <= reach:
            return x
        self.hit(j, limit)
        return clamp(x, middle - reach, middle + reach)

    cdef void hit(self, Py_ssize_t j, Limit limit) noexcept nogil:
        if self.hits[j].passed == NO_LIMIT:
            self.hits[j].passed = limit

    cdef int heed_hits(self, double time) noexcept nogil:
        """Braking is never a fault, since the safe command might not brake."""
        cdef Py_ssize_t j
        cdef Hits* hits
        cdef bint any_limited = False
        for j in range(self.count):
            hits = self.hits + j
            self.was_limited[j] = hits.passed != NO_LIMIT or hits.braked_for != NO_LIMIT
            if hits.passed != NO_LIMIT and self.faults_at_limits:
                self.ramp.faulty_joint = j
                return PAST_LIMIT + <int>hits.passed
            if self.was_limited[j] and not (any_limited or self.ramp.limited_ticks):
                self.ramp.first_limited_time, self.ramp.first_joint = time, j
                self.ramp.first_limit = <int>hits.passed
                if hits.passed == NO_LIMIT:
                    self.ramp.first_limit = <int>hits.braked_for
            any_limited |= self.was_limited[j] != 0
        self.ramp.limited_ticks += any_limited
        return 0

    cdef void compose_safe(self, Joints safe, const double* goals) noexcept nogil:
        cdef Py_ssize_t j
        fill(safe.mode, self.safe_mode, self.count)
        for j in range(self.count):
            safe.q[j] = goals[j] if self.mode == POSITION else self.brake.pose_to_hold(j, self.q[j])
            safe.kp[j] = self.settings[j].kp * (self.safe_mode == POSITION)
            safe.kd[j] = self.settings[j].kd * (self.safe_mode != OFF)
