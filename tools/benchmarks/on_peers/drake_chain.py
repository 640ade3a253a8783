"""The chain of gains in Drake: evaluation only, with no simulator around it."""

import json
import sys
import time

from pydrake.systems.framework import DiagramBuilder
from pydrake.systems.primitives import Gain

task = json.load(sys.stdin)
builder = DiagramBuilder()
gains = [builder.AddSystem(Gain(gain, 1)) for gain in task["gains"]]
for i in range(1, len(gains)):
    builder.Connect(gains[i - 1].get_output_port(), gains[i].get_input_port())
builder.ExportInput(gains[0].get_input_port())
builder.ExportOutput(gains[-1].get_output_port())
diagram = builder.Build()
context, output = diagram.CreateDefaultContext(), diagram.get_output_port()
source = diagram.get_input_port().FixValue(context, [0.0])
times, results = [], []
for value in task["inputs"]:
    source.GetMutableData().get_mutable_value().SetAtIndex(0, value)  # invalidates the cache
    start = time.perf_counter_ns()
    result = output.Eval(context)
    times.append((time.perf_counter_ns() - start) / 1e3)
    results.append(float(result[0]))
print(json.dumps({"times": times, "answer": results}))
