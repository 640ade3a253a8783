"""A user's module as it was loaded, in a form that another process can run again."""

from __future__ import annotations

import builtins
import importlib
import sys
from collections.abc import Sequence
from importlib.machinery import ExtensionFileLoader, ModuleSpec
from types import ModuleType
from typing import Any, NamedTuple

PREFIX = "tickwire_user_"  # of the name of each such module
LOADED: dict[str, UserCode] = {}  # by module name


def is_ours(module: str) -> bool:
    """Whether the module of this name ships with Tickwire, and so is no user's."""
    return module.startswith("tickwire.")


class UserCode(NamedTuple):
    """`file` is what errors call it. `library` is the build of a Cython module's `text`.

    `neighbours` are the files beside it that it imports. They are modules of `package`, which no
    other user's module shares, so two files named `helpers.py` never meet.
    """

    name: str
    file: str
    text: str
    library: str = ""
    package: str = ""
    neighbours: tuple[UserCode, ...] = ()

    def run(self) -> None:
        """Import it as `name`. It does not read `file`, which may have changed."""
        for one in (self, *self.neighbours):
            LOADED[one.name] = one._replace(package=self.package, neighbours=self.neighbours)
        if _Importer not in sys.meta_path:
            sys.meta_path.insert(0, _Importer)
        importlib.import_module(self.name)

    def import_(
        self, name: str, scope: Any = None, local: Any = None, fromlist: Any = (), level: int = 0
    ) -> ModuleType:
        """In place of `__import__`, for this module alone."""
        first = f"{self.package}.{name.partition('.')[0]}"
        if level or not (first in LOADED or _holds_modules(first)):
            return builtins.__import__(name, scope, local, fromlist, level)
        module = builtins.__import__(f"{self.package}.{name}", scope, local, fromlist)
        return module if fromlist else sys.modules[first]


def _holds_modules(package: str) -> bool:
    return any(name.startswith(f"{package}.") for name in list(LOADED))


class _Importer:
    """Finds and loads what is in `LOADED`, for Python's import system."""

    @classmethod
    def find_spec(
        cls, name: str, _path: Sequence[str] | None = None, _target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not name.startswith(PREFIX) or not (name in LOADED or _holds_modules(name)):
            return None
        code, is_package = LOADED.get(name), _holds_modules(name)
        is_package |= bool(code and code.file.endswith("__init__.py") and "." in name)
        loader: Any = cls if code else None  # a folder with no __init__.py needs none
        return ModuleSpec(name, loader, origin=code and code.library, is_package=is_package)

    @staticmethod
    def create_module(spec: ModuleSpec) -> ModuleType | None:
        if not spec.origin:
            return None
        module = ExtensionFileLoader(spec.name, spec.origin).create_module(spec)
        module.__file__ = spec.origin
        return module

    @staticmethod
    def exec_module(module: ModuleType) -> None:
        code = LOADED[module.__name__]
        if code.library:
            _run_compiled(code, module)
            return
        module.__file__ = code.file
        if code.neighbours:
            vars(module)["__builtins__"] = vars(builtins) | {"__import__": code.import_}
        if code.neighbours and "." not in code.name:
            module.__package__ = code.package  # for `from . import helpers`
            module.__spec__ = None
        exec(compile(code.text, code.file, "exec", dont_inherit=True), vars(module))


def _run_compiled(code: UserCode, module: ModuleType) -> None:
    """Compiled code calls no `__import__`, so its neighbours bear their plain names meanwhile."""
    plain: dict[str, ModuleType] = {}
    for one in code.neighbours:
        parts = one.name.split(".")[1:]
        if one.name != code.name and parts[-1] in code.text:
            for name in (".".join(parts[: count + 1]) for count in range(len(parts))):
                plain[name] = importlib.import_module(f"{code.package}.{name}")
    hidden = {name: sys.modules[name] for name in plain if name in sys.modules}
    sys.modules.update(plain)
    try:
        ExtensionFileLoader(code.name, code.library).exec_module(module)
    finally:
        for name in plain:
            del sys.modules[name]
        sys.modules.update(hidden)
