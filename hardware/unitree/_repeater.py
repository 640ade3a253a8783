"""Sends the newest command at the SDK's 500 Hz, whatever the rate at which commands are made."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable

PERIOD = 0.002


class Cadence:
    """One message leaves in each period. A new one may take its turn up to a period early, so
    that a graph of 500 Hz or less does not wait for the turn."""

    def __init__(self, write: Callable[[bytes], None]) -> None:
        self._write, self._message = write, b""
        self._due = self.expiry = -math.inf

    def offer(self, message: bytes, now: float, seconds: float, is_urgent: bool) -> None:
        """It replaces the one before, and is repeated for `seconds`."""
        self._message, self.expiry = message, now + seconds
        if is_urgent:
            self._due = now
        if self._due - now < PERIOD:
            self._take_turn(now)

    def repeat(self, now: float) -> float | None:
        """Gives the seconds until the next turn, or None once the message has expired."""
        if now >= self.expiry:
            return None
        if now >= self._due:
            self._take_turn(now)
        return self._due - now

    def _take_turn(self, now: float) -> None:
        self._due = max(self._due, now - PERIOD / 2) + PERIOD  # missed turns make no burst
        self._write(self._message)


class Repeater:
    """A `Cadence` on a thread of its own."""

    def __init__(self, write: Callable[[bytes], None]) -> None:
        self._cadence, self._changed = Cadence(write), threading.Condition()
        self._is_closing = False
        self._error: Exception | None = None
        self._thread = threading.Thread(target=self._repeat, daemon=True)
        self._thread.start()

    def offer(self, message: bytes, seconds: float, is_urgent: bool) -> None:
        with self._changed:
            self._cadence.offer(message, time.monotonic(), seconds, is_urgent)
            self._changed.notify()

    def stop(self) -> None:
        with self._changed:
            self._cadence.expiry = -math.inf

    def check(self) -> None:
        """Raise what ended the thread, if anything has."""
        if self._error:
            raise self._error

    def close(self) -> None:
        """Returns once the last message has expired."""
        with self._changed:
            self._is_closing = True
            self._changed.notify()
        self._thread.join()

    def _repeat(self) -> None:
        try:
            with self._changed:
                while (wait := self._cadence.repeat(time.monotonic())) or not self._is_closing:
                    self._changed.wait(wait)
        except Exception as error:  # whatever it is, the tick must hear of it
            self._error = error
