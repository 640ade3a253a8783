"""A driver's hold on its device, from the side of the process that ticks."""

from __future__ import annotations

import json
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Sequence
from mmap import mmap

from tickwire.hardware._link.boxes import ERROR, MISMATCH, NOTE_BYTES, Boxes
from tickwire.hardware._link.transport import LinkError, MismatchError, Transport

_CLOSING_SECONDS = 3.0


class Connection:
    """As it stands, it is mailboxes that something else in this process serves."""

    def __init__(self, boxes: Boxes) -> None:
        self.boxes = boxes

    def await_samples(self, names: Sequence[str], timeout: float) -> None:
        deadline = time.monotonic() + timeout
        for name, box in zip(names, self.boxes.streams, strict=True):
            while not box.await_sample(0.02):
                self.check()
                if time.monotonic() > deadline:
                    trouble = f"; {self.trouble()}" if self.trouble() else ""
                    raise LinkError(f"no {name} came within {timeout:g} s{trouble}")

    def check(self) -> None:
        """Raise what has gone wrong, if anything has."""

    def trouble(self) -> str:
        return ""

    def close(self) -> list[str]:
        """Returns warnings."""
        return []


class IoProcess(Connection):
    """A transport in a process of its own. Nothing here can delay it, and it outlives a kill
    of this process for long enough to send the safe command."""

    def __init__(
        self, transport: Transport, stream_sizes: Sequence[int], command_size: int, priority: int
    ) -> None:
        with open(os.memfd_create("tickwire"), "r+b") as file:
            file.truncate(Boxes.byte_count(stream_sizes, command_size))
            self._memory = mmap(file.fileno(), 0)
            super().__init__(Boxes.within(self._memory, stream_sizes, command_size))
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "tickwire.hardware._link.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                pass_fds=[file.fileno()],
                start_new_session=True,  # out of reach of Ctrl-C
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            )
            assert self._process.stdin and self._process.stdout
            self._input, self._output = self._process.stdin, self._process.stdout
            pickle.dump(
                (transport, file.fileno(), stream_sizes, command_size, priority), self._input
            )
            self._input.flush()
        self._warnings: list[str] | None = None

    def await_samples(self, names: Sequence[str], timeout: float) -> None:
        os.read(
            self._output.fileno(), 1
        )  # it has started; a slow start is not the device's silence
        deadline = time.monotonic() + timeout
        while not self.boxes.alarm.await_sample(0.02):  # which it posts once it is open
            self._check_process()
            if time.monotonic() > deadline:
                cause = self.trouble() or "it was still opening"
                raise LinkError(f"it did not connect within {timeout:g} s; {cause}")
        super().await_samples(names, timeout)
        self.check()

    def check(self) -> None:
        alarm = self.boxes.alarm.take(again=True)
        if alarm is not None and alarm[ERROR]:
            raise (MismatchError if alarm[ERROR] == MISMATCH else LinkError)(self.trouble())
        self._check_process()

    def _check_process(self) -> None:
        if self._process.poll() is not None:
            raise LinkError(self.trouble())

    def trouble(self) -> str:
        if status := self._process.poll():
            return f"its I/O process ended with status {status}"
        return self._memory[:NOTE_BYTES].partition(b"\0")[0].decode(errors="replace")

    def close(self) -> list[str]:
        if self._warnings is None:
            self._warnings = ["its I/O process failed, so the safe command may not have left"]
            try:
                report, _ = self._process.communicate(timeout=_CLOSING_SECONDS)
                self._warnings = json.loads(report.splitlines()[-1])
            except (subprocess.TimeoutExpired, ValueError, IndexError):
                self._process.kill()
                self._process.wait()
        return self._warnings
