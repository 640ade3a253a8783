"""From the start of a process to its end: for help, and for one tick of the stepping graph."""

import subprocess
import sys
import time
from pathlib import Path
from statistics import median

from tickwire.tools.benchmarks.peers import ROUNDS, Figures

_COMMAND = [sys.executable, "-c", "from tickwire.tools.cli import main; raise SystemExit(main())"]


def measure(_peers: Path | None, rounds: int = ROUNDS) -> Figures:
    commands = {"help_s": ["--help"], "first_tick_s": ["run", "icub_step", "--duration", "0.01"]}
    return {name: median(_timed(one) for _ in range(rounds)) for name, one in commands.items()}


def _timed(arguments: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run([*_COMMAND, *arguments], capture_output=True, check=True)
    return time.perf_counter() - start
