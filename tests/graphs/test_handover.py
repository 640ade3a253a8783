import numpy as np
import pytest
from numpy.testing import assert_allclose

import tickwire

HAND_AND_FINGERS, BOX = 9.81 * 0.76, 9.81 * 0.1


def last_tick_of(graph, run, state):
    return np.flatnonzero(run["active"][:, graph.tap("active").type.labels.index(state)])[-1]


def test_two_arms_hand_a_box_over_and_its_weight_goes_from_wrist_to_wrist(tmp_path):
    graph = tickwire.load("arm_handover")
    run = tickwire.run(graph, log=tmp_path / "run.mcap")
    assert (run.status, run.warnings) == ("done", [])
    before, after = (last_tick_of(graph, run, state) for state in ("meet", "withdraw"))
    carried = run["loads"][[before, after], [0, 1]] - HAND_AND_FINGERS
    miss = np.linalg.norm(run["box"][-1] - [0.6, 0.25, 0.015])
    print(f"\nthe wrists read {carried} N of {BOX:.3f} N; the box ends {miss * 1e3:.1f} mm off")
    assert_allclose(carried, BOX, rtol=0.01)
    assert run["loads"].min() > 0, "no arm should press the box into the table"
    assert run["box"][before:after, 2].min() > 0.2
    assert run["openings"][after] == pytest.approx([0.04, 0.02], abs=2e-3)
    assert tickwire.replay(run.log, keep=False).difference is None


def test_the_box_falls_if_the_taker_has_no_friction(shop):
    slippery = "extends: arm_handover\nblocks: {taker: {link_friction: {'*finger': 0}}}"
    run = tickwire.run(shop.load(slippery))
    assert run.status == "failed" and run["box"][-1, 2] < 0.05
