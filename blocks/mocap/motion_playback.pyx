import numpy as np

from tickwire.blocks.mocap import _motion
from tickwire.blocks.mocap._person import PERSON
from tickwire.runtime.declare import Input, Output
from tickwire.runtime.signal_type import SCALAR

from tickwire.runtime.engine.block cimport Block, clamp


cdef class MotionPlayback(Block):
    """A person's recorded motion, as a suit would give it. See docs/motion-capture.md."""

    parameters = {
        **_motion.KEYS,
        "mapping": _motion.SKELETONS,
    }
    inputs = {"x": Input("The time to read it at. Default: t.", None)}
    outputs = {
        "person": Output(
            "Each side's shoulder, elbow, wrist, hip, knee, ankle and toe, in metres with Z up. "
            "Then the rotations of pelvis, chest and head, from upright and facing +x."
        ),
        "done": Output("1 from the last frame on."),
    }
    example = "someone: {type: motion_playback, motion: side_steps}"

    cdef Py_ssize_t frames, size
    cdef double rate
    cdef double* table
    cdef double* time
    cdef double* person
    cdef double* done

    def setup(self, s):
        mapping = _motion.MappingFile.read(s["mapping"], s.leaf.at)
        human = _motion.load_motion(s.leaf.values, mapping)
        self.frames, self.size, self.rate = len(human.points), PERSON.size, human.rate
        rows = np.hstack([one.reshape(self.frames, -1) for one in (human.points, human.turns)])
        table = s.precomputed(lambda _: np.vstack([rows, rows[-1:]]), _motion.as_written(s))
        self.bind(&self.table, s.constant(table))
        self.bind(&self.time, s.input("x", SCALAR) if s.has("x") else s.memory.time)
        self.bind(&self.person, s.output("person", PERSON))
        self.bind(&self.done, s.output("done"))

    cdef void output(self) noexcept nogil:
        cdef double at = clamp(self.time[0] * self.rate, 0, self.frames - 1)
        cdef Py_ssize_t i, frame = <Py_ssize_t>at if at >= 0 else 0
        cdef const double* row = self.table + frame * self.size
        for i in range(self.size):
            self.person[i] = row[i] + (at - frame) * (row[self.size + i] - row[i])
        self.done[0] = at == self.frames - 1
