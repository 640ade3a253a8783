"""Running the benchmarks, and printing what they found."""

import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from tickwire.runtime.errors import UnknownNameError
from tickwire.runtime.language.recipe import PathLike
from tickwire.runtime.log.header import made_with
from tickwire.tools.benchmarks import (
    chain,
    footprint,
    growth,
    reaching,
    real_time,
    start_up,
    step,
    stepper,
    tuning,
    velocity,
    viewer,
)
from tickwire.tools.benchmarks.peers import REQUIREMENTS, Figures
from tickwire.tools.benchmarks.targets import beside_targets, target_lines

BENCHMARKS: dict[str, Callable[[Path | None], Figures]] = {
    "step": step.measure,
    "logging": step.logging,
    "velocity": velocity.measure,
    "tracker": step.tracker,
    "chain": chain.measure,
    "stepper": stepper.measure,
    "growth": growth.measure,
    "start": start_up.measure,
    "ik": reaching.inverse_kinematics,
    "calibration": reaching.calibration,
    "tuning": tuning.measure,
    "memory": footprint.memory,
    "load": footprint.loading,
    "viewer": viewer.measure,
    "lateness": real_time.lateness,
    "endurance": real_time.endurance,
}
_BY_NAME_ONLY = ("endurance",)  # it takes ten minutes


def bench(names: Sequence[str] = (), *, peers: PathLike | None = None) -> Figures:
    """Run the named benchmarks, or all. With `peers`, a folder, those run too, in turns.

    The last entry, `targets`, has each figure that has a target beside it.
    """
    for name in names:
        if name not in BENCHMARKS:
            raise UnknownNameError("benchmark", name, BENCHMARKS, None)
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    setting = {
        "processor": f"{os.cpu_count()} x {model[1] if model else 'unknown'}",
        "software": made_with(),
        "peers": ", ".join(REQUIREMENTS.values()) if peers else "left out; add --peers DIR",
    }
    names = names or [name for name in BENCHMARKS if name not in _BY_NAME_ONLY]
    folder = Path(peers).absolute() if peers else None
    figures = {name: BENCHMARKS[name](folder) for name in names}
    return {"setting": setting, **figures, "targets": beside_targets(figures)}


def as_text(figures: Figures) -> str:
    def show(value: object) -> str:
        if isinstance(value, dict):
            gap = "\n    " if any(isinstance(one, dict) for one in value.values()) else ", "
            return gap.lstrip(", ") + gap.join(f"{key} {show(one)}" for key, one in value.items())
        return f"{value:.4g}" if isinstance(value, float) else str(value)

    lines = []
    for name, found in figures.items():
        rows = (f"  {key}: {show(value)}" for key, value in found.items())
        lines += [name, *(target_lines(found) if name == "targets" else rows)] if found else []
    return "\n".join(lines)
