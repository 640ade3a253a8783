"""The sensors that the simulator adds, and where each output's numbers are in MuJoCo's data."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

import mujoco
import numpy as np

from tickwire.hardware.simulator import _elements as elements
from tickwire.hardware.simulator._contact_rules import switch_off
from tickwire.hardware.simulator._figure import Figure, Place
from tickwire.hardware.simulator._from_file import FileFigure
from tickwire.hardware.simulator._memory import address
from tickwire.runtime.declare import Fields
from tickwire.runtime.errors import InputError
from tickwire.runtime.robot.geometry import from_xyz_rpy, translation
from tickwire.runtime.signal_type import Floats, SignalType, quaternion, twist, wrench, xyz

_SOLE_THICKNESS = 0.01  # m
Terms = list[tuple[int, float]]


class Reading(NamedTuple):
    """An output. Each of its numbers is a sum of terms: a number at an address, times a weight."""

    type: SignalType
    numbers: list[Terms]


class Sensed(NamedTuple):
    """An output whose numbers are those of some sensors, one after the other, times `sign`."""

    type: SignalType
    sensors: list[Any]
    sign: float = 1.0

    def reading(self, model: Any, data: Any) -> Reading:
        slots = [
            model.sensor_adr[sensor.id] + i
            for sensor in self.sensors
            for i in range(model.sensor_dim[sensor.id])
        ]
        return Reading(self.type, [[(address(data.sensordata, i), self.sign)] for i in slots])


class BareFoot(NamedTuple):
    """A foot of the robot's own shapes. The tick adds up their contacts in `wrench`."""

    site: Any
    geoms: list[Any]
    wrench: Floats


def add_sensor(spec: Any, kind: str, target: Any, on: str = "SITE") -> Any:
    return spec.add_sensor(
        name=f"tickwire/{len(spec.sensors)}",
        type=getattr(mujoco.mjtSensor, f"mjSENS_{kind}"),
        objtype=getattr(mujoco.mjtObj, f"mjOBJ_{on}"),
        objname=target.name,
    )


def pose_sensors(spec: Any, name: str, target: Any, on: str = "SITE") -> dict[str, Sensed]:
    def sensed(kind: SignalType, *sensors: str) -> Sensed:
        return Sensed(kind, [add_sensor(spec, sensor, target, on) for sensor in sensors])

    return {
        f"{name}_position": sensed(xyz("m"), "FRAMEPOS"),
        f"{name}_quaternion_wxyz": sensed(quaternion("wxyz"), "FRAMEQUAT"),
        f"{name}_twist": sensed(twist("world"), "FRAMELINVEL", "FRAMEANGVEL"),
    }


def port_name(name: str) -> str:
    """MJCF allows any text as a name, and a wire does not."""
    return re.sub(r"\W|^(?=\d)", "_", name)


class Instruments:
    def __init__(self, figure: Figure) -> None:
        self.figure, self.spec, settings = figure, figure.spec, figure.settings
        self.sensed: dict[str, Sensed] = {}
        self.bare_feet: dict[str, BareFoot] = {}
        is_placed = any(settings.written(key) for key in ("base_position", "base_quaternion_wxyz"))
        if figure.free_joint or figure.robot.floating or is_placed:
            self._track("base", figure.base)
        for name, node in settings.frames("frames"):
            self._track(name, figure.locate(node))
        self._add_feet()
        for name, node in settings.frames("force_sensors"):
            place = figure.locate(node)
            self._sense_wrench(name, self._add_site(place))
            if isinstance(figure, FileFigure) and not figure.has_frame(str(node.value)):
                cause = f"the file has no body '{node.value}', so the sensor '{name}' feels all of"
                settings.warnings.append(f"{cause} '{place.body.name}', and what is beyond it")
        self._add_imu()
        self._centers = [
            (
                body,
                [add_sensor(self.spec, k, body, "BODY") for k in ("SUBTREECOM", "SUBTREELINVEL")],
            )
            for body in self._first_moving_bodies()
        ]
        self.push_site = self._add_push_site()

    def _add(self, outputs: dict[str, Sensed]) -> None:
        for port, sensed in outputs.items():
            if port in self.sensed or port in self.bare_feet:
                cause = f"two outputs would be named '{port}'; rename a foot or a frame"
                raise self.figure.settings.error(cause)
            self.sensed[port] = sensed

    def _add_site(self, place: Place) -> Any:
        name, pose = self.figure.new_name(self.spec.sites), elements.pose(place.placement)
        return place.body.add_site(default=elements.PLAIN, name=name, **pose)

    def _track(self, name: str, place: Place) -> None:
        self._add(pose_sensors(self.spec, name, self._add_site(place)))

    def _sense_wrench(self, name: str, site: Any) -> None:
        """MuJoCo gives what the parent does to the site's body, which balances all else."""
        sensors = [add_sensor(self.spec, kind, site) for kind in ("FORCE", "TORQUE")]
        self._add({f"{name}_wrench": Sensed(wrench("local"), sensors, -1)})

    def _add_feet(self) -> None:
        figure = self.figure
        feet = [
            (name, foot, figure.locate(foot["frame"]))
            for name, foot in sorted(figure.settings["feet"].items())
        ]
        for _, foot, place in feet:
            if foot["size"] is not None and foot["radius"]:
                raise InputError("a foot has 'size' or 'radius', not both", foot.node.at)
            if adds_shape(foot) and not figure.is_in_scene:
                replaced = [geom for body in figure.rigid_with(place.body) for geom in body.geoms]
                switch_off(self.spec, replaced)
        for name, foot, place in feet:
            self._track(name, place)
            middle = place.moved(translation(foot["center"]))
            if adds_shape(foot) and not figure.is_in_scene:
                self._sense_wrench(name, self._add_site(self._add_foot(name, foot, middle)))
            else:
                geoms = self._own_shapes(foot, place)
                self.bare_feet[f"{name}_wrench"] = BareFoot(
                    self._add_site(middle), geoms, np.zeros(6)
                )

    def _add_foot(self, name: str, foot: Fields, middle: Place) -> Place:
        """A weightless body, so that the force on it is the contact's alone."""
        figure = self.figure
        body = middle.body.add_body(name=f"foot '{name}'", **elements.pose(middle.placement))
        elements.make_weightless(body)
        if foot["radius"]:
            kind, shape = "sphere", {"size": [foot["radius"], 0, 0]}
        else:
            half = [*(foot["size"] / 2), _SOLE_THICKNESS / 2]
            kind, shape = "box", {"size": half, "pos": [0, 0, half[2]]}
        geom = elements.add_shape(body, kind, figure.settings["ground_friction"], **shape)
        geom.name = body.name
        figure.bodies.append(body)
        for link in {figure.link_named(foot["frame"]), middle.body.name} & figure.shapes.keys():
            figure.shapes[link].append(geom)
        return Place(body, np.eye(4))

    def _own_shapes(self, foot: Fields, place: Place) -> list[Any]:
        """Those of the foot's link, or else of all that moves as one with it."""
        figure = self.figure
        own = figure.shapes.get(str(foot["frame"].value), [])
        rigid = [geom for body in figure.rigid_with(place.body) for geom in body.geoms]
        paired = {name for pair in self.spec.pairs for name in (pair.geomname1, pair.geomname2)}
        for geoms in (own, rigid):
            if found := [geom for geom in geoms if elements.collides(geom) or geom.name in paired]:
                return found
        cure = "name another frame" if figure.is_in_scene else "give it 'size' or 'radius'"
        raise InputError(f"this foot has no collision shape to stand on; {cure}", foot.node.at)

    def _add_imu(self) -> None:
        settings = self.figure.settings
        if not settings["imu"]:
            if settings.written("imu_tilt"):
                raise settings.error("'imu_tilt' needs the key 'imu'", "imu_tilt")
            return
        tilt = from_xyz_rpy(np.zeros(3), list(settings["imu_tilt"]))
        site = self._add_site(self.figure.locate(settings["imu"]).moved(tilt))
        for port, kind, sensor in (
            ("imu_quaternion_wxyz", quaternion("wxyz"), "FRAMEQUAT"),
            ("imu_gyroscope", xyz("rad/s"), "GYRO"),
            ("imu_accelerometer", xyz("m/s^2"), "ACCELEROMETER"),
        ):
            self._add({port: Sensed(kind, [add_sensor(self.spec, sensor, site)])})

    def _first_moving_bodies(self) -> list[Any]:
        """Like the controller's, the centre of mass leaves out what is fixed to the world."""
        moves: dict[str, bool] = {}
        for body in self.figure.bodies:
            is_free = any(joint.name not in self.figure.held for joint in body.joints)
            moves[body.name] = is_free or moves.get(body.parent.name, False)
        moving = [body for body in self.figure.bodies if moves[body.name]]
        return [body for body in moving if not moves.get(body.parent.name)] or self.figure.bodies[
            :1
        ]

    def _add_push_site(self) -> Any:
        figure, settings = self.figure, self.figure.settings
        if settings["push_frame"]:
            return self._add_site(figure.locate(settings["push_frame"]))
        if figure.free_joint:
            return self._add_site(figure.base)
        if settings.written("push"):
            raise settings.error("a push on a fixed base moves nothing; give 'push_frame'", "push")
        return None

    def readings(self, model: Any, data: Any) -> dict[str, Reading]:
        found = self._joint_readings(model, data)
        found |= {port: sensed.reading(model, data) for port, sensed in self.sensed.items()}
        for port, foot in self.bare_feet.items():
            found[port] = Reading(
                wrench("local"), [[(address(foot.wrench, i), 1)] for i in range(6)]
            )
        masses = np.array([model.body_subtreemass[body.id] for body, _ in self._centers])
        for which, (port, unit) in enumerate((("com", "m"), ("com_velocity", "m/s"))):
            starts = [model.sensor_adr[sensors[which].id] for _, sensors in self._centers]
            terms = list(zip(starts, masses / (masses.sum() or 1), strict=True))
            numbers = [[(address(data.sensordata, a + i), w) for a, w in terms] for i in range(3)]
            found[port] = Reading(xyz(unit), numbers)
        return {port: reading for port, reading in found.items() if reading.type.size}

    def _joint_readings(self, model: Any, data: Any) -> dict[str, Reading]:
        figure, robot = self.figure, self.figure.robot
        ids = [figure.joints[name].id for name in robot.joints]
        q = [[(address(data.qpos, i), 1.0)] for i in model.jnt_qposadr[ids]]
        qd = [[(address(data.qvel, i), 1.0)] for i in model.jnt_dofadr[ids]]
        tau: list[Terms] = [[] for _ in ids]
        for body in robot.bodies:  # a tendon may drive a joint through those that mimic it
            if body.joint and body.joint.name in figure.joints:
                dof = model.jnt_dofadr[figure.joints[body.joint.name].id]
                tau[body.drive.joint].append(
                    (address(data.qfrc_actuator, dof), body.drive.multiplier)
                )
        return {
            "q": Reading(robot.joint_type("rad"), q),
            "qd": Reading(robot.joint_type("rad/s"), qd),
            "tau": Reading(robot.joint_type("N m"), tau),
        }


def adds_shape(foot: Fields) -> bool:
    return foot["size"] is not None or foot["radius"] is not None
