import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tickwire

COUNTER = """
    inputs: {x: 1}
    blocks: {total: {type: integrator, in: {x: x}}}
    outputs: {y: total.y}
"""


def test_a_slower_block_gets_its_own_period_and_holds_between_ticks(shop):
    result = shop.run(
        """
        blocks:
          clock: {type: ramp}
          sampled: {type: gain, gain: 1, rate: 100, in: {x: clock.y}}
          area: {type: integrator, rate: 100, in: {x: 1}}
          fast: {type: gain, gain: 1, in: {x: sampled.y}}
        outputs: {fast: fast.y, area: area.y}
        """,
        rate=1000,
    )
    stairs = np.arange(1000) // 10 * 0.01
    assert_allclose(result["fast"], stairs, atol=1e-15)
    assert_allclose(result["area"], stairs, atol=1e-12)


def test_a_rate_that_does_not_divide_is_refused_with_the_nearest_that_do(shop):
    body = "params: {rate: 250}\nblocks: {a: {type: sine, rate: $rate}}"
    shop.load(body, rate=1000)
    assert "use 250 or 333.3333333 Hz" in shop.error(body, {"rate": 300}, rate=1000)
    assert "use 1000 Hz" in shop.error(body, {"rate": 2000}, rate=1000)


def test_rates_nest(shop):
    shop.part("counter.yaml", COUNTER)
    shop.part(
        "outer.yaml",
        "params: {hz: 10}\nblocks: {c: {type: counter.yaml, rate: $hz}}\noutputs: {y: c.y}",
    )
    body = "blocks: {o: {type: outer.yaml, rate: 20, hz: %d}}\noutputs: {y: o.y}"
    assert_allclose(shop.run(body % 10)["y"], np.arange(100) // 10 * 0.1, atol=1e-12)
    assert "the rate around it, 20 Hz" in shop.error(body % 50)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("enable: on.y", [0, 0, 1, 2, 2, 2, 0, 1]),
        ("enable: on.y, on_enable: resume", [0, 0, 1, 2, 2, 2, 3, 4]),
        ("enable: on.y, when_disabled: zero, on_enable: resume", [0, 0, 1, 2, 0, 0, 3, 4]),
        ("reset: off.y", [0, 1, 2, 3, 0, 0, 1, 2]),
        ("enable: on.y, rate: 0.5", [0, 0, 0, 0, 0, 0, 0, 0]),
    ],
)
@pytest.mark.parametrize("kind", ["counter.yaml", "integrator"])
def test_enable_and_reset_act_on_blocks_and_subsystems(shop, kind, keys, expected):
    shop.part("counter.yaml", COUNTER)
    body = f"""
        blocks:
          on: {{type: formula, y: 1 <= t <= 3 or t >= 6}}
          off: {{type: formula, y: not on, in: {{on: on.y}}}}
          it: {{type: {kind}, {keys}, in: {{x: 1}}}}
        outputs: {{y: it.y}}
    """
    assert_array_equal(shop.run(body, 8, rate=1)["y"], expected)


def test_a_disabled_block_does_not_run(shop):
    body = """
        blocks:
          safe: {type: formula, y: t <= 0.5}
          root: {type: formula, y: sqrt(0.5 - t), enable: safe.y}
        outputs: {y: root.y}
    """
    assert shop.run(body)["y"][-1] == 0


def test_a_device_cannot_be_disabled(shop):
    error = shop.error("""
        robots: {arm: "tickwire://robots/arm.urdf"}
        blocks: {sim: {type: simulator, robot: arm, enable: 1, in: {tau: 0}}}
    """)
    assert "is a device" in error


def test_a_controller_that_comes_back_starts_from_the_measurement_with_no_jump(shop):
    shop.part(
        "go_to.yaml",
        """
        params: {goal: 0}
        inputs: {q: joints, qd: joints}
        blocks:
          ease: {type: min_jerk, time: 0.5, in: {x: $goal, initial: q}}
          pd: {type: pd_joint, kp: 60, kd: 4, in: {q: q, qd: qd, q_ref: ease.y}}
        outputs: {tau: pd.y, q_ref: ease.y}
        """,
    )
    result = shop.run(
        """
        robots: {arm: {urdf: "tickwire://robots/arm.urdf", armature: 0.05}}
        blocks:
          sim: {type: simulator, robot: arm, in: {tau: command.y}}
          mode:
            type: state_machine
            initial: a
            states:
              a: {transitions: [{to: b, after: 1.5}]}
              b: {transitions: [{to: a, after: 1.5}]}
          a: {type: go_to.yaml, goal: 0.2, enable: mode.active.a, in: {q: sim.q, qd: sim.qd}}
          b: {type: go_to.yaml, goal: -1, enable: mode.active.b, in: {q: sim.q, qd: sim.qd}}
          command:
            type: bumpless_switch
            choices: [a, b]
            in: {select: mode.state, a: a.tau, b: b.tau}
        outputs: {q: sim.q, q_ref: a.q_ref, tau: command.y, raw: a.tau}
        """,
        4,
        rate=1000,
    )
    assert (result["q"][3000] < -0.9).all()
    assert_array_equal(result["q_ref"][3000], result["q"][3000])
    assert np.abs(result["raw"][3000] - result["tau"][2999]).max() > 1.5
    assert np.abs(np.diff(result["tau"], axis=0)).max() < 0.2


def test_resetting_a_subsystem_does_not_make_it_forget_a_failed_check(shop):
    shop.part("part.yaml", "checks: {late: t > 0.1}")
    graph = shop.load("blocks: {on: {type: step, time: 0.5}, p: {type: part.yaml, reset: on.y}}")
    assert tickwire.run(graph, 1).status == "failed"
