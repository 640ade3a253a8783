"""Reading a table for a graph, so that the graph's log can replay with no other file.

A log keeps a CSV or NPZ file whole. Of any other, it keeps only the extract: the columns that were
chosen, with their times. An extract is a line of JSON, then little-endian doubles: each clock's
times, then each column's values.
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable
from dataclasses import asdict

import numpy as np

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, Location
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.formats import LOGGED_WHOLE, format_of, read_contents
from tickwire.runtime.files.tables.reading import Reading
from tickwire.runtime.files.tables.table_file import Contents
from tickwire.runtime.files.tables.tracks import Track, Tracks, tracks_of

_MARK = " (columns "
Share = Callable[[tuple[object, ...], Callable[[], Contents]], Contents]


def read_tracks(source: Source, at: Location | None, reading: Reading, share: Share) -> Tracks:
    """`share(key, make)` gives what `make` gave for that key, so that blocks parse a file once."""

    def tracks(kind: str) -> Tracks:
        wanted = (reading.columns, reading.time) if kind == "bag" else ()
        key = (read_tracks, source, reading.sheet, reading.decimal, wanted)
        return tracks_of(share(key, lambda: read_contents(source, at, reading)), reading, at)

    asked = json.dumps({key: value for key, value in asdict(reading).items() if value})
    suffix = f"{_MARK}{hashlib.sha256(asked.encode()).hexdigest()[:16]})"
    is_logged = source.path is None and source.key + suffix in source.store
    kind = ""
    if not (is_logged or source.holds_for_good(source.key + suffix)):
        if source.path is None and any(key.startswith(source.key + _MARK) for key in source.store):
            cause = f"the log holds only what its run read of '{source.name}'; "
            raise InputError(f"{cause}to read the file another way, replay with --graph", at)
        if (kind := format_of(source, at)) in LOGGED_WHOLE:
            return tracks(kind)
    extract = source.derived(suffix, lambda: _encode(tracks(kind)))
    try:
        return _decode(extract.read(at, most=17 * limits.TABLE_NUMBERS))
    except (ValueError, TypeError, KeyError, IndexError, OverflowError, RecursionError):
        raise InputError(f"the log's columns of '{source.name}' are damaged", at) from None


def _encode(tracks: Tracks) -> bytes:
    clocks = {id(track.times): track.times for track in tracks.by_label.values()}
    places = {key: i for i, key in enumerate(clocks)}
    head = {
        "rows": [len(times) for times in clocks.values()],
        "columns": {label: places[id(track.times)] for label, track in tracks.by_label.items()},
        "origin": tracks.origin,
        "notes": tracks.notes,
    }
    arrays = [*clocks.values(), *(track.values for track in tracks.by_label.values())]
    return json.dumps(head).encode() + b"\n" + np.concatenate(arrays).astype("<f8").tobytes()


def _decode(data: bytes) -> Tracks:
    line, _, body = data.partition(b"\n")
    head, numbers = json.loads(line), np.frombuffer(body, "<f8")
    rows, columns = [int(count) for count in head["rows"]], dict(head["columns"])
    sizes = [*rows, *(rows[clock] for clock in columns.values())]
    if not columns or min(sizes) < 1 or sum(sizes) != len(numbers):
        raise ValueError
    arrays = np.split(numbers, np.cumsum(sizes[:-1]))
    by_label = {
        str(label): Track(arrays[: len(rows)][clock], values)
        for (label, clock), values in zip(columns.items(), arrays[len(rows) :], strict=True)
    }
    tracks = Tracks(by_label, float(head["origin"]), [str(note) for note in head["notes"]])
    sampled = [track.samples().times for track in by_label.values()]
    if not all(len(times) and (times[1:] >= times[:-1]).all() for times in sampled):
        raise ValueError
    if len(tracks.every_time()) * len(by_label) > limits.TABLE_NUMBERS:
        raise ValueError
    return tracks
