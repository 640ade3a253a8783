"""Where a `package://NAME/PATH` is on this machine, with or without ROS."""

import os
import re
import site
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, Location, listing, suggest

PACKAGE = "package://"
_ON_PYPI = {"example-robot-data": "example-robot-data", "iCub": "icub-models"}
_MANIFEST = "package.xml"
_IGNORE_MARKS = {"CATKIN_IGNORE", "COLCON_IGNORE", "AMENT_IGNORE"}


def find_in_package(reference: str, holder: Path, at: Location) -> Path:
    """`holder` is the file in which `reference` is written."""
    name, _, inner = reference.removeprefix(PACKAGE).partition("/")
    on_ros_path, above = _from_environment("ROS_PACKAGE_PATH"), list(holder.absolute().parents)
    prefixes = [
        *_from_environment("AMENT_PREFIX_PATH"),
        Path(sys.prefix),
        Path(sysconfig.get_path("platlib"), "cmeel.prefix"),
        Path(site.getuserbase()),
    ]
    roots = [*on_ros_path, *(prefix / "share" for prefix in prefixes), *above]
    declared = (one for one in _ros_packages(on_ros_path, above) if _declared_name(one) == name)
    lacking = []
    for folder in chain((root / name for root in roots), declared):
        if os.path.exists(path := folder / inner.lstrip("/")):
            return path
        if name and os.path.isdir(folder):
            lacking.append(path)
    if lacking:
        raise InputError(f"cannot find '{reference}'; {_what_is_missing(lacking[0])}", at)
    if name in _ON_PYPI:
        cause = f"this needs the package '{name}', which is not installed"
        raise InputError(f"{cause}; run: pip install {_ON_PYPI[name]}", at)
    tried = listing(map(str, roots[: -len(above)]))
    raise InputError(
        f"cannot find '{reference}'; tried under {tried} and each folder above '{holder}'. Get "
        f"the package '{name}', and add the folder that holds it to ROS_PACKAGE_PATH",
        at,
    )


def _from_environment(name: str) -> list[Path]:
    return [Path(part) for part in os.environ.get(name, "").split(os.pathsep) if part]


def _ros_packages(on_ros_path: list[Path], above: list[Path]) -> Iterator[Path]:
    """A clone is often named otherwise than its package, or holds several in its folders."""
    own = [folder for folder in above if os.path.isfile(folder / _MANIFEST)]
    yield from own
    workspaces = [folder for folder in own[0].parents if folder.name == "src"] if own else []
    pending = [*on_ros_path, *workspaces[:1]]
    for count, folder in enumerate(pending):
        if count == limits.PACKAGE_FOLDERS:
            return
        with suppress(OSError):
            names = set(os.listdir(folder))
            if names & _IGNORE_MARKS:
                continue
            if _MANIFEST in names:
                yield folder
            else:
                inner = (folder / name for name in sorted(names) if not name.startswith("."))
                pending += filter(os.path.isdir, inner)


def _declared_name(folder: Path) -> str | None:
    with suppress(OSError):
        if found := re.search(rb"<name>\s*([\w.-]+)\s*</name>", (folder / _MANIFEST).read_bytes()):
            return found[1].decode()
    return None


def _what_is_missing(path: Path) -> str:
    while not os.path.isdir(path.parent):
        path = path.parent
    cause = f"'{os.path.normpath(path.parent)}' has no '{path.name}'"
    with suppress(OSError):
        cause += f"; {suggest(path.name, os.listdir(path.parent))}"
    return cause
