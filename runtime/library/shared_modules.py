"""Files beside a block that Python imports by itself, since their folder is on `sys.path`.

The program and its blocks then share one module. Python keeps that module when its file changes,
so it may not be the text that a log holds.
"""

import importlib.util
import marshal
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import NamedTuple

_BYTECODE_HEADER = 16  # bytes
# By module name: its `__spec__`, which each import or reload makes anew, and the text that it ran.
_KNOWN: dict[str, tuple[object, str]] = {}


class SharedModule(NamedTuple):
    """`text` is what the graph's log holds for the file at `path`."""

    name: str
    path: Path
    text: str

    def is_stale(self) -> bool:
        """Whether the program has imported the module from another text."""
        if (module := sys.modules.get(self.name)) is None:
            return False
        spec, text = _KNOWN.get(self.name, (None, ""))
        if spec and spec is module.__spec__:
            return text != self.text
        if self._has_other_bytecode() or self._has_other_functions(module):
            return True
        _KNOWN[self.name] = module.__spec__, self.text
        return False

    def prepare_import(self) -> None:
        """Python trusts old bytecode after an edit of the same size within the same second."""
        if self.name not in sys.modules and self._has_other_bytecode():
            self._bytecode_file().unlink(missing_ok=True)

    def _bytecode_file(self) -> Path:
        return Path(importlib.util.cache_from_source(str(self.path)))

    def _code(self) -> CodeType | None:
        with suppress(SyntaxError, ValueError):  # the import reports it
            return compile(self.text, self.path, "exec", dont_inherit=True)
        return None

    def _has_other_bytecode(self) -> bool:
        """That file tells what was last imported, but only if an import could write it."""
        file = self._bytecode_file()
        if not sys.dont_write_bytecode and os.access(file.parent, os.W_OK):
            with suppress(OSError, EOFError, ValueError):
                return bool(marshal.loads(file.read_bytes()[_BYTECODE_HEADER:]) != self._code())
        return False

    def _has_other_functions(self, module: ModuleType) -> bool:
        if (code := self._code()) is None:
            return True
        written = list(_nested(code))
        names = {one.co_qualname for one in written}  # a reload keeps functions that have gone
        classes = [one for one in vars(module).values() if issubclass(type(one), type)]
        members = (one for owner in (module, *classes) for one in vars(owner).values())
        running = (one.__code__ for one in members if type(one) is FunctionType)
        return any(
            one.co_filename == module.__file__ and one.co_qualname in names and one not in written
            for one in running
        )


class Sharing(NamedTuple):
    """The shared modules of one file of blocks. If any was `stale` at load, it uses none."""

    modules: list[SharedModule]
    stale: list[SharedModule]

    def warnings(self) -> list[str]:
        if self.stale:
            return [
                f"'{one.path}' has changed since this program imported it, so the blocks run "
                f"their own copy of it; to share it with them again, reload '{one.name}'"
                for one in self.stale
            ]
        return [
            f"this program imported another text of '{one.path}' after the graph was loaded, so "
            "a log may not hold the code that ran; load the graph again"
            for one in self.modules
            if one.is_stale()
        ]


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)
