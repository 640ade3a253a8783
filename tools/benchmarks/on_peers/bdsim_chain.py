"""The chain of gains in bdsim: evaluation only, with no check for finite numbers."""

import json
import sys
import time

import bdsim

task = json.load(sys.stdin)
sys.setrecursionlimit(10 * len(task["gains"]) + 1000)
runtime = bdsim.BDSim(banner=False, sysargs=False, graphics=False, quiet=True, toolboxes=False)
diagram = runtime.blockdiagram()
blocks = [diagram.CONSTANT(0.0), *map(diagram.GAIN, task["gains"]), diagram.NULL()]
for i in range(1, len(blocks)):
    diagram.connect(blocks[i - 1], blocks[i])
diagram.compile(verbose=False)
times, results = [], []
for blocks[0].value in task["inputs"]:
    start = time.perf_counter_ns()
    diagram.evaluate({}, 0.0, checkfinite=False, sinks=False)
    times.append((time.perf_counter_ns() - start) / 1e3)
    results.append(float(blocks[-1].inport_values[0]))
print(json.dumps({"times": times, "answer": results}))
