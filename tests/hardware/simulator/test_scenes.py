"""A scene that holds the robot runs as it is."""

import mujoco
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tickwire
from support.graphs import ARM
from support.live import data_file
from support.mjcf import arm, mjcf
from support.robots import EXAMPLES, joint, link, urdf
from support.scenes import LINKAGE, after_a_detour, plain_run, without_meshes

STEPS = 1001
UNITREE = {
    "g1": ("unitree/g1/scene_29dof.xml", "g1_description/urdf/g1_29dof_rev_1_0.urdf", None),
    "go2": ("unitree/go2/scene.xml", "go2_description/urdf/go2.urdf", "home"),
}
BASE = ["sim.base_position", "sim.base_quaternion_wxyz"]


def gap(ours, theirs):
    found = np.abs(ours - theirs).max()
    print(f"largest difference from plain MuJoCo: {found:.3g}")
    return found


@pytest.mark.parametrize("mode", ["torque", "impedance"])
@pytest.mark.parametrize("from_urdf", [False, True])
@pytest.mark.parametrize("name", UNITREE)
def test_unitrees_scenes_follow_plain_mujoco(shop, name, from_urdf, mode):
    scene, other, key = UNITREE[name]
    scene = str(data_file(scene))
    robot = {"urdf": str(EXAMPLES / other), "floating": True} if from_urdf else scene
    gains = {"q_ref": "rest.y", "qd_ref": 0.1, "servo_kp": 40, "servo_kd": 1}
    graph = shop.load(
        {
            "robots": {"it": robot},
            "blocks": {
                "rest": {"type": "hold", "in": {"x": "sim.q"}},
                "push": {"type": "formula", "y": "60 * sin(30 * t + 9 * x)", "in": {"x": "sim.q"}},
                "sim": {
                    "type": "simulator",
                    "robot": "it",
                    "scene": scene,
                    "mode": mode,
                    "in": {"tau": "push.y", **(gains if mode == "impedance" else {})},
                },
            },
            "outputs": {"q": "sim.q", "qd": "sim.qd", "base": BASE, "tau": "push.y"},
        },
        rate=500,
    )
    run, joints = tickwire.run(graph, STEPS / 500), graph.tap("q").type.labels
    model = without_meshes(scene)
    places = np.array([model.joint(one).qposadr[0] for one in joints])
    motors = [list(model.actuator_trnid[:, 0]).index(model.joint(one).id) for one in joints]

    def control(step, data):
        torque = run["tau"][step]
        if mode == "impedance":
            torque = torque + 40 * (run["q"][0] - data.qpos[places]) + (0.1 - data.qvel[places - 1])
        data.ctrl[motors] = torque

    qpos, qvel = plain_run(model, STEPS, control, key)
    assert np.ptp(qpos[:, 2]) > 0.1, "it should have fallen over or jumped"
    assert gap(run["q"], qpos[:, places]) < 1e-9
    assert gap(run["qd"], qvel[:, places - 1]) < 1e-9
    assert gap(run["base"], qpos[:, :7]) < 1e-9


@pytest.mark.parametrize("integrator", ["Euler", "RK4", "implicit", "implicitfast"])
@pytest.mark.parametrize("as_scene", [True, False])
def test_a_loop_a_tendon_and_a_servo_follow_plain_mujoco(shop, integrator, as_scene):
    path = shop.write("linkage.xml", LINKAGE.format(integrator=integrator))
    sim = {
        "type": "simulator",
        "robot": "it",
        "keyframe": "thrown",
        "mode": {"crank": "position", "*": "actuators"},
        "scene": "linkage.xml" if as_scene else None,
        "in": {"q_ref": "wave.y[0]", "ctrl": {"winch": "wave.y[1]"}},
    }
    outputs = {"wave": "wave.y", "q": "sim.q", "cord": "sim.scene_cord_length"}
    outputs["ball"] = ["sim.ball_position", "sim.ball_quaternion_wxyz"]
    wave = {"type": "sine", "amplitude": [0.6, 1.5], "frequency": [1, 2.3]}
    body = {"robots": {"it": "linkage.xml"}, "blocks": {"wave": wave, "sim": sim}}
    run = shop.run(body | {"outputs": outputs}, STEPS / 250, rate=250)

    def control(step, data):
        data.ctrl[:] = run["wave"][step // 2, ::-1]

    model = mujoco.MjModel.from_xml_path(str(path))
    qpos = plain_run(model, 2 * STEPS, control, "thrown")[0][::2]
    assert np.ptp(qpos[:, 2]) > 0.4 and qpos[-1, 3] > 1
    assert gap(run["q"], qpos[:, :3]) < 1e-9
    assert gap(run["ball"], qpos[:, 3:]) < 1e-9
    assert run["cord"][0] == pytest.approx(0.45)


def own_warnings(run):
    return [text for text in run.warnings if text.startswith("sim: ")]


def held(shop, scene, keys, outputs="{q: sim.q, tau: sim.tau}", robot="scene.xml"):
    shop.write("scene.xml", scene)
    return (
        f"robots: {{it: {robot}}}\n"
        f"blocks:\n  sim: {{type: simulator, robot: it, scene: scene.xml, {keys}}}\n"
        f"outputs: {outputs}"
    )


def test_a_snapshot_and_a_replay_of_a_scene_give_the_same_bits(shop):
    keys = "mode: position, motor_lag: 0.01, command_delay: 0.014, in: {q_ref: 0.5, ctrl: 1}"
    graph = shop.load(held(shop, LINKAGE.format(integrator="Euler"), keys))
    run = tickwire.run(graph, 1, log=shop.folder / "run.mcap")
    assert_array_equal(after_a_detour(graph, 30, 20, 70)["q"], run["q"][-1])
    (shop.folder / "scene.xml").unlink()
    assert tickwire.replay(shop.folder / "run.mcap").difference is None


GEARED = '<actuator><motor joint="a" gear="20" ctrlrange="-0.1 0.1"/></actuator>'
SERVO = '<actuator><position name="p" joint="a" kp="20" kv="1" gear="2" {}/></actuator>'
WEIGHT = 9.81 * 0.15


def test_a_torque_goes_through_the_files_gear_and_range(shop):
    scene = mjcf(arm("a"), GEARED)
    assert shop.run(held(shop, scene, "in: {tau: 1.5}"))["tau"][1] == pytest.approx(1.5)
    assert shop.run(held(shop, scene, "in: {tau: 5}"))["tau"][1] == pytest.approx(2)


def test_a_position_goes_to_the_files_servo_with_its_gains(shop):
    run = shop.run(held(shop, mjcf(arm("a"), SERVO.format("")), "mode: position, in: {q_ref: 0.3}"))
    q = run["q"][-1, 0]
    assert 20 * 2**2 * (q - 0.3) == pytest.approx(WEIGHT * np.cos(q), rel=1e-4)
    assert own_warnings(run) == []


def test_a_command_that_the_file_clamps_is_reported(shop):
    scene = mjcf(arm("a"), SERVO.format('ctrlrange="-1 1"'))
    (warning,) = own_warnings(shop.run(held(shop, scene, "mode: position, in: {q_ref: 0.8}")))
    assert "ctrlrange: a by 0.3" in warning


def test_torque_mode_replaces_a_servo_keeps_its_limit_and_says_so(shop):
    scene = mjcf(arm("a"), SERVO.format('forcerange="-1 1"'))
    run = shop.run(held(shop, scene, "in: {tau: 5}"))
    assert_allclose(run["tau"][1:], 2)
    assert "switched off: p" in own_warnings(run)[0]


def test_a_gripper_that_a_tendon_drives_takes_a_position(shop):
    fingers = "".join(
        arm(n, 'type="slide" damping="5"', pos=f"0 0 {z}") for z, n in enumerate("ab")
    )
    rest = """
        <tendon><fixed name="t"><joint joint="a" coef=".5"/><joint joint="b" coef=".5"/></fixed>
        </tendon><equality><joint joint1="b" joint2="a"/></equality>
        <actuator><general tendon="t" ctrlrange="0 255" biastype="affine" gainprm="0.0157"
          biasprm="0 -100 -10"/></actuator>"""
    run = shop.run(held(shop, mjcf(fingers, rest), "mode: position, in: {q_ref: 0.03}"), 3)
    assert run["q"][-1, 0] == pytest.approx(0.03, abs=1e-6)
    assert run["tau"][1, 0] == pytest.approx(100 * 0.03, rel=0.06)


def test_a_joint_with_no_actuator_takes_no_command_unless_it_is_named(shop):
    scene = mjcf(arm("a") + arm("b", pos="0 1 0"), GEARED)
    assert "takes size 1" in shop.error(held(shop, scene, "in: {tau: [1, 1]}"))
    assert_allclose(shop.run(held(shop, scene, "in: {tau: 1}"))["tau"][1], [1, 0])
    named = "mode: {a: passive, b: torque}, in: {tau: 1}"
    assert_allclose(shop.run(held(shop, scene, named))["tau"][1], [0, 1])


def test_actuators_that_nothing_commands_are_named(shop):
    run = shop.run(held(shop, LINKAGE.format(integrator="Euler"), "mode: position, in: {q_ref: 0}"))
    assert "sim: nothing commands the actuators winch; wire 'ctrl'" in run.warnings


def test_a_tick_that_the_scenes_step_does_not_divide_is_reported(shop):
    run = shop.run(held(shop, mjcf(arm("a"), GEARED), "in: {tau: 0}"), rate=200)
    assert "steps by 0.00166667 s" in own_warnings(run)[0]
    run = shop.run(held(shop, mjcf(arm("a"), GEARED), "timestep: 1e-3, in: {tau: 0}"))
    assert own_warnings(run) == []


def test_a_servo_that_the_scenes_step_cannot_carry_is_reported(shop):
    scene = mjcf(arm("a"), '<actuator><motor joint="a" ctrlrange="-9 9"/></actuator>')
    calm, rough = (
        shop.run(held(shop, scene, f"mode: position, kd: {kd}, in: {{q_ref: 0}}"), 3)
        for kd in (29, 34)
    )
    assert calm.warnings == [] and abs(calm["tau"][-1, 0] + WEIGHT) < 0.01
    assert "will chatter" in rough.warnings[0] and abs(rough["tau"][-1, 0]) > 5


TWO_LINKS = urdf(
    link("stand"),
    link("upper"),
    link("lower"),
    link("tip", 0),
    joint("a", "stand", "upper", xyz="0 0 1"),
    joint("b", "upper", "lower", xyz="0.3 0 0"),
    joint("end", "lower", "tip", "fixed", xyz="0.3 0 0"),
)


def arms(*prefixes):
    return "".join(
        arm(f"{p}a", inside=arm(f"{p}b", pos=".3 0 0"), pos=f"0 {y} 1")
        for y, p in enumerate(prefixes)
    )


@pytest.mark.parametrize("names", ["right_*", "{a: right_a, b: right_b}"])
def test_joints_and_frames_of_another_file_are_found_in_the_scene(shop, names):
    shop.write("arm.urdf", TWO_LINKS)
    keys = f"joint_names: {names}, initial: [0.2, 0.5], frames: {{tip: tip}}, in: {{tau: 0}}"
    run = shop.run(
        held(shop, mjcf(arms("left_", "right_")), keys, "{p: sim.tip_position}", "arm.urdf")
    )
    x, z = 0.3 * (np.cos(0.2) + np.cos(0.7)), 1 - 0.3 * (np.sin(0.2) + np.sin(0.7))
    assert_allclose(run["p"][0], [x, 1, z], atol=1e-12)


@pytest.mark.parametrize(
    ("scene", "keys", "cause"),
    [
        (arm("a"), "", "has the robot's joint 'a', but not b"),
        (arms("x"), "joint_names: {a: xa, b: xc}, ", "unknown joint 'xc'"),
        (arms("x"), "joint_names: y*, ", "which are xa, xb"),
        (arms("x"), "joint_names: {a: xa, b: xa}, ", "to two of the model's"),
        (arm("a", inside=arm("b", 'type="slide"')), "", "'b' turns in the model, but 'b' slides"),
        (arms(""), "keyframe: up, ", "unknown keyframe 'up'"),
        (arms(""), "base_position: [1, 0, 0], ", "has fixed its base"),
        (arms(""), "frames: {x: tipp}, ", "unknown frame 'tipp'"),
    ],
)
def test_a_scene_that_does_not_fit_is_refused_at_its_line(shop, scene, keys, cause):
    shop.write("arm.urdf", TWO_LINKS)
    error = shop.error(held(shop, mjcf(scene), keys + "in: {tau: 0}", robot="arm.urdf"))
    assert "graph.yaml:5" in error and cause in error


def test_joints_that_the_model_lacks_hang_free_unless_they_are_locked(shop):
    shop.write("arm.urdf", TWO_LINKS)
    sensor = '<sensor><jointpos name="b" joint="b"/></sensor>'
    scene, robot = mjcf(arms(""), sensor), "{urdf: arm.urdf, locked: [b]}"
    free, locked = (
        shop.run(held(shop, scene, f"{keys}in: {{tau: -4}}", "{b: sim.scene_b}", robot), 0.3)
        for keys in ("", "locked: {b: 0.4}, ")
    )
    assert free["b"][-1] > 0.5 and "also moves b" in free.warnings[0]
    assert_allclose(locked["b"], 0.4, atol=1e-5)


def test_the_vendors_g1_stands_on_its_own_feet_and_its_differences_are_listed(shop):
    graph = f"""
        robots: {{g1: "tickwire://robots/g1.yaml"}}
        blocks:
          rest: {{type: hold, in: {{x: sim.q}}}}
          sim:
            type: simulator
            robot: g1
            scene: {data_file(UNITREE["g1"][0])}
            mode: position
            imu: imu_in_pelvis
            feet:
              left:
                {{frame: left_ankle_roll_link, size: [0.17, 0.06], center: [0.035, 0, -0.035]}}
              right:
                {{frame: right_ankle_roll_link, size: [0.17, 0.06], center: [0.035, 0, -0.035]}}
            in: {{q_ref: rest.y}}
        outputs:
          left: sim.left_wrench
          right: sim.right_wrench
          com: sim.com
          at: [sim.left_position, sim.right_position]
    """
    run = shop.run(graph, 8)
    left, right = (run[side][400:].mean(axis=0) for side in ("left", "right"))
    assert left[2] + right[2] == pytest.approx(35.112 * 9.81, rel=2e-3)
    moments = (run["at"][-1, ::3] + 0.035) @ [left[2], right[2]] - left[4] - right[4]
    pressure = moments / (left[2] + right[2])
    assert pressure == pytest.approx(run["com"][400:, 0].mean(), abs=1e-3)
    assert run["at"][0, 2] == pytest.approx(0.035)
    assert any("moves 35.11 kg, against 33.34 kg" in text for text in run.warnings)
    assert not any("impact" in text or "chatter" in text for text in run.warnings)


def test_a_scenes_defaults_do_not_reach_a_robot_that_is_added(shop):
    defaults = '<default><joint damping="9" stiffness="90"/><general ctrlrange="0 0.1"/></default>'
    shop.write("scene.xml", mjcf("", defaults))
    body = (
        ARM + "blocks: {sim: {type: simulator, robot: arm, %sin: {tau: -1}}}\noutputs: {q: sim.q}"
    )
    assert_array_equal(
        shop.run(body % "scene: scene.xml, ", 0.1)["q"], shop.run(body % "", 0.1)["q"]
    )


def test_a_scene_starts_in_its_own_posture_unless_the_robot_is_given_a_home(shop):
    scene = mjcf(arm("a", 'range="0 2"'), GEARED)
    assert shop.run(held(shop, scene, "in: {tau: 0}"))["q"][0] == 0
    robot = "{mjcf: scene.xml, home: 0.7}"
    assert shop.run(held(shop, scene, "in: {tau: 0}", robot=robot))["q"][0] == 0.7


def test_a_command_for_a_robot_that_no_motor_moves_is_refused_with_the_cure(shop):
    muscle = '<actuator><muscle joint="a" lengthrange="-1 1"/></actuator>'
    assert (
        "switched off"
        in own_warnings(shop.run(held(shop, mjcf(arm("a"), muscle), "in: {tau: 0}")))[0]
    )
    thruster = '<actuator><motor site="s"/></actuator>'
    scene = mjcf(arm("a", inside='<site name="s"/>'), thruster)
    assert "wire 'ctrl', or name joints" in shop.error(held(shop, scene, "in: {tau: 0}"))


def test_a_floating_robot_in_a_scene_with_no_ground_is_told_so(shop):
    scene = mjcf('<body name="drone" pos="0 0 1"><freejoint/><geom size="0.1"/></body>')
    outputs = "{z: sim.base_position.z}"
    run = shop.run(held(shop, scene, "", outputs))
    assert own_warnings(run) == ["sim: the scene has no ground; 'floor: true' adds one"]
    assert shop.run(held(shop, scene, "floor: true", outputs), 2)["z"][-1] == pytest.approx(
        0.1, abs=1e-3
    )


def test_a_scene_whose_axes_or_efforts_differ_from_the_models_says_so(shop):
    shop.write("arm.urdf", TWO_LINKS)

    def differences(scene, robot="arm.urdf"):
        run = shop.run(held(shop, scene, "in: {tau: 0}", robot=robot), 0.01)
        return [text.partition("model's: ")[2] for text in own_warnings(run) if "differ" in text]

    motors = "".join(f'<motor joint="{name}" ctrlrange="-50 50"/>' for name in "ab")
    scene = mjcf(f'<body name="stand">{arms("")}</body>', f"<actuator>{motors}</actuator>")
    assert differences(scene) == []
    assert differences(scene.replace('"b" axis="0 1 0"', '"b" axis="0 -1 0"')) == ["b by 180 deg"]
    assert differences(scene, "{urdf: arm.urdf, shifts: {b: [0.05, 0, 0]}}") == ["b by 50 mm"]
    assert differences(scene, "{urdf: arm.urdf, effort: {a: 3}}") == ["a 50 against 3"]


@pytest.mark.parametrize("scene", ["scene.xml", "null"])
@pytest.mark.parametrize("robot", ["arm.urdf", "scene.xml"])
def test_the_simulator_alone_can_be_heavier_and_carry_more(shop, robot, scene):
    shop.write("arm.urdf", TWO_LINKS)
    text = mjcf(arms("").replace('body name="b"', 'body name="lower"'))
    keys = "mass_scale: 1.5, payloads: {cup: {link: lower, mass: 0.5, center: [0.3, 0, 0]}}, "
    keys += "force_sensors: {elbow: lower}, mode: position, kp: 9000, kd: 30, timestep: 1e-4, "
    body = held(shop, text, keys + "in: {q_ref: 0}", "{load: sim.elbow_wrench}", robot)
    run = shop.run(body.replace("scene: scene.xml", f"scene: {scene}"), 0.5)
    center = 0.1 if (robot, scene) == ("arm.urdf", "null") else 0.15
    assert run["load"][-1, [2, 4]] == pytest.approx(
        [-19.62, 9.81 * (1.5 * center + 0.15)], rel=1e-3
    )
    assert "sim: it moves 3.5 kg, against 2 kg in the model" in run.warnings


def test_a_sensor_on_a_link_that_the_scene_lacks_says_what_it_feels(shop):
    shop.write("arm.urdf", TWO_LINKS)
    keys = "force_sensors: {wrist: tip}, in: {tau: 0}"
    run = shop.run(held(shop, mjcf(arms("")), keys, robot="arm.urdf"), 0.01)
    assert "no body 'tip', so the sensor 'wrist' feels all of 'b'" in run.warnings[0]


def test_no_command_goes_to_an_actuator_that_the_file_has_switched_off(shop):
    both = (
        '<actuator><motor joint="a" group="1"/><position name="p" joint="a" group="2"/></actuator>'
    )
    scene = mjcf(arm("a"), both + '<option actuatorgroupdisable="1"/>')
    run = shop.run(held(shop, scene, "in: {tau: 1.5}"))
    assert run["tau"][1] == 1.5
    assert len(own_warnings(run)) == 1 and "switched off: p" in own_warnings(run)[0]
