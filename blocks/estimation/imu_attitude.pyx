from math import exp

from tickwire.runtime.declare import Input, Number, Output
from tickwire.runtime.signal_type import quaternion, xyz

from libc.math cimport atan2, hypot

from tickwire.runtime.engine.block cimport Block, copy, fill, first_tick
from tickwire.runtime.engine.geometry cimport (
    quaternion_from_rotation, rotation_error, rotation_exp, rotation_from_quaternion,
    rotation_from_rpy,
)
from tickwire.runtime.engine.linalg cimport add_scaled, multiply


cdef class ImuAttitude(Block):
    """A smooth orientation from an inertial sensor, by a complementary filter.

    It follows the gyroscope, and learns its bias from the sensor's own orientation or, lacking
    that, from the direction of gravity. Gravity says nothing of the heading, which starts at
    zero and drifts.
    """

    parameters = {"time_constant": Number("Of the correction, s.", 0.5, above=0)}
    inputs = {
        "gyroscope": Input("Along the sensor's axes, rad/s."),
        "quaternion_wxyz": Input("The sensor's own orientation.", None),
        "accelerometer": Input("In its place: along the sensor's axes, gravity included.", None),
    }
    outputs = {
        "quaternion_wxyz": Output("From the sensor's axes to the world's."),
        "gyroscope": Output("Less its bias."),
    }
    example = "tilt: {type: imu_attitude, in: {gyroscope: wave.y, accelerometer: [0, 0, 9.81]}}"

    cdef double dt, share
    cdef double* rate
    cdef double* given
    cdef double* gravity
    cdef double* started
    cdef double* estimate
    cdef double* bias
    cdef double* last_rate
    cdef double* quaternion
    cdef double* unbiased

    def setup(self, s):
        if s.has("quaternion_wxyz") == s.has("accelerometer"):
            raise s.error("wire either 'quaternion_wxyz' or 'accelerometer'")
        if s.has("accelerometer"):
            self.bind(&self.gravity, s.input("accelerometer", xyz()))
        else:
            self.bind(&self.given, s.input("quaternion_wxyz", quaternion("wxyz")))
        self.dt, self.share = s.dt, 1 - exp(-s.dt / s["time_constant"])
        self.bind(&self.rate, s.input("gyroscope", xyz()))
        self.bind(&self.started, s.state())
        self.bind(&self.estimate, s.state(4))
        self.bind(&self.bias, s.state(3))
        self.bind(&self.last_rate, s.state(3))
        self.bind(&self.quaternion, s.output("quaternion_wxyz", quaternion("wxyz")))
        self.bind(&self.unbiased, s.output("gyroscope", xyz("rad/s")))

    cdef void output(self) noexcept nogil:
        cdef double before[9]
        cdef double turn[9]
        cdef double rotation[9]
        cdef double vector[3]
        cdef double local[3]
        cdef int i
        if first_tick(self.started):
            self.measure(rotation)
        else:
            for i in range(3):
                vector[i] = self.dt * ((self.rate[i] + self.last_rate[i]) / 2 - self.bias[i])
            rotation_from_quaternion(rotation, self.estimate)
            rotation_exp(turn, vector)
            multiply(before, rotation, turn, 3, 3, 3)
            self.find_error(vector, before)
            multiply(local, vector, before, 1, 3, 3)
            # This gain damps the two errors critically.
            add_scaled(self.bias, local, -self.share * self.share / (4 * self.dt), 3)
            for i in range(3):
                vector[i] *= self.share
            rotation_exp(turn, vector)
            multiply(rotation, turn, before, 3, 3, 3)
        quaternion_from_rotation(self.estimate, rotation)
        copy(self.quaternion, self.estimate, 4)
        copy(self.last_rate, self.rate, 3)
        copy(self.unbiased, self.rate, 3)
        add_scaled(self.unbiased, self.bias, -1, 3)

    cdef void measure(self, double* rotation) noexcept nogil:
        cdef double angles[3]
        cdef const double* up = self.gravity
        if self.given != NULL:
            rotation_from_quaternion(rotation, self.given)
            return
        angles[0], angles[1], angles[2] = atan2(up[1], up[2]), atan2(-up[0], hypot(up[1], up[2])), 0
        rotation_from_rpy(rotation, angles)

    cdef void find_error(self, double* error, const double* rotation) noexcept nogil:
        """The rotation vector, along world axes, that the measurement asks for."""
        cdef double measured[9]
        cdef double up[3]
        cdef double tilt
        if self.given != NULL:
            self.measure(measured)
            rotation_error(error, measured, rotation)
            return
        multiply(up, rotation, self.gravity, 3, 3, 1)
        fill(error, 0, 3)
        tilt = hypot(up[0], up[1])
        if tilt != 0:
            tilt = atan2(tilt, up[2]) / tilt
            error[0], error[1] = tilt * up[1], -tilt * up[0]
