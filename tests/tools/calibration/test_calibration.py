"""The data and the judging both come from Pinocchio's Python API."""

import json
import re

import numpy as np
import pinocchio as pin
import pytest
import yaml
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

import tickwire
from support import tables
from support.paths import FIXTURES
from support.robots import EXAMPLES, Reference, joint, link, urdf

UR5 = EXAMPLES / "ur_description/urdf/ur5_robot.urdf"
PRESENTER = "tickwire://calibrations/presenter.yaml"
NOISE = np.repeat([5e-4, 2e-3], 3)
POSE = [f"_position.{a}" for a in "xyz"] + [f"_quaternion_wxyz.{a}" for a in "wxyz"]


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


class Plant(Reference):
    """Each joint is off by about a centimetre and two degrees, and its sensor by a tenth."""

    def __init__(self, path, frame, seed=0):
        super().__init__(path)
        self.rng, self.name, n = np.random.default_rng(seed), frame, len(self.joints)
        for i in range(1, n + 1):
            self.model.jointPlacements[i] *= pin.exp6(
                self.rng.normal(size=6) * np.repeat([0.01, 0.03], 3)
            )
        self.gain, self.bias = 1 + self.rng.normal(size=n) / 10, self.rng.normal(size=n) / 10
        self.camera, self.marker = (
            pin.exp6(np.array([2, -1, 1, 1.5, -2, 0.5])),
            pin.exp6(np.array([0.05, 0, 0.1, 2, 0, 1])),
        )

    def sample(self, count):
        q = self.rng.uniform(-1.5, 1.5, (count, len(self.joints)))
        poses = [self.camera * place(self, one, self.name) * self.marker for one in q]
        return q / self.gain + self.bias, np.array([pose.homogeneous for pose in poses])

    def table(self, count):
        readings, poses = self.sample(count)
        noise = self.rng.normal(size=(count, 6)) * NOISE
        turns = Rotation.from_rotvec(noise[:, 3:]) * Rotation.from_matrix(poses[:, :3, :3])
        names = [f"q.{name}" for name in self.joints] + [self.name + part for part in POSE]
        values = np.hstack(
            [readings, poses[:, :3, 3] + noise[:, :3], turns.as_quat(scalar_first=True)]
        )
        return dict(zip(names, values.T, strict=True))

    def misses(self, folder):
        """The written files' RMS errors on new poses, over the noise's."""
        sensors, fitted = (
            yaml.safe_load((folder / "sensors.yaml").read_text())["params"],
            Reference(folder / "robot.urdf"),
        )
        gain, bias = (
            [sensors[key][name] for name in self.joints] for key in ("sensor_gain", "sensor_bias")
        )
        errors = []
        for reading, truth in zip(*self.sample(100), strict=True):
            q = gain * (reading - bias)
            pose = place(fitted, q, "calibration_camera").inverse() * place(
                fitted, q, f"{self.name}_marker"
            )
            errors.append(
                [*(pose.translation - truth[:3, 3]), *pin.log3(pose.rotation @ truth[:3, :3].T)]
            )
        return np.sqrt(np.mean(np.square(errors / NOISE).reshape(-1, 2, 3), axis=(0, 2)))


def place(robot, q, frame):
    pin.framesForwardKinematics(robot.model, robot.data, robot.configuration(q))
    return robot.data.oMf[robot.frame(frame)].copy()


def write(shop, columns):
    rows = [
        "" if np.isnan(x) else repr(float(x)) for x in np.transpose(list(columns.values())).ravel()
    ]
    lines = [",".join(row) for row in np.reshape(rows, (-1, len(columns)))]
    return shop.write("poses.csv", "\n".join([",".join(columns), *lines]))


@pytest.mark.parametrize("seed", range(3))
def test_a_crude_guess_with_dropouts_and_outliers_is_fitted_to_the_noise(shop, seed):
    plant = Plant(UR5, "tool0", seed)
    columns = plant.table(938)
    columns["tool0_position.x"][::20] = np.nan
    columns["tool0_position.y"][7::20] += plant.rng.uniform(0.02, 1, 47)
    found = tickwire.calibrate(UR5, write(shop, columns))
    print(found.after, plant.misses(found.folder))
    assert (plant.misses(found.folder) < 0.5).all()
    assert (
        found.after["tool0"]["position"]
        < 1.5 * np.sqrt(3) * NOISE[0]
        < found.before["tool0"]["position"] / 20
    )
    assert (found.dropouts, found.outliers) == (47, 47)
    assert len(found.uncertainty) == 4 * 6 + 6 + 6  # the minimal model, and the gains


def test_prismatic_joints_and_a_marker_with_no_orientation(shop):
    parts = [link(name) for name in "abcd"]
    parts += [
        joint("turn", "a", "b", axis="0 0 1"),
        joint("slide", "b", "c", "prismatic", "1 0 0"),
        joint("bend", "c", "d"),
    ]
    path = shop.write("arm.urdf", urdf(*parts))
    plant = Plant(path, "d")
    columns = {
        name: values for name, values in plant.table(500).items() if "quaternion" not in name
    }
    found = tickwire.calibrate(path, write(shop, columns))
    assert plant.misses(found.folder)[0] < 0.5
    assert found.unfixed["d_marker.rx"] == "redundant" and "orientation" not in found.after["d"]


def test_a_joint_that_never_moves_is_named(shop):
    plant = Plant(UR5, "tool0")
    uniform = plant.rng.uniform
    plant.rng = type(
        "Still",
        (),
        {
            "normal": plant.rng.normal,
            "uniform": staticmethod(lambda *a: uniform(*a) * [1, 1, 1, 1, 0, 1]),
        },
    )
    status, out, _ = shop.cli("calibrate", UR5, write(shop, plant.table(200)))
    assert status == 0
    assert "wrist_2_joint.gain" in re.search(r"too little motion.*", out)[0]


def test_a_planar_four_bar_is_calibrated_through_its_loop(shop):
    def bars(crank, coupler, rocker, ground):
        parts = [link(name) for name in ("base", "crank", "coupler", "rocker", "end", "pivot")]
        chain = (
            ("a", "base", "crank", 0),
            ("b", "crank", "coupler", crank),
            ("c", "coupler", "rocker", coupler),
        )
        parts += [
            joint(name, parent, child, axis="0 0 1", xyz=f"{x} 0 0")
            for name, parent, child, x in chain
        ]
        return urdf(
            *parts,
            joint("e", "rocker", "end", "fixed", xyz=f"{rocker} 0 0"),
            joint("p", "base", "pivot", "fixed", xyz=f"{ground} 0 0"),
        )

    shop.write("bars.urdf", bars(0.2, 0.5, 0.4, 0.5))
    setup = "tickwire: 1\nrobot: {urdf: bars.urdf, home: [1.5, -1.1, -2]}\npassive: [b, c]\n"
    setup += "loops: {it: {frame: end, reference: pivot, kind: position}}\n"
    angle = np.linspace(0.5, 2, 200)
    pin_at, pivot = 0.21 * np.exp(1j * angle), 0.5
    gap = pivot - pin_at
    heading = np.angle(gap) + np.arccos((0.48**2 + abs(gap) ** 2 - 0.41**2) / (2 * 0.48 * abs(gap)))
    mark = pin_at + 0.25 * np.exp(1j * heading)
    values = [
        angle,
        mark.real,
        mark.imag,
        0 * angle + 0.1,
        np.cos(heading / 2),
        0 * angle,
        0 * angle,
        np.sin(heading / 2),
    ]
    columns = dict(zip(["a", *(f"coupler{part}" for part in POSE)], values, strict=True))
    found = tickwire.calibrate(shop.write("bars.yaml", setup), write(shop, columns))
    assert found.after["coupler"]["position"] < 1e-5 < 1e-4 < found.before["coupler"]["position"]


@pytest.mark.parametrize(
    ("sag", "position", "turn"),
    [(0, 1.5e-3 * 3**0.5, 4.5e-3 * 3**0.5), (1, 0.01, np.radians(1.84))],
)
def test_the_humanoid_is_calibrated_from_its_log(sag, position, turn):
    errors = {"*": 0.1, "*_hip_*": 0.02, "*_shrug": 0.02, "r_ankle_*": 0.02}
    tickwire.run(
        tickwire.load("presenter_sweep", {"sag": sag, "sensor_error": errors}),
        log="a.mcap",
        keep=False,
    )
    found = tickwire.calibrate(PRESENTER, "a.mcap")
    print(found)
    assert abs(found.poses - 750) <= 1
    for marker in found.after.values():
        assert marker["position"] < position and marker["orientation"] < turn


def test_a_graph_loads_what_it_wrote(shop):
    plant = Plant(UR5, "tool0")
    status, out, _ = shop.cli(
        "calibrate", UR5, write(shop, plant.table(200)), "--out", "fit", "--json"
    )
    assert status == 0 and json.loads(out)["held_out"] == 40
    (reading,), (truth,) = plant.sample(1)
    sensors = {
        "robot": "arm",
        "gain": "$sensor_gain",
        "bias": "$sensor_bias",
        "in": {"reading": reading, "q_ref": "sensors.q"},
    }
    seen = {
        "robot": "arm",
        "frame": "tool0_marker",
        "reference": "calibration_camera",
        "in": {"q": "sensors.q"},
    }
    blocks = {
        "sensors": {"type": "tickwire://parts/sensor_map.yaml", **sensors},
        "seen": {"type": "relative_kinematics", **seen},
    }
    graph = shop.load(
        {"params": "fit/sensors.yaml", "robots": {"arm": "fit/robot.urdf"}, "blocks": blocks}
    )
    graph.step()
    assert_allclose(graph["seen.position"], truth[:3, 3], atol=1e-3)
    assert_allclose(graph["sensors.command"], reading)
    assert "in use" in shop.cli("calibrate", UR5, "poses.csv", "--out", "fit").err


def test_the_motion_covers_each_range_within_its_speed(shop):
    assert shop.cli("calibrate", UR5, "--motion", "sweep.npz").status == 0
    q, model = np.load("sweep.npz")["q"], Reference(UR5).model
    assert not q[0].any() and abs(np.diff(q, axis=0)).max() * 20 < 0.5
    assert_allclose(abs(q).max(axis=0), 0.9 * model.upperPositionLimit, rtol=0.01)
    assert abs(np.corrcoef(q.T) - np.eye(6)).max() < 0.7


def _scaled(name, scale, rows=slice(None)):
    def change(columns):
        columns[name][rows] *= scale

    return change


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda c: c.pop("q.elbow_joint"), "columns are missing: q.elbow_joint"),
        (
            lambda c: c.pop("tool0_quaternion_wxyz.y"),
            "columns are missing: tool0_quaternion_wxyz.y",
        ),
        (_scaled("tool0_position.z", 1000), "mixed units: column 'tool0_position.z'"),
        (
            _scaled("tool0_position.x", 100, slice(60, None)),
            "mixed units: column 'tool0_position.x'",
        ),
        (_scaled("q.wrist_1_joint", 180 / np.pi), "mixed units: column 'q.wrist_1_joint'"),
        (
            lambda c: c.update({"tool0_position.y [mm]": c.pop("tool0_position.y")}),
            "must be in metres",
        ),
        (lambda c: c.update({name: values[:9] for name, values in c.items()}), "too few poses: 9 "),
        (_scaled("tool0_position.z", np.nan), "never seen"),
    ],
)
def test_a_bad_table_is_told_its_fault(shop, change, cause):
    change(columns := Plant(UR5, "tool0").table(100))
    status, _, err = shop.cli("calibrate", UR5, write(shop, columns))
    assert status == 2 and "poses.csv" in err and cause in err
    assert not list(shop.folder.glob("*.calibration"))


def test_a_set_up_and_a_sensor_map_of_format_1_still_open(shop):
    fixture = FIXTURES / "calibration_format_1"
    counts = {"type": "sine", "amplitude": 600, "offset": 2048, "frequency": [1.1, 1.7, 2.9]}
    sensors = {"robot": "arm", "gain": "$sensor_gain", "bias": "$sensor_bias"}
    wires = {"reading": "counts.y", "q_ref": "sensors.q"}
    blocks = {
        "counts": counts,
        "named": {"type": "constant", "robot": "arm", "value": 0},
        "read": {"type": "sum", "in": {"a": "named.y", "b": "counts.y"}},
        "sensors": {"type": "tickwire://parts/sensor_map.yaml", **sensors, "in": wires},
        "tool": {
            "type": "forward_kinematics",
            "robot": "arm",
            "frame": "tool0",
            "in": {"q": "sensors.q"},
        },
    }
    outputs = {"counts": "read.y", "wand_position": "tool.position"}
    robots = {"arm": "tickwire://robots/arm.urdf"}
    graph = {"params": str(fixture / "sensors.yaml"), "robots": robots, "blocks": blocks}
    shop.run(graph | {"outputs": outputs}, 2, out="poses.csv")
    found = tickwire.calibrate(fixture / "setup.yaml", "poses.csv")
    gains = yaml.safe_load((found.folder / "sensors.yaml").read_text())["params"]["sensor_gain"]
    assert gains == pytest.approx({"pan": 0.0015, "shoulder": 0.0016, "elbow": 0.0014}, rel=1e-3)


def test_rows_that_lack_a_reading_and_lost_orientations_are_counted(shop):
    columns = Plant(UR5, "tool0").table(100)
    columns["q.elbow_joint"][[0, 50]] = np.nan
    columns["tool0_quaternion_wxyz.w"][5:8] = 7
    found = tickwire.calibrate(UR5, write(shop, columns))
    assert (found.dropouts, found.poses + found.held_out) == (2, 98)
    assert "2 of 100 rows lack a reading" in str(found) and "in 3 rows" in str(found)


def test_a_row_of_units_is_refused_or_converted(shop):
    plant = Plant(UR5, "tool0")
    units = ["deg"] * 6 + ["mm"] * 3 + [""] * 4
    scales = {"deg": 180 / np.pi, "mm": 1000, "": 1}
    table = zip(plant.table(200).items(), units, strict=True)
    path = write(shop, {name: values * scales[unit] for (name, values), unit in table})
    path.write_text(path.read_text().replace("\n", f"\n{','.join(units)}\n", 1))
    with pytest.raises(tickwire.InputError, match="not deg; set 'units: si'"):
        tickwire.calibrate(UR5, path)
    setup = shop.write("setup.yaml", f"tickwire: 1\nrobot: {UR5}\nunits: si")
    assert (plant.misses(tickwire.calibrate(setup, path).folder) < 1).all()


def test_a_bag_whose_topics_have_times_of_their_own(shop):
    plant, rows = Plant(UR5, "tool0"), []
    for k, values in enumerate(np.transpose(list(plant.table(200).values()))):
        time, (w, x, y, z) = tables.START + k * 10**8, values[9:]
        for side in (-1, 1):  # the reading at the pose's time lies halfway
            state = tables.joint_state(0, dict(zip(plant.joints, values[:6] + side, strict=True)))
            rows.append(("/joint_states", time + side * 25 * 10**6, state))
        point = tables.message("geometry_msgs/Point", *values[6:9])
        turn = tables.message("geometry_msgs/Quaternion", x, y, z, w)
        rows.append(("/mocap/wand/pose", time, tables.message("geometry_msgs/Pose", point, turn)))
    bag = tables.write_bag(shop.folder / "bag", rows[1:]) / "bag.mcap"
    keys = "readings: /joint_states/position\nmarkers: {wand: tool0}"
    found = tickwire.calibrate(shop.write("a.yaml", f"tickwire: 1\nrobot: {UR5}\n{keys}"), bag)
    assert found.dropouts == 1 and "interpolated to the markers' 200 times" in str(found)
    assert found.after["wand"]["position"] < 3 * NOISE[0]
    assert found.after["wand"]["orientation"] < 3 * NOISE[3]
