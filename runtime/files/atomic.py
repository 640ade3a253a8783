"""Writing files so that a reader sees the old one or the new one, never a part."""

import itertools
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from tickwire.runtime.errors import InputError


def path_of(given: object, argument: str) -> Path:
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"'{argument}' takes the path of a file, not {given!r:.60}")
    return Path(given)


def require_writable(path: Path, *suffixes: str) -> None:
    """Refuse a destination now, before work that would be lost by finding out later."""
    if suffixes and path.suffix.lower() not in suffixes:
        raise InputError(f"cannot write '{path}': its name must end in {' or '.join(suffixes)}")
    if not path.parent.is_dir():
        raise InputError(f"cannot write '{path}': there is no folder '{path.parent}'")
    if path.exists() and not path.is_file():
        raise InputError(f"cannot write '{path}': it is not a regular file")
    if not os.access(path.parent, os.W_OK):
        raise InputError(f"cannot write '{path}': no permission to write in '{path.parent}'")


@contextmanager
def atomic_write(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` when the block ends without an exception."""
    require_writable(path)
    path = path.resolve()
    draft = path.with_name(f".{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def unused_name(path: Path) -> Path:
    """`path` if nothing is there, or else the first free `name.N.suffix` beside it."""
    numbered = (path.with_name(f"{path.stem}.{n}{path.suffix}") for n in itertools.count(1))
    return next(name for name in itertools.chain([path], numbered) if not os.path.lexists(name))
