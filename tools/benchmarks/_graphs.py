"""What the benchmarks of graphs have in common."""

import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from tickwire.runtime.graph import Graph, load
from tickwire.runtime.robot.model import RobotModel
from tickwire.runtime.runner import run
from tickwire.tools.benchmarks.peers import Figures


def load_text(text: str, beside: Mapping[str, str] | None = None) -> Graph:
    with tempfile.TemporaryDirectory() as folder:
        for name, content in {"graph.yaml": f"tickwire: 1\n{text}", **(beside or {})}.items():
            Path(folder, name).write_text(content)
        return load(Path(folder, "graph.yaml"))


def ticking(graph: Graph, ticks: int, log: Path | None = None) -> Figures:
    result = run(graph, ticks / graph.rate, keep=False, log=log)
    if result.fault:
        raise result.fault
    return result.tick_us


def humanoid_of(graph: Graph) -> RobotModel:
    robot = graph.structure.root.robots["humanoid"]
    assert robot
    return robot


def for_peers(robot: RobotModel) -> dict[str, Any]:
    """The same robot, with the same joints locked and the same limits, and no meshes."""
    urdf = ElementTree.fromstring(robot.tree.root.at.source.read())
    urdf[:] = [*urdf.findall("link"), *urdf.findall("joint")]
    for link in urdf.findall("link"):
        link[:] = link.findall("inertial")
    for joint in urdf.findall("joint"):
        if (name := joint.get("name")) not in robot.joints:
            joint.set("type", "fixed")
            continue
        for key in ("effort", "velocity"):
            joint.findall("limit")[0].set(key, str(robot.per_joint[key][robot.joints.index(name)]))
    numbers = {key: robot.per_joint[key].tolist() for key in ("home", "velocity", "armature")}
    return {"urdf": ElementTree.tostring(urdf, "unicode"), "joints": robot.joints, **numbers}
