"""The stepping controller's whole tick, beside PlaCo's torque step."""

from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from tickwire.runtime.engine.loop import NANOSECONDS
from tickwire.runtime.graph import Graph, load
from tickwire.runtime.runner import run
from tickwire.tools.benchmarks.peers import ROUNDS, Figures, run_peer, times_as_fast, typical


def measure(peers: Path | None, seconds: float = 30, rounds: int = ROUNDS) -> Figures:
    graph = load("icub_step")
    task = _placo_task(graph)
    ours, theirs = [], []
    for _ in range(rounds):
        ours.append(run(graph, seconds, keep=False).tick_us)
        theirs += [run_peer(peers, "placo", task)] if peers else []
    with_osqp = run(load("icub_step", {"solver": "osqp"}), seconds, keep=False)
    figures: Figures = {"tickwire_us": typical(ours), "with_osqp_us": with_osqp.tick_us}
    figures["slowest_blocks_us"] = _slowest_blocks(graph, round(seconds * graph.rate))
    if peers:
        placo = figures["placo_us"] = typical(theirs)
        stands = abs(placo["load_over_weight"] - 1) < 0.05
        figures["times_as_fast"] = times_as_fast(typical(ours), placo, did_the_work=stands)
    return figures


def tracker(_peers: Path | None, seconds: float = 18, rounds: int = ROUNDS) -> Figures:
    """The motion-capture tracker's tick, in turns with the stepping controller's."""
    graphs = {"tracker_us": load("track_mocap"), "stepping_us": load("icub_step")}
    turns = [
        [run(one, seconds, keep=False).tick_us for one in graphs.values()] for _ in range(rounds)
    ]
    figures: Figures = {name: typical([turn[i] for turn in turns]) for i, name in enumerate(graphs)}
    return figures | {"ratio": figures["tracker_us"]["median"] / figures["stepping_us"]["median"]}


def _slowest_blocks(graph: Graph, ticks: int) -> dict[str, float]:
    """Means. The first block that needs the shared rigid-body pass pays for it."""
    graph.reset()
    graph.plan.loop.measure(NANOSECONDS)
    graph.step(ticks)
    times: dict[str, float] = {}
    for step, total in graph.plan.loop.measured():
        if (leaf := graph.plan.owners.get(step)) and not leaf.type.device:
            times[leaf.name] = times.get(leaf.name, 0) + total / ticks / 1e3
    return dict(sorted(times.items(), key=lambda entry: -entry[1])[:3])


def _placo_task(graph: Graph) -> dict[str, Any]:
    """The same robot with the same joints locked, and states from our first two seconds."""
    robot = graph.structure.root.robots["humanoid"]
    assert robot
    urdf = ElementTree.fromstring(robot.tree.root.at.source.read())
    for joint in urdf.findall("joint"):
        if joint.get("name") not in robot.joints:
            joint.set("type", "fixed")
    for link in urdf.findall("link"):
        link[:] = link.findall("inertial")
    states = []
    for _ in range(200):
        graph.step()
        states.append(graph["state.y"].tolist())
    return {
        "urdf": ElementTree.tostring(urdf, "unicode"),
        "joints": robot.joints,
        "states": states,
        "repeats": 15,
        **{key: robot.per_joint[key].tolist() for key in ("effort", "armature")},
    }
