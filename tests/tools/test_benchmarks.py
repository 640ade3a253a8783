import os

import numpy as np
import pytest

import tickwire
from tickwire.tools.benchmarks import chain, footprint, reaching, real_time, step, suite, viewer


def test_the_chain_computes_the_product_of_its_gains():
    figures = chain.measure(None, count=20, ticks=100)
    gains = np.random.default_rng(0).uniform(0.9, 1.1, 20)
    expected = np.sin(2 * np.pi * 0.37 * 0.099) * gains.prod()
    assert figures["tickwire_us"]["result"] == pytest.approx(expected)
    assert figures["user_block_us"]["result"] == figures["tickwire_us"]["result"]


def test_the_step_and_memory_benchmarks_report_their_figures():
    figures = {"step": step.measure(None, 0.5, rounds=1), "memory": footprint.memory(None, 2)}
    assert "qp" in figures["step"]["slowest_blocks_us"]
    assert figures["memory"]["ticks"] == 200
    assert step.tracker(None, 0.1, rounds=1)["ratio"] > 0
    assert "tickwire_us: median" in suite.as_text(figures)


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


def test_an_unknown_benchmark_is_refused(shop):
    status, _, err = shop.cli("bench", "chian")
    assert status == 2
    assert "did you mean 'chain'" in err


@pytest.mark.acceptance
def test_the_targets_are_met_in_one_run():
    figures = tickwire.bench(peers=os.environ.get("TICKWIRE_PEERS", "build/peers"))
    print(suite.as_text(figures))
    assert figures["step"]["placo_us"]["load_over_weight"] == pytest.approx(1, abs=0.05)
    assert figures["step"]["times_as_fast"] >= 1
    assert figures["tracker"]["ratio"] <= 1
    assert figures["ik"]["any_posture"]["times_as_fast"] >= 30
    assert figures["calibration"]["seconds"] < 10
    gains = figures["chain"]
    assert gains["drake_us"]["result"] == pytest.approx(gains["tickwire_us"]["result"])
    assert gains["times_as_fast"] >= 25
    assert figures["memory"]["ticks"] == 80_000
    assert figures["memory"]["growth_mib"] < 2
    assert figures["load"]["10000_blocks"]["load_s"] < 5
    assert figures["load"]["ratios"]["load_s"] <= 12
    assert figures["load"]["ratios"]["memory_mib"] <= 12
    assert (
        figures["viewer"]["800_s"]["open_s"] < 3
        and figures["viewer"]["800_s"]["slowest_seek_s"] < 0.5
    )
    assert figures["viewer"]["memory_ratio"] < 2
    assert figures["lateness"]["p99_ratio"] <= 1.5


@pytest.mark.acceptance
def test_memory_is_flat_over_ten_minutes_in_real_time():
    figures = tickwire.bench(["endurance"])
    print(suite.as_text(figures))
    assert figures["endurance"]["ticks"] == 600_000
    assert figures["endurance"]["growth_mib"] < 1
