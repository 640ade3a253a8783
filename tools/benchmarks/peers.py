"""Other libraries, each in a virtual environment of its own, since their dependencies clash."""

import json
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tickwire.runtime.errors import InputError

REQUIREMENTS = {
    "placo": "placo==0.10.2",
    "pink": "pin-pink==4.4.0 daqp",
    "mink": "mink==1.3.0",
    "drake": "drake==1.51.1",
    "pathsim": "pathsim==0.27.1",
    "bdsim": "bdsim==1.4.0",
}
ROUNDS = 5
Figures = dict[str, Any]


def run_peer(folder: Path, peer: str, job: str, task: dict[str, Any], ours: ArrayLike) -> Figures:
    """Install the peer under `folder` if need be. `difference` is its greatest from `ours`."""
    python, mark = folder / peer / "bin" / "python", folder / peer / REQUIREMENTS[peer]
    if not (mark.exists() and python.exists()):
        print(f"installing {REQUIREMENTS[peer]} in {folder / peer}", file=sys.stderr)
        _call([sys.executable, "-m", "venv", folder / peer])
        _call([python, "-m", "pip", "install", "--quiet", *REQUIREMENTS[peer].split()])
        mark.touch()
    found = run_script([python, "-P", Path(__file__).parent / f"on_peers/{peer}_{job}.py"], task)
    difference = float(np.max(abs(np.subtract(found["answer"], ours))))
    return spread(found["times"]) | {"difference": difference}


def run_script(command: list[str | Path], task: dict[str, Any]) -> Figures:
    """Give a process a task as JSON, and read its answer from its last line."""
    figures: Figures = json.loads(_call(command, json.dumps(task)).splitlines()[-1])
    return figures


def _call(command: list[str | Path], text: str = "") -> str:
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    if done.returncode:
        raise InputError(f"'{' '.join(map(str, command))}' failed: {done.stderr[-1000:]}")
    return done.stdout


def spread(times: ArrayLike) -> Figures:
    quantiles = np.quantile(np.asarray(times, float), [0.5, 0.99, 1]).tolist()
    return dict(zip(("median", "p99", "max"), quantiles, strict=True))


def in_turns(runs: Mapping[str, Callable[[], Figures]], rounds: int = ROUNDS) -> Figures:
    """For each, as NAME_us, its round with the least median: a busy host only ever adds time."""
    turns = [{name: run() for name, run in runs.items()} for _ in range(rounds)]
    return {
        f"{name}_us": min((turn[name] for turn in turns), key=lambda one: one["median"])
        for name in runs
    }


def times_as_fast(ours: Figures, theirs: Figures, *, did_the_work: bool) -> float:
    if not did_the_work:
        raise InputError(f"the peer's answer is wrong, so its time means nothing: {theirs}")
    return float(theirs["median"] / ours["median"])


def beside_peers(figures: Figures, peers: Sequence[str], tolerance: float) -> Figures:
    """Adds the ratio to the first peer, and to each. Their answers must be within `tolerance`."""
    ratios = {
        peer: times_as_fast(
            figures["tickwire_us"], own, did_the_work=own["difference"] <= tolerance
        )
        for peer in peers
        if (own := figures.get(f"{peer}_us"))
    }
    if not ratios:
        return figures
    return figures | {"times_as_fast": ratios[peers[0]], "times_as_fast_as": ratios}
