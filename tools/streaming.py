"""A recorded motion, sent as an Xsens suit would send it."""

from __future__ import annotations

import itertools
import socket
import time
from collections.abc import Mapping
from typing import Any

from tickwire.blocks.mocap import _motion
from tickwire.hardware.xsens._body import poses_of
from tickwire.hardware.xsens._packets import encode
from tickwire.runtime.declare import parse_fields
from tickwire.runtime.errors import InputError, loading
from tickwire.runtime.language.inline import inline_source
from tickwire.runtime.language.recipe import PathLike
from tickwire.runtime.language.yaml_reader import read_yaml

_RATE = 60  # Hz, at the least


def stream(
    motion: PathLike,
    params: Mapping[str, Any] | None = None,
    *,
    host: str = "127.0.0.1",
    port: int = 9763,
    hold: float = 3,
    parts: int = 1,
    loop: bool = False,
) -> int:
    """Send in real time, after `hold` seconds of the first pose. Gives the count of samples.

    `params` are the keys of the block `motion_playback`. A sample goes in `parts` datagrams.
    """
    if not (0 < port < 65536 and 1 <= parts <= 23 and 0 <= hold <= 1e6):
        raise InputError("the port is from 1 to 65535, the parts from 1 to 23, and the hold from 0")
    with loading() as problems:
        root = read_yaml(
            inline_source("stream", {**(params or {}), "motion": motion}), None, problems
        )
        declared = {**_motion.KEYS, "mapping": _motion.SKELETONS}
        values = parse_fields(declared, root.mapping(""), root, "a motion", None, ("tickwire",))
        human = _motion.load_motion(values, _motion.MappingFile.read(values["mapping"], root.at))
    skip = max(int(human.rate / _RATE + 0.01), 1)
    frames, rate = range(0, len(human.points), skip), human.rate / skip
    order = itertools.chain([0] * round(hold * rate), itertools.cycle(frames) if loop else frames)
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as link:
        start, count = time.monotonic(), 0
        for count, frame in enumerate(order, 1):
            datagrams = encode(
                count, count / rate, poses_of(human.points[frame], human.turns[frame]), parts
            )
            time.sleep(max(start + count / rate - time.monotonic(), 0))
            for datagram in datagrams:
                link.sendto(datagram, (host, port))
    return count
