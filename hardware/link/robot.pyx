"""The driver of a robot: a link whose commands pass through the ramp and limits of limiter.pyx."""

from tickwire.hardware.link import briefing, robot_keys
from tickwire.hardware.link.command import ROWS

from tickwire.hardware.link.limiter cimport PAST_LIMIT, POSITION, VELOCITY, Joints, Limiter, rows_of
from tickwire.hardware.link.link cimport HEAD_SIZE, Link
from tickwire.runtime.engine.block cimport fill


cdef class RobotLink(Link):
    """A robot's driver. It calls `declare_robot` in its `setup`, and defines `transport`."""

    cdef Limiter limiter

    __init_subclass__ = classmethod(robot_keys.check_new_class)

    def declare_robot(self, s, streams, *, takes_gains, can_switch_off=True):
        """`takes_gains`: whether the device's servos take kp, kd and feedforwards from us.

        `can_switch_off`: whether a device that takes no gains can be told to give no torque.
        """
        robot_keys.require_declared(type(self))
        robot_keys.require_joint_outputs(s, streams)
        commands = s["mode"] != "none"
        sensed = self.lay_out(s, streams, ROWS * len(s["robot"].joints) * commands, False)
        if commands:
            self.limiter = Limiter(
                s, sensed, takes_gains=takes_gains, can_switch_off=can_switch_off
            )

    def explain(self, code):
        return Link.explain(self, code) if code < PAST_LIMIT else self.limiter.explain(code)

    def warnings(self):
        return (self.limiter.warnings() if self.commands else []) + Link.warnings(self)

    def describe_command(self, sensed, wanted):
        return briefing.of_robot(self.limiter.declaration, sensed, wanted)

    def arming_warnings(self):
        return briefing.warnings(self.limiter.declaration) if self.commands else []

    cdef Joints rows(self, double* command) noexcept nogil:
        return rows_of(command + HEAD_SIZE, self.limiter.count)

    cdef void output(self) noexcept nogil:
        Link.output(self)
        if self.commands:
            self.limiter.report(self.rows(self.command))

    cdef bint compose(self, bint is_first) noexcept nogil:
        cdef Joints command = self.rows(self.command)
        cdef int fault = self.limiter.compose(
            command, self.clock.time, is_first, self.has_new_sample
        )
        if fault:
            self.fail(fault)
        else:
            self.limiter.compose_safe(self.rows(self.safe), command.q)
        return not fault

    cdef void halt(self) noexcept nogil:
        # Pulling a robot back to where it was last seen would be a stale command.
        if (
            self.commands
            and self.is_blind()
            and self.limiter.safe_mode == POSITION != self.limiter.mode
        ):
            fill(self.rows(self.safe).mode, VELOCITY, self.limiter.count)
            fill(self.rows(self.safe).kp, 0, self.limiter.count)
        Link.halt(self)
