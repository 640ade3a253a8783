"""What each benchmark aims for. A miss is reported, and fails nothing: times need an idle host."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from tickwire.tools.benchmarks.peers import Figures


class Target(NamedTuple):
    """`path` leads to the figure, and starts with its benchmark's name."""

    path: str
    what: str
    side: Literal["at least", "at most"]
    bound: float


TARGETS = (
    Target("step times_as_fast_as placo", "times as fast as PlaCo", "at least", 2),
    Target("step p99_over_median", "99th percentile over the median", "at most", 3),
    Target("logging added_share", "share that it adds to the tick", "at most", 0.05),
    *(
        Target(
            f"velocity {case} times_as_fast_as {peer.lower()}",
            f"{case}, times as fast as {peer}",
            "at least",
            bound,
        )
        for peer, bound in (("PlaCo", 1.5), ("Pink", 15))
        for case in ("free", "limited")
    ),
    Target("tracker ratio", "tick over the stepping tick", "at most", 1),
    Target("chain user_block_times_as_fast_as drake", "times as fast as Drake", "at least", 50),
    Target("chain times_as_fast_as drake", "the same, with the gains' short cut", "at least", 50),
    Target("stepper tickwire_over_unwrapped", "step over Gymnasium's CartPole", "at most", 1),
    Target("stepper with_a_log_over_unwrapped", "the same, with a log", "at most", 1),
    Target("start help_s", "seconds to print help", "at most", 0.2),
    Target("start first_tick_s", "seconds to run one tick", "at most", 1.5),
    Target("ik any_posture times_as_fast", "times as fast as SLSQP", "at least", 30),
    Target("calibration seconds", "seconds", "at most", 10),
    Target("tuning two_workers_over_one", "two workers over one", "at least", 1.8),
    Target("tuning overhead_share", "share that it adds to an episode", "at most", 0.05),
    Target("memory growth_mib", "MiB of growth in 800 s", "at most", 2),
    Target("load 10000_blocks load_s", "seconds for 10,000 blocks", "at most", 5),
    Target("load ratios load_s", "time for 10 times the blocks", "at most", 12),
    Target("load ratios memory_mib", "memory for 10 times the blocks", "at most", 12),
    Target("viewer 800_s open_s", "seconds to open 800 s", "at most", 3),
    Target("viewer 800_s slowest_seek_s", "seconds for the slowest seek", "at most", 0.5),
    Target("viewer memory_ratio", "memory for 10 times the log", "at most", 2),
    Target("lateness p99_ratio", "99th percentile over a C loop's", "at most", 1.5),
    Target("endurance growth_mib", "MiB of growth in 10 minutes", "at most", 1),
)


def beside_targets(figures: Figures) -> Figures:
    """Each target of the benchmarks that ran. `measured` and `met` are None if its peer did not."""
    found = {}
    for path, what, side, bound in TARGETS:
        name, *keys = path.split()
        if name in figures:
            measured: Any = figures[name]
            for key in keys:
                measured = measured and measured.get(key)
            is_met = None
            if measured is not None:
                is_met = measured >= bound if side == "at least" else measured <= bound
            found[f"{name}: {what}"] = {
                "measured": measured,
                "target": f"{side} {bound:g}",
                "met": is_met,
            }
    return found


def target_lines(found: Figures) -> Iterator[str]:
    width = max(map(len, found), default=0)
    for what, one in found.items():
        lacking = "gymnasium" if what.startswith("stepper:") else "--peers"
        verdicts = {True: "met", False: "MISSED", None: f"needs {lacking}"}
        measured = "" if one["measured"] is None else f"{one['measured']:.3g}"
        yield f"  {what:{width}} {measured:>7}  {one['target']:13} {verdicts[one['met']]}"
