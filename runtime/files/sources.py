"""The files that a graph is made of, on disk or inside a log."""

from __future__ import annotations

import glob
import importlib.util
import os
import posixpath
import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar, cast

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, LimitError, Location, suggest
from tickwire.runtime.files.formats import LFS_POINTER, Format, identify, starts_as
from tickwire.runtime.files.packages import PACKAGE as PACKAGE
from tickwire.runtime.files.packages import find_in_package
from tickwire.runtime.files.text import decode

Parsed = TypeVar("Parsed")
SHIPPED = "tickwire://"
ASSET_SUFFIX = " (asset)"  # of the keys of a plant's meshes, which a log goes without
_WORKING_DIRECTORY = "cwd://"


class _OwnBytes(bytes):
    """Read from this user's disk. They stay so in a copied store or a worker, but not in a log."""

    __slots__ = ()


class PinnedStore(dict[str, bytes]):
    """The files of a running graph: loading it again must not see later changes on disk."""

    @cached_property
    def parsed(self) -> dict[str, Any]:
        return {}


class NotingStore(dict[str, bytes]):
    """It also keeps every path that was tried, for a viewer to watch."""

    def __init__(self) -> None:
        self.paths: set[Path] = set()


@dataclass(frozen=True)
class Source:
    """One file. What is read from disk is kept in `store`, which a log carries with it.

    A source with no `path` lives in a log, and so does everything that it refers to: a log
    can never make us read the disk.
    """

    name: str
    key: str
    path: Path | None = field(compare=False)
    store: dict[str, bytes] = field(compare=False, repr=False)

    @classmethod
    def on_disk(cls, path: str | os.PathLike[str]) -> Source:
        return cls(os.fspath(path), Path(path).name, Path(path), {})

    def command_line(self, name: str, *, from_disk: bool) -> Source:
        """The holder of a command-line value, whose paths start at the working directory."""
        path = Path("-") if from_disk else None
        return Source(name, _WORKING_DIRECTORY + "-", path, self.store)

    def read(self, at: Location | None = None, most: int = limits.FILE_BYTES) -> bytes:
        """The file's bytes. Errors point to `at`, the line that asked for the file."""
        if self.path is None or self.holds_for_good(self.key):
            if self.key not in self.store:
                raise InputError(f"the log does not hold the file '{self.name}'", at)
            data = self.store[self.key]
        else:
            if isinstance(self.store, NotingStore):
                self.store.paths.add(self.path)
            data = self.store[self.key] = _OwnBytes(_read_disk(self.path, at, most))
        if len(data) > most:
            raise LimitError(f"'{self.name}' is larger than the limit of {most >> 20} MiB", at)
        if starts_as(LFS_POINTER, data):
            raise InputError(LFS_POINTER.refusal("the file that it stands for"), Location(self, 1))
        return data

    @property
    def is_own(self) -> bool:
        """Whether what `read` gave came from this user's disk, and so may be run as code."""
        return isinstance(self.store.get(self.key), _OwnBytes)

    def place(self, line: int) -> Location:
        """Where a line was written. A file that is made from others points into those."""
        return Location(self, line)

    def line(self, number: int) -> str:
        """For an error's sake: empty if the file has not been read, or is no small text."""
        data = self.store.get(self.key, b"")
        if number < 1 or len(data) > limits.YAML_BYTES:
            return ""
        try:
            return "".join(decode(data, Location(self)).split("\n", number)[number - 1 : number])
        except InputError:
            return ""

    @contextmanager
    def taken_for(self, wanted: str, *fitting: Format) -> Iterator[None]:
        """If the file is refused inside, and is of a format that is not `fitting`, say that."""
        try:
            yield
        except InputError:
            if self.key not in self.store:
                with suppress(InputError):
                    self.read()
            found = identify(self.key, self.store[self.key]) if self.key in self.store else None
            if found is None or found in fitting:
                raise
            raise InputError(found.refusal(wanted), Location(self, 1)) from None

    def holds_for_good(self, key: str) -> bool:
        """Whether the store has `key`, and must keep it as it is."""
        return isinstance(self.store, PinnedStore) and key in self.store

    def text(self, at: Location | None = None, most: int = limits.FILE_BYTES) -> str:
        return decode(self.read(at, most), Location(self))

    def derived(self, suffix: str, make: Callable[[], bytes]) -> Source:
        """A file computed from this one, kept so that a log needs neither its maker nor parts."""
        if self.path is not None and not self.holds_for_good(self.key + suffix):
            self.store[self.key + suffix] = make()
        return Source(self.name + suffix, self.key + suffix, None, self.store)

    def parsed(self, parse: Callable[[], Parsed]) -> Parsed:
        """A pinned file cannot change, so it is parsed once."""
        kept = self.store.parsed if isinstance(self.store, PinnedStore) else {}
        if self.key not in kept:
            kept[self.key] = parse()
        return cast(Parsed, kept[self.key])

    def resolve(self, reference: str, at: Location) -> Source:
        """The file that `reference` means when this file holds it."""
        reference = reference.replace("\\", "/")
        if "://" in reference:
            key = reference
        else:
            scheme, mark, holder = self.key.rpartition("://")
            joined = posixpath.join(posixpath.dirname(holder), reference)
            key = scheme + mark + posixpath.normpath(joined)
        if self.path is None:
            return Source(key, key, None, self.store)
        if reference.startswith(PACKAGE):
            path = find_in_package(reference, self.path, at)
        elif reference.startswith(SHIPPED):
            path = shipped_folder() / reference.removeprefix(SHIPPED)
        else:
            path = self.path.parent / os.path.expanduser(reference)
        # macOS stores accents in file names as separate characters.
        decomposed = Path(unicodedata.normalize("NFD", str(path)))
        if not os.path.exists(path) and os.path.exists(decomposed):
            path = decomposed
        return Source(os.path.normpath(path), key, path, self.store)

    def matching(self, pattern: str, at: Location) -> list[str]:
        """The references that a reference with wildcards stands for, when this file holds it."""
        fixed, slash, _ = re.split(r"[*?\[]", pattern)[0].rpartition("/")
        start, rest = fixed + slash, pattern.removeprefix(fixed + slash)
        folder = self.resolve(start or ".", at)
        if folder.path is None:
            prefix = posixpath.join(folder.key, "").removeprefix("./")
            inside = [key.removeprefix(prefix) for key in self.store if key.startswith(prefix)]
            found = [one for one in inside if one.count("/") == rest.count("/")]
        else:
            found = glob.glob(rest, root_dir=folder.path)
            if isinstance(self.store, NotingStore):
                self.store.paths.add(folder.path)
        return sorted(start + one for one in found if fnmatchcase(one, rest))

    @property
    def identity(self) -> str:
        """Equal for two references to the same file."""
        return self.key if self.path is None else os.path.realpath(self.path)


def without_assets(files: dict[str, bytes]) -> dict[str, bytes]:
    return {key: data for key, data in files.items() if not key.endswith(ASSET_SUFFIX)}


def source_of(at: Location) -> Source:
    """The file that holds a line."""
    assert isinstance(at.source, Source)
    return at.source


def shipped_folder() -> Path:
    spec = importlib.util.find_spec("tickwire.graphs")
    assert spec and spec.origin
    return Path(spec.origin).parent


def shipped_graphs() -> list[str]:
    return sorted(path.stem for path in shipped_folder().glob("*.yaml"))


def find_graph(name: str | os.PathLike[str]) -> Source:
    """A graph by its path or, failing that, by the name that it ships under."""
    if isinstance(name, str) and name.startswith(SHIPPED):
        return Source.on_disk(shipped_folder() / name.removeprefix(SHIPPED))
    path = Path(name)
    if not os.path.lexists(path) and str(path.parent) in (".", "graphs"):
        stem = path.name.removesuffix(".yaml")
        if stem in shipped_graphs():
            return Source.on_disk(shipped_folder() / f"{stem}.yaml")
        if not path.suffix:
            hint = suggest(stem, shipped_graphs())
            raise InputError(f"'{name}' is neither a file nor a shipped graph; {hint}")
    return Source.on_disk(name)


def _read_disk(path: Path, at: Location | None, most: int) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"'{path}' is not a regular file", at)
        with path.open("rb") as file:
            return file.read(most + 1)
    except FileNotFoundError:
        siblings = [other.name for other in path.parent.glob(f"*{path.suffix}")]
        hint = f"; {suggest(path.name, siblings)}" if siblings else ""
        raise InputError(f"no such file '{os.path.normpath(path)}'{hint}", at) from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read '{path}': {error}", at) from None
