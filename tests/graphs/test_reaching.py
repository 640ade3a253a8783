"""The Cartesian controller and its two rivals, by the simulator's own hand."""

import numpy as np
import pytest
from scipy.signal import butter, sosfiltfilt

import tickwire
from support.graphs import ARM


def run(graph, target=None, **params):
    result = tickwire.run(tickwire.load(graph, params, target=target))
    assert result.status == "done"
    return result


def test_the_regulator_closes_ninety_percent_of_a_step_in_its_time(shop):
    body = """
        blocks:
          error: {type: formula, in: {x: plant.y}, y: 1 - x}
          law: {type: "tickwire://parts/min_jerk_regulator.yaml", time: 2, in: {x: error.y}}
          plant: {type: integrator, initial: 0, in: {x: law.y}}
        outputs: {x: plant.y}
    """
    result = shop.run(body, 5, rate=1000)
    assert result["x"][2000] == pytest.approx(0.9, abs=1e-3)
    assert result["x"].max() <= 1


def jerk_ratio(path):
    """Over that of the exact minimum-jerk move of 1.5 T, after the paper's 2.5 Hz filter."""
    smooth = sosfiltfilt(butter(2, 2.5, fs=100, output="sos"), path[50:], axis=0)
    ideal = 720 * np.sum((path[-1] - path[50]) ** 2) / 3**5
    return np.sum((np.diff(smooth, 3, axis=0) * 1e6) ** 2) / 100 / ideal


def test_the_reach_is_smoother_and_straighter_than_its_rivals():
    jerks, bends = {}, {}
    for target in (None, "vite", "dls"):
        result = run("icub_reach", target)
        path = result["hand"]
        way = (path[-1] - path[50]) / np.linalg.norm(path[-1] - path[50])
        jerks[target], bends[target] = (
            jerk_ratio(path),
            np.linalg.norm(np.cross(path[50:] - path[50], way), axis=1).max(),
        )
        print(
            target, jerks[target], bends[target], np.linalg.norm(path[-1] - result["hand_ref"][-1])
        )
    assert jerks[None] < min(jerks["vite"], jerks["dls"])
    assert bends[None] < 0.01


@pytest.mark.parametrize(("period", "time"), [(30, 2), (15, 1.5)])
def test_the_lemniscate_is_followed_more_closely_than_by_damped_least_squares(period, time):
    gaps, leans = [], []
    for target in (None, "dls"):
        result = run("icub_lemniscate", target, period=period, time=time)
        path, curve = result["hand"][800::10], result["hand_ref"][500:]
        gaps.append(
            np.sqrt(np.mean(np.linalg.norm(path[:, None] - curve, axis=2).min(axis=1) ** 2))
        )
        leans.append(abs(result["q"][:, :3]).max())
    print(period, gaps, leans)
    assert gaps[0] < min(gaps[1], 0.005) and leans[0] < leans[1]


CONTROLLED = (
    ARM
    + """\
params: {start: [0, 0, 0], goal: [0.4, 0.1, 0.3], enabled: 1}
blocks:
  q: {type: integrator, initial: $start, in: {x: hand.qd}}
  hand:
    type: tickwire://parts/cartesian_controller.yaml
    frame: tool0
    time: 0.5
    in: {q: q.y, position: $goal, rotation: eye(3), enabled: $enabled}
outputs: {q: q.y, qd: hand.qd}
"""
)


def test_from_beyond_a_limit_it_returns_at_a_bounded_speed(shop):
    result = shop.run(CONTROLLED, 2, {"start": [3.02, 0, 1]}, rate=1000)
    assert abs(result["qd"]).max() <= 4 and result["q"][:, 0].max() <= 3.02
    assert abs(result["q"][-1, 0]) < 3


def test_a_goal_ten_metres_from_a_straight_arm_is_pointed_at(shop):
    result = shop.run(CONTROLLED, 3, {"goal": [6, 8, 0.2]})
    assert abs(result["qd"]).max() <= 4
    assert result["q"][-1] == pytest.approx([np.arctan2(8, 6), 0, 0], abs=0.01)


def test_a_joint_that_is_off_does_not_move(shop):
    result = shop.run(CONTROLLED, 2, {"start": [0.1, -0.5, 1], "enabled": [0, 1, 1]})
    assert np.ptp(result["q"][:, 0]) == 0 < np.ptp(result["q"][:, 2])
