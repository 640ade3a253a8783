"""A folder that holds a long job's results, so that it resumes, and never mixes with another's."""

from __future__ import annotations

import fcntl
import functools
import hashlib
import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tickwire.runtime.errors import InputError, Location
from tickwire.runtime.files.atomic import atomic_write
from tickwire.runtime.files.sources import Source, shipped_folder

FORMAT = 1


def fingerprint(files: Mapping[str, bytes], settings: Any) -> str:
    """Of what was written. Computed numbers are left out, as they vary by machine."""
    digests = (_digest(data) for key, data in files.items() if not key.startswith("computed://"))
    kept = sorted(_as_released().get(digest, digest) for digest in digests)
    return _digest(json.dumps([kept, settings], sort_keys=True).encode())


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


@functools.cache
def _as_released() -> dict[str, str]:
    """Each shipped file counts as it was first released, so a new target or note ends no job."""
    folder = shipped_folder()
    rows = (line.split() for line in (folder / "released.sha256").read_text().splitlines())
    return {_digest((folder / name).read_bytes()): digest for digest, name in rows}


def write_json(path: Path, value: Any) -> None:
    with atomic_write(path) as file:
        file.write(json.dumps(value, indent=1).encode() + b"\n")


def read_state(folder: Path, kind: str, mark: str | None = None) -> dict[str, Any]:
    """`KIND.json`. With `mark`, it must have that fingerprint."""
    source = Source.on_disk(folder / f"{kind}.json")
    try:
        state = json.loads(source.text())
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"this is damaged: {error}", Location(source, getattr(error, "lineno", 1))
        ) from None
    if not isinstance(state, dict) or state.get("tickwire") != FORMAT:
        raise InputError(f"this is not {kind} state of format {FORMAT}", Location(source, 1))
    if mark and state.get("fingerprint") != mark:
        cause = f"'{folder}' holds {kind} that began with other files or settings"
        raise InputError(f"{cause}; it is untouched, so choose another --out")
    return state


@contextmanager
def claimed(folder: Path, kind: str, mark: str) -> Iterator[dict[str, Any]]:
    """The state in `KIND.json`, new or with the fingerprint `mark`, for this process alone."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        handle = os.open(folder, os.O_RDONLY)
    except OSError as error:
        raise InputError(f"cannot write in '{folder}': {error.strerror}") from None
    try:
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"another process is working in '{folder}'") from None
        if not (folder / f"{kind}.json").exists():
            if any(not path.name.startswith(".") for path in folder.iterdir()):
                raise InputError(f"'{folder}' holds other files; choose another --out")
            write_json(folder / f"{kind}.json", {"tickwire": FORMAT, "fingerprint": mark})
        yield read_state(folder, kind, mark)
    finally:
        os.close(handle)
