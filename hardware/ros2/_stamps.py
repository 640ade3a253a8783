"""Telling a fresh message from a frozen or replayed one by its header's stamp."""

import math

LONGEST_CLOCK_STEP = 2.0  # s
_STEPS_TO_LEARN = 3
_STEP_MARGIN = 3
_RESTART_MESSAGES, _RESTART_SECONDS = 10, 0.25


class Stamps:
    """Stamps may be in simulated time, so they give the order and never the age.

    A simulator's /clock is often slower than its sensors, so fresh messages share a stamp. One
    whose numbers are the same too comes from a robot at rest or from a frozen node. It passes
    only while a stamp has stood for about as long as earlier ones did: where each message has
    had its own, not at all.
    """

    def __init__(self) -> None:
        self._stamp = self._older = self._older_count = self._steps = 0
        self._content = b""
        self._first_at = self._last_at = -math.inf  # when the newest stamp came
        self._longest_stand = 0.0

    def objection(self, stamp: int, content: bytes, now: float) -> str:
        """Why the message is not fresh, or nothing. A stamp of 0 is no stamp."""
        if not stamp:
            return ""
        if stamp < self._stamp and not self._has_restarted(stamp, now):
            return "a repeated or reordered sample"
        if stamp != self._stamp:
            if self._stamp:
                self._steps += 1
                self._longest_stand = max(self._longest_stand, self._last_at - self._first_at)
            self._stamp, self._first_at = stamp, now
        is_same = now > self._first_at and content == self._content
        self._content, self._last_at, self._older_count = content, now, 0
        if is_same and now - self._first_at > self._patience():
            return "a frozen sample, with the stamp and the numbers of the one before"
        return ""

    def _patience(self) -> float:
        if self._steps < _STEPS_TO_LEARN:
            return LONGEST_CLOCK_STEP
        return min(_STEP_MARGIN * self._longest_stand, LONGEST_CLOCK_STEP)

    def _has_restarted(self, stamp: int, now: float) -> bool:
        """Whether the clock was set back: older stamps keep coming and advance, and no others."""
        has_advanced = stamp > self._older
        self._older_count = self._older_count + 1 if stamp >= self._older else 0
        self._older = stamp
        is_alone = self._older_count >= _RESTART_MESSAGES and now - self._last_at > _RESTART_SECONDS
        return has_advanced and is_alone
