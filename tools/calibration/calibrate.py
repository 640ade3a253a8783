"""From a set-up and its data to a corrected robot, and a report on poses that the fit never saw."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from tickwire.runtime.errors import InputError, listing
from tickwire.runtime.files.atomic import atomic_write, require_writable, unused_name
from tickwire.runtime.files.sources import source_of
from tickwire.runtime.graph import Graph
from tickwire.runtime.language.inline import inline_source
from tickwire.runtime.language.recipe import PathLike, Recipe
from tickwire.runtime.log.tables import SUFFIXES, write_table
from tickwire.runtime.signal_type import Floats
from tickwire.tools.calibration.fit import OUTLIER, Fit, aligned, fit, misses, typical
from tickwire.tools.calibration.measurements import Measurements, read_measurements
from tickwire.tools.calibration.model import Model, unknowns_of
from tickwire.tools.calibration.setup_file import Setup, read_setup
from tickwire.tools.calibration.urdf_writer import corrected_urdf
from tickwire.tools.figures import picture
from tickwire.tools.work_folder import FORMAT, write_json

_NUMBERS_PER_UNKNOWN, _LEAST_POSES = 3, 15


@dataclass
class Calibration:
    """`before` and `after` have each marker's RMS `position` (m) and `orientation` (rad) errors on
    held-out poses, without the `outliers`. Before, only the camera and markers were fitted.

    `dropouts` counts unseen markers, and rows that lack a reading. `notes` says what of the data
    was left out or filled in.
    """

    folder: Path
    poses: int
    held_out: int
    dropouts: int
    outliers: int
    before: dict[str, dict[str, float]]
    after: dict[str, dict[str, float]]
    unfixed: dict[str, str]
    uncertainty: dict[str, float]
    notes: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        def show(errors: dict[str, float]) -> str:
            angle = (
                f", {np.degrees(errors['orientation']):.3g} deg" if "orientation" in errors else ""
            )
            return f"{1e3 * errors.get('position', np.nan):.3g} mm{angle}"

        lines = [
            f"{len(self.uncertainty)} parameters from {self.poses} poses, "
            f"with {self.dropouts} dropouts and {self.outliers} outliers"
        ]
        lines.append(f"RMS error on {self.held_out} other poses:")
        lines += [
            f"  {name}: {show(errors)}; before, {show(self.before[name])}"
            for name, errors in self.after.items()
        ]
        for why in dict.fromkeys(self.unfixed.values()):
            names = [name for name, cause in self.unfixed.items() if cause == why]
            lines.append(
                f"not fixed by the data ({why}), so left as guessed: {listing(names, 1000)}"
            )
        return "\n".join([*lines, *self.notes])


def calibrate(
    setup: PathLike, data: PathLike, *, out: PathLike | None = None, trust_code: bool = False
) -> Calibration:
    """Fit a robot to a table or a log. The new folder `out` gets the results."""
    described = read_setup(setup)
    folder = unused_name(Path(f"{Path(setup).stem}.calibration")) if out is None else Path(out)
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"'{folder}' is in use; it is untouched, so choose another --out")
    seen = read_measurements(described, data, trust_code)
    # Runs of neighbours are held out, since a sweep's next row is much like this one.
    is_held = np.arange(len(seen.readings)) * 25 // max(len(seen.readings), 1) % 5 == 1
    _require_enough(described, seen, int((~is_held).sum()))
    start = aligned(Model.first_guess(described), seen.rows(~is_held))
    found = fit(start, seen.rows(~is_held))
    before, after = (misses(model.at(seen.readings).errors(seen)) for model in (start, found.model))
    is_outlier = (after > OUTLIER * typical(after)).sum(axis=2) > 0
    counted = np.where(is_outlier[is_held, :, None], np.nan, [before[is_held], after[is_held]])
    report = Calibration(
        folder,
        int((~is_held).sum()),
        int(is_held.sum()),
        int(np.isnan(after[..., 0]).sum()) + seen.dropped,
        int(is_outlier.sum()),
        _rms(described, counted[0]),
        _rms(described, counted[1]),
        found.unfixed,
        found.uncertainty,
        seen.notes,
    )
    _write(report, found, counted)
    return report


def exciting_motion(
    setup: PathLike, out: PathLike, duration: float = 600, rate: float = 20
) -> None:
    """Write the block `joint_sweep`'s motion as a table, for `playback` or another program."""
    described = read_setup(setup)
    require_writable(Path(out), *SUFFIXES)
    if not 0 < duration * rate * len(described.sensed) < 1e7:
        raise InputError("the duration must be above 0, and fit a table of 10,000,000 numbers")
    robot, limits = described.robot, described.robot.per_joint
    entry: dict[str, Any] = {
        "urdf": "robot.urdf",
        "joints": [robot.joints[i] for i in described.sensed],
    }
    entry |= {key: limits[key][described.sensed] for key in ("lower", "upper", "velocity", "home")}
    document = {
        "rate": rate,
        "robots": {"it": entry},
        "blocks": {"sweep": {"type": "joint_sweep", "robot": "it"}},
    }
    source = inline_source("sweep", document)
    source.store["robot.urdf"] = source_of(robot.tree.root.at).read()  # made of any xacro or MJCF
    graph, rows = Graph(Recipe(source)), []
    for _ in range(int(np.ceil(duration * rate))):
        graph.step()
        rows.append(graph["sweep.y"])
    write_table(Path(out), rate, {"q": (graph.tap("sweep.y").type, np.array(rows))})


def _require_enough(setup: Setup, seen: Measurements, poses: int) -> None:
    count = len(unknowns_of(setup))
    each = 3 * (len(setup.markers) + np.isfinite(seen.rotations[..., 0, 0]).any(axis=0).sum())
    needed = max(int(np.ceil(_NUMBERS_PER_UNKNOWN * count / each / 0.8)), _LEAST_POSES)
    if (
        distinct := len(
            np.unique(seen.readings[np.isfinite(seen.positions).any(axis=(1, 2))], axis=0)
        )
    ) < needed or not poses:
        cause = f"too few poses: {distinct} are whole and distinct, "
        cause += f"and {count} parameters need at least {needed}"
        raise InputError("; ".join([cause, *seen.notes]), seen.at)


def _rms(setup: Setup, sizes: Floats) -> dict[str, dict[str, float]]:
    return {
        name: {
            part: float(np.sqrt(np.nanmean(values**2)))
            for part, values in zip(("position", "orientation"), own, strict=True)
            if np.isfinite(values).any()
        }
        for name, own in zip(setup.markers, sizes.transpose(1, 2, 0), strict=True)
    }


def _write(report: Calibration, found: Fit, sizes: Floats) -> None:
    model, setup = found.model, found.model.setup
    maps = {"sensor_gain": model.gain, "sensor_bias": model.bias}
    params = {
        key: dict(zip(setup.robot.joints, values.tolist(), strict=True))
        for key, values in maps.items()
    }
    files = {
        "robot.urdf": corrected_urdf(model),
        "sensors.yaml": yaml.safe_dump(
            {"tickwire": FORMAT, "params": params}, sort_keys=False
        ).encode(),
        "report.txt": f"{report}\n".encode(),
    }
    report.folder.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        with atomic_write(report.folder / name) as file:
            file.write(data)
    write_json(report.folder / "report.json", {"tickwire": FORMAT} | vars(report) | {"folder": "."})
    with picture(report.folder / "errors.png", 9, 3.2) as figure:
        for i, (label, scale) in enumerate(
            (("position, mm", 1e3), ("orientation, deg", 180 / np.pi))
        ):
            axes = figure.add_subplot(
                1,
                2,
                i + 1,
                xlabel=f"error in {label}",
                ylabel="share of held-out poses",
                xscale="log",
            )
            for name, values in zip(("before", "after"), sizes[..., i], strict=True):
                if np.isfinite(values).any():
                    axes.ecdf(np.maximum(scale * values[np.isfinite(values)], 1e-9), label=name)
                    axes.legend()
