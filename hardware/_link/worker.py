"""A driver's I/O process. It ends when its standard input does, with the safe command."""

from __future__ import annotations

import gc
import json
import os
import pickle
import signal
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from mmap import mmap

from numpy.typing import ArrayLike

from tickwire.hardware._link.boxes import ENDED_SESSION, ERROR, GONE, MISMATCH, NOTE_BYTES, Boxes
from tickwire.hardware._link.command import IS_SAFE, SESSION, TIMEOUT, Floats
from tickwire.hardware._link.transport import LinkError, MismatchError, Transport
from tickwire.runtime.privileges import raise_priority

_SAFE_REPEATS = 3  # a packet can be lost
_REASONS = 20


class Worker:
    def __init__(self, transport: Transport, memory: mmap, boxes: Boxes) -> None:
        self.transport, self.memory, self.boxes = transport, memory, boxes
        self.is_ending = threading.Event()
        self._is_open = threading.Event()
        self.rejected: Counter[str] = Counter()
        self.warnings: list[str] = []
        self._alarm = [0.0, 0.0]
        self._alarm_lock = threading.Lock()

    def post(self, stream: int, numbers: ArrayLike, age: float = 0) -> None:
        self.boxes.streams[stream].post(numbers, age)

    def reject(self, reason: str) -> None:
        is_listed = reason in self.rejected or len(self.rejected) < _REASONS
        self.rejected[reason if is_listed else "something else"] += 1
        self.note(f"the last thing dropped was {reason}")

    def note(self, text: str) -> None:
        if not self._alarm[ERROR]:
            self.memory[:NOTE_BYTES] = text.encode()[: NOTE_BYTES - 1].ljust(NOTE_BYTES, b"\0")

    def give_up(self, session: float) -> None:
        if session > self._alarm[ENDED_SESSION]:
            self._raise_alarm(ENDED_SESSION, session)

    def _raise_alarm(self, which: int, value: float) -> None:
        with self._alarm_lock:
            self._alarm[which] = value
            self.boxes.alarm.post(self._alarm)

    def _attempt(self, action: Callable[[], None]) -> bool:
        try:
            action()
        except Exception as error:  # whatever it is, the tick must hear of it
            is_foreseen = isinstance(error, LinkError | OSError)
            self.note(str(error) if is_foreseen else f"{type(error).__name__}: {error}")
            self._raise_alarm(ERROR, MISMATCH if isinstance(error, MismatchError) else GONE)
            return False
        return True

    def run(self) -> None:
        opening = threading.Thread(target=self._open_and_receive, daemon=True)
        opening.start()
        while not self._is_open.wait(0.01):
            if self.is_ending.is_set():
                return
        self._relay_commands()
        opening.join(1)
        self._attempt(self.transport.close)

    def _open_and_receive(self) -> None:
        if self._attempt(lambda: self.transport.open(self)):
            self.note("")
            self._raise_alarm(ERROR, 0)
            self._is_open.set()
            while not self.is_ending.is_set() and self._attempt(self.transport.receive):
                pass

    def _relay_commands(self) -> None:
        commands, fallback = self.boxes.commands, self.boxes.fallback
        if commands is None or fallback is None:
            self.is_ending.wait()
            return
        live: Floats | None = None  # the last command, if a safe one must still follow it
        safe: Floats | None = None
        is_last_turn = False
        while not is_last_turn:
            is_last_turn = self.is_ending.is_set()
            command = commands.take(0 if is_last_turn else 0.01)
            # A tick that is killed as it writes leaves none, and then the one before will do.
            safe = safe if (newer := fallback.take()) is None else newer
            if command is not None and not command[SESSION]:
                self._attempt(partial(self.transport.send, command))
                continue
            if command is not None and command[IS_SAFE]:
                self._send_safe(command)
                live = None
                continue
            if (latest := live if command is None else command) is None:
                continue
            is_old = time.monotonic() - commands.time / 1e9 > latest[TIMEOUT]
            if is_old or is_last_turn or self._alarm[ERROR]:
                self.give_up(latest[SESSION])
            if latest[SESSION] <= self._alarm[ENDED_SESSION]:
                if live is not None and safe is not None:
                    self._send_safe(safe)
                live = None
            elif command is not None:
                live = command
                self._attempt(partial(self.transport.send, command))

    def _send_safe(self, command: Floats) -> None:
        sent = False
        for _ in range(_SAFE_REPEATS):
            sent |= self._attempt(partial(self.transport.send, command))
            time.sleep(0.002)
        if not sent:
            self.warnings.append("the safe command could not be sent")


def main() -> None:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.SIG_IGN)  # systemd signals every process of a unit
    transport, descriptor, stream_sizes, command_size, priority = pickle.load(sys.stdin.buffer)
    memory = mmap(descriptor, 0)
    worker = Worker(transport, memory, Boxes.within(memory, stream_sizes, command_size))
    gc.freeze()
    sys.setswitchinterval(2e-4)
    raise_priority(priority)

    def await_end() -> None:
        while os.read(sys.stdin.fileno(), 1):
            pass
        worker.is_ending.set()

    threading.Thread(target=await_end, daemon=True).start()
    with suppress(BrokenPipeError):
        print(flush=True)
        worker.run()
        dropped = [f"dropped {reason}, {count} times" for reason, count in worker.rejected.items()]
        print(json.dumps(worker.warnings + dropped), flush=True)
    os._exit(0)  # a transport's threads may still be waiting for a device


if __name__ == "__main__":
    main()
