import numpy as np

from tickwire.runtime.declare import Choice, Input, Integer, Number, Output, Robot, Text
from tickwire.runtime.errors import InputError
from tickwire.runtime.files.tables.extract import read_tracks
from tickwire.runtime.files.tables.reading import Reading
from tickwire.runtime.signal_type import matrix

from tickwire.runtime.engine.block cimport Block, Step, clamp, fill
from tickwire.runtime.engine.linalg cimport add_scaled

RULES = ("fixed", "automatic", "arimoto")


cdef class IterativeLearning(Block):
    """Play a command that `tickwire learn` improves from trial to trial.

    docs/learning.md shows how to use it.

    In each tick k of a trial, the block works out:

        y = reference + correction[k]
        error = reference - measured
        joint_error = jacobian' error

    Between trials, `tickwire learn` changes the whole table of corrections, by `rule`:

        fixed:      correction[k] += gain filtered(error)[k]
        automatic:  the same, with gain = 1 / the largest measured / y of the trial
        arimoto:    joint_correction[k] += gain filtered(joint_error)[k]

    If the plant gives measured = G y, each trial multiplies the error by I - gain G. So learning
    converges while every eigenvalue of that matrix is less than 1 in size. The first two rules
    change only the command, so the graph's inverse kinematics can still keep the joints within
    their limits. The keys from `rule` on are read only by `tickwire learn`.

    y, correction and error have the unit and frame of `reference`. filtered() sets the error to
    zero before `after`. It then runs a second-order Butterworth filter at `cutoff` forward and
    backward, with each end extended by its odd reflection for one period of the cutoff. The
    automatic gain leaves out each y under a quarter of the largest.
    After the table's last row, the last correction holds.

    First tick: k is 0, so the table plays from its first row. With no `command`, y is `reference`.

    Source: Bhounsule, Bapat and Yamane, 2016 (see docs/papers.md): equations 14 and 18, section
    2.2.4 for the automatic gain, and equation 2 for Arimoto's rule. The tests reproduce table 1.
    """

    parameters = {
        "command": Text(
            "The file of corrections that `tickwire learn` wrote. Default: no correction.", None
        ),
        "robot": Robot("The robot whose joints Arimoto's rule corrects, by `jacobian`.", None),
        "rule": Choice("How a trial's error changes the next trial's command.", "fixed", of=RULES),
        "gain": Number(
            "The share of the error that each trial adds to the correction. The automatic rule "
            "uses it only after a trial in which no result was over half of its command.",
            0.3,
            above=0,
        ),
        "cutoff": Number(
            "The cutoff of a zero-phase low-pass filter on the error, Hz. Default: no filter.",
            None,
            above=0,
        ),
        "after": Number("The time before which a trial's error does not count, s.", 0.0, least=0),
        "trials": Integer("The most trials to run.", 18, least=1, most=10_000),
        "tolerance": Number(
            "The mean squared error at which learning has converged, in the square of the unit of "
            "`reference`.",
            0.0,
            least=0,
        ),
    }
    inputs = {
        "reference": Input("What `measured` should be in this tick, in any unit."),
        "measured": Input("What the plant achieved, in the unit and frame of `reference`."),
        "jacobian": Input(
            "With `robot`: the model's derivative of `measured` by the joint positions, with a "
            "column for each joint.",
            None,
        ),
    }
    outputs = {
        "y": Output("The command for the plant, in the unit and frame of `reference`."),
        "correction": Output("What has been learnt for this tick: y - reference."),
        "error": Output("The tracking error: reference - measured."),
        "joint_correction": Output(
            "With `robot`: what Arimoto's rule has learnt to add to the joint positions, rad or m."
        ),
        "joint_error": Output("With `robot`: the error mapped to the joints, jacobian' error."),
    }
    example = "learner: {type: iterative_learning, in: {reference: wave.y, measured: 0}}"

    cdef Py_ssize_t size, joints, rows
    cdef double* table  # for each tick, the correction and then the joints' correction
    cdef double* ticks
    cdef double* reference
    cdef double* y
    cdef double* correction
    cdef double* joint_correction
    cdef list notes

    def setup(self, s):
        kind, robot = s.type_of("reference").computed(), s["robot"]
        cdef Comparison comparison = Comparison()
        self.size, self.joints = kind.size, len(robot.joints) if robot else 0
        self.bind(&self.y, s.output("y", kind))
        self.bind(&self.correction, s.output("correction", kind))
        names = kind.element_names("correction")
        if robot:
            self.bind(&self.joint_correction, s.output("joint_correction", robot.joint_type()))
            names += robot.joint_type().element_names("joint_correction")
        table, self.notes = np.zeros((1, len(names))), []
        if s["command"]:
            table, self.notes = _corrections(s, names)
        self.rows = len(table)
        self.bind(&self.table, s.constant(table.ravel()))
        self.bind(&self.ticks, s.state())
        self.bind(&self.reference, s.input("reference", kind))
        s.stage(self, ["reference"], list(s.outputs))
        s.on_update(self)
        comparison.size, comparison.joints = self.size, self.joints
        comparison.connect(s, kind, robot)

    def warnings(self):
        return self.notes

    def carry_on(self, edit):
        if "command" in edit.changed:
            (ticks,) = edit.after.states
            edit.refuse_unless_zero(ticks, "the trial has begun, and the command would jump")

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i, row = <Py_ssize_t>clamp(self.ticks[0], 0, self.rows - 1)
        cdef const double* learnt = self.table + row * (self.size + self.joints)
        for i in range(self.size):
            self.correction[i], self.y[i] = learnt[i], self.reference[i] + learnt[i]
        for i in range(self.joints):
            self.joint_correction[i] = learnt[self.size + i]

    cdef void update(self) noexcept nogil:
        self.ticks[0] += 1


cdef class Comparison(Step):
    """A step of its own, so that what is measured may follow from y in the same tick."""

    cdef Py_ssize_t size, joints
    cdef double* reference
    cdef double* measured
    cdef double* jacobian
    cdef double* error
    cdef double* joint_error

    def connect(self, s, kind, robot):
        self.bind(&self.error, s.output("error", kind))
        if robot:
            self.bind(&self.joint_error, s.output("joint_error", robot.joint_type()))
            self.bind(&self.jacobian, s.input("jacobian", matrix(self.size, self.joints)))
        self.bind(&self.reference, s.input("reference", kind))
        self.bind(&self.measured, s.input("measured", kind))
        s.stage(self, s.requests, ["error", "joint_error"][: 1 + bool(robot)])

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i
        fill(self.joint_error, 0, self.joints)
        for i in range(self.size):
            self.error[i] = self.reference[i] - self.measured[i]
            add_scaled(
                self.joint_error, self.jacobian + i * self.joints, self.error[i], self.joints
            )


def _corrections(s, names):
    """A row for each tick, and notes. A table that was learnt at another rate is interpolated."""
    node, reading = s["command"], Reading()
    if s.as_release_1:
        reading = Reading(time_unit="s", start="zero", as_release_1=True)
    source = node.file("'command'")
    tracks = read_tracks(source, node.at, reading, s.shared)
    if sorted(tracks.by_label) != sorted(names):
        cause = f"'{source.name}' was not learnt for a reference of this size and these names"
        raise InputError(cause, node.at)
    last = tracks.every_time()[-1]
    if not 0 <= last / s.dt * len(names) < 1e7:
        raise InputError(f"'t' of '{source.name}' must rise, within the table limit", node.at)
    ticks = np.arange(round(last / s.dt) + 1) * s.period / s.base_rate
    columns = [np.interp(ticks, *tracks.by_label[name].samples()) for name in names]
    return np.column_stack(columns), [f"{source.name}: {note}" for note in tracks.notes]
