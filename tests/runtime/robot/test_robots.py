import json

import mujoco
import numpy as np
import pinocchio as pin
import pytest
from numpy.testing import assert_allclose

import tickwire
from support.robots import EXAMPLES, Reference, joint, link, random_state, state_block, urdf

VALID = sorted(path for path in EXAMPLES.rglob("*.urdf") if path.name != "ur3.urdf")
PAIR = urdf(link("a"), link("b"), joint("j", "a", "b"))


def test_the_collection_of_robots_is_there():
    assert len(VALID) >= 68


@pytest.mark.parametrize("path", VALID, ids=lambda path: path.stem)
def test_every_valid_urdf_agrees_with_pinocchio(shop, path):
    assert tickwire.describe_robot(path)["frames"]
    reference = Reference(path, floating=True)
    model, data = reference.model, reference.data
    inputs, base, velocity = random_state(np.random.default_rng(0), len(reference.joints), True)
    q, v = reference.configuration(inputs["q"], base), reference.velocity(velocity)
    links = [frame.name for frame in model.frames if frame.type == pin.FrameType.BODY]
    wired = {"robot": "it", "in": {"state": "state.y"}}
    blocks = {
        "state": state_block({port: value for port, value in inputs.items() if len(value)}),
        "mass": {"type": "mass_matrix", **wired},
        "bias": {"type": "bias_forces", **wired},
        "tip": {"type": "jacobian", "frame": f"link:{links[-1]}", **wired},
    }
    for i, name in enumerate(links):
        blocks[f"at{i}"] = {"type": "forward_kinematics", "frame": f"link:{name}", **wired}
    # Pinocchio lets mimic joints move freely unless it is asked not to.
    robot = {"urdf": str(path), "floating": True, "mimic": False}
    graph = shop.load({"robots": {"it": robot}, "blocks": blocks})
    graph.step()
    assert list(graph.structure.root.robots["it"].joints) == reference.joints
    close = {"rtol": 1e-12, "atol": 1e-10}
    assert_allclose(graph["mass.y"], reference.mass_matrix(q), **close)
    assert_allclose(graph["bias.y"], pin.rnea(model, data, q, v, 0 * v), **close)
    assert_allclose(graph["tip.jacobian"], reference.jacobian(q, links[-1]), **close)
    pin.framesForwardKinematics(model, data, q)
    for i, name in enumerate(links):
        assert_allclose(
            graph[f"at{i}.position"], data.oMf[reference.frame(name)].translation, **close
        )
        assert_allclose(graph[f"at{i}.rotation"], data.oMf[reference.frame(name)].rotation, **close)


def test_the_invalid_urdf_gets_a_clear_error(shop):
    status, _, err = shop.cli("robot", EXAMPLES / "ur_description/urdf/ur3.urdf")
    assert status == 2
    assert "ur3.urdf:6: <robot> has no <link>" in err


def test_mimic_joints_agree_with_pinocchio(shop):
    path = EXAMPLES / "panda_description/urdf/panda.urdf"
    model, q = pin.buildModelFromUrdf(str(path), mimic=True), np.linspace(0.1, 0.8, 8)
    graph = shop.once(
        {"type": "mass_matrix", "robot": "it", "in": {"q": q}}, robots={"it": str(path)}
    )
    assert_allclose(
        np.triu(graph["it.y"]), np.triu(pin.crba(model, model.createData(), q)), atol=1e-10
    )


def test_a_mimic_of_no_joint_is_never_silent(shop):
    shop.write("r.urdf", PAIR.replace("</joint>", '<mimic joint="k"/></joint>'))
    status, _, err = shop.cli("check", shop.graph("robots: {r: r.urdf}\nblocks: {a: {type: sine}}"))
    assert status == 0
    assert "r.urdf:7: joint 'j' moves freely: it mimics 'k'" in err


def test_a_locked_joint_stays_where_it_is_put_and_limits_can_be_changed(shop):
    graph = shop.load("""
        robots:
          arm: {urdf: "tickwire://robots/arm.urdf", locked: {shoulder: -90 deg}, upper: {pan: 1}}
        blocks:
          tip: {type: forward_kinematics, robot: arm, frame: tool0, in: {q: [0, 90 deg]}}
          limits: {type: joint_limits, robot: arm}
    """)
    graph.step()
    assert_allclose(graph["tip.position"], [0.3, 0, 0.5], atol=1e-15)
    limits = [graph[f"limits.{port}"].tolist() for port in ("lower", "upper", "velocity", "effort")]
    assert limits == [[-3, -2.6], [1, 2.6], [4, 4], [40, 20]]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("</robot>", "</robt>", "r.urdf:8: not valid XML"),
        ('child link="b"', 'child link="bb"', "r.urdf:6: unknown link 'bb'; did you mean 'b'"),
        ('<link name="b"', '<link name="a"', "r.urdf:4: duplicate link 'a'"),
        ('"0.2 0 0"', '"0,2 0 0"', "r.urdf:7: .*write decimals with a point"),
        ('"0.2 0 0"', '"${x} 0 0"', "r.urdf:7: name 'x' is not defined"),
        ('"0 1 0"', '"0 0 0"', "axis of joint 'j' is zero"),
        ("revolute", "planar", "joint type 'planar'"),
        ("<limit", "<limt", "needs a <limit>"),
        ("</robot>", '<link name="c"/></robot>', "one root link, but these have no parent: a, c"),
        ("</joint>", '<mimic joint="j"/></joint>', "mimics itself"),
    ],
)
def test_a_flawed_urdf_names_the_line_and_the_cause(shop, old, new, message):
    tickwire.describe_robot(shop.write("r.urdf", PAIR))
    with pytest.raises(tickwire.InputError, match=message):
        tickwire.describe_robot(shop.write("r.urdf", PAIR.replace(old, new)))


def test_the_report_lists_a_robot_and_warns_of_impossible_inertias(shop):
    path = shop.write("r.urdf", PAIR.replace('izz="0.014"', 'izz="0.5"', 1))
    status, out, err = shop.cli("robot", path)
    assert (status, out.splitlines()[0]) == (0, "test: 2 kg, 1 joint, fixed base")
    assert "\na (1 kg)\no j " in out and "    b (1 kg)\n" in out
    assert "r.urdf:2: link 'a' has principal moments that break the triangle inequality" in err
    (listed,) = json.loads(shop.cli("robot", path, "--json").out)["joints"]
    assert [listed[key] for key in ("name", "lower", "upper", "effort")] == ["j", -2, 2, 50]


MJCF = """
    <mujoco model="odd">
      <default><joint armature="0.03" damping="0.2"/><geom density="700"/></default>
      <worldbody>
        <site name="marker"/>
        <body name="trunk" pos="0 0 1">
          %s<geom type="box" size="0.1 0.2 0.05"/>
          <body name="arm" pos="0.2 0 0" euler="10 90 -30">
            <joint name="a_swing" axis="0 1 0" pos="0 0 0.05" range="-60 90" ref="20"/>
            <joint name="b_slide" type="slide" axis="1 1 0" frictionloss="0.4"/>
            <geom type="capsule" fromto="0 0 0 0.3 0 0.1" size="0.02"/>
            <body name="hand" pos="0.3 0 0.1">
              <joint name="c_twist" axis="1 0 0"/>
              <geom size="0.04" pos="0.02 0.01 0"/><site name="tip" pos="0.05 0 0.01"/>
            </body>
          </body>
        </body>
      </worldbody>
      <actuator><motor joint="a_swing" gear="10" ctrlrange="-2 2"/></actuator>
    </mujoco>
"""


@pytest.mark.parametrize("root", ["", "<freejoint/>"])
def test_an_mjcf_robot_agrees_with_mujoco_and_replays_without_its_file(shop, root):
    path, q, log = shop.write("odd.xml", MJCF % root), [0.4, 0.1, -2], shop.folder / "run.mcap"
    model = mujoco.MjModel.from_xml_path(str(path))
    data = mujoco.MjData(model)
    data.qpos[-3:] = q
    mujoco.mj_forward(model, data)
    mass = np.zeros((model.nv, model.nv))
    for i, unit in enumerate(np.eye(model.nv)):
        mujoco.mj_mulM(model, data, mass[i], unit)
    base = {"base_position": [0, 0, 1], "base_quaternion_wxyz": [1, 0, 0, 0], "base_twist": 0}
    wired = {"robot": "it", "in": {"state": "state.y"}}
    blocks = {
        "state": state_block({"q": q, "qd": 0} | (base if root else {})),
        "mass": {"type": "mass_matrix", **wired},
        "bias": {"type": "bias_forces", **wired},
        "tip": {"type": "forward_kinematics", "frame": "tip", **wired},
        "sim": {"type": "simulator", "robot": "it", "in": {"tau": 0}},
    }
    outputs = {"mass": "mass.y", "bias": "bias.y", "tip": "tip.position"}
    result = shop.run(
        {"robots": {"it": {"mjcf": "odd.xml"}}, "blocks": blocks, "outputs": outputs}, log=log
    )
    assert_allclose(result["mass"][0], mass, atol=1e-10)
    assert_allclose(result["bias"][0], data.qfrc_bias, atol=1e-10)
    assert_allclose(result["tip"][0], data.site("tip").xpos, atol=1e-12)
    swing, slide, twist = tickwire.describe_robot(path)["joints"]
    assert (swing["upper"], swing["effort"], slide["friction"]) == pytest.approx(
        (np.pi / 2, 20, 0.4)
    )
    assert (slide["type"], twist["type"], twist["damping"]) == ("prismatic", "continuous", 0.2)
    path.unlink()
    assert tickwire.replay(log).status == "done"


def test_what_mjcf_cannot_bring_is_refused(shop):
    driven = (MJCF % '<joint name="j" type="ball"/>').replace('joint="a_swing"', 'joint="j"')
    with pytest.raises(tickwire.InputError, match="'j' is a ball joint"):
        tickwire.describe_robot(shop.write("r.xml", driven))
    with pytest.raises(tickwire.InputError, match=r"r\.xml:6: MuJoCo cannot load"):
        tickwire.describe_robot(shop.write("r.xml", MJCF % "<hinge/>"))


def test_shifts_scales_and_payloads_make_another_robot(shop):
    changes = {
        "shifts": {"elbow": [0.1, 0, 0], "flange": [0, 0, 0, 0, 0, "90 deg"]},
        "mass_scale": {"upper_arm": 2},
        "payloads": {"cup": {"link": "tool0", "mass": 0.5, "center": [0, -0.1, 0]}},
    }
    robots = {"it": {"urdf": "tickwire://robots/arm.urdf", **changes}}
    graph = shop.once({"type": "gravity_forces", "robot": "it", "in": {"q": 0}}, robots=robots)
    assert graph["it.y"][1] == pytest.approx(-9.81 * (2.4 * 0.15 + 0.8 * 0.55 + 0.5 * 0.8))


@pytest.mark.parametrize(("elbow", "warns"), [(2.6, False), (2.7, True), (-2.7, True)])
def test_a_home_outside_the_limits_is_warned_of(shop, elbow, warns):
    arm = {"urdf": "tickwire://robots/arm.urdf", "home": {"elbow": elbow}}
    graph = shop.load({"robots": {"arm": arm}, "blocks": {"it": {"type": "step"}}})
    warning = f"graph.yaml:3: the home of 'elbow', {elbow}, is outside its limits, -2.6 to 2.6"
    assert [one.rpartition("/")[2] for one in graph.warnings()] == [warning] * warns
