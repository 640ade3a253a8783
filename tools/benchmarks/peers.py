"""Other libraries, each in a virtual environment of its own, since their dependencies clash."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from tickwire.runtime.errors import InputError

REQUIREMENTS = {"placo": "placo==0.10.2", "drake": "drake==1.51.1"}
ROUNDS = 5
Figures = dict[str, Any]


def run_peer(folder: Path, peer: str, task: dict[str, Any]) -> Figures:
    """Run `_on_<peer>.py` on a task, after installing the peer under `folder` if need be."""
    python, mark = folder / peer / "bin" / "python", folder / peer / REQUIREMENTS[peer]
    if not (mark.exists() and python.exists()):
        print(f"installing {REQUIREMENTS[peer]} in {folder / peer}", file=sys.stderr)
        _call([sys.executable, "-m", "venv", folder / peer])
        _call([python, "-m", "pip", "install", "--quiet", REQUIREMENTS[peer]])
        mark.touch()
    return run_script([python, "-P", Path(__file__).with_name(f"_on_{peer}.py")], task)


def run_script(command: list[str | Path], task: dict[str, Any]) -> Figures:
    """Give a process a task as JSON, and read its answer from its last line."""
    figures: Figures = json.loads(_call(command, json.dumps(task)).splitlines()[-1])
    return figures


def _call(command: list[str | Path], text: str = "") -> str:
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    if done.returncode:
        raise InputError(f"'{' '.join(map(str, command))}' failed: {done.stderr[-1000:]}")
    return done.stdout


def times_as_fast(ours: Figures, theirs: Figures, *, did_the_work: bool) -> float:
    if not did_the_work:
        raise InputError(f"the peer's answer is wrong, so its time means nothing: {theirs}")
    return float(theirs["median"] / ours["median"])


def typical(rounds: list[Figures]) -> Figures:
    """The round with the middle median."""
    return sorted(rounds, key=lambda figures: figures["median"])[len(rounds) // 2]
