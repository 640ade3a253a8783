import mujoco
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tickwire
from support.graphs import ARM
from support.robots import joint, link, urdf

FLYING_ARM = """
    params: {push: [0, 0, 0, 0, 0, 0], gravity: [0, 0, 0], tau: 0}
    robots:
      it: {urdf: "tickwire://robots/arm.urdf", floating: true, gravity: $gravity, armature: 0.1}
    blocks:
      sim:
        type: simulator
        robot: it
        floor: false
        base_quaternion_wxyz: [1, 0, 0, 1]
        frames: {tip: tool0}
        push_frame: tool0
        in: {tau: $tau, push: $push}
      state:
        type: robot_state
        robot: it
        in:
          q: sim.q
          qd: sim.qd
          base_position: sim.base_position
          base_quaternion_wxyz: sim.base_quaternion_wxyz
          base_twist: sim.base_twist
      com: {type: center_of_mass, robot: it, in: {state: state.y}}
      tip: {type: forward_kinematics, robot: it, frame: tool0, in: {state: state.y}}
    outputs:
      simulated: [sim.com, sim.com_velocity, sim.tip_position, sim.tip_twist]
      computed: [com.position, com.velocity, tip.position, tip.twist]
      com_velocity: sim.com_velocity
      tip: sim.tip_position
"""


def test_simulator_and_controller_agree_in_the_same_tick_on_a_yawed_moving_base(shop):
    result = shop.run(FLYING_ARM, 0.5, {"push": [3.5, 0, 0, 0, 0, 0], "tau": [0.01, -0.2, 0.1]})
    assert_allclose(result["tip"][0], [0, 0.6, 0.2], atol=1e-12)
    assert_allclose(result["computed"], result["simulated"], atol=1e-10)
    assert_allclose(result["com_velocity"], np.outer(result["t"], [1, 0, 0]), atol=5e-3)


def test_nothing_holds_a_floating_base_up(shop):
    result = shop.run(FLYING_ARM, 0.5, {"gravity": [0, 0, -9.81]})
    assert_allclose(result["com_velocity"][:, 2], -9.81 * result["t"], atol=1e-9)


def test_a_push_acts_at_the_origin_of_its_frame(shop):
    body = """\
blocks:
  sim:
    {type: simulator, robot: arm, push_frame: tool0, in: {tau: hold.y, push: [1, 2, 3, 0, 0.5, 0]}}
  weight: {type: gravity_forces, robot: arm, in: {q: sim.q}}
  tool: {type: jacobian, robot: arm, frame: tool0, in: {q: sim.q}}
  hold: {type: formula, y: "g - J.T @ [1, 2, 3, 0, 0.5, 0]", in: {g: weight.y, J: tool.jacobian}}
outputs: {q: sim.q}
"""
    assert_allclose(shop.run(ARM + body)["q"], 0, atol=1e-9)


def test_the_feet_feel_the_weight_and_match_the_planned_wrenches():
    graph = tickwire.load("icub_step")
    graph.step(150)
    felt = [graph[f"sim.{side}_foot_wrench"] for side in ("left", "right")]
    assert felt[0][2] + felt[1][2] == pytest.approx(
        9.81 * graph.structure.root.robots["humanoid"].mass, rel=1e-3
    )
    assert_allclose(felt[0], graph["qp.left_foot_wrench"], atol=1)
    assert_allclose(felt[0][3:], graph["qp.left_foot_wrench"][3:], atol=0.1)


WHEEL = """
    params: {armature: 0, friction: 0, tau: 1}
    robots: {it: {urdf: wheel.urdf, armature: $armature, friction: $friction}}
    blocks:
      sim: {type: simulator, robot: it, in: {tau: $tau}}
      mass: {type: mass_matrix, robot: it, in: {q: sim.q}}
      rim: {type: forward_kinematics, robot: it, frame: wheel, in: {q: sim.q}}
    outputs: {q: "sim.q[0]", qd: "sim.qd[0]", mass: mass.y, cosine: "rim.rotation[0, 0]"}
"""


@pytest.fixture
def _wheel(shop):
    axle = joint("axle", "frame", "wheel", "continuous", axis="0 0 1")
    shop.write("wheel.urdf", urdf(link("frame"), link("wheel", center="0 0 0"), axle))


@pytest.mark.usefixtures("_wheel")
def test_a_continuous_joint_turns_past_pi_with_no_jump_or_limit(shop):
    result = shop.run(WHEEL)
    assert result["q"][-1] > 10 * np.pi
    assert_allclose(result["qd"], result["t"] / 0.014, rtol=1e-9)
    assert_allclose(result["cosine"], np.cos(result["q"]), atol=1e-12)


@pytest.mark.usefixtures("_wheel")
def test_armature_and_friction_act_in_simulator_and_model_alike(shop):
    result = shop.run(WHEEL, params={"armature": 0.1, "friction": 0.4})
    assert result["mass"][0, 0, 0] == pytest.approx(0.114)
    assert_allclose(result["qd"], result["t"] * 0.6 / 0.114, rtol=1e-6)
    stuck = shop.run(WHEEL, params={"armature": 0.1, "friction": 0.4, "tau": 0.3})
    assert abs(stuck["q"][-1]) < 1e-3


@pytest.mark.usefixtures("_wheel")
def test_a_simulator_that_differs_from_the_model_says_how(shop):
    assert shop.run(WHEEL).warnings == []
    result = shop.run(WHEEL.replace("robot: it, in: {tau", "robot: it, armature: 0.1, in: {tau"))
    assert result.warnings == ["sim: its armature differs from the model's: axle 0.1 against 0"]
    assert_allclose(result["qd"], result["t"] / 0.114, rtol=1e-9)


@pytest.mark.parametrize("kind", ["prismatic", "continuous"])
def test_a_mimic_joint_follows_in_controller_and_simulator(shop, kind):
    mimic = '<mimic joint="left" multiplier="-1" offset="0.1"/>'
    fingers = [joint("left", "palm", "a", kind), joint("right", "palm", "b", kind, extra=mimic)]
    shop.write("gripper.urdf", urdf(link("palm"), link("a"), link("b", mass=2), *fingers))
    result = shop.run("""
        robots: {it: {urdf: gripper.urdf, gravity: [0, 0, 0]}}
        blocks:
          sim: {type: simulator, robot: it, frames: {b: b}, in: {tau: 0.05}}
          b: {type: forward_kinematics, robot: it, frame: b, in: {q: sim.q}}
          mass: {type: mass_matrix, robot: it, in: {q: sim.q}}
        outputs:
          q: sim.q.left
          qd: sim.qd.left
          mass: mass.y
          computed: [b.position, b.quaternion_wxyz]
          simulated: [sim.b_position, sim.b_quaternion_wxyz]
    """)
    follower = 0.1 - result["q"]
    if kind == "prismatic":
        assert_allclose(result["computed"][:, 1], follower, atol=1e-12)
    else:
        assert_allclose(result["computed"][:, 5], np.sin(follower / 2), atol=1e-12)
    assert_allclose(result["simulated"], result["computed"], atol=1e-5)
    assert result["qd"][-1] == pytest.approx(0.05 * 0.99 / result["mass"][0, 0, 0], rel=1e-3)


def test_missing_meshes_do_not_stop_control_and_the_paths_tried_are_listed(shop):
    mesh = '<collision><geometry><mesh filename="package://nowhere/a.stl"/></geometry></collision>'
    shop.write("r.urdf", urdf(link("a"), link("b", extra=mesh), joint("j", "a", "b")))
    body = "robots: {it: {urdf: r.urdf, velocity: 50}}\n"
    body += "blocks: {sim: {type: simulator, robot: it, %sin: {tau: 0}}}"
    assert shop.run(body % "").warnings == []
    (warning,) = shop.run(body % "collisions: true, ").warnings
    assert "cannot find 'package://nowhere/a.stl'; tried under" in warning
    assert str(shop.folder) in warning


def arm_with(options, outputs):
    return ARM + f"blocks: {{sim: {{type: simulator, robot: arm, {options}}}}}\noutputs: {outputs}"


def test_position_and_velocity_modes_follow_their_commands(shop):
    position = "mode: position, kp: 4000, kd: 100, in: {q_ref: [0.5, -0.3, 1]}"
    assert_allclose(
        shop.run(arm_with(position, "{q: sim.q}"), 2)["q"][-1], [0.5, -0.3, 1], atol=2e-3
    )
    velocity = "mode: velocity, kd: 100, in: {qd_ref: [0.5, -0.3, 1]}"
    assert_allclose(
        shop.run(arm_with(velocity, "{qd: sim.qd}"))["qd"][-1], [0.5, -0.3, 1], atol=5.3 / 100
    )
    assert "input 'q_ref' is not wired" in shop.error(
        arm_with("mode: position, in: {tau: 0}", "{}")
    )


def test_motors_stop_at_their_effort_limits_and_joints_at_their_stops(shop):
    result = shop.run(arm_with("in: {tau: [1000, 0, 0]}", "{tau: sim.tau.pan, q: sim.q.pan}"), 2)
    assert result["tau"][1:].tolist() == [40] * 199
    assert result["q"][-1] == pytest.approx(3, abs=0.02)


def test_an_imu_on_a_turning_arm_feels_gravity_and_the_pull_to_the_centre(shop):
    options = "mode: velocity, kd: 100, imu: tool0, in: {qd_ref: [2, -0.05297, -0.01177]}"
    result = shop.run(
        arm_with(options, "{gyro: sim.imu_gyroscope, accel: sim.imu_accelerometer}"), 0.5
    )
    assert_allclose(result["gyro"][-1], [0, 0, 2], atol=0.02)
    assert_allclose(result["accel"][-1], [-(2**2) * 0.6, 0, 9.81], atol=0.1)


def test_noise_is_seeded_and_delay_is_in_whole_ticks(shop):
    def run(options):
        return shop.run(arm_with(options + "in: {tau: 0}", "{q: sim.q, qd: sim.qd}"), 20)

    clean, noisy = run(""), run("noise: {qd: 0.1}, delay: {q: 0.03}, ")
    assert_array_equal(noisy["q"], clean["q"][np.maximum(np.arange(2000) - 3, 0)])
    assert (noisy["qd"] - clean["qd"]).std() == pytest.approx(0.1, rel=0.03)
    assert_array_equal(run("noise: {qd: 0.1}, ")["qd"], noisy["qd"])
    assert (run("noise: {qd: 0.1}, seed: 1, ")["qd"] != noisy["qd"]).all()
    assert "whole ticks" in shop.error(arm_with("delay: {q: 0.015}, in: {tau: 0}", "{}"))


SCENE = """
    <mujoco>
      <worldbody>
        <geom type="box" size="0.1 0.1 0.05" pos="0.6 0 0.05"/>
        <body name="ball" pos="0 1 1"><freejoint/><geom size="0.1"/></body>
      </worldbody>
      <sensor><framepos name="ball" objtype="body" objname="ball"/></sensor>
    </mujoco>
"""


def test_a_robot_touches_a_users_scene_whose_sensors_become_outputs(shop):
    shop.write("scene.xml", SCENE)
    options = "scene: scene.xml, frames: {tip: tool0}, mode: position, in: {q_ref: [0, 0.2, 0]}"
    result = shop.run(arm_with(options, "{tip: sim.tip_position.z, ball: sim.scene_ball}"), 3)
    assert result["tip"][-1] == pytest.approx(0.12, abs=2e-3)
    assert result["ball"][20, 2] == pytest.approx(1 - 9.81 * 0.2**2 / 2, abs=2e-3)
    shop.write("scene.xml", SCENE.replace("freejoint", "freejoin"))
    assert "scene.xml:4: MuJoCo cannot load" in shop.error(arm_with(options, "{}"))


def test_a_diverging_simulation_faults_and_writes_no_file(shop, monkeypatch):
    monkeypatch.chdir(shop.folder)
    mujoco.set_mju_user_warning(None)  # as in a new process
    result = tickwire.run(shop.load(FLYING_ARM, {"push": [1e15, 0, 0, 0, 0, 0]}), 1)
    assert "diverged" in result.fault.cause
    assert [path.name for path in shop.folder.iterdir()] == ["graph.yaml"]


def test_in_impedance_mode_a_motor_gives_its_torque_plus_a_spring_and_a_damper(shop):
    wires = {"tau": 0.5, "q_ref": 0.2, "qd_ref": 0.1, "servo_kp": [30, 40, 50], "servo_kd": 2}
    body = {
        "robots": {"arm": {"urdf": "tickwire://robots/arm.urdf", "effort": 100}},
        "blocks": {"sim": {"type": "simulator", "robot": "arm", "mode": "impedance", "in": wires}},
        "outputs": {port: f"sim.{port}" for port in ("q", "qd", "tau")},
    }
    run = shop.run(body)
    expected = 0.5 + wires["servo_kp"] * (0.2 - run["q"]) + 2 * (0.1 - run["qd"])
    assert_allclose(run["tau"][1:], expected[1:], atol=1e-12)
