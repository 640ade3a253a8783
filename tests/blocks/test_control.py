import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation


def rotation_error(shop, rotation, goal):
    wires = {
        "rotation": rotation,
        "rotation_ref": goal,
        "position": 0,
        "position_ref": 0,
        "twist": 0,
    }
    return shop.once({"type": "pd_se3", "kp": 1, "in": wires})["it.y"][3:]


@given(seed=st.integers(0, 2**32))
def test_pd_in_se3_is_pd_in_r3_beside_pd_in_so3(shared_shop, seed):
    rng = np.random.default_rng(seed)
    turn, goal = Rotation.random(2, rng)
    position, position_ref = rng.normal(size=(2, 3))
    twist, twist_ref, feedforward = rng.normal(size=(3, 6))
    kp, kd = rng.uniform(1, 9, (2, 6))
    error = np.concatenate([position_ref - position, (goal * turn.inv()).as_rotvec()])
    expected = feedforward + kp * error + kd * (twist_ref - twist)
    linear = {"position": position, "position_ref": position_ref}
    angular = {"rotation": turn.as_matrix(), "rotation_ref": goal.as_matrix()}
    for kind, part, velocity, wires in [
        ("pd_se3", slice(0, 6), "twist", linear | angular),
        ("pd_r3", slice(0, 3), "velocity", linear),
        ("pd_so3", slice(3, 6), "velocity", angular),
    ]:
        rates = {velocity: twist, f"{velocity}_ref": twist_ref, "acceleration_ref": feedforward}
        rates = {port: value[part] for port, value in rates.items()}
        graph = shared_shop.once(
            {"type": kind, "kp": kp[part], "kd": kd[part], "in": wires | rates}
        )
        assert_allclose(graph["it.y"], expected[part], atol=1e-12)


def test_joint_pd_is_critically_damped_by_default(shop):
    body = """
        blocks:
          pd: {type: pd_joint, kp: 25, in: {q: q.y, qd: qd.y, q_ref: 1}}
          qd: {type: integrator, in: {x: pd.y}}
          q: {type: integrator, in: {x: qd.y}}
        outputs: {q: q.y}
    """
    result = shop.run(body, 2, rate=10_000)
    assert_allclose(result["q"], 1 - np.exp(-5 * result["t"]) * (1 + 5 * result["t"]), atol=3e-4)


@pytest.mark.parametrize("angle", [np.pi, np.pi - 1e-9, 1e-9, 0])
def test_the_error_is_right_at_a_half_turn_and_next_to_none(shop, angle):
    turn = Rotation.from_rotvec(angle * np.array([1, -1, 0]) / np.sqrt(2))
    error = rotation_error(shop, np.eye(3), turn.as_matrix())
    assert np.linalg.norm(error) == pytest.approx(angle, rel=1e-12)
    assert_allclose(Rotation.from_rotvec(error).as_matrix(), turn.as_matrix(), atol=1e-14)


def test_a_trace_that_rounds_above_three_gives_no_error(shop):
    assert_allclose(rotation_error(shop, np.eye(3) * (1 + 4e-16), np.eye(3)), 0, atol=1e-15)


def test_a_quaternion_and_its_negative_are_the_same_goal(shop):
    turns = [f"from_quaternion_wxyz({sign}[0.1, 0.5, -0.7, 0.5])" for sign in "+-"]
    assert_allclose(rotation_error(shop, *turns), 0, atol=1e-15)
