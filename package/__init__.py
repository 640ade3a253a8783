"""Tickwire: a deterministic block-diagram control runtime for robots.

The names here are the Python API, described in docs/commands.md. Each is imported on first use,
so that the command line starts quickly.
"""

import importlib
import sys
from typing import TYPE_CHECKING, Any

from tickwire._moved import MovedModules

if TYPE_CHECKING:
    from tickwire.runtime.engine.device import DeviceError as DeviceError
    from tickwire.runtime.errors import InputError as InputError
    from tickwire.runtime.graph import Fault as Fault
    from tickwire.runtime.graph import Graph as Graph
    from tickwire.runtime.graph import load as load
    from tickwire.runtime.log.reader import Log as Log
    from tickwire.runtime.replay.recording import Recording as Recording
    from tickwire.runtime.replay.recording import export as export
    from tickwire.runtime.replay.replayer import replay as replay
    from tickwire.runtime.running.control.client import Control as Control
    from tickwire.runtime.running.runner import run as run
    from tickwire.runtime.running.stepper import Stepper as Stepper
    from tickwire.tools.analysis.log_diff import diff as diff
    from tickwire.tools.analysis.log_plot import plot as plot
    from tickwire.tools.authoring.editor_schema import schema as schema
    from tickwire.tools.authoring.parameter_report import describe_params as describe_params
    from tickwire.tools.authoring.reference import describe_blocks as describe_blocks
    from tickwire.tools.authoring.robot_report import describe_robot as describe_robot
    from tickwire.tools.authoring.scaffold import new as new
    from tickwire.tools.authoring.shipped_graphs import describe_graphs as describe_graphs
    from tickwire.tools.authoring.table_report import describe_table as describe_table
    from tickwire.tools.authoring.trials.conformance import conformance as conformance
    from tickwire.tools.benchmarks.suite import bench as bench
    from tickwire.tools.calibration.calibrate import calibrate as calibrate
    from tickwire.tools.calibration.calibrate import exciting_motion as exciting_motion
    from tickwire.tools.inverse_kinematics import InverseKinematics as InverseKinematics
    from tickwire.tools.learning.trials import learn as learn
    from tickwire.tools.rehearsal.doctor import doctor as doctor
    from tickwire.tools.rehearsal.serve_sim import serve_sim as serve_sim
    from tickwire.tools.rehearsal.streaming import stream as stream
    from tickwire.tools.retargeting import retarget as retarget
    from tickwire.tools.tuning.search import rerun as rerun
    from tickwire.tools.tuning.search import tune as tune
    from tickwire.tools.tuning.sweep import sweep as sweep
    from tickwire.tools.viewer.files import view as view
    from tickwire.tools.viewer.scene.movie import render as render
    from tickwire.tools.viewer.server import Viewer as Viewer

_MODULES = {
    "InputError": "runtime.errors",
    "DeviceError": "runtime.engine.device",
    "Control": "runtime.running.control.client",
    "doctor": "tools.rehearsal.doctor",
    "serve_sim": "tools.rehearsal.serve_sim",
    "Fault": "runtime.graph",
    "Graph": "runtime.graph",
    "load": "runtime.graph",
    "Log": "runtime.log.reader",
    "export": "runtime.replay.recording",
    "Recording": "runtime.replay.recording",
    "diff": "tools.analysis.log_diff",
    "render": "tools.viewer.scene.movie",
    "Viewer": "tools.viewer.server",
    "replay": "runtime.replay.replayer",
    "run": "runtime.running.runner",
    "Stepper": "runtime.running.stepper",
    "bench": "tools.benchmarks.suite",
    "conformance": "tools.authoring.trials.conformance",
    "view": "tools.viewer.files",
    "schema": "tools.authoring.editor_schema",
    "plot": "tools.analysis.log_plot",
    "describe_blocks": "tools.authoring.reference",
    "describe_graphs": "tools.authoring.shipped_graphs",
    "describe_params": "tools.authoring.parameter_report",
    "describe_robot": "tools.authoring.robot_report",
    "describe_table": "tools.authoring.table_report",
    "new": "tools.authoring.scaffold",
    "sweep": "tools.tuning.sweep",
    "rerun": "tools.tuning.search",
    "tune": "tools.tuning.search",
    "stream": "tools.rehearsal.streaming",
    "exciting_motion": "tools.calibration.calibrate",
    "calibrate": "tools.calibration.calibrate",
    "learn": "tools.learning.trials",
    "InverseKinematics": "tools.inverse_kinematics",
    "retarget": "tools.retargeting",
}
__all__ = list(_MODULES)
sys.meta_path.insert(0, MovedModules())


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'tickwire' has no attribute '{name}'")
    return getattr(importlib.import_module(f"tickwire.{_MODULES[name]}"), name)
