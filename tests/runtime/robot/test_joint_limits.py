"""Limits and friction that a robot's file gives in odd places."""

import pytest
from numpy.testing import assert_allclose

import tickwire
from support.mjcf import arm, mass_matrix, mjcf, robot_of
from support.paths import FIXTURES
from support.robots import joint, link, urdf
from tickwire.hardware.link.robot_keys import limits_and_gains

LIMIT = 'lower="-2" upper="2" effort="50" velocity="5"'
PAIR = urdf(link("a"), link("b"), joint("j", "a", "b", axis="0 0 1", xyz="0 0 0", extra="%s"))
EXPORTED = (PAIR % "").replace(LIMIT, 'lower="0" upper="0" effort="0" velocity="0"')
TWINS = mjcf(
    arm("a", 'armature=".1"') + arm("b", 'armature=".1"', pos="0 1 0"),
    '<equality><joint joint1="b" joint2="a"/></equality>',
)


def bounds(robot, *keys):
    return [float(robot.per_joint[key][0]) for key in keys or ("lower", "upper")]


def test_controller_and_simulator_both_count_a_mimic_joints_armature(shop):
    shop.write("r.xml", TWINS)
    assert_allclose(mass_matrix(shop, "r.xml"), 0.263, atol=5e-4)
    result = shop.run(
        """
        duration: 1
        robots: {r: {mjcf: r.xml, gravity: [0, 0, 0]}}
        blocks:
          t: {type: inverse_dynamics, robot: r, in: {q: 0, qd: 0, acceleration: 1}}
          s: {type: simulator, robot: r, in: {tau: t.y}}
        outputs: {qd: s.qd}
    """
    )
    assert result["qd"][-1] == pytest.approx(result["t"][-1], rel=0.01)


@pytest.mark.parametrize(
    ("own", "scale", "expected", "said"),
    [
        (LIMIT, -1, [-2, 2, 5], ""),
        ('lower="0" upper="0" effort="1" velocity="0"', 1, [-2, 2, 5], ""),
        (LIMIT, -2, [-1, 1, 2.5], "limits 'j' to a speed of 2.5 and a range of -1 to 1"),
        ('lower="2" upper="3"', 1, [-2, 2, 5], "would leave 'j' next to no range"),
    ],
)
def test_a_leader_keeps_its_follower_within_limits(shop, own, scale, expected, said):
    follower = joint("k", "a", "c", extra=f'<mimic joint="j" multiplier="{scale}"/>')
    text = urdf(link("a"), link("b"), link("c"), joint("j", "a", "b"), follower.replace(LIMIT, own))
    robot = robot_of(shop, text)
    assert bounds(robot, "lower", "upper", "velocity", "effort") == [*expected, 50]
    assert [notice.endswith(said) for notice in robot.notices] == [True] * bool(said)
    robot = robot_of(shop, text, lower=-3, upper=3, velocity=9)
    assert (bounds(robot, "lower", "upper", "velocity"), robot.notices) == ([-3, 3, 9], [])


def test_a_range_of_zero_is_free_for_simulator_and_inverse_kinematics(shop):
    shop.write("r.urdf", EXPORTED)
    result = shop.run("""
        duration: 1
        robots: {r: r.urdf}
        blocks:
          s: {type: simulator, robot: r, mode: position, in: {q_ref: 0.5}}
          k:
            type: inverse_kinematics
            robot: r
            effectors: {h: {frame: b, offset: [1, 0, 0]}}
            in: {h_position: [cos(0.5), sin(0.5), 0]}
        outputs: {sim: s.q, ik: k.q}
    """)
    assert_allclose([result["sim"][-1], result["ik"][-1]], 0.5, atol=1e-3)
    assert "r.urdf:6: a range of 0 to 0 is read as NO LIMITS, for 'j'" in result.warnings[0]


@pytest.mark.parametrize(("keys", "expected"), [({"upper": 1}, [0, 1]), ({"lower": 0}, [0, 0])])
def test_a_range_that_the_user_gives_is_taken_at_its_word(shop, keys, expected):
    robot = robot_of(shop, EXPORTED, **keys)
    assert (bounds(robot), robot.notices) == (expected, [])


@pytest.mark.parametrize(
    ("soft", "keys", "expected", "is_ignored"),
    [
        ('soft_lower_limit="-1.5" soft_upper_limit="1"', {}, [-1.5, 1], False),
        ('soft_lower_limit="-9" soft_upper_limit="1"', {}, [-2, 1], False),
        ('soft_lower_limit="-1.5" soft_upper_limit="1"', {"lower": -1, "upper": 3}, [-1, 3], False),
        ('k_velocity="10"', {}, [-2, 2], False),
        ('soft_lower_limit="0" soft_upper_limit="0"', {}, [-2, 2], True),
        ('soft_lower_limit="3" soft_upper_limit="4"', {}, [-2, 2], True),
        ('soft_lower_limit="low"', {}, [-2, 2], True),
    ],
)
def test_drivers_keep_to_soft_limits_that_make_sense(shop, soft, keys, expected, is_ignored):
    robot = robot_of(shop, PAIR % f"<safety_controller {soft}/>", **keys)
    table = limits_and_gains({"robot": robot, "limits": None, "kp": None, "kd": None})
    assert list(table[:2, 0]) == expected
    assert bounds(robot) == [keys.get("lower", -2), keys.get("upper", 2)]
    assert any("soft limits of 'j' are ignored" in one for one in robot.warnings()) == is_ignored


def test_the_report_shows_soft_limits(shop):
    path = shop.write("r.urdf", PAIR % '<safety_controller soft_upper_limit="1.5"/>')
    assert tickwire.describe_robot(path)["soft_limits"] == {"j": [-2, 1.5]}
    assert "Soft limits, in rad or m: j -2 to 1.5." in shop.cli("robot", path).out


@pytest.mark.parametrize(
    ("inside", "gazebo", "friction"),
    [
        ("", "", None),
        ('<contact><lateral_friction value="0.4"/></contact>', "", 0.4),
        ("", "<mu1> 0.9 </mu1>", 0.9),
        ("", '<mu1 value="0"/>', 0),
        (
            "",
            "<collision><surface><friction><ode><mu>2</mu></ode></friction></surface></collision>",
            2,
        ),
        ("", "<mu1>high</mu1>", None),
    ],
)
def test_a_links_friction_is_read(shop, inside, gazebo, friction):
    robot = robot_of(
        shop, urdf(link("a", extra=inside), f'<gazebo reference="a">{gazebo}</gazebo>')
    )
    assert robot.links["a"][0].friction == friction
    assert len(robot.notices) == ("high" in gazebo)


def test_a_log_of_release_1_replays_by_the_rules_that_it_ran_under():
    """It has a range of 0 to 0, a mimic joint with armature and limits, and an MJCF's gravity."""
    result = tickwire.replay(FIXTURES / "log_robots_of_release_1.mcap")
    assert result.status == "done"
    assert [result[key].ravel()[0] for key in ("m", "upper", "speed")] == pytest.approx(
        [0.02, 0, 9]
    )
