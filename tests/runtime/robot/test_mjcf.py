"""What the controller's model takes from an MJCF file, and what it says that it leaves out."""

import mujoco
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import tickwire
from support.mjcf import ROD, arm, mass_matrix, mjcf, robot_of

CUBE = '<body name="cube" pos="1 0 0"><freejoint/><geom type="box" size=".1 .1 .1"/></body>'
WALKER = f'<body name="trunk"><freejoint/>{ROD}{arm("leg")}</body>'
TWO = arm("a") + arm("b")
LOOP = '<equality><connect body1="a" body2="b" anchor=".3 0 0"/></equality>'


def motors(*joints):
    return "<actuator>" + "".join(f'<motor joint="{one}"/>' for one in joints) + "</actuator>"


def left_out(robot):
    (notice,) = robot.notices
    return notice.partition("r.xml:1: the controller's model leaves out ")[2]


@pytest.mark.parametrize(
    ("bodies", "rest", "root", "joints", "floats", "others"),
    [
        (arm("a") + CUBE, "", None, ("a",), False, "cube"),
        (CUBE + WALKER, "", None, ("leg",), True, "cube"),
        (WALKER + arm("door"), motors("leg"), None, ("leg",), True, "door"),
        (TWO + CUBE, motors("b"), None, ("b",), False, "a, cube"),
        (TWO + CUBE, LOOP + motors("a"), None, ("a", "b"), False, "cube"),
        (TWO + CUBE, "", ["a", "b"], ("a", "b"), False, "cube"),
        (TWO + CUBE, "", "cube", (), True, "a, b"),
        (f'<body name="table">{TWO}</body>', "", "b", ("b",), False, "a"),
        (arm("a") + arm("toy", 'type="ball"'), "", None, ("a",), False, "toy"),
    ],
)
def test_the_robot_is_chosen_among_the_trees(shop, bodies, rest, root, joints, floats, others):
    robot = robot_of(shop, mjcf(bodies, rest), root=root)
    assert (robot.joints, robot.floating) == (joints, floats)
    assert left_out(robot).split("; ")[0] == f"other trees ({others})"


def test_fixed_trees_alone_are_one_robot(shop):
    assert robot_of(shop, mjcf(TWO)).notices == []
    robot = robot_of(shop, mjcf(TWO, motors("a")))
    assert robot.joints == ("a", "b")
    assert "includes trees that have no actuator (b); its key 'root'" in robot.notices[0]


def test_a_cloth_is_no_part_of_an_arm(shop):
    cloth = '<flexcomp name="cloth" type="grid" count="2 2 1" dim="2"/>'
    assert robot_of(shop, mjcf(arm("a") + cloth)).joints == ("a",)


@pytest.mark.parametrize(
    ("bodies", "root", "message"),
    [
        (TWO + CUBE, None, "r.xml:1: .*could be the robot: a, b; choose with .*'root'"),
        (WALKER + arm("a"), None, "could be the robot: a, trunk"),
        (TWO, "aa", r"graph.yaml:\d+: unknown body 'aa'; did you mean 'a'"),
        (arm("a", inside=arm("b")), "b", "'b' cannot be a root, since joint 'a' moves it"),
        (TWO + CUBE, ["a", "cube"], "'cube' is a free body, so it must be the only root"),
    ],
)
def test_the_user_is_asked_where_the_robot_is_unclear(shop, bodies, root, message):
    with pytest.raises(tickwire.InputError, match=message):
        robot_of(shop, mjcf(bodies), root=root)


def test_a_urdf_takes_no_root(shop):
    robots = {"it": {"urdf": "tickwire://robots/arm.urdf", "root": "base"}}
    with pytest.raises(tickwire.InputError, match="a URDF has only one"):
        shop.once({"type": "step"}, robots=robots)


def test_two_robots_of_one_file_replay_without_it(shop):
    path, log = (
        shop.write("r.xml", mjcf(arm("a") + arm("b", 'armature="1"'))),
        shop.folder / "l.mcap",
    )
    robots = {name: {"mjcf": "r.xml", "root": name} for name in "ab"}
    blocks = {name: {"type": "mass_matrix", "robot": name, "in": {"q": 0}} for name in "ab"}
    outputs = {"ma": "a.y", "mb": "b.y"}
    result = shop.run({"robots": robots, "blocks": blocks, "outputs": outputs}, log=log)
    assert_allclose(result["mb"] - result["ma"], 1)
    path.unlink()
    assert tickwire.replay(log).status == "done"


def actuator(text):
    return f"<actuator>{text}</actuator>"


TENDON = """<tendon><fixed name="t"><joint joint="a" coef=".5"/><joint joint="b" coef=".5"/></fixed>
</tendon>"""
MIMIC = '<equality><joint joint1="b" joint2="a" %s/></equality>'


@pytest.mark.parametrize(
    ("bodies", "rest", "said"),
    [
        (TWO, LOOP, "closed loops (a with b)"),
        (TWO, '<equality><weld name="w" body1="a"/></equality>', "welds (w)"),
        (TWO, MIMIC % 'active="false"', "inactive equalities (a with b)"),
        (TWO, MIMIC % "" + '<option><flag equality="disable"/></option>', "inactive equalities"),
        (TWO, MIMIC % 'polycoef="0 1 1 0 0"', "equalities that no mimic joint can stand for"),
        (TWO, TENDON, "tendons (t)"),
        (arm("a", 'stiffness="50"'), "", "springs (a)"),
        (arm("a", 'stiffness="0 0 5"'), "", "springs (a)"),
        (arm("a", 'damping="0 1"'), "", "damping that is not linear (a)"),
        (arm("a").replace("<body", '<body gravcomp="1"'), "", "gravity compensation (a)"),
        (arm("a", inside=arm("b", 'type="ball"')), "", "the motion of ball joints (b)"),
        (arm("a", 'type="free" armature="1"'), "", "the free joint's armature"),
        (arm("a") + '<body name="m" mocap="true"/>', "", "the motion of mocap bodies (m)"),
        (arm("a", inside='<geom type="ellipsoid" size="1 2 3"/>'), "", "the exact form of shapes"),
        (arm("a"), actuator('<position joint="a" kp="9"/>'), "servo gains (a)"),
        (arm("a"), actuator('<motor joint="a" gear="9"/>'), "motors' gears (a)"),
        (arm("a"), actuator('<general joint="a" dyntype="filter"/>'), "actuators' lag"),
        (arm("a"), actuator('<damper joint="a" kv="1" ctrlrange="0 1"/>'), "actuators' own laws"),
        (arm("a"), motors("a", "a"), "all but the weakest actuator of a joint (a)"),
        (arm("a"), actuator('<motor joint="a" ctrlrange="-1 2"/>'), "the weaker side of uneven"),
        (arm("a", inside='<site name="s"/>'), actuator('<motor site="s"/>'), "actuators that are"),
        (arm("a"), '<option viscosity="1"/>', "the fluid (viscosity)"),
        (arm("a"), '<keyframe><key name="k"/><key name="home"/></keyframe>', "other keyframes (k)"),
    ],
)
def test_what_is_left_out_is_named(shop, bodies, rest, said):
    robot = robot_of(shop, mjcf(bodies, rest))
    assert left_out(robot).startswith(said) and ";" not in left_out(robot)
    assert len(robot.joints) == len(robot.bodies) - 1


def test_one_warning_lists_all_and_every_run_gives_it(shop):
    shop.write("r.xml", mjcf(arm("a", 'stiffness="1"') + arm("b") + CUBE, LOOP))
    (warning,) = shop.once({"type": "step"}, robots={"it": "r.xml"}).warnings()
    assert warning.endswith("other trees (cube); closed loops (a with b); springs (a)")


@pytest.mark.parametrize(
    ("joint", "rest", "home"),
    [
        ('ref=".3" range="-1 1"', "", 0.3),
        ('ref=".3" range="1 2"', "", 1.5),
        ('range="1 2"', '<size nkey="2"/>', 1.5),
        ('ref=".3"', '<keyframe><key qpos=".1"/><key qpos=".2"/></keyframe>', 0.1),
        ("", '<keyframe><key qpos=".1"/><key name="home" qpos=".2"/></keyframe>', 0.2),
    ],
)
def test_home_comes_from_the_file(shop, joint, rest, home):
    text = mjcf(arm("a", joint), rest)
    assert robot_of(shop, text).per_joint["home"] == [home]
    assert robot_of(shop, text, lower=1, upper=3).per_joint["home"] == [2]


def test_gravity_comes_from_the_file(shop):
    moon = mjcf(arm("a"), '<option gravity="0 0 -1.6"/>')
    assert list(robot_of(shop, moon).gravity) == [0, 0, -1.6]
    assert list(robot_of(shop, moon, gravity=[1, 0, 0]).gravity) == [1, 0, 0]
    off = mjcf(arm("a"), '<option><flag gravity="disable"/></option>')
    assert not robot_of(shop, off).gravity.any()


def test_an_equality_with_no_leader_locks_its_joint(shop):
    text = mjcf(TWO, '<equality><joint joint1="b" polycoef=".4 0 0 0 0"/></equality>')
    robot = robot_of(shop, text)
    assert (robot.joints, robot.locked, robot.notices) == (("a",), {"b": 0.4}, [])
    assert robot_of(shop, text, mimic=False).joints == ("a", "b")


@pytest.mark.parametrize(
    "drive",
    [
        '<motor joint="a" gear="-3" ctrlrange="-2 2"/>',
        '<motor jointinparent="a" gear="3" ctrlrange="-2 2" forcerange="-1 1"/>',
        '<position joint="b" kp="100" forcerange="-4 4"/>',
        '<motor tendon="t" gear="2" ctrlrange="-5 5"/>',
        '<motor joint="a" ctrlrange="-7 7"/><motor joint="a" group="1" ctrlrange="-1 1"/>',
    ],
)
def test_effort_is_what_mujocos_actuators_can_give(shop, drive):
    rest = MIMIC % 'polycoef="0 2 0 0 0"' + TENDON + '<option actuatorgroupdisable="1"/>'
    text = mjcf(TWO, rest + actuator(drive))
    model = mujoco.MjModel.from_xml_string(text)
    data = mujoco.MjData(model)
    data.ctrl = 1000
    mujoco.mj_forward(model, data)
    assert robot_of(shop, text).per_joint["effort"] == pytest.approx(
        abs(data.qfrc_actuator @ [1, 2])
    )


def test_armature_and_damping_count_wherever_the_file_puts_them(shop):
    sizes = st.floats(0.01, 2).map(lambda value: round(value, 3))

    @settings(max_examples=15)
    @given(sizes, sizes, sizes, st.sampled_from([-2, 0.5, 1]))
    def check(own, motor, gear, scale):
        joint = f'armature="{own}" damping="{motor}"'
        drive = f'<motor joint="b" gear="{gear}" armature="{motor}" damping="{own}"/>'
        rest = MIMIC % f'polycoef="0 {scale} 0 0 0"' + actuator(drive)
        text = mjcf(arm("a", joint) + arm("b", joint), rest)
        model, ratio = mujoco.MjModel.from_xml_string(text), np.array([1.0, scale])
        data, momentum = mujoco.MjData(model), np.zeros(2)
        data.qvel = ratio
        mujoco.mj_forward(model, data)
        mujoco.mj_mulM(model, data, momentum, ratio)
        assert_allclose(robot_of(shop, text).total_damping(), -data.qfrc_passive @ ratio)
        assert_allclose(mass_matrix(shop, "r.xml"), momentum @ ratio)

    check()
