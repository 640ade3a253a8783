"""How well a humanoid stepped, judged from the simulator's own positions and forces."""

import itertools
from dataclasses import dataclass

import numpy as np

import tickwire

FEET = ("left_foot", "right_foot")
LOADED = 5.0  # N
WITH_FORCES = """
tickwire: 1
extends: {graph}
outputs: {{left_foot_force: sim.left_foot_wrench.fz, right_foot_force: sim.right_foot_wrench.fz}}
"""


@dataclass
class Stepping:
    steps: int
    least_rise: float
    com_error: float
    slip: float


def spans(flags):
    edges = [0, *(np.flatnonzero(np.diff(flags)) + 1), len(flags)]
    return [slice(a, b) for a, b in itertools.pairwise(edges) if flags[a]]


def run_with_forces(folder, graph, duration, params=None, **options):
    path = folder / "with_forces.yaml"
    path.write_text(WITH_FORCES.format(graph=graph))
    return tickwire.run(tickwire.load(path, params), duration, **options)


def measure(run):
    """A step is half a second or more with no load, then load again. Slip is while loaded."""
    rises, slips = [], []
    for foot in FEET:
        position, loaded = run[foot], run[f"{foot}_force"] > LOADED
        for swing in spans(~loaded):
            if swing.stop < len(loaded) and run["t"][swing.stop] - run["t"][swing.start] > 0.5:
                rises.append(position[swing, 2].max() - position[0, 2])
        for stance in spans(loaded):
            path = position[stance, :2]
            slips.append(np.linalg.norm(path - path[0], axis=1).max())
    com_error = np.linalg.norm(run["com"] - run["com_ref"], axis=1).max()
    return Stepping(len(rises), float(min(rises, default=0)), float(com_error), float(max(slips)))
