import json
import os
import re
import sys
from pathlib import Path

import numpy as np
import pytest

import tickwire
from support.studies import write_study
from tickwire.tools.benchmarks import (
    chain,
    footprint,
    growth,
    peers,
    reaching,
    real_time,
    start_up,
    step,
    stepper,
    suite,
    targets,
    tuning,
    velocity,
    viewer,
)

OF_MEMORY = ": (MiB|memory)"


def test_the_chain_computes_the_product_of_its_gains():
    figures = chain.measure(None, count=20, ticks=100)
    gains = np.random.default_rng(0).uniform(0.9, 1.1, 20)
    expected = np.sin(2 * np.pi * 0.37 * 0.099) * gains.prod()
    assert figures["tickwire_us"]["result"] == pytest.approx(expected)
    assert len({one["result"] for one in figures.values()}) == 1 < len(figures)


def test_the_step_and_memory_benchmarks_report_their_figures():
    figures = {"step": step.measure(None, 0.5, rounds=1), "memory": footprint.memory(None, 2)}
    assert "qp" in figures["step"]["slowest_blocks_us"]
    assert figures["memory"]["ticks"] == 200
    assert step.tracker(None, 0.1, rounds=1)["ratio"] > 0
    assert "tickwire_us: median" in suite.as_text(figures)


def test_the_stepper_benchmark_gives_ratios_or_says_what_it_needs(monkeypatch):
    figures = stepper.measure(None, episodes=1, rounds=1)
    means = figures["with_a_log_us"]["mean"], figures["unwrapped_us"]["mean"]
    assert figures["with_a_log_over_unwrapped"] == means[0] / means[1] > 0
    assert None not in [one["met"] for one in targets.beside_targets({"stepper": figures}).values()]
    monkeypatch.setitem(sys.modules, "gymnasium", None)
    assert suite.as_text(tickwire.bench(["stepper"])).endswith("needs gymnasium")


def test_the_real_time_benchmarks_report_their_figures():
    figures = real_time.lateness(None, 0.1, rounds=1)
    assert 0 < figures["bare_c_us"]["median"] <= figures["bare_c_us"]["p99"]
    assert figures["p99_ratio"] == figures["tickwire_us"]["p99"] / figures["bare_c_us"]["p99"]
    assert real_time.endurance(None, 0.2)["ticks"] == 200


def test_the_viewer_benchmark_reports_its_figures():
    figures = viewer.measure(None, 2, seeks=2)
    assert figures["2_s"]["slowest_seek_s"] > 0 and figures["0.2_s"]["peak_mib"] > 10


def test_both_inverse_kinematics_solvers_find_the_same_least_cost():
    figures = reaching.inverse_kinematics(None, 5)["nearest_posture"]
    assert figures["tickwire_us"]["cost"] == pytest.approx(figures["slsqp_us"]["cost"], rel=1e-3)


def test_the_velocity_benchmark_meets_its_speed_limits_in_one_case():
    figures = velocity.measure(None, 300, rounds=1)
    assert figures["free"]["share_at_a_speed_limit"] == 0
    assert 0 < figures["free"]["floor_us"] < figures["free"]["tickwire_us"]["median"]
    assert figures["limited"]["share_at_a_speed_limit"] > 0.2


def test_the_other_benchmarks_report_their_figures(shop):
    assert list(growth.measure(None, 5, range(2))["joints"]) == ["12_us", "24_us"]
    assert list(start_up.measure(None, 1)) == ["help_s", "first_tick_s"]
    assert step.logging(None, 0.1, rounds=1)["added_share"] > -1
    figures = tuning.measure(None, write_study(shop), rounds=1)
    assert min(figures["overhead_ms"], figures["episode_s"]) > 0


def test_a_peer_with_another_answer_gets_no_ratio():
    figures = {"tickwire_us": {"median": 1}, "other_us": {"median": 3, "difference": 0.2}}
    assert peers.beside_peers(figures, ["other"], 0.3)["times_as_fast_as"] == {"other": 3}
    with pytest.raises(tickwire.InputError, match="answer is wrong"):
        peers.beside_peers(figures, ["other"], 0.1)


def test_an_unknown_benchmark_is_refused(shop):
    status, _, err = shop.cli("bench", "chian")
    assert status == 2
    assert "did you mean 'chain'" in err


def test_each_figure_stands_beside_its_target_and_a_miss_is_marked():
    figures = {
        "step": {"p99_over_median": 3.5},
        "logging": {"added_share": 0.0},
        "ik": {"any_posture": {"times_as_fast": 29.9}},
        "tuning": {"two_workers_over_one": 1.8, "overhead_share": 0.01},
    }
    text = suite.as_text({"targets": targets.beside_targets(figures)})
    assert [" ".join(line.split()) for line in text.splitlines()[1:]] == [
        "step: times as fast as PlaCo at least 2 needs --peers",
        "step: 99th percentile over the median 3.5 at most 3 MISSED",
        "logging: share that it adds to the tick 0 at most 0.05 met",
        "ik: times as fast as SLSQP 29.9 at least 30 MISSED",
        "tuning: two workers over one 1.8 at least 1.8 met",
        "tuning: share that it adds to an episode 0.01 at most 0.05 met",
    ]
    assert {one.path.split()[0] for one in targets.TARGETS} == suite.BENCHMARKS.keys() - {"growth"}


def test_the_command_reports_targets_and_succeeds_whether_or_not_they_are_met(shop, monkeypatch):
    monkeypatch.setitem(suite.BENCHMARKS, "calibration", lambda _: {"seconds": 11.0})
    status, out, _ = shop.cli("bench", "calibration", "--json")
    missed = {"measured": 11, "target": "at most 10", "met": False}
    assert (status, json.loads(out)["targets"]) == (0, {"calibration: seconds": missed})


@pytest.mark.acceptance
def test_other_libraries_give_the_same_answers():
    """A benchmark raises if a peer's answer is beyond its tolerance."""
    folder = Path(os.environ.get("TICKWIRE_PEERS", "build/peers")).absolute()
    figures = {
        "step": step.measure(folder, rounds=1),
        "velocity": velocity.measure(folder, rounds=1),
        "chain": chain.measure(folder, ticks=200),
    }
    print(suite.as_text(figures))
    assert figures["step"]["placo_us"]["difference"] < 0.1
    for case in figures["velocity"].values():
        assert max(case[f"{peer}_us"]["difference"] for peer in velocity.PEERS) < 0.02
    assert max(figures["chain"][f"{peer}_us"]["difference"] for peer in chain.PEERS) < 1e-12
    assert None not in [one["measured"] for one in targets.beside_targets(figures).values()]


@pytest.mark.acceptance
@pytest.mark.parametrize("name", ["memory", "load", "viewer", "endurance"])
def test_memory_stays_within_its_target(name):
    figures = tickwire.bench([name])
    print(suite.as_text(figures))
    (memory,) = (one for what, one in figures["targets"].items() if re.search(OF_MEMORY, what))
    assert memory["met"]
    if name in ("memory", "endurance"):
        assert figures[name]["ticks"] == {"memory": 80_000, "endurance": 600_000}[name]
