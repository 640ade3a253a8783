"""The files beside a user's module that it imports. They are read at load, so a log holds them."""

import importlib.util
import os
import re
import site
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from tickwire.runtime.errors import Location
from tickwire.runtime.files.sources import Source

_LIST = " (imports)"
_PATH = re.compile(r"(?:\w+/)*[\w-]+\.(?:py|pyx|pxd|pxi)")
_FORMS = ("/__init__.py", ".py", ".pyx", ".pxd")
# Python's own parser does not read Cython. A match inside a string only adds a file to the log.
_STATEMENT = re.compile(
    r"""(?:^|[;:])[ \t]*(?:
        from[ \t]+(?P<origin>[.\w]+)[ \t]+c?import\b[ \t]*(?P<members>\([^)]*\)|[^\n#;]*)
        | c?import[ \t]+(?P<modules>[^\n#;]+)
        | include[ \t]+["'](?P<included>[^"'\n]+)
    )""",
    re.MULTILINE | re.VERBOSE,
)


def neighbours_of(module: Source, text: str, at: Location) -> dict[str, Source]:
    """By their paths from the module's folder, with the files that they import in turn."""
    key = module.key + _LIST
    if module.path is None or module.holds_for_good(key):
        listed = module.store.get(key, b"").decode(errors="replace").split()
        return {path: module.resolve(path, at) for path in listed if _PATH.fullmatch(path)}
    found: dict[str, Source] = {}
    pending = [("", text)]
    for importer, code in pending:
        for path in _paths_meant(importer, code):
            if (
                path in found
                or not os.path.isfile(module.path.parent / path)
                or _is_installed(path)
            ):
                continue
            found[path] = module.resolve(path, at)
            pending.append((path, found[path].text(at)))
    module.store.pop(key, None)
    if found:
        module.store[key] = "\n".join(sorted(found)).encode()
    return dict(sorted(found.items()))


def module_name(path: str) -> str:
    """`lib/filters.py` is `lib.filters`."""
    return path.rpartition(".")[0].removesuffix("/__init__").replace("/", ".")


def is_on_search_path(name: str, folder: Path) -> bool:
    """Whether Python's own `import name` finds the file in `folder`."""
    return any(place.parent == folder.resolve() for place in _places_of(name))


def _paths_meant(importer: str, code: str) -> Iterator[str]:
    """Each path that an import in `code` could mean."""
    for statement in _STATEMENT.finditer(code.replace("\\\n", " ")):
        if statement["included"] and _PATH.fullmatch(statement["included"]):
            yield statement["included"]
        listed = re.sub("#.*", "", statement["modules"] or statement["members"] or "")
        names = re.findall(r"(?:^|[,(])\s*([\w.]+)", listed)
        if origin := statement["origin"]:
            bare = origin.lstrip(".")
            package = importer.split("/")[: len(bare) - len(origin)] if bare != origin else []
            names = [".".join(filter(None, [*package, bare, name])) for name in ("", *names)]
        for parts in (name.split(".") for name in names):
            for count in range(1, len(parts) + 1):
                paths = ("/".join(parts[:count]) + form for form in _FORMS)
                yield from filter(_PATH.fullmatch, paths)


def _is_installed(path: str) -> bool:
    """An installed module comes first, so a block's own `serial.py` can import pyserial."""
    name = module_name(path).partition(".")[0]
    if name == "tickwire" or name in sys.stdlib_module_names:
        return True
    sites = [Path(one).resolve() for one in (*site.getsitepackages(), site.getusersitepackages())]
    return any(place.is_relative_to(folder) for place in _places_of(name) for folder in sites)


def _places_of(name: str) -> list[Path]:
    """The file or folders that Python's own `import name` finds."""
    with suppress(ImportError, ValueError):
        if spec := importlib.util.find_spec(name):
            places = spec.submodule_search_locations or filter(None, [spec.origin])
            return [Path(os.path.realpath(place)) for place in places]
    return []
