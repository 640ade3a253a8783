import numpy as np

from tickwire.blocks.mocap.motion import (
    MOTION_KEYS,
    SKELETON_MAPPING_KEY,
    MappingFile,
    load_motion,
    settings_digest,
)
from tickwire.blocks.mocap.person import PERSON
from tickwire.runtime.declare import Input, Output
from tickwire.runtime.signal_type import SCALAR

from libc.math cimport fabs

from tickwire.blocks.signals.offsets cimport Offsets
from tickwire.runtime.engine.block cimport Block, Step, clamp


cdef class MotionPlayback(Block):
    """Play a person's recorded motion, as a suit would give it.

    docs/motion-capture.md shows how to use it.

        at = clip(x frame_rate speed, 0, frames - 1)
        k = floor(at)
        person = frame[k] + (at - k) (frame[k + 1] - frame[k])

    The frames are those from `start` to `end`, each rounded to the nearest frame. They are turned
    at load into metres with z up. The entries of the rotations are blended like the rest, so
    between frames they are not quite orthonormal.

    x is in s and frame_rate is in Hz. at and k count frames.

    First tick: as any other, since it has no state.

    Source: a definition. The tests compare the BVH and AMC forms of one real take with each other.
    """

    parameters = {**MOTION_KEYS, "mapping": SKELETON_MAPPING_KEY}
    inputs = {"x": Input("The time at which to read the motion, s. Default: t.", None)}
    outputs = {
        "person": Output(
            "The positions of each side's shoulder, elbow, wrist, hip, knee, ankle and toe, m, in "
            "a world with z up. Then the rotation matrices of the pelvis, chest and head, each of "
            "which is the identity when upright and facing +x."
        ),
        "done": Output("1 from the last frame on, and 0 until then."),
    }
    example = "someone: {type: motion_playback, motion: side_steps}"

    cdef Py_ssize_t frames, size
    cdef double rate
    cdef double* table  # a row for each frame, with the last one twice
    cdef double* time
    cdef double* person
    cdef double* done
    cdef Offsets lead  # what live edits have added to the time
    cdef list guesses

    def setup(self, s):
        mapping = MappingFile.read(s["mapping"], s.leaf.at)
        human = load_motion(s.leaf.values, mapping, as_release_1=s.as_release_1)
        self.guesses = human.warnings
        self.frames, self.size, self.rate = len(human.points), PERSON.size, human.rate
        rows = np.hstack([one.reshape(self.frames, -1) for one in (human.points, human.turns)])
        table = s.precomputed(lambda _: np.vstack([rows, rows[-1:]]), settings_digest(s))
        self.bind(&self.table, s.constant(table))
        self.bind(&self.time, s.input("x", SCALAR) if s.has("x") else s.memory.time)
        self.bind(&self.person, s.output("person", PERSON))
        self.bind(&self.done, s.output("done"))
        self.lead = Offsets(s, 1)

    def warnings(self):
        return self.guesses

    def carry_on(self, edit):
        """A gap cannot be closed as a path's is, since a person between two poses is no person."""
        if edit.changed != {"x"}:  # a new x asks for another frame
            step = KeepFrame(edit.old, self, not edit.after.has("x"), edit.memory)
            edit.run(step, "the person would jump to another pose")

    cdef void output(self) noexcept nogil:
        self.done[0] = self.pose(self.person) == self.frames - 1

    cdef double pose(self, double* person) noexcept nogil:
        """Write the present pose to `person`, and give its place in frames."""
        self.lead.output()
        cdef double at = clamp((self.time[0] + self.lead.now[0]) * self.rate, 0, self.frames - 1)
        cdef Py_ssize_t i, frame = <Py_ssize_t>at if at >= 0 else 0
        cdef const double* row = self.table + frame * self.size
        for i in range(self.size):
            person[i] = row[i] + (at - frame) * (row[self.size + i] - row[i])
        return at


cdef class KeepFrame(Step):
    """Go on from the same frame, if the time is the block's to shift. Fails at another pose."""

    cdef MotionPlayback old, new
    cdef bint may_shift
    cdef double* before
    cdef double* after

    def __init__(self, old, new, may_shift, memory):
        self.old, self.new, self.may_shift = old, new, may_shift
        self.bind(&self.before, memory.constant(np.zeros(PERSON.size)))
        self.bind(&self.after, memory.constant(np.zeros(PERSON.size)))

    cdef void output(self) noexcept nogil:
        cdef double frame = self.old.pose(self.before)
        cdef Py_ssize_t i
        if self.may_shift:
            frame += frame == self.old.frames - 1 == self.new.frames - 1  # done, despite rounding
            self.new.lead.take_over(self.old.lead, 1, 1)
            self.new.lead.shifts[0] = frame / self.new.rate - self.new.time[0]
        self.new.pose(self.after)
        for i in range(self.new.size):
            if fabs(self.after[i] - self.before[i]) > 1e-9:
                self.fail(1)
