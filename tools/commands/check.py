"""`tickwire check`"""

from argparse import ArgumentParser, Namespace

from tickwire.tools.commands import _flags
from tickwire.tools.commands._output import warn

SUMMARY = "find every error in a graph, without running it"
DESCRIPTION = """
Load a graph, and report every error with its file and line. No tick runs and no device is opened,
but any Python or Cython modules that the graph names are imported. The exit status is 2 if there is
an error.
"""
EXAMPLES = """
# Check a graph
tickwire check arm_reach
# Check it with the drivers of one of its targets
tickwire check arm_trace --target udp
"""
FIT = "real-time (no block runs Python in a tick)"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("graph", metavar="GRAPH", help=_flags.GRAPH)
    _flags.add_parameters(parser)
    _flags.add_target(parser)


def handle(options: Namespace) -> int:
    graph = _flags.load_graph(options.graph, options)
    warn(graph.warnings())
    slow = graph.not_real_time()
    kind = f"not real-time, because of the Python in {', '.join(slow)}" if slow else FIT
    print(f"{options.graph}: ok, {len(graph.structure.leaves)} blocks at {graph.rate:g} Hz, {kind}")
    if graph.inputs:
        print(f"its inputs, which tickwire.Stepper gives: {', '.join(graph.inputs)}")
    return 0
