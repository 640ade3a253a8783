"""The chain of gains in PathSim: one time step, with logging off."""

import json
import sys
import time

from pathsim import Connection, Simulation
from pathsim.blocks import Amplifier, Constant

task = json.load(sys.stdin)
sys.setrecursionlimit(10 * len(task["gains"]) + 1000)
blocks = [Constant(0.0), *map(Amplifier, task["gains"])]
simulation = Simulation(blocks, list(map(Connection, blocks, blocks[1:])), dt=0.001, log=False)
times, results = [], []
for blocks[0].value in task["inputs"]:
    start = time.perf_counter_ns()
    simulation.timestep(adaptive=False)
    times.append((time.perf_counter_ns() - start) / 1e3)
    results.append(float(blocks[-1].outputs[0]))
print(json.dumps({"times": times, "answer": results}))
