"""A robot from MJCF is simulated from its own file, as the robot's keys change it."""

import numpy as np
import pytest
import trimesh
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

import tickwire
from support.live import data_file
from support.mjcf import arm, mjcf


def simulated(shop, text, keys="in: {tau: 0}", robot="", outputs="{q: sim.q}", duration=3):
    shop.write("r.xml", text)
    body = (
        f"robots: {{r: {{mjcf: r.xml, {robot}}}}}\n"
        f"blocks: {{sim: {{type: simulator, robot: r, {keys}}}}}\noutputs: {outputs}"
    )
    return shop.run(body, duration, rate=1000)


def test_a_loop_stays_closed(shop):
    def bar(name, pos, end, inner=""):
        shape = (
            f'type="capsule" fromto="0 0 0 {end}" size=".01" mass="1" contype="0" conaffinity="0"'
        )
        joint = f'<joint name="{name}" axis="0 1 0" damping=".1"/>'
        return f'<body name="{name}" pos="{pos}">{joint}<geom {shape}/>{inner}</body>'

    bars = bar("crank", "0 0 1", "0 0 -.3", bar("coupler", "0 0 -.3", ".4 0 0"))
    loop = '<equality><connect body1="coupler" body2="rocker" anchor=".4 0 0"/></equality>'
    run = simulated(shop, mjcf(bars + bar("rocker", ".4 0 1", "0 0 -.3"), loop))
    assert np.abs(run["q"]).max() < 0.01


def test_a_spring_carries_its_link(shop):
    run = simulated(shop, mjcf(arm("a", 'stiffness="50" damping="1"')))
    assert run["q"][-1, 0] == pytest.approx(0.0294, abs=5e-5)


def test_an_equality_that_is_off_couples_nothing(shop):
    off = '<equality><joint joint1="b" joint2="a" active="false"/></equality>'
    text = mjcf(arm("a") + arm("b", pos="0 1 0"), off)
    run = simulated(shop, text, "in: {tau: [1, 0]}", "gravity: [0, 0, 0]", duration=0.2)
    assert run["q"][-1, 0] > 0.5 and run["q"][-1, 1] == 0


CHAIN = mjcf(
    '<body name="stand" pos="0 0 1" euler="0 0 0.3"><geom size=".03"/>'
    + arm(
        "a",
        'armature=".01" pos="0.02 0 0"',
        arm(
            "b",
            'ref="0.1"',
            arm("c", inside='<site name="tip" pos=".3 0 0"/>', pos=".3 0 0"),
            ".3 0 0",
        ),
        ".1 0 0",
    )
    + "</body>",
    '<equality><joint joint1="c" joint2="b" polycoef="0 -1" solref=".002 1" solimp=".9999 .9999"/>'
    "</equality>",
)


@pytest.mark.parametrize(
    "robot",
    [
        "",
        "mimic: false",
        "locked: {b: 0.4}",
        "locked: {a: 0.4}",
        "mass_scale: {a: 1.5, c: 0.5}",
        "payloads: {x: {link: tip, mass: 0.7, center: [0, 0.1, 0.1]}, y: {link: b, mass: 1}}",
        "shifts: {a: [0.01, 0.02, 0, 0.1, 0, 0.2], b: [0, 0, 0.05]}",
        "armature: 0.2, gravity: [1, 0, -3]",
    ],
)
def test_the_plant_is_changed_as_the_model_is(shop, robot):
    shop.write("r.xml", CHAIN)
    run = shop.run(
        f"""
        robots: {{r: {{mjcf: r.xml, {robot}}}}}
        blocks:
          sim: {{type: simulator, robot: r, frames: {{tip: tip}}, in: {{tau: torque.y}}}}
          torque:
            {{type: inverse_dynamics, robot: r, in: {{q: sim.q, qd: sim.qd, acceleration: 1}}}}
          tip: {{type: forward_kinematics, robot: r, frame: tip, in: {{q: sim.q}}}}
          com: {{type: center_of_mass, robot: r, in: {{q: sim.q}}}}
        outputs:
          qd: sim.qd
          simulated: [sim.tip_position, sim.com]
          computed: [tip.position, com.position]
        """,
        0.501,
        rate=1000,
    )
    assert_allclose(run["qd"][-1], 0.5, rtol=2e-3)
    assert_allclose(run["simulated"], run["computed"], atol=1e-5)


def test_the_robots_limits_replace_the_files(shop):
    text = mjcf(
        arm("a", 'range="-2 2"'), '<actuator><motor joint="a" ctrlrange="-1 1"/></actuator>'
    )
    keys, outputs = "in: {tau: 9}", "{q: sim.q, tau: sim.tau}"
    run = simulated(shop, text, keys, "effort: 3, upper: 0.5", outputs)
    assert run["tau"][-1, 0] == 3 and run["q"][-1, 0] == pytest.approx(0.5, abs=0.01)
    assert simulated(shop, text, keys, "", outputs)["tau"][-1, 0] == 1


def test_a_base_can_be_freed_or_fixed_against_the_file(shop):
    stand = '<body name="s" pos="0 0 1" euler="0 0 1">{}<geom size=".03"/>' + arm("a") + "</body>"
    keys, outputs = (
        "floor: false, frames: {a: 'link:a'}, in: {tau: 0}",
        "{a: sim.a_position, com: sim.com}",
    )
    freed = simulated(shop, mjcf(stand.format("")), keys, "floating: true", outputs, 0.5)
    assert freed["com"][-1, 2] == pytest.approx(1 - 9.81 * 0.5**2 / 2, abs=0.01)
    fixed = simulated(
        shop, mjcf(stand.format("<freejoint/>")), keys, "floating: false", outputs, 0.5
    )
    assert_allclose(fixed["a"], 0, atol=1e-12)


def test_an_arms_file_brings_its_free_object_and_its_floor(shop):
    cube = (
        '<body name="cube" pos="1 0 0.3"><freejoint/><geom type="box" size=".02 .02 .02"/></body>'
    )
    text = mjcf('<geom type="plane" size="0 0 1"/>' + arm("arm", pos="0 0 1") + cube)
    run = simulated(shop, text, outputs="{cube: sim.cube_position, q: sim.q}", duration=1)
    assert run["q"].shape[1] == 1
    assert_allclose(run["cube"][-1], [1, 0, 0.02], atol=1e-3)


@pytest.mark.parametrize("foot", ["", ", radius: 0.022"])
def test_the_vendors_go2_stands_on_the_default_floor_and_its_round_feet_feel_it(shop, foot):
    legs = ("FL", "FR", "RL", "RR")
    feet = ", ".join(f"{leg}: {{frame: {leg}_foot{foot}}}" for leg in legs)
    run = shop.run(
        f"""
        robots: {{go2: {data_file("unitree/go2/go2.xml")}}}
        blocks:
          rest: {{type: constant, robot: go2}}
          sim:
            {{type: simulator, robot: go2, mode: position, feet: {{{feet}}}, in: {{q_ref: rest.y}}}}
        outputs:
          height: sim.FL_position.z
          wrenches: [{", ".join(f"[sim.{leg}_wrench]" for leg in legs)}]
          turns: [{", ".join(f"[sim.{leg}_quaternion_wxyz]" for leg in legs)}]
        """,
        3,
    )
    turns = Rotation.from_quat(run["turns"][-1], scalar_first=True)
    total = turns.apply(run["wrenches"][-1, :, :3].copy()).sum(axis=0)
    assert_allclose(total, [0, 0, 15.206 * 9.81], atol=0.3)
    assert run["height"][0] == pytest.approx(0.022, abs=2e-3)


def test_a_loop_starts_closed_where_zero_is_at_a_joints_stop(shop):
    loop = '<equality><connect body1="b" anchor=".3 0 0"/></equality>'
    run = simulated(shop, mjcf(arm("a", 'range="0 1"', arm("b", pos=".3 0 0")), loop))
    assert not run["q"][0].any()


def test_a_joint_with_no_range_between_its_limits_is_held(shop):
    run = simulated(shop, mjcf(arm("a")), robot="lower: 0.3, upper: 0.3")
    assert_allclose(run["q"], 0.3, atol=1e-5)


def test_a_live_edit_keeps_the_meshes_of_a_robot_that_is_placed(shop):
    trimesh.creation.box([0.1, 0.1, 0.1]).export(shop.folder / "block.stl")
    trimesh.creation.box([0.2, 0.2, 0.2]).export(shop.folder / "cover.stl")
    body = '<body name="a "><joint name=" j" type="slide"/><geom type="mesh" mesh="block"/></body>'
    shop.write(
        "r.xml", mjcf(body, '<asset><mesh file="block.stl"/><mesh file="cover.stl"/></asset>')
    )
    graph = shop.load("""
        params: {force: 0}
        robots: {r: r.xml}
        blocks:
          sim:
            {type: simulator, robot: r, floor: true, base_position: [0, 0, 0.1], in: {tau: $force}}
        outputs: {q: sim.q}
    """)
    with tickwire.Stepper(graph) as stepper:
        stepper.step({})
        (shop.folder / "block.stl").unlink()
        stepper.set("force", -1)
        heights = [stepper.step({})["q"][0] for _ in range(100)]
    assert heights[-1] == pytest.approx(-0.05, abs=1e-3)


def test_servos_that_the_simulator_adds_beside_the_files_are_named(shop):
    text = mjcf(arm("a", inside=arm("b", pos=".3 0 0")), '<actuator><motor joint="a"/></actuator>')
    run = simulated(shop, text, "mode: position, in: {q_ref: 0}", duration=0.01)
    assert "the file has no actuator for b, so they get servos" in run.warnings[-1]


def test_the_objects_of_a_keyframe_move_with_a_robot_that_is_placed(shop):
    cube = '<body name="cube"><freejoint/><geom size=".02"/></body>'
    key = '<keyframe><key qpos="0 1 0 0 1 0 0 0" qvel="0 2 0 0 0 0 0"/></keyframe>'
    keys = "base_position: [0, 0, 3], base_quaternion_wxyz: [1, 0, 0, 1], mode: passive"
    outputs = "{cube: [sim.cube_position, sim.cube_twist]}"
    run = simulated(shop, mjcf(arm("arm") + cube, key), keys, outputs=outputs, duration=0.01)
    assert_allclose(run["cube"][0, :6], [0, 1, 3, 0, 2, 0], atol=1e-12)


def test_a_robot_starts_at_rest_unless_its_keyframe_is_asked_for(shop):
    text = mjcf(arm("a"), '<keyframe><key name="k" qpos="0.3" qvel="5"/></keyframe>')
    for keys, start in (("", [0.3, 0]), ("keyframe: k, ", [0.3, 5])):
        run = simulated(shop, text, keys + "in: {tau: 0}", "", "{x: [sim.q, sim.qd]}", 0.01)
        assert run["x"][0].tolist() == start


def test_one_gain_from_the_graph_replaces_both_of_the_files(shop):
    text = mjcf(arm("a"), '<actuator><position joint="a" kp="20" kv="0.01"/></actuator>')
    one, both = (
        simulated(shop, text, f"mode: position, {gains}, in: {{q_ref: 1}}", duration=0.2)["q"]
        for gains in ("kp: 50", "kp: 50, kd: 10")
    )
    assert_allclose(one, both, rtol=0)


def test_a_scenes_sensor_keeps_its_name_against_the_robots(shop):
    ball = '<body name="ball" pos="0 2 0"><geom size=".1"/></body>'
    shop.write(
        "s.xml", mjcf(ball, '<sensor><framepos name="x" objtype="body" objname="ball"/></sensor>')
    )
    text = mjcf(arm("a"), '<sensor><jointpos name="x" joint="a"/></sensor>')
    run = simulated(shop, text, "scene: s.xml, in: {tau: 0}", "", "{x: sim.scene_x}", 0.01)
    assert run["x"][0].tolist() == [0, 2, 0]
