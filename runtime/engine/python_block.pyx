"""Blocks written in Python, for prototypes."""

import traceback

from tickwire.runtime.engine.block cimport Block


cdef class PythonBlock(Block):
    """Define `setup`, `output` and, for a block with state, `update`.

    Read and write the regions from `setup` through their `value`. Keep whatever must last
    from tick to tick in `s.state(...)`, not in attributes, and the block will replay.
    """

    cdef object error

    real_time = False

    cdef void output(self) noexcept nogil:
        with gil:
            self.call("output")

    cdef void update(self) noexcept nogil:
        with gil:
            self.call("update")

    cdef void call(self, str name) noexcept:
        try:
            method = getattr(self, name, None)
            if method is not None:
                method()
        except BaseException as error:
            self.error = error
            self.fail(1)

    def explain(self, code):
        frame = traceback.extract_tb(self.error.__traceback__).pop()
        return f"{frame.filename}:{frame.lineno}: {type(self.error).__name__}: {self.error}"
