"""Joint readings and marker poses, from a table or a log.

A column in the wrong unit would give a fit that is wrong with no sign of it. So each column's range
is compared with what the robot can do, and one that is several times too wide is refused.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation

from tickwire.runtime.errors import InputError, Location
from tickwire.runtime.language.recipe import PathLike
from tickwire.runtime.signal_type import Floats
from tickwire.tools.calibration.columns import Columns, spread
from tickwire.tools.calibration.setup_file import Setup

_TOO_WIDE = 3  # times what the robot can do
_UNIT_TOLERANCE = 0.05  # of a quaternion's length


@dataclass
class Measurements:
    """By pose and then by joint or marker. What was not seen is NaN."""

    at: Location
    readings: Floats  # in each sensor's own unit
    positions: Floats  # m, in the camera's frame
    rotations: Floats  # from the marker's axes to the camera's
    dropped: int = 0  # rows that lack a joint's reading
    notes: list[str] = field(default_factory=list)

    def rows(self, chosen: NDArray[np.bool_]) -> Measurements:
        return replace(
            self,
            readings=self.readings[chosen],
            positions=self.positions[chosen],
            rotations=self.rotations[chosen],
        )


def read_measurements(setup: Setup, data: PathLike, trust_code: bool) -> Measurements:
    """Finds the set-up's markers, if it names none."""
    table = Columns(setup, data, trust_code)
    if not setup.markers:
        stems = {name.partition("_position")[0] for name in table.names if "_position" in name}
        setup.markers = {name: f"link:{name}" for name in sorted(stems & setup.robot.links.keys())}
    if not setup.markers:
        cause = "no column is named after a link, as tool0_position.x is; "
        cause += "name 'markers' in a set-up file"
        raise InputError(cause, table.at)
    names = table.group(setup.readings, [setup.robot.joints[i] for i in setup.sensed])
    unscaled = [name for name, i in zip(names, setup.sensed, strict=True) if setup.gain[i] == 1]
    table.require_si(unscaled, "radians or metres", ", or give its 'gain'")
    places = {marker: table.group(f"{marker}_position", list("xyz")) for marker in setup.markers}
    turns = {marker: _quaternion_names(table, marker) for marker in setup.markers}
    table.require_si((name for group in places.values() for name in group), "metres")
    groups = (*places.values(), *turns.values())
    columns = table.poses(names, [name for group in groups for name in group])
    is_whole = np.isfinite([columns[name] for name in names]).all(axis=0)
    dropped, whole = int((~is_whole).sum()), np.flatnonzero(is_whole)
    rows = whole[spread(len(whole), setup.poses)]
    if not len(rows):
        raise InputError("no row has a reading of every joint", table.at)
    if dropped:
        table.notes.append(f"{dropped} of {is_whole.size} rows lack a reading, and were dropped")
    if len(rows) < len(whole):
        table.notes.append(f"{len(rows)} of {len(whole)} rows were used; 'poses' sets how many")

    def values(group: list[str]) -> dict[str, Floats]:
        return {name: columns[name][rows] for name in group}

    readings = np.tile(setup.robot.per_joint["home"], (len(rows), 1))
    readings[:, setup.sensed] = np.column_stack([*values(names).values()])
    _require_joint_units(setup, readings, names, table.at)
    positions, rotations = [], []
    for marker in setup.markers:
        positions.append(_marker_positions(setup, marker, values(places[marker]), table.at))
        has_position = np.isfinite(positions[-1][:, 0])
        rotations.append(_marker_rotations(values(turns[marker]), has_position, table))
    by_pose = np.stack(positions, axis=1), np.stack(rotations, axis=1)
    return Measurements(table.at, readings, *by_pose, dropped, table.notes)


def _quaternion_names(table: Columns, marker: str) -> list[str]:
    """In the order x, y, z, w, or none."""
    for order in ("xyzw", "wxyz"):
        if names := table.group(f"{marker}_quaternion_{order}", list(order), is_optional=True):
            return [names[order.index(axis)] for axis in "xyzw"]
    return []


def _usual_range(values: Floats) -> Floats:
    """All but the rarest extremes, which may be outliers."""
    seen = values[np.isfinite(values)]
    return np.quantile(seen, [0.04, 0.96]) if len(seen) else np.zeros(2)


def _require_joint_units(setup: Setup, readings: Floats, names: list[str], at: Location) -> None:
    limits = setup.robot.per_joint
    for name, joint in zip(names, setup.sensed, strict=True):
        low, high = np.sort(
            setup.gain[joint] * (_usual_range(readings[:, joint]) - setup.bias[joint])
        )
        lower, upper = limits["lower"][joint], limits["upper"][joint]
        room = _TOO_WIDE * min(upper - lower, 8 * np.pi)
        if high - low > room or low < lower - room or high > upper + room:
            cause = f"mixed units: column '{name}' gives {low:.4g} to {high:.4g}, "
            cause += f"for a joint with limits {lower:.3g} and {upper:.3g}"
            raise InputError(
                f"{cause}; if it is in degrees, millimetres or counts, give its 'gain' and 'bias'",
                at,
            )


def _marker_positions(
    setup: Setup, marker: str, columns: dict[str, Floats], at: Location
) -> Floats:
    """A row of zeros counts as unseen."""
    positions, reach = np.column_stack([*columns.values()]), _reach(setup, marker)
    positions[~np.isfinite(positions).all(axis=1) | ~positions.any(axis=1)] = np.nan
    for name, values in zip(columns, positions.T, strict=True):
        if (span := np.ptp(_usual_range(values))) > _TOO_WIDE * reach + 0.5:
            cause = f"mixed units: column '{name}' spans {span:.4g}, "
            cause += f"but the robot reaches under {reach:.3g} m"
            raise InputError(f"{cause}; positions must be in metres", at)
    if np.isnan(positions).all():
        raise InputError(f"marker '{marker}' is never seen", at)
    return positions


def _reach(setup: Setup, marker: str) -> float:
    """A generous bound, m: the length of every link and the travel of every slide, end to end."""
    bodies = setup.robot.bodies
    slides = [
        body.joint.upper - body.joint.lower
        for body in bodies
        if body.joint and body.joint.kind == "prismatic"
    ]
    offsets = [body.placement for body in bodies] + [setup.frame(marker).placement]
    return float(np.linalg.norm(np.array(offsets)[:, :3, 3], axis=1).sum() + sum(slides))


def _marker_rotations(
    columns: dict[str, Floats], has_position: NDArray[np.bool_], table: Columns
) -> Floats:
    """All NaN if the table has no quaternions for the marker."""
    rotations = np.full((len(has_position), 3, 3), np.nan)
    if not columns:
        return rotations
    quaternions, name = np.column_stack([*columns.values()]), next(iter(columns))
    lengths = np.linalg.norm(quaternions.clip(-9, 9), axis=1)  # clipped against overflow
    is_seen = (abs(lengths - 1) < _UNIT_TOLERANCE) & has_position
    if is_seen.sum() < has_position.sum() / 2:
        raise InputError(
            f"most rows of '{name}' and its fellows are not unit quaternions", table.at
        )
    if unseen := int(has_position.sum() - is_seen.sum()):
        cause = f"in {unseen} rows, '{name}' and its fellows are not a unit quaternion"
        table.notes.append(f"{cause}, so only the position was used")
    rotations[is_seen] = Rotation.from_quat(quaternions[is_seen]).as_matrix()
    return rotations
