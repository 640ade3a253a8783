"""Flaws of motors and sensors against closed forms, and the reports of mishaps."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from support.graphs import ARM
from support.mjcf import mjcf
from support.robots import EXAMPLES, joint, link, urdf

INERTIA = 0.014
MOTOR = '<actuator><motor joint="axle" gear="4"/></actuator>'
WHEEL = (
    '<body name="wheel"><joint name="axle"/>'
    '<inertial pos="0 0 0" mass="1" diaginertia=".01 .012 .014"/>'
    "</body>"
)


def wheel(shop, keys, wires=None, command="1", scene=False, robot=None):
    axle = joint("axle", "frame", "wheel", "continuous", axis="0 0 1", xyz="0 0 0")
    shop.write("wheel.urdf", urdf(link("frame"), link("wheel", center="0 0 0"), axle))
    shop.write("wheel.xml", mjcf(WHEEL, MOTOR + '<option timestep="0.001"/>'))
    sim = {"type": "simulator", "robot": "it", "frames": {"rim": "wheel"}}
    sim |= {"scene": "wheel.xml" if scene else None, "in": wires or {"tau": "command.y"}}
    ports = {"q": "q[0]", "qd": "qd[0]", "tau": "tau[0]", "rim": "rim_quaternion_wxyz"}
    return {
        "robots": {"it": {"urdf": "wheel.urdf", **(robot or {})}},
        "blocks": {"command": {"type": "formula", "y": command}, "sim": sim | keys},
        "outputs": {"command": "command.y"} | {name: f"sim.{port}" for name, port in ports.items()},
    }


@pytest.mark.parametrize("scene", [False, True])
def test_a_lagging_motor_is_a_first_order_system(shop, scene):
    run = shop.run(wheel(shop, {"motor_lag": 0.03}, command="sin(20 * t) + 1", scene=scene))
    for port, denominator in (("tau", [0.03, 1]), ("qd", [0.03 * INERTIA, INERTIA, 0])):
        _, expected, _ = signal.lsim(([1], denominator), run["command"], run["t"], interp=False)
        assert_allclose(run[port], expected, atol=1e-9)


@settings(max_examples=10)
@given(steps=st.integers(0, 45), scene=st.booleans())
def test_a_command_comes_late_by_any_number_of_steps(shared_shop, steps, scene):
    body = wheel(shared_shop, {"command_delay": steps / 1000}, command="cos(40 * t)", scene=scene)
    run = shared_shop.run(body, 0.3)
    torques = np.r_[np.zeros(steps + 1), np.repeat(run["command"], 10)]
    assert_allclose(run["qd"], np.cumsum(torques)[:300:10] * 0.001 / INERTIA, atol=1e-12)


def test_until_a_late_command_comes_a_servo_holds_where_the_robot_was_started(shop):
    keys = {"mode": "position", "command_delay": 0.05, "interpolate": True}
    run = shop.run(wheel(shop, keys, {"q_ref": 2, "start": [0.7]}))
    assert_allclose(run["q"][:6], 0.7, atol=1e-12)
    assert run["q"][-1] == pytest.approx(2, abs=1e-3)


@pytest.mark.parametrize("scene", [False, True])
def test_a_motor_gives_its_error_and_offset(shop, scene):
    keys = {"torque_error": -0.1, "torque_offset": 0.25}
    run = shop.run(wheel(shop, keys, scene=scene))
    assert_allclose(run["qd"], run["t"] * 1.15 / INERTIA, rtol=1e-9)
    servo = {"tau": 0, "q_ref": 1, "qd_ref": 0, "servo_kp": 10, "servo_kd": 1}
    run = shop.run(wheel(shop, keys | {"mode": "impedance"}, servo, scene=scene), 3)
    assert run["q"][-1] == pytest.approx(1 + 0.25 / 9)


@pytest.mark.parametrize("scene", [False, True])
def test_a_link_lags_its_motor_by_half_the_backlash_each_way(shop, scene):
    keys = {"backlash": 0.02, "armature": 0.05}
    run = shop.run(wheel(shop, keys, command="0.5 - (t >= 0.5)", scene=scene))
    link_angle = np.unwrap(2 * np.arctan2(run["rim"][:, 3], run["rim"][:, 0]))
    assert_allclose((run["q"] - link_angle)[[45, 95]], [0.01, -0.01], atol=1e-5)
    assert run["qd"][2] == pytest.approx(0.02 * 0.5 / 0.05), "at first the rotor turns alone"
    assert run["qd"][45] == pytest.approx(0.45 * 0.5 / (0.05 + INERTIA), rel=1e-4)
    assert "needs 'armature'" in shop.error(wheel(shop, {"backlash": 0.02}, scene=scene))


def test_an_encoder_rounds_after_its_bias(shop):
    true = shop.run(wheel(shop, {}))["q"]
    run = shop.run(
        wheel(shop, {"resolution": {"q": "2 * pi / 4096"}, "bias": {"q": {"axle": -0.01}}})
    )
    counts = run["q"] * 4096 / (2 * np.pi)
    assert_allclose(counts, np.round((true - 0.01) * 4096 / (2 * np.pi)), atol=1e-9)


def test_drift_is_a_seeded_random_walk_that_leaves_the_noise_alone(shop):
    def measured(keys):
        return shop.run(wheel(shop, keys, command="0"), 100)["qd"]

    walk, noise = measured({"drift": {"qd": 0.2}}), measured({"noise": {"qd": 0.1}})
    assert walk[0] == 0
    assert np.diff(walk).std() == pytest.approx(0.2 * np.sqrt(0.01), rel=0.03)
    assert abs(np.corrcoef(np.diff(walk), noise[:-1])[0, 1]) < 0.04
    assert_array_equal(measured({"drift": {"qd": 0.2}, "noise": {"qd": 0.1}}), walk + noise)
    assert measured({"drift": {"qd": 0.2}, "seed": 1})[-1] != walk[-1]


def test_a_tilted_inertial_sensor_is_tilted_in_all_its_outputs(shop):
    keys = {"imu": "wheel", "imu_tilt": ["2 deg", 0, 0], "bias": {"imu_gyroscope": [0.01, 0, 0]}}
    graph = shop.load(wheel(shop, keys))
    graph.step()
    sine, cosine = np.sin(np.radians(2)), np.cos(np.radians(2))
    assert graph["sim.imu_quaternion_wxyz"][1] == pytest.approx(np.sin(np.radians(1)))
    graph.step(10)
    speed = graph["qd"]
    assert_allclose(graph["sim.imu_gyroscope"], [0.01, speed * sine, speed * cosine])
    assert_allclose(graph["sim.imu_accelerometer"], [0, 9.81 * sine, 9.81 * cosine], atol=1e-9)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"command_delay": 0.0015}, "a whole number of physics steps of 0.001 s"),
        ({"command_delay": 1e9}, "up to 10,000 ticks"),
        ({"motor_lag": {"axel": 1}}, "unknown name 'axel'"),
        ({"torque_error": -2}, "at least -1"),
        ({"bias": {"com": [1, 2]}}, "must have size 3, not 2"),
        ({"bias": {"rim_*": 1}}, "would be no rotation"),
        ({"drift": {"q": -1}}, "at least 0"),
        ({"imu_tilt": [0.1, 0, 0]}, "needs the key 'imu'"),
    ],
)
def test_a_wrong_flaw_is_refused_at_its_line(shop, keys, cause):
    error = shop.error(wheel(shop, keys))
    assert "graph.yaml:4" in error and cause in error


def test_an_impact_is_reported_with_its_speed_and_time(shop):
    ball = '<collision><geometry><sphere radius="0.1"/></geometry></collision>'
    shop.write("ball.urdf", urdf(link("ball", center="0 0 0", extra=ball)))
    body = """
        robots: {it: {urdf: ball.urdf, floating: true}}
        blocks: {sim: {type: simulator, robot: it, base_position: [0, 0, %s]}}
        outputs: {impact: sim.impact}
    """
    run = shop.run(body % 1.1)
    assert run["impact"].max() == pytest.approx(np.sqrt(2 * 9.81), rel=3e-3)
    assert run["impact"].argmax() == 46 and run["impact"][-1] < 1e-6
    assert run.warnings == ["sim: impact: ball hit the world at 4.4 m/s (t = 0.452 s)"]
    assert shop.run(body % 0.11).warnings == []


def test_overspeed_is_reported_even_within_a_tick(shop):
    body = wheel(shop, {}, command="1 - 2 * (t >= 0.28)", robot={"velocity": 10})
    body["outputs"] = {"share": "sim.speed_share"}
    run = shop.run(body, 0.5)
    assert run["share"].max() == pytest.approx(2)
    assert run.warnings == ["sim: overspeed: axle reached 2 times its speed limit (t = 0.279 s)"]
    assert shop.run(body, 0.14).warnings == []


FOLDING = f"""
    params: {{touches: true}}
    robots:
      panda:
        urdf: {EXAMPLES / "panda_description/urdf/panda.urdf"}
        home: [0, -0.5, 0, -2, 0, 1.6, 0.8, 0.04]
        armature: 0.1
    blocks:
      ease:
        {{type: min_jerk, time: 1.5, in: {{x: [0, 0.3, 0, -3, 0, 1, 0.8, 0.04], initial: sim.q}}}}
      sim:
        type: simulator
        robot: panda
        collisions: true
        self_collisions: $touches
        mode: position
        kp: 3000
        kd: 100
        in: {{q_ref: ease.y}}
    outputs: {{elbow: sim.q.panda_joint4, touches: sim.self_contact}}
"""


def test_an_arm_that_folds_into_itself_is_stopped_and_reported(shop):
    run = shop.run(FOLDING, 4)
    assert run["elbow"][-1] > -2.8
    assert not run["touches"][:100].any() and run["touches"][-1] == 1
    assert "self-contact: panda_" in run.warnings[0] and "touched panda_link1" in run.warnings[0]
    through = shop.run(FOLDING, 4, {"touches": False})
    assert through["elbow"][-1] == pytest.approx(-3, abs=0.01) and through.warnings == []


def test_by_default_an_arm_that_is_alone_goes_through_itself_and_is_reported(shop):
    run, unwatched = (shop.run(FOLDING, 4, {"touches": choice}) for choice in (None, False))
    assert_allclose(run["elbow"], unwatched["elbow"], atol=1e-12)
    assert run["touches"].argmax() == shop.run(FOLDING, 4)["touches"].argmax() > 100
    (warning,) = run.warnings
    assert "touched panda_link1" in warning and "unless 'self_collisions' is true" in warning


def test_links_that_overlap_at_the_start_are_named_and_left_in_peace(shop):
    ball = '<collision><geometry><sphere radius="0.25"/></geometry></collision>'
    links = [link(name, extra=ball) for name in "abc"]
    shop.write("r.urdf", urdf(*links, joint("i", "a", "b"), joint("j", "b", "c")))
    run = shop.run("""
        robots: {it: {urdf: r.urdf, gravity: [0, 0, 0], home: [0.5, 0]}}
        blocks: {sim: {type: simulator, robot: it, collisions: true, in: {tau: 0}}}
        outputs: {qd: sim.qd}
    """)
    assert not run["qd"].any()
    assert run.warnings[0].endswith("their contact is ignored: a with c")


def test_a_flaw_can_be_edited_in_a_run(shop):
    text = "params: {lag: 0}\n"
    text += "blocks: {sim: {type: simulator, robot: arm, motor_lag: $lag, in: {tau: 1}}}"
    old, new = (shop.load(ARM + text, {"lag": lag}) for lag in (0, 0.1))
    old.step(5)
    new.restore(old.snapshot())
    new.step()
    assert_allclose(new["sim.tau"], 1)
