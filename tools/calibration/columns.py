"""The columns of a calibration's data, from a table or a log, under the names that it uses."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tickwire.runtime.errors import InputError, Location, listing, suggest
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.formats import format_of, is_log, read_contents
from tickwire.runtime.files.tables.naming import Column
from tickwire.runtime.files.tables.reading import Reading
from tickwire.runtime.files.tables.table_file import ArrayTable, Contents
from tickwire.runtime.files.tables.tracks import timed
from tickwire.runtime.files.tables.units import size_in_si, split_unit
from tickwire.runtime.language.recipe import PathLike
from tickwire.runtime.log.header import column
from tickwire.runtime.replay.recording import Recording
from tickwire.runtime.signal_type import Floats
from tickwire.tools.calibration.setup_file import Setup

# As a ROS pose, Motive, Vicon and Qualisys name a marker's coordinates.
_POSE = re.compile(
    r"(?:.*?[/:])??(?P<marker>\w+?)(?:/pose)*"
    r"(?:[/.](?P<part>position|orientation|rotation)[/.]|\.T?)(?P<axis>[xyzw])",
    re.IGNORECASE,
)
_LONGEST_GAP = 3  # between two readings that are interpolated, in their usual steps


class Columns:
    """`notes` says what was left out of the data, or filled in."""

    def __init__(self, setup: Setup, data: PathLike, trust_code: bool) -> None:
        source = Source.on_disk(data)
        self.at, self._reading = Location(source), setup.reading
        if is_log(source):
            self._contents = _from_log(source, setup.poses, trust_code)
        else:
            self._contents = read_contents(source, None, _narrowed(setup, source))
        self.notes = list(self._contents.notes)
        self._columns = {
            split_unit(alias)[0]: Column(table, name)
            for table in self._contents.tables
            for alias, name in (*table.aliases.items(), *((name, name) for name in table.names))
        }
        if setup.markers or not any("_position" in name for name in self._columns):
            self._columns = dict(_as_markers(self._columns)) | self._columns
        self.names = list(self._columns)

    def group(self, stem: str, labels: list[str], *, is_optional: bool = False) -> list[str]:
        """Columns named STEM.LABEL, STEM_LABEL, STEM/LABEL or STEM[i], or for joints just LABEL."""
        forms = [[f"{stem}{mark}{label}" for label in labels] for mark in "._/"]
        forms += [[stem.replace("*", label) for label in labels]] * ("*" in stem)
        forms += [[f"{stem}[{i}]" for i in range(len(labels))]] * (
            f"{stem}[{len(labels)}]" not in self._columns
        )
        forms += [labels] * (labels[0] not in "wx")
        best = max(forms, key=lambda form: sum(name in self._columns for name in form))
        missing = [name for name in best if name not in self._columns]
        if missing and not (is_optional and missing == best):
            cause = f"these columns are missing: {listing(missing, 8)}; "
            cause += suggest(missing[0], self.names)
            raise InputError(cause, self.at)
        return [] if missing else best

    def require_si(self, names: Iterable[str], unit: str, cure: str = "") -> None:
        """Refuse columns that say they are in another unit, unless the set-up says what to do."""
        for table, name in map(self._columns.__getitem__, names):
            written = table.unit(name)
            if not self._reading.units and (
                size_in_si(written) or size_in_si(written.lower())
            ) not in (None, 1):
                cause = f"mixed units: column '{name}' must be in {unit}, not {written}; "
                raise InputError(f"{cause}set 'units: si' in a set-up file{cure}", self.at)

    def poses(self, readings: list[str], markers: list[str]) -> dict[str, Floats]:
        """The named columns, with a row for each pose. What is missing is NaN."""
        chosen = {name: self._columns[name] for name in (*readings, *markers)}
        found = {name: table.column_with_gaps(own) for name, (table, own) in chosen.items()}
        is_one_table = len({one.table for one in chosen.values()}) == 1
        if not (is_one_table and _share_rows(found, readings, markers)):
            found = self._at_the_markers_times(chosen, readings, markers)
        if self._reading.units == "si":
            for name, (table, own) in chosen.items():
                found[name] = found[name] * (size_in_si(table.unit(own)) or 1)
        return found

    def _at_the_markers_times(
        self, chosen: dict[str, Column], readings: list[str], markers: list[str]
    ) -> dict[str, Floats]:
        reading = replace(self._reading, gaps="skip", units="as_written")
        tracks = timed(chosen, self._contents, reading, self.at, [])
        samples = {name: track.samples() for name, track in tracks.by_label.items()}
        times = np.unique(np.concatenate([samples[name].times for name in markers]))
        found = {name: _interpolated(*samples[name], times) for name in readings}
        for name in markers:
            found[name] = np.full(len(times), np.nan)
            found[name][np.searchsorted(times, samples[name].times)] = samples[name].values
        cause = "the joints and the markers are not in the same rows, so the readings were"
        self.notes += [*tracks.notes, f"{cause} interpolated to the markers' {len(times)} times"]
        return found


def spread(length: int, most: int) -> NDArray[np.int64]:
    """The indices of at most `most` rows, evenly spaced."""
    return np.linspace(0, length - 1, min(length, most)).round().astype(np.int64)


def _narrowed(setup: Setup, source: Source) -> Reading:
    """Of a bag, only the readings and the poses are kept."""
    if format_of(source, None) != "bag":
        return setup.reading
    poses = [f"*/{part}/{axis}" for part in ("position", "orientation") for axis in "xyzw"]
    return replace(setup.reading, columns=(setup.readings, *poses))


def _as_markers(columns: dict[str, Column]) -> Iterable[tuple[str, Column]]:
    """A name that two columns would get goes to neither."""
    found: dict[str, set[Column]] = {}
    for name, one in columns.items():
        parts = _POSE.fullmatch(name[:200])
        if not parts:
            continue
        is_position = (parts["part"] or "position").lower() == "position"
        if is_position or name[:-1] + ("w" if name[-1].islower() else "W") in columns:
            stem = parts["marker"] + ("_position" if is_position else "_quaternion_xyzw")
            found.setdefault(f"{stem}.{parts['axis'].lower()}", set()).add(one)
    return ((name, ones.pop()) for name, ones in found.items() if len(ones) == 1)


def _share_rows(found: dict[str, Floats], readings: list[str], markers: list[str]) -> bool:
    """False for a sparse table, in which most of the markers' rows have no reading at all."""
    has_marker, has_reading = (
        np.isfinite([found[name] for name in names]).any(axis=0) for names in (markers, readings)
    )
    return bool(2 * (has_marker & has_reading).sum() >= has_marker.sum())


def _interpolated(own: Floats, values: Floats, times: Floats) -> Floats:
    """NaN outside the samples, and where they have a gap."""
    if len(own) < 2:
        return np.full(len(times), np.nan)
    steps = np.diff(own)
    step = steps[(np.searchsorted(own, times) - 1).clip(0, len(steps) - 1)]
    is_near = (step <= _LONGEST_GAP * np.median(steps[steps > 0])) | np.isin(times, own)
    return np.where(is_near, np.interp(times, own, values, np.nan, np.nan), np.nan)


def _from_log(source: Source, most: int, trust_code: bool) -> Contents:
    """Its outputs, and what its devices sensed, with or without the block's name."""
    recording = Recording(source.name, trust_code=trust_code)
    logged, length = recording.log.header.columns, recording.log.index.ticks
    ticks = spread(length, most)
    taps, batches = recording.read([*logged.sensed, *logged.outputs])
    kept = [rows[ticks[(ticks >= k) & (ticks < k + len(rows))] - k] for k, rows in batches]
    if not kept:
        raise InputError("this log has no ticks", Location(source))
    rows = np.concatenate(kept)
    found: dict[str, Floats] = {}
    for name, tap in taps.items():
        values = column(rows, tap).reshape(len(rows), -1).T
        for stem in (name, name.rpartition(".")[2]):
            found |= dict(zip(tap.type.element_names(stem), values, strict=True))
    notes = [f"{len(rows)} of the log's {length} ticks were used"] * (len(rows) < length)
    return Contents([ArrayTable(source, found)], {}, notes)
