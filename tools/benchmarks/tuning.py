"""The shipped study's episodes on one worker and on two, and what the tool adds to each."""

import tempfile
import time
from contextlib import ExitStack, closing
from pathlib import Path
from statistics import median

from tickwire.runtime.language.recipe import PathLike
from tickwire.tools.benchmarks.peers import Figures
from tickwire.tools.tuning.ledger import Ledger
from tickwire.tools.tuning.preparation import prepare, read_study
from tickwire.tools.tuning.workers import Processes

_CANDIDATES = 5


def measure(
    _peers: Path | None, study: PathLike = "tune_icub_step", count: int = 6, rounds: int = 21
) -> Figures:
    """The first round, which starts the workers and loads their graphs, does not count.

    `slowdown_in_pairs` is the machine's: how much longer an episode's ticks take beside another's.
    """
    job, turns = prepare(read_study(study, None), {"train": 1000}), []
    with tempfile.TemporaryDirectory() as folder, ExitStack() as cleanup:
        ledgers = []
        for processes in (1, 2):
            workers = cleanup.enter_context(closing(Processes(job, processes)))
            Path(folder, str(processes)).mkdir()
            ledger = Ledger(Path(folder, str(processes)), workers, lambda: None)
            ledgers.append(cleanup.enter_context(closing(ledger)))
        for _ in range(rounds + 1):
            one, two = (_timed(ledger, count) for ledger in ledgers)
            turns.append((one[0] / two[0], one[1], one[0] / one[1] - 1, two[1] / one[1]))
    gain, ticking, overhead, slowdown = map(median, zip(*turns[1:], strict=True))
    return {
        "episode_s": ticking,
        "overhead_ms": 1e3 * overhead * ticking,
        "overhead_share": overhead,
        "two_workers_over_one": gain,
        "slowdown_in_pairs": slowdown,
    }


def _timed(ledger: Ledger, count: int) -> tuple[float, float]:
    """For each episode: the time in all, and the time in the tick loop."""
    start = time.perf_counter()
    found = ledger.evaluate("search", "train", [{}] * _CANDIDATES, range(count))
    taken = time.perf_counter() - start
    ticking = [one.seconds for own in found for one in own.scores]
    return taken / len(ticking), sum(ticking) / len(ticking)
