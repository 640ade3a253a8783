"""`external`, in plain MuJoCo loops that use nothing of our simulator."""

import os
from pathlib import Path
from xml.etree import ElementTree

import mujoco
import numpy as np
import pytest
from numpy.testing import assert_array_equal

import tickwire
from support.paths import ROOT
from tickwire import Fault, InputError, Stepper

pytestmark = pytest.mark.filterwarnings(
    "ignore:robot. :UserWarning", "ignore:follower. :UserWarning"
)
ARM = {"arm": {"urdf": "tickwire://robots/arm.urdf", "armature": 0.05}}
HOME = np.radians([0, -40, 90])
AT_REST = {"q": HOME, "qd": np.zeros(3), "tau": np.zeros(3)}
COMMANDS = [f"command_{row}" for row in ("q", "qd", "tau", "kp", "kd")]
IMU = ["imu_quaternion_wxyz", "imu_gyroscope", "imu_accelerometer"]


class Host:
    """Motors that obey the one law, on the named joints of a MuJoCo model."""

    def __init__(self, model, joints):
        self.model, self.data = model, mujoco.MjData(model)
        self.positions = [model.joint(name).qposadr[0] for name in joints]
        self.speeds = [model.joint(name).dofadr[0] for name in joints]

    def sensed(self):
        q, qd = self.data.qpos[self.positions], self.data.qvel[self.speeds]
        return {"q": q, "qd": qd, "tau": self.data.qfrc_applied[self.speeds]}

    def obey(self, out, seconds):
        for _ in range(round(seconds / self.model.opt.timestep)):
            now = self.sensed()
            self.data.qfrc_applied[self.speeds] = (
                out["command_tau"]
                + out["command_kp"] * (out["command_q"] - now["q"])
                + out["command_kd"] * (out["command_qd"] - now["qd"])
            )
            mujoco.mj_step(self.model, self.data)


def drive_arm(graph, seconds, start=HOME, log=None, armature=0.05):
    """The arm has no end stops. Gives each step's readings and outputs, and the result."""
    model = mujoco.MjModel.from_xml_path(str(ROOT / "graphs/robots/arm.urdf"))
    model.opt.timestep, model.dof_armature, model.jnt_limited = 5e-4, armature, 0
    model.opt.disableflags |= int(mujoco.mjtDisableBit.mjDSBL_CONTACT)
    rows = []
    with Stepper(graph, log=log) as stepper:
        host = Host(model, stepper.labels("q"))
        host.data.qpos[host.positions] = start
        for _ in range(round(seconds * graph.rate)):
            rows.append(host.sensed() | stepper.step(host.sensed()))
            host.obey(rows[-1], 1 / graph.rate)
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}, stepper.result


def arm_with(**keys):
    robot = {"type": "external", "robot": "arm", **keys}
    weight = {"type": "gravity_forces", "robot": "arm", "in": {"q": "robot.q"}}
    push = {"type": "formula", "y": "g + [6, 0, 0]", "in": {"g": "weight.y"}}
    blocks = {"robot": robot, "weight": weight, "push": push}
    return tickwire.load({"rate": 500, "robots": ARM, "blocks": blocks})


@pytest.mark.parametrize(
    ("name", "armature"), [("arm_reach", 0.02), ("arm_circle", 0.05), ("arm_trace", 0.05)]
)
def test_a_shipped_arm_graph_meets_its_checks_and_replays(name, armature, tmp_path):
    graph = tickwire.load(name, target="external")
    assert graph.inputs == ["q", "qd", "tau"]
    seen, result = drive_arm(graph, 2.5, log=tmp_path / "run.mcap", armature=armature)
    assert (result.status, result.warnings) == ("done", [])
    assert [check.ran for check in result.checks] == [True]
    assert np.ptp(seen["q"], axis=0).max() > 0.1
    replayed = tickwire.replay(result.log)
    last_command = "sim.command" if name == "arm_reach" else "robot.command"
    late = tickwire.Recording(result.log).signals([last_command], start=2.2)[last_command]
    sent = seen["command_q" if name == "arm_trace" else "command_tau"]
    assert replayed.status == "done"
    assert_array_equal(late, sent[-len(late) - 1 : -1])
    for command in COMMANDS:
        assert_array_equal(replayed[command], seen[command])


def test_a_changed_replay_computes_the_commands_again(tmp_path):
    graph = tickwire.load("arm_reach", target="external")
    seen, result = drive_arm(graph, 0.2, log=tmp_path / "run.mcap")
    changed = tickwire.replay(result.log, {"stiffness": 80})
    assert (changed["command_tau"] != seen["command_tau"]).any()
    assert_array_equal(changed["command_tau"], changed["tau"])


@pytest.mark.parametrize(
    "keys",
    [
        {"in": {"tau": "push.y"}},
        {"mode": "velocity", "kd": 30, "in": {"qd_ref": [5, 0, 0], "tau": "weight.y"}},
        {"mode": "position", "kp": 400, "kd": 30, "in": {"q_ref": [3, -0.7, 1.6]}},
    ],
    ids=["torque", "velocity", "position"],
)
def test_in_every_mode_the_motor_law_takes_a_joint_to_its_limit_and_no_further(keys):
    limits = {"upper": {"pan": 0.6}, "velocity": {"pan": 1}}
    seen, result = drive_arm(arm_with(limits=limits, response=0.03, **keys), 2)
    assert seen["q"][-1, 0] > 0.59 and seen["q"][:, 0].max() < 0.601
    assert 0.9 < seen["qd"][:, 0].max() < 1.15
    assert "limits acted" in result.warnings[0] and "'pan'" in result.warnings[0]


def test_the_first_step_commands_and_a_ramp_starts_from_the_measured_torque():
    at_once = Stepper(arm_with(limits={"torque": 4}, **{"in": {"tau": [9, 1, -2]}})).step(AT_REST)
    assert list(at_once) == COMMANDS and at_once["command_tau"].tolist() == [4, 1, -2]
    assert not (at_once["command_kp"].any() or at_once["command_kd"].any())
    stepper = Stepper(arm_with(ramp=0.02, kp=10, **{"in": {"tau": 3}}))
    for _ in range(2):
        steps = [stepper.step(AT_REST | {"tau": [1, 1, 1]}) for _ in range(11)]
        share = np.polyval([-2, 3, 0, 0], np.linspace(0, 1, 11))
        assert [one["command_tau"][0] for one in steps] == pytest.approx(1 + 2 * share)
        assert [one["command_kp"][0] for one in steps] == pytest.approx(10 * (1 - share))
        assert stepper.graph["robot.armed"] == 1
        stepper.reset()


def test_guards_fault_and_the_safe_command_is_of_the_last_good_step(tmp_path):
    keys = {"max_jump": {"q": 0.1}, "safe": "hold", "kp": 50, "kd": 2, "in": {"tau": 0}}
    with Stepper(arm_with(**keys), log=tmp_path / "run.mcap") as stepper:
        assert stepper.safe_command() == {}
        stepper.step(AT_REST), stepper.step(AT_REST | {"q": HOME + 0.09})
        with pytest.raises(Fault, match=r"q\.elbow jumped by 0\.11, past 'max_jump'"):
            stepper.step(AT_REST | {"q": HOME + np.array([0.09, 0.09, 0.2])})
    expected = [HOME + 0.09, [0] * 3, [0] * 3, [50] * 3, [2] * 3]
    np.testing.assert_equal(stepper.safe_command(), dict(zip(COMMANDS, expected, strict=True)))
    replayed = tickwire.replay(stepper.result.log)
    assert (replayed.status, replayed.fault) == ("done", stepper.result.fault)
    strict = arm_with(on_limit="fault", limits={"torque": 4}, **{"in": {"tau": [0, 5, 0]}})
    with pytest.raises(Fault, match="the torque limit of 'shoulder'"):
        Stepper(strict).step(AT_REST)


@pytest.mark.parametrize(("mode", "gain"), [("position", "kp"), ("velocity", "kd")])
def test_a_mode_whose_command_would_move_nothing_is_refused(mode, gain):
    keys = {"mode": mode, "in": {"q_ref" if gain == "kp" else "qd_ref": 0}}
    with pytest.raises(InputError, match=f"no torque without '{gain}'"):
        arm_with(**keys)
    assert arm_with(**keys, **{gain: 0}).outputs == COMMANDS


TORQUE = {"in": {"tau": 1}}


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        (TORQUE, "'damp' has no 'kd' for pan, shoulder, elbow"),
        (TORQUE | {"kd": {"pan": 1, "elbow": 1}}, "'damp' has no 'kd' for shoulder,"),
        (TORQUE | {"safe": "hold", "kd": 1}, "'hold' has no 'kp' for pan"),
        (TORQUE | {"safe": "off"}, "nothing holds the robot"),
        ({"mode": "position", "kp": 300, "in": {"q_ref": 0}}, "a kp but no kd"),
        (TORQUE | {"kd": 1, "limits": {"torque": 999}}, "torque limit is past the model's"),
        (
            {"mode": "velocity", "kd": 9, "limits": {"torque": 5}, "in": {"qd_ref": 0}},
            "must clip the sum",
        ),
    ],
)
def test_a_risky_key_is_heard_once_before_the_first_step_and_is_in_each_result(keys, cause):
    heard = []
    with Stepper(arm_with(**keys), warn=heard.append) as stepper:
        (warning,) = heard
        assert warning.startswith("robot: ") and cause in warning
        for _ in range(2):
            stepper.step(AT_REST)
            assert warning in stepper.reset().warnings
    assert heard.count(warning) == 1


def test_a_missing_gain_is_never_silent_unless_it_is_written_as_zero():
    with pytest.warns(UserWarning, match="has no 'kd'"):
        Stepper(arm_with(**TORQUE))
    assert Stepper(arm_with(kd=0, **TORQUE)).close().warnings == []


@pytest.mark.parametrize("name", ["arm_reach", "arm_circle", "arm_trace", "g1_step", "icub_step"])
def test_a_shipped_target_has_a_safe_command_that_acts_on_every_joint(name):
    graph, heard = tickwire.load(name, target="external"), []
    home = next(iter(graph.structure.root.robots.values())).per_joint["home"]
    with Stepper(graph, warn=heard.append) as stepper:
        assert not heard
        inputs = {port: np.zeros(len(stepper.labels(port))) for port in graph.inputs}
        level = {IMU[0]: [1, 0, 0, 0]} if IMU[0] in inputs else {}
        stepper.step(inputs | level | {"q": home})
        safe = stepper.safe_command()
    assert safe["command_kd"].all()
    assert (safe["command_kp"] > 0).tolist() == [name not in ("arm_reach", "arm_circle")] * len(
        home
    )


def test_the_torque_limit_bounds_the_terms_that_the_manual_says():
    keys = {"kd": 100, "limits": {"torque": 5, "velocity": 1000}}
    speed = arm_with(mode="velocity", **keys, **{"in": {"qd_ref": [1, 0, 0], "tau": [9, 0, 0]}})
    out = Stepper(speed).step(AT_REST)
    assert (out["command_tau"][0], out["command_kd"][0] * out["command_qd"][0]) == (5, 100)
    place = arm_with(mode="position", kp=1000, **keys, **{"in": {"q_ref": 1, "tau": [2, 0, 0]}})
    out = Stepper(place).step(AT_REST)
    assert out["command_tau"][0] + 1000 * out["command_q"][0] == pytest.approx(5)


def test_a_later_run_never_replaces_the_log_of_an_external_robot(tmp_path):
    log, graph = tmp_path / "run.mcap", tickwire.load("arm_reach", target="external")
    drive_arm(graph, 0.1, log=log)
    first = log.read_bytes()
    with pytest.warns(UserWarning, match=r"this run is in .*run\.1\.mcap"):
        _, stepped = drive_arm(graph, 0.01, log=log)
    simulated = tickwire.run(tickwire.load("arm_reach"), 0.01, log=log)
    assert log.read_bytes() == first
    for result in (stepped, simulated):
        assert "external robot" in result.warnings[0] and result.log != log


def test_a_forgotten_target_and_a_target_with_the_wrong_key_get_hints():
    with pytest.raises(InputError, match='load the graph with target="external"'):
        Stepper(tickwire.load("arm_reach")).step(AT_REST)
    with pytest.raises(InputError, match=r"unknown input 'qq'[^\n]*$"):
        Stepper(tickwire.load("arm_reach", target="external")).step(AT_REST | {"qq": 0})
    targets = {"mine": {"robot": {"type": "external", "robot": "arm", **TORQUE}}}
    with pytest.raises(
        InputError, match="block that it replaces, and this graph's simulator is 'sim'"
    ):
        tickwire.load({"extends": "arm_reach", "targets": targets}, target="mine")


def test_two_robots_need_a_prefix_and_one_may_only_be_read():
    def load(**keys):
        leader = {"type": "external", "robot": "arm", "mode": "none", "sensors": {"grip": 1}}
        follower = {"type": "external", "robot": "arm", "in": {"tau": "leader.tau"}}
        blocks = {"leader": leader | keys, "follower": follower}
        return tickwire.load({"rate": 100, "robots": ARM, "blocks": blocks})

    with pytest.raises(InputError, match="would both be the graph's input 'q'"):
        load()
    leader = {"lead_q": HOME, "lead_qd": [0, 0, 0], "lead_tau": [1, 2, 3], "lead_grip": 0.5}
    with Stepper(load(prefix="lead_")) as stepper:
        assert stepper.step(AT_REST | leader)["command_tau"].tolist() == [1, 2, 3]
        assert list(stepper.safe_command()) == COMMANDS


def test_a_variant_that_drops_the_simulator_of_a_shipped_graph_still_loads():
    blocks = dict.fromkeys(("sim", "ease", "feedback", "weight", "torque", "hand"))
    variant = {
        "extends": "arm_reach",
        "blocks": blocks | {"wave": {"type": "sine"}},
        "outputs": dict.fromkeys(("q", "q_ref", "tau", "hand")),
        "checks": {"follows": None},
    }
    assert tickwire.load(variant).signals == ["wave.y"]


@pytest.mark.parametrize("name", ["step", "corrected", "pushed", "scheduled", "strict"])
def test_the_icub_graphs_command_what_they_do_on_the_same_readings_in_simulation(name):
    simulated = tickwire.load(f"icub_{name}", target="noisy")
    graph = tickwire.load(f"icub_{name}", target="external")
    assert graph.inputs == ["q", "qd", "tau", *IMU, "left_foot_wrench", "right_foot_wrench"]
    with Stepper(graph) as stepper:
        for _ in range(20):
            simulated.step()
            out = stepper.step({port: simulated[f"robot.{port}"] for port in graph.inputs})
            assert out["command_tau"] == pytest.approx(simulated["tau"], abs=1e-12)


def unitrees_g1():
    """Its scene's flat floor, with no meshes, and with sensors where `imu_in_pelvis` is."""
    folder = Path(os.environ.get("TICKWIRE_TEST_DATA", "nowhere"), "unitree/g1")
    if not folder.is_dir():
        pytest.skip("set TICKWIRE_TEST_DATA to the folder that holds unitree/g1")
    root = ElementTree.parse(folder / "g1_29dof.xml").getroot()
    for parent in root.iter():
        parent[:] = [one for one in parent if one.tag != "mesh" and "mesh" not in one.attrib]
    root.find(".//site[@name='imu']").set("pos", "0.04525 0 -0.08339")
    ElementTree.SubElement(root.find("worldbody"), "geom", type="plane", size="0 0 0.05")
    return mujoco.MjModel.from_xml_string(ElementTree.tostring(root, "unicode"))


def g1_from_its_urdf():
    """The controller's own model, as MuJoCo reads that file."""
    robot = tickwire.load("g1_step").structure.root.robots["humanoid"]
    root = ElementTree.fromstring(robot.tree.root.at.source.read())
    for link in root.iter("link"):
        link[:] = [one for one in link if one.tag == "inertial" or one.find("*/sphere") is not None]
    spec = mujoco.MjSpec.from_string(ElementTree.tostring(root, "unicode"))
    for joint in spec.joints:
        joint.armature = 0.01
    spec.body("pelvis").add_freejoint()
    spec.body("pelvis").add_site(name="imu", pos=[0.04525, 0, -0.08339])
    spec.worldbody.add_geom(type=mujoco.mjtGeom.mjGEOM_PLANE, size=[0, 0, 0.05])
    for name, kind in (("quat", "FRAMEQUAT"), ("gyro", "GYRO"), ("acc", "ACCELEROMETER")):
        kind, site = getattr(mujoco.mjtSensor, f"mjSENS_{kind}"), mujoco.mjtObj.mjOBJ_SITE
        spec.add_sensor(name=f"imu_{name}", type=kind, objtype=site, objname="imu")
    model = spec.compile()
    model.geom_solref = 0.005, 1  # on the default, softer contacts, these gains fall
    return model


def drive_g1(model, seconds, log=None):
    """From a flat-footed stand, until `seconds` or a fault. Gives rows of the true state too."""
    graph, rows = tickwire.load("g1_step", target="external"), []
    assert graph.inputs == ["q", "qd", "tau", *IMU]
    wrists = [model.joint(i) for i in range(model.njnt) if "wrist" in model.joint(i).name]
    for wrist in wrists:  # the graph's robot has them locked
        wrist.stiffness, wrist.damping = 40, 1
    with Stepper(graph, log=log) as stepper:
        host = Host(model, stepper.labels("q"))
        data = host.data
        data.qpos[host.positions] = graph.structure.root.robots["humanoid"].per_joint["home"]
        mujoco.mj_forward(model, data)
        spheres = model.geom_type == int(mujoco.mjtGeom.mjGEOM_SPHERE)
        data.qpos[2] -= (data.geom_xpos[spheres, 2] - model.geom_size[spheres, 0]).min()
        for _ in range(round(seconds * graph.rate)):
            mujoco.mj_forward(model, data)
            imu = [data.sensor(name).data for name in ("imu_quat", "imu_gyro", "imu_acc")]
            try:
                out = stepper.step(host.sensed() | dict(zip(IMU, imu, strict=True)))
            except Fault:
                break
            ankles = [data.body(f"{side}_ankle_roll_link").xpos[2] for side in ("left", "right")]
            rows.append(out | {"true_com": data.subtree_com[1].copy(), "ankles": ankles})
            host.obey(out, 1 / graph.rate)
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}, stepper.result


def test_g1_step_takes_over_unitrees_own_model_and_shifts_its_weight(tmp_path):
    seen, result = drive_g1(unitrees_g1(), 4, tmp_path / "run.mcap")
    assert (result.status, result.ticks) == ("done", 400)
    moved = seen["true_com"][-1] - seen["true_com"][0]
    assert abs(moved[1]) > 0.05 and abs(moved[2]) < 0.05
    assert tickwire.replay(result.log).status == "done"


def test_g1_step_lifts_each_foot_of_the_model_that_it_expects():
    seen, result = drive_g1(g1_from_its_urdf(), 20)
    assert (result.status, seen["steps"][-1]) == ("done", 2)
    assert (seen["ankles"].max(axis=0) - seen["ankles"][0] > 0.015).all()


def icub_from_its_urdf():
    """As MuJoCo reads that file, with boxes for soles. The wrists and the neck are fixed."""
    robot = tickwire.load("icub_step").structure.root.robots["humanoid"]
    root = ElementTree.fromstring(robot.tree.root.at.source.read())
    root[:] = [one for one in root if one.tag in ("link", "joint")]
    for one in root:
        if one.tag == "link":
            one[:] = one.findall("inertial")
        elif one.get("name") not in robot.joints:
            one.set("type", "fixed")
    options = ElementTree.SubElement(root, "mujoco")
    ElementTree.SubElement(options, "compiler", fusestatic="false", balanceinertia="true")
    spec = mujoco.MjSpec.from_string(ElementTree.tostring(root, "unicode"))
    for joint in spec.joints:
        joint.armature = 0.01
    spec.body("root_link").add_freejoint()
    spec.body("root_link").add_site(name="imu")
    spec.worldbody.add_geom(type=mujoco.mjtGeom.mjGEOM_PLANE, size=[0, 0, 0.05])
    sensors = [("imu", kind) for kind in ("FRAMEQUAT", "GYRO", "ACCELEROMETER")]
    for side in ("left", "right"):
        sole = spec.body(f"{side[0]}_sole").add_body(pos=[0.03, 0, 0])
        box = mujoco.mjtGeom.mjGEOM_BOX
        sole.add_geom(type=box, size=[0.08, 0.036, 0.004], pos=[0, 0, 0.004], mass=1e-6)
        sole.add_site(name=side)
        sensors += [(side, "FORCE"), (side, "TORQUE")]
    for site, kind in sensors:
        kind = getattr(mujoco.mjtSensor, f"mjSENS_{kind}")
        spec.add_sensor(type=kind, objtype=mujoco.mjtObj.mjOBJ_SITE, objname=site)
    model = spec.compile()
    model.geom_solref, model.opt.timestep = (0.005, 1), 1e-3
    model.opt.integrator = mujoco.mjtIntegrator.mjINT_IMPLICITFAST
    return model, robot.per_joint["home"]


def drive_icub(seconds, has_damping=True, log=None):
    """It starts away from MuJoCo's origin. Gives rows of the truth in the estimator's frame too."""
    model, home = icub_from_its_urdf()
    model.dof_damping *= has_damping
    graph, rows = tickwire.load("icub_step", target="external"), []
    with Stepper(graph, log=log) as stepper:
        host = Host(model, stepper.labels("q"))
        data, soles = host.data, [host.data.site(side) for side in ("left", "right")]
        data.qpos[host.positions] = home
        data.qpos[:7] = 2, -1, 0, np.cos(0.5), 0, 0, np.sin(0.5)
        mujoco.mj_forward(model, data)
        data.qpos[2] -= soles[0].xpos[2]
        mujoco.mj_forward(model, data)
        origin, axes = (soles[0].xpos + soles[1].xpos) / 2, soles[0].xmat.reshape(3, 3).copy()
        for _ in range(round(seconds * graph.rate)):
            mujoco.mj_forward(model, data)
            *imu, left, right = np.split(data.sensordata, [4, 7, 10, 16])
            # MuJoCo's sensors give the leg's wrench on the sole, which the ground's balances.
            feet = {"left_foot_wrench": -left, "right_foot_wrench": -right}
            try:
                out = stepper.step(host.sensed() | dict(zip(IMU, imu, strict=True)) | feet)
            except Fault:
                break
            com = (data.subtree_com[1] - origin) @ axes
            rows.append(out | {"true_com": com, "soles": [sole.xpos[2] for sole in soles]})
            host.obey(out, 1 / graph.rate)
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}, stepper.result


def test_icub_step_lifts_each_foot_and_reports_in_the_frame_of_its_first_stance(tmp_path):
    seen, result = drive_icub(30, log=tmp_path / "run.mcap")
    error = abs(seen["com"] - seen["true_com"]).max()
    assert (result.status, result.warnings) == ("done", [])
    assert seen["steps"][-1] >= 3 and (seen["soles"].max(axis=0) > 0.015).all()
    assert error < 0.005
    assert tickwire.replay(result.log).status == "done"


def test_the_icub_falls_without_the_joint_damping_of_its_urdf():
    _, result = drive_icub(3, has_damping=False)
    assert result.fault.source == "checks.upright" and result.fault.time < 1.5
