"""Several robots, free objects, modes by joint, force sensors, wheels and the ground."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.transform import Rotation

import tickwire
from support.graphs import ARM
from support.mjcf import arm, mjcf
from support.robots import EXAMPLES, joint, link, urdf
from support.scenes import after_a_detour

PANDA = {
    "urdf": str(EXAMPLES / "panda_description/urdf/panda.urdf"),
    "home": [0, -0.5, 0, -2, 0, 1.6, 0.8, 0.04],
    "armature": 0.1,
}
UR5 = {
    "urdf": str(EXAMPLES / "ur_description/urdf/ur5_robot.urdf"),
    "home": [0, "-60 deg", "60 deg", "-90 deg", "-90 deg", 0],
}


def shape(form, origin=""):
    return f"<collision><origin {origin}/><geometry><{form}/></geometry></collision>"


SLIDER = urdf(
    link("rail"),
    link("tip", 2, "0 0 0", shape('sphere radius="0.05"')),
    joint("x", "rail", "tip", "prismatic", "1 0 0", "0 0 0.05"),
)
BOX = mjcf(
    '<geom type="plane" size="0 0 1" friction="0.3"/><body name="red box" pos="0.3 0 0.05">'
    '<freejoint/><geom type="box" size=".05 .05 .05" mass="0.1" friction="0.3"/></body>'
)


def sliders(shop, left, right):
    shop.write("slider.urdf", SLIDER)
    shop.write("box.xml", BOX)
    shared = {"type": "simulator", "robot": "it"}
    return {
        "robots": {"it": "slider.urdf"},
        "blocks": {
            "left": shared | {"in": {"tau": 1}} | left,
            "right": shared | {"base_position": [1, 0, 0], "in": {"tau": 0}} | right,
        },
        "outputs": {"qd": ["left.qd[0]", "right.qd[0]"], "q": ["left.q[0]", "right.q[0]"]},
    }


def test_robots_of_one_world_touch_and_keep_their_momentum(shop):
    run = shop.run(sliders(shop, {"world": "cell"}, {"world": "cell"}), 2.5)
    assert_allclose(2 * run["qd"].sum(axis=1), run["t"], atol=1e-9)
    assert run["q"][-1, 1] > 0.3
    assert "left: impact: tip hit right/tip at 0.95 m/s (t = 1.89" in run.warnings[0]
    apart = shop.run(sliders(shop, {"world": "one"}, {"world": "other"}), 2.5)
    assert apart["q"][-1, 1] == 0


def test_robots_of_one_world_see_one_object_and_a_snapshot_holds_them_all(shop):
    body = sliders(shop, {"world": "cell"}, {"world": "cell", "scene": "box.xml"})
    body["blocks"]["left"] |= {"link_friction": {"tip": 0}}
    body["outputs"] = {"left": "left.red_box_position", "right": "right.red_box_position"}
    graph = shop.load(body)
    run = tickwire.run(graph, 2, log=shop.folder / "run.mcap")
    assert_array_equal(run["left"], run["right"])
    assert run["left"][-1, 0] > 0.6
    assert_array_equal(after_a_detour(graph, 120, 7, 80)["right"], run["right"][-1])
    assert tickwire.replay(shop.folder / "run.mcap").difference is None


def test_two_simulators_with_one_scene_and_no_world_are_told_so(shop):
    run = shop.run(sliders(shop, {"scene": "box.xml"}, {"scene": "box.xml"}), 0.1)
    (warning,) = run.warnings
    assert "'left' has the same scene" in warning and "'world'" in warning


@pytest.mark.parametrize(
    ("left", "right", "cause"),
    [
        ({"timestep": 0.002}, {"timestep": 0.001}, "'timestep' differs from that of 'left'"),
        ({}, {"rate": 50}, "both must run at one rate"),
        ({}, {"base_position": [1, 0]}, "must have size 3, not 2"),
    ],
)
def test_robots_of_one_world_must_agree_on_it(shop, left, right, cause):
    assert cause in shop.error(sliders(shop, left | {"world": "w"}, right | {"world": "w"}))


def test_robots_that_start_inside_each_other_are_reported(shop):
    run = shop.run(
        sliders(shop, {"world": "w"}, {"world": "w", "base_position": [0.05, 0, 0]}), 0.1
    )
    assert "left: it starts inside 'right'" in run.warnings[0]


def test_two_robots_from_one_mjcf_share_a_world_with_a_robot_of_the_scene(shop):
    shop.write("r.xml", mjcf(arm("a", 'stiffness="50" damping="1"')))
    shop.write("scene.xml", mjcf(arm("far_a", 'stiffness="25" damping="1"', pos="0 5 0")))
    one = {"type": "simulator", "robot": "r", "world": "w", "mode": "passive"}
    blocks = {
        "a": one | {"scene": "scene.xml", "frames": {"hub": "link:a"}, "base_position": [0, 1, 0]},
        "b": one | {"base_quaternion_wxyz": [0, 1, 0, 0]},
        "c": one | {"joint_names": "far_*"},
    }
    outputs = {"q": [f"{name}.q[0]" for name in blocks], "hub": "a.hub_position"}
    run = shop.run({"robots": {"r": "r.xml"}, "blocks": blocks, "outputs": outputs}, 3)
    assert_allclose(run["q"][-1], [0.0294, -0.0294, 0.0588], atol=1e-4)
    assert_allclose(run["hub"][-1], [0, 1, 0])
    assert (
        "b: the robot feels gravity [0, 0, 9.81], but its model has [0, 0, -9.81]" in run.warnings
    )
    blocks["b"] = blocks["c"]
    assert "'b' already drives" in shop.error({"robots": {"r": "r.xml"}, "blocks": blocks})


def test_each_joint_has_its_own_mode(shop):
    body = """
blocks:
  sim:
    type: simulator
    robot: arm
    mode: {pan: velocity, shoulder: position, elbow: torque}
    in: {qd_ref: 0.5, q_ref: -0.3, tau: "weight.y[elbow]"}
  weight: {type: gravity_forces, robot: arm, in: {q: sim.q}}
outputs: {q: sim.q, qd: sim.qd, tau: sim.tau, weight: weight.y}
"""
    run = shop.run(ARM + body, 2)
    assert run["qd"][-1, 0] == pytest.approx(0.5, abs=0.01)
    assert run["q"][-1, 1] == pytest.approx(-0.3, abs=3e-3)
    assert_allclose(run["tau"][1:, 2], run["weight"][:-1, 2], atol=1e-12)
    assert "leaves out elbow" in shop.error(ARM + body.replace(", elbow: torque", ""))
    assert "unknown value 'torqe'" in shop.error(ARM + body.replace("torque", "torqe"))
    assert "no place for pan" in shop.error(ARM + body.replace("weight.y[elbow]", "weight.y"))


def test_a_wrist_sensor_reads_a_known_payload_and_a_known_push(shop):
    push, mass, center = np.array([12, -7, 20, 0.4, -0.3, 0.2]), 2.5, np.array([0.02, -0.03, 0.1])
    payload = {"tool": {"link": "tool0", "mass": mass, "center": center}}
    sim = {
        "type": "simulator",
        "robot": "ur",
        "mode": "position",
        "initial": [0.3, -1, 1, -2, 1, 0.5],
    }
    sim |= {"force_sensors": {"wrist": "tool0"}, "frames": {"tool": "tool0"}, "push_frame": "tool0"}
    run = shop.run(
        {
            "robots": {"ur": UR5 | {"payloads": payload}},
            "blocks": {
                "rest": {"type": "hold", "in": {"x": "sim.q"}},
                "push": {"type": "formula", "y": "x * (t > 1)", "in": {"x": push}},
                "sim": sim | {"in": {"q_ref": "rest.y", "push": "push.y"}},
            },
            "outputs": {"wrench": "sim.wrist_wrench", "turn": "sim.tool_quaternion_wxyz"},
        },
        2,
    )
    for tick, pushed in ((99, 0 * push), (199, push)):
        to_tool = Rotation.from_quat(run["turn"][tick], scalar_first=True).inv()
        weight = to_tool.apply([0, 0, -9.81 * mass])
        expected = (
            np.r_[weight, np.cross(center, weight)] + to_tool.apply(pushed.reshape(2, 3)).ravel()
        )
        print(f"largest share of error: {np.abs(run['wrench'][tick] / expected - 1).max():.2g}")
        assert_allclose(run["wrench"][tick], expected, rtol=1e-4)


def test_a_sensor_within_a_rigid_body_feels_only_what_is_beyond_it_and_changes_no_motion(shop):
    def run(sensors):
        sim = {"type": "simulator", "robot": "it", "mode": "position", "force_sensors": sensors}
        sim |= {"kp": 5000, "kd": 100}
        sim |= {
            "frames": {"hand": "panda_hand"},
            "in": {"q_ref": [0.2, -0.4, 0, -2, 0, 1.6, 1, 0.02]},
        }
        outputs = {"q": "sim.q"} | {name: f"sim.{name}_wrench" for name in sensors}
        return shop.run({"robots": {"it": PANDA}, "blocks": {"sim": sim}, "outputs": outputs}, 2)

    sensed = run({"wrist": "panda_hand", "plate": "panda_link0"})
    assert_allclose(sensed["q"], run({})["q"], atol=1e-9)
    assert np.linalg.norm(sensed["wrist"][-1, :3]) == pytest.approx(
        9.81 * (0.73 + 2 * 0.015), rel=1e-4
    )
    whole = tickwire.describe_robot(PANDA["urdf"])["mass"]
    assert_allclose(sensed["plate"][-1, :3], [0, 0, -9.81 * whole], atol=1e-3)


def wheeled(extra=""):
    tyre = shape('cylinder radius="0.1" length="0.02"', 'rpy="1.5707963 0 0"')
    return urdf(
        link("base", 5, "-0.05 0 0", shape('box size=".4 .3 .08"')),
        *(link(side, 0.5, "0 0 0", tyre) for side in ("left", "right")),
        link("caster", 0.01, "0 0 0", shape('sphere radius="0.03"')),
        joint("left", "base", "left", "continuous", xyz="0 0.2 0"),
        joint("right", "base", "right", "continuous", xyz="0 -0.2 0"),
        joint("swivel", "base", "caster", "fixed", xyz="-0.18 0 -0.07"),
        extra,
    )


def driven(shop, keys, speeds, duration, extra=""):
    shop.write("cart.urdf", wheeled(extra))
    sim = {"type": "simulator", "robot": "it", "mode": "velocity", "in": {"qd_ref": speeds}} | keys
    body = {"robots": {"it": {"urdf": "cart.urdf", "floating": True}}, "blocks": {"sim": sim}}
    return shop.run(body | {"outputs": {"p": "sim.base_position"}}, duration)


@pytest.mark.parametrize("in_file", [True, False])
def test_a_wheeled_robot_stands_on_the_default_floor_and_drives_its_circle(shop, in_file):
    gazebo = '<gazebo reference="caster"><mu1>0</mu1></gazebo>' * in_file
    run = driven(shop, {} if in_file else {"link_friction": {"caster": 0}}, [2, 4], 5, gazebo)
    angle = 0.5 * run["t"]
    assert_allclose(run["p"][:, 2], 0.1, atol=1e-3)
    assert_allclose(run["p"][:, :2], 0.6 * np.c_[np.sin(angle), 1 - np.cos(angle)], atol=0.08)


def test_a_floating_robot_with_nothing_to_stand_on_is_reported(shop):
    shop.write("r.urdf", urdf(link("a")))
    body = "robots: {r: {urdf: r.urdf, floating: true}}\nblocks: {sim: {type: simulator, robot: r}}"
    assert "no collision shapes or 'feet'" in shop.run(body).warnings[0]


def test_a_cart_follows_slopes_and_steps(shop):
    terrain = [{"at": 0.5, "slope": "5 deg"}, {"at": 1.5, "slope": 0}, {"at": 2.5, "step": -0.02}]
    run = driven(shop, {"terrain": terrain, "link_friction": {"caster": 0}}, 4, 9)
    rise = np.tan(np.radians(5))
    heights = np.interp([0.3, 1, 2, 3.2], *run["p"][:, ::2].T)
    assert_allclose(heights, 0.1 + np.array([0, 0.5 * rise, rise, rise - 0.02]), atol=1e-3)


@pytest.mark.parametrize("friction", [0.1, 0.25, 0.4])
def test_a_block_on_a_slope_slides_as_coulomb_says(shop, friction):
    shop.write("r.urdf", urdf(link("block", 1, "0 0 0", shape('box size=".2 .2 .04"'))))
    sim = {"type": "simulator", "robot": "r", "terrain": [{"slope": 0.3}]}
    body = {
        "robots": {"r": {"urdf": "r.urdf", "floating": True}},
        "outputs": {"v": "sim.base_twist"},
    }
    run = shop.run(body | {"blocks": {"sim": sim | {"link_friction": {"block": friction}}}}, 1.01)
    expected = max(9.81 * (np.sin(0.3) - friction * np.cos(0.3)), 0)
    assert np.linalg.norm(run["v"][-1, :3]) == pytest.approx(expected, abs=0.02)


def test_flat_soles_start_flat_on_a_slope_and_where_they_are_told(shop):
    shop.graph(
        """
        extends: icub_step
        blocks: {sim: {terrain: [{slope: 3 deg}], base_position: [2, 1]}}
        """
    )
    graph = tickwire.load(shop.folder / "graph.yaml")
    graph.step()
    slope = np.radians(3)
    turn = Rotation.from_quat(graph["sim.left_foot_quaternion_wxyz"].copy(), scalar_first=True)
    assert_allclose(turn.as_rotvec(), [0, -slope, 0], atol=1e-9)
    middle = (graph["sim.left_foot_position"] + graph["sim.right_foot_position"]) / 2
    assert_allclose(middle + turn.apply([0.03, 0, 0]), [2, 1, 2 * np.tan(slope)], atol=2e-4)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("terrain: [{at: 1}, {at: 1}]", "beyond the entry before it"),
        ("terrain: [{step: 0.1}]", "needs 'at'"),
        ("terrain: [{slope: 5}]", "at most the limit of 1"),
        ("terrain: {slope: 0.1}", "must be a list"),
        ("terrain: [], floor: false", "cannot be false"),
        ("feet: {f: {frame: tool0, size: [1, 1], radius: 1}}", "not both"),
        ("link_friction: {toool: 1}", "unknown name 'toool'"),
        ("mode: actuators", "for a robot from an MJCF file"),
        ("force_sensors: {f: tool0}, feet: {f: {frame: tool0, radius: 1}}", "named 'f_wrench'"),
    ],
)
def test_a_wrong_world_is_refused_at_its_line(shop, keys, cause):
    error = shop.error(ARM + f"blocks: {{sim: {{type: simulator, robot: arm, {keys}}}}}")
    assert "graph.yaml:4" in error and cause in error


@pytest.mark.parametrize("mode", ["position", "velocity"])
@pytest.mark.parametrize("robot", [UR5, PANDA, UR5 | {"mass_scale": 20, "effort": 1e4}])
def test_default_servos_hold_the_robot_that_they_are_given(shop, robot, mode):
    wires = {"q_ref": "rest.y"} if mode == "position" else {"qd_ref": 0}
    sim = {"type": "simulator", "robot": "it", "mode": mode, "in": wires}
    blocks = {"rest": {"type": "constant", "robot": "it"}, "sim": sim}
    run = shop.run({"robots": {"it": robot}, "blocks": blocks, "outputs": {"q": "sim.q"}}, 3)
    assert np.abs(run["q"] - run["q"][0]).max() < 3e-3
    assert np.ptp(run["q"][-20:], axis=0).max() < 1e-6


def test_a_velocity_servo_that_is_held_back_does_not_wind_up(shop):
    body = """
blocks:
  turn: {type: formula, y: "[1 - 2 * (t > 6), 0, 0]"}
  sim: {type: simulator, robot: arm, mode: velocity, in: {qd_ref: turn.y}}
outputs: {q: sim.q.pan}
"""
    run = shop.run(ARM + body, 8.01)
    assert run["q"][600] == pytest.approx(3, abs=0.02)
    assert run["q"][-1] == pytest.approx(1, abs=0.45)


def test_default_servos_settle_after_a_step_that_takes_all_their_effort(shop):
    robot = PANDA | {"armature": 0}
    goal = np.add(PANDA["home"], [0.3] * 7 + [-0.03])
    sim = {"type": "simulator", "robot": "it", "mode": "position", "in": {"q_ref": goal}}
    outputs = {port: f"sim.{port}" for port in ("q", "qd", "tau")}
    run = shop.run({"robots": {"it": robot}, "blocks": {"sim": sim}, "outputs": outputs}, 2)
    assert_allclose(run["tau"][1, :6], [87] * 4 + [12] * 2, rtol=1e-6)
    assert_allclose(run["q"][-1], goal, atol=2e-3)
    assert np.abs(run["qd"][-10:]).max() < 1e-4


def test_a_servo_that_is_too_weak_to_hold_its_joint_is_named(shop):
    robot = {"urdf": "tickwire://robots/arm.urdf", "effort": {"shoulder": 2}}
    sim = {"type": "simulator", "robot": "it", "mode": "position", "in": {"q_ref": 0}}
    run = shop.run({"robots": {"it": robot}, "blocks": {"sim": sim}}, 0.3)
    assert run.warnings[0] == "sim: servos were at their effort for most of the run: shoulder"


SOLO = {
    "urdf": str(EXAMPLES / "solo_description/robots/solo12.urdf"),
    "floating": True,
    "home": {"*": 0, "F?_HFE": 0.8, "H?_HFE": -0.8, "F?_KFE": -1.6, "H?_KFE": 1.6},
}


@pytest.mark.parametrize("terrain", [None, [{"at": 0.05, "step": 0.02}]])
def test_a_light_quadruped_stands_still_under_default_servos_even_astride_a_step(shop, terrain):
    sim = {"type": "simulator", "robot": "it", "mode": "position", "terrain": terrain}
    blocks = {"rest": {"type": "constant", "robot": "it"}, "sim": sim | {"in": {"q_ref": "rest.y"}}}
    outputs = {"tau": "sim.tau", "base": "sim.base_position"}
    run = shop.run({"robots": {"it": SOLO}, "blocks": blocks, "outputs": outputs}, 3)
    assert np.ptp(run["tau"][-50:], axis=0).max() < 0.1
    assert np.abs(run["base"] - run["base"][0]).max() < (0.02 if terrain else 1e-3)


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        ("floor: true", "nothing touches the floor unless 'collisions' is true"),
        ("initial: [90, 0, 0]", "it starts beyond its stops: pan at 90, outside -3 to 3"),
        ("floor: true, collisions: true, base_position: [0, 0, -0.3]", "0.12 m inside something"),
    ],
)
def test_a_start_that_cannot_be_meant_is_reported(shop, keys, warning):
    graph = shop.load(
        ARM + f"blocks: {{sim: {{type: simulator, robot: arm, mode: passive, {keys}}}}}"
    )
    assert warning in graph.warnings()[0]


def test_a_robot_that_falls_past_a_scene_with_no_floor_is_reported(shop):
    shop.write("table.xml", mjcf('<geom type="box" size=".3 .4 .1" pos="3 0 0"/>'))
    assert (
        "has fallen 4.39 m below the world"
        in driven(shop, {"scene": "table.xml"}, 0, 1).warnings[0]
    )
    assert driven(shop, {"scene": "table.xml", "floor": True}, 0, 1).warnings == []


def test_a_velocity_servo_that_only_damps_says_how_fast_it_will_sink(shop):
    sim = {"type": "simulator", "robot": "it", "mode": "velocity", "kd": 300, "in": {"qd_ref": 0}}
    body = {"robots": {"it": UR5}, "outputs": {"qd": "sim.qd"}}
    run = shop.run(body | {"blocks": {"sim": sim}}, 0.1)
    assert f"moves shoulder_lift_joint at {run['qd'][-1, 1]:.2g}" in run.warnings[0]
    held = shop.run(body | {"blocks": {"sim": sim | {"ki": 3000}}}, 2)
    assert held.warnings == [] and np.abs(held["qd"][-1]).max() < 1e-6


def test_a_robot_that_is_placed_below_the_default_floor_is_not_thrown_out_of_it(shop):
    run = driven(shop, {"base_position": [0, 0, 0]}, 0, 0.3)
    assert run["p"][-1, 2] == pytest.approx(-9.81 * 0.29**2 / 2, abs=0.01)
    assert run.warnings == ["sim: it starts below z = 0, so it is given no floor"]
