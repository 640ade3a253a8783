"""The Biovision hierarchy format."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from tickwire.blocks.mocap._clip import Clip, numbers, require_few, turned
from tickwire.runtime.errors import InputError, Location
from tickwire.runtime.files.sources import Source
from tickwire.runtime.signal_type import Floats

Line = tuple[Location, list[str]]
_CHANNEL = re.compile(r"[xyz](position|rotation)")


def read_bvh(source: Source, at: Location | None) -> Clip:
    text = source.text(at).split("\n")
    lines = (
        (Location(source, i), words) for i, line in enumerate(text, 1) if (words := line.split())
    )
    end = Location(source, len(text) - (not text[-1]) or 1)
    skeleton = _Skeleton(lines, end)
    frames, counted_at = _setting(lines, end, "frames")
    period, timed_at = _setting(lines, end, "frame time")
    if frames < 1 or frames % 1:
        raise InputError("'Frames:' must be a whole number above zero", counted_at)
    if not 1e-4 <= period <= 10:
        raise InputError("'Frame Time:' must be from 0.0001 to 10 seconds", timed_at)
    count, width = len(skeleton.names), sum(map(len, skeleton.channels))
    require_few(count, int(frames), counted_at)
    rows: list[Floats] = []
    for place, words in lines:
        require_few(count, len(rows) + 1, place)
        rows.append(np.array(numbers(words, width, f"frame {len(rows) + 1}", place)))
    if len(rows) < frames:
        raise InputError(f"the file is cut: it has {len(rows)} of its {frames:.0f} frames", end)
    offsets, turns, orders = _local_poses(skeleton, rows)
    clip = Clip.from_local(
        Location(source), skeleton.names, skeleton.parents, 1 / period, offsets, turns, orders
    )
    if len(rows) > frames:
        clip.warnings.append(
            f"line {counted_at.line} of '{source.name}' gives {frames:.0f} frames, but "
            f"{len(rows)} follow, and all are used"
        )
    return clip


def _local_poses(skeleton: _Skeleton, rows: list[Floats]) -> tuple[Floats, Floats, set[str]]:
    """Each joint's offset and turn on its parent, at rest and then by frame, and the turns' orders.

    A position channel replaces the offset in most files, and MakeHuman's adds to it. Channels are
    taken to add if replacing would shrink most of the bones that have them to under a tenth.
    """
    rest = np.array(skeleton.offsets, float)
    offsets = np.tile(rest, (len(rows) + 1, 1, 1))
    turns = np.tile(np.eye(3), (len(rows) + 1, len(rest), 1, 1))
    columns, orders, slides = iter(np.transpose(rows)), set(), np.zeros(rest.shape, bool)
    for joint, channels in enumerate(skeleton.channels):
        axes, angles = "", []
        for channel in channels:
            if channel.endswith("position"):
                axis = "xyz".index(channel[0])
                offsets[1:, joint, axis], slides[joint, axis] = next(columns), True
            else:
                axes += channel[0].upper()
                angles.append(next(columns))
        if axes:
            turns[1:, joint] = turned(axes, np.radians(angles).T)
            orders.add(axes)
    bones = np.flatnonzero((slides & (rest != 0))[1:].any(axis=1)) + 1
    lengths = np.linalg.norm(offsets[:2, bones], axis=2)
    if len(bones) > 1 and np.median(lengths[1] / lengths[0].clip(1e-30)) < 0.1:
        offsets[1:] += rest * slides
    return offsets, turns, orders


def _setting(lines: Iterator[Line], end: Location, name: str) -> tuple[float, Location]:
    at, words = next(lines, (end, []))
    key, _, value = " ".join(words).partition(":")
    if key.strip().lower() != name:
        raise InputError(f"expected '{name.title()}:' here", at)
    return numbers(value.split(), 1, f"'{key}'", at)[0], at


class _Skeleton:
    """An end site counts as a joint with no channels."""

    def __init__(self, lines: Iterator[Line], end: Location) -> None:
        self.names: list[str] = []
        self.parents: list[int] = []
        self.offsets: list[list[float]] = []
        self.channels: list[list[str]] = []
        self._open: list[int] = []
        self._awaits_brace = False
        at, words = next(lines, (end, [""]))
        if words[0].upper() != "HIERARCHY":
            raise InputError("a BVH file starts with HIERARCHY", at)
        for at, words in lines:
            if words[0].upper() == "MOTION" and self.names and not self._open:
                return
            for part in re.findall(r"[{}]|[^{}]+", " ".join(words)):
                if part.strip():
                    self._read(part.split(), at)
        raise InputError("the file is cut: it ends before MOTION", end)

    def _read(self, words: list[str], at: Location) -> None:
        keyword, rest = words[0].upper(), words[1:]
        if (keyword == "{") != self._awaits_brace:
            raise InputError("a '{' follows each ROOT, JOINT and End Site, and nothing else", at)
        self._awaits_brace = False
        if keyword == "{":
            self._open.append(len(self.names) - 1)
        elif keyword == "ROOT" and self.names:
            raise InputError("this is a second skeleton; export one person to a file", at)
        elif keyword == "ROOT" or (self._open and keyword in ("JOINT", "END")):
            self.parents.append(self._open[-1] if self._open else -1)
            self.names.append(
                f"{self.names[self._open[-1]]} end" if keyword == "END" else " ".join(rest)
            )
            self.offsets.append([0.0] * 3)
            self.channels.append([])
            self._awaits_brace = True
            require_few(len(self.names), 1, at)
        elif self._open and keyword == "}":
            self._open.pop()
        elif self._open and keyword == "OFFSET":
            # SOMA's files add the joint's angles at rest, which each frame's angles include.
            count = 6 if len(rest) == 6 else 3
            self.offsets[self._open[-1]] = numbers(rest, count, "OFFSET", at)[:3]
        elif self._open and keyword == "CHANNELS":
            names = [word.lower() for word in rest[1:]]
            if (
                rest[:1] != [str(len(set(names)))]
                or len(set(names)) < len(names)
                or not all(map(_CHANNEL.fullmatch, names))
            ):
                raise InputError("CHANNELS takes a count, then that many such as Xrotation", at)
            self.channels[self._open[-1]] = names
        else:
            cause = (
                "a '}' is missing before MOTION"
                if keyword == "MOTION"
                else f"unexpected '{words[0][:40]}'"
            )
            raise InputError(cause, at)
