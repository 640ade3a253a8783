"""The allocation guard: tick graphs in a process whose allocator counts its calls."""

import ctypes
import importlib.util
import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from tickwire.runtime.edits import Edit, Editor
from tickwire.runtime.engine.device import Device
from tickwire.runtime.engine.tape import Tape
from tickwire.runtime.errors import InputError
from tickwire.runtime.graph import Graph, load
from tickwire.runtime.language.recipe import PathLike
from tickwire.runtime.log.header import digest_keys, lay_out_row

RUNTIME = "(the runtime)"


def count_allocations(graphs: Sequence[PathLike], ticks: int) -> list[dict[str, int]]:
    """For each graph, the blocks that allocate in its first `ticks`, with how often they do.

    Recording is on. Drivers are armed and counted; other devices, such as the simulator, are not.
    """
    counter = importlib.util.find_spec("tickwire.tools._allocation_counter")
    assert counter and counter.origin
    with tempfile.TemporaryDirectory() as folder:
        # The loader splits its list at spaces, which the package's own path may have.
        library, answer = Path(folder, "counter.so"), Path(folder, "answer.json")
        library.symlink_to(counter.origin)
        done = subprocess.run(
            [sys.executable, "-m", __name__, answer, str(ticks), *graphs],
            env=os.environ | {"LD_PRELOAD": str(library), "PYTHONMALLOC": "malloc"},
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode:
            raise InputError(f"the allocation guard could not run: {done.stderr[-1000:]}")
        counts: list[dict[str, int]] = json.loads(answer.read_text())
    return counts


def rehearsing(graph: Graph) -> Graph:
    """`graph`, with its drivers cut off from the outside."""
    for driver in graph.drivers().values():
        driver.rehearse()
    return graph


def _count(path: str, ticks: int) -> dict[str, int]:
    counter = ctypes.CDLL(None).tickwire_allocations
    graph = rehearsing(load(path))
    Editor(graph).apply(Edit("arm"))
    loop, owners = graph.plan.loop, graph.plan.owners
    _, indices = lay_out_row(graph, with_devices=True)
    keys = digest_keys(graph, graph.signals)
    loop.record(Tape(ticks, indices, keys, graph.controller_size, ticks))
    loop.measure(ctypes.cast(counter, ctypes.c_void_p).value or 0)
    loop.run(ticks)
    counts: Counter[str] = Counter({RUNTIME: loop.measured_between_steps})
    for step, count in loop.measured():
        leaf = owners.get(step)
        if not (leaf and leaf.type.device) or isinstance(step, Device):
            counts[leaf.name if leaf else RUNTIME] += count
    return dict(+counts)


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(json.dumps([_count(g, int(sys.argv[2])) for g in sys.argv[3:]]))
