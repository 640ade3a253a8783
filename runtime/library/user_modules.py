"""Loading the Python and Cython files that a graph lists under `modules:`."""

import faulthandler
import hashlib
import importlib.metadata
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import traceback
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from types import ModuleType

from tickwire.runtime.errors import InputError, Location
from tickwire.runtime.files.sources import Source
from tickwire.runtime.library.compile_options import C_FLAGS, DIRECTIVES
from tickwire.runtime.library.neighbours import is_on_search_path, module_name, neighbours_of
from tickwire.runtime.library.shared_modules import SharedModule, Sharing
from tickwire.runtime.library.user_code import PREFIX, UserCode

_RUNTIME = Path(__file__).parents[1]
_STANDARD_ERROR = 2


def cache_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "tickwire")


def load_module(source: Source, at: Location, *, trust_code: bool) -> tuple[ModuleType, Sharing]:
    """Run a module. One from a log runs only if this user has loaded the same code before."""
    text = _trusted_text(source, at, trust_code)
    if not source.key.endswith((".py", ".pyx")):
        raise InputError(f"a module is a .py or .pyx file, not '{source.name}'", at)
    beside = neighbours_of(source, text, at)
    texts = {path: _trusted_text(file, at, trust_code) for path, file in beside.items()}
    # A program that has this folder on its search path may share such a module with its blocks.
    shared = {
        path
        for path in beside
        if source.path and is_on_search_path(module_name(path).split(".")[0], source.path.parent)
    }
    modules = [
        SharedModule(module_name(path), file.path.absolute(), texts[path])
        for path, file in beside.items()
        if path in shared and path.endswith(".py") and file.path
    ]
    sharing = Sharing(modules, [one for one in modules if one.is_stale()])
    if sharing.stale:
        shared = set()
    name = PREFIX + _fingerprint(text + (json.dumps([texts, sorted(shared)]) if texts else ""))[:20]
    texts = {path: one for path, one in texts.items() if path not in shared or _is_header(path)}
    for one in modules if shared else ():
        one.prepare_import()
    if name not in sys.modules:
        package, headers = f"{name}_beside", {k: v for k, v in texts.items() if _is_header(k)}
        try:
            neighbours = tuple(
                _prepared(f"{package}.{module_name(path)}", one, beside[path], headers)
                for path, one in texts.items()
                if path not in headers
            )
            code = _prepared(name, text, source, headers)
            code._replace(package=package, neighbours=neighbours).run()
        except Exception as error:
            is_located = isinstance(error, InputError) and error.errors[0].at
            raise error if is_located else _located(error, source, beside.values()) from None
    for one in modules:
        one.is_stale()  # which notes the text of each that has just been imported
    return sys.modules[name], sharing


def _fingerprint(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _is_header(path: str) -> bool:
    return path.endswith((".pxd", ".pxi"))


def _trusted_text(source: Source, at: Location, trust_code: bool) -> str:
    text = source.text(at)
    known = cache_folder() / "known" / _fingerprint(text)
    if source.is_own:
        with suppress(OSError):  # without the mark, a replay asks for --trust-code
            known.parent.mkdir(parents=True, exist_ok=True)
            known.touch()
    elif not (trust_code or known.exists()):
        raise InputError(
            f"this log holds the code of '{source.name}', which you have not run before. "
            "If you trust whoever made the log, pass --trust-code",
            at,
        )
    return text


def _prepared(name: str, text: str, source: Source, headers: Mapping[str, str]) -> UserCode:
    if source.key.endswith(".py"):
        return UserCode(name, source.name, text)
    library = _built(name, text, source, headers)
    if not faulthandler.is_enabled():
        faulthandler.enable(_STANDARD_ERROR, all_threads=False)  # or a crash says nothing
    return UserCode(name, source.name, text, str(library))


def _located(error: Exception, module: Source, neighbours: Iterable[Source]) -> InputError:
    files = {file.name: file for file in (*neighbours, module)}
    places = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, SyntaxError):
        places.append((error.filename or "", error.lineno))
    name, line = next((one for one in reversed(places) if one[0] in files), (module.name, 1))
    cause = error.cause if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    cause = re.sub(rf"{PREFIX}\w+_beside\.", "", cause)
    if isinstance(error, ModuleNotFoundError):
        cause += f"; install it, or put it beside '{module.name}'"
    return InputError(cause, Location(files[name], line or 1))


def _built(name: str, text: str, source: Source, headers: Mapping[str, str]) -> Path:
    """The compiled module, cached under everything that could change its machine code."""
    recipe = [importlib.metadata.version("cython"), str(DIRECTIVES), *C_FLAGS]
    recipe += [path.read_text("utf-8") for path in sorted(_RUNTIME.rglob("*.pxd"))]
    folder = cache_folder() / "blocks" / _fingerprint("\0".join(recipe))[:20]
    library = folder / f"{name}{sysconfig.get_config_var('EXT_SUFFIX')}"
    if library.exists():
        return library
    compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC"))
    if not shutil.which(compiler[0]):
        cause = f"building this needs a C compiler, and '{compiler[0]}' is not installed"
        raise InputError(cause, Location(source))
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as work:
        # An editable install has no `tickwire` folder for cimport to search.
        Path(work, "tickwire").mkdir()
        Path(work, "tickwire", "__init__.py").touch()
        Path(work, "tickwire", "runtime").symlink_to(_RUNTIME)
        for path, content in {**headers, f"{name}.pyx": text}.items():
            Path(work, path).parent.mkdir(parents=True, exist_ok=True)
            Path(work, path).write_text(content, "utf-8")
        directives = [f"-X{key}={value}" for key, value in DIRECTIVES.items()]
        include = f"-I{sysconfig.get_path('include')}"
        for command in (
            [
                sys.executable,
                "-m",
                "cython",
                "-I.",
                *directives,
                "--module-name",
                name,
                f"{name}.pyx",
            ],
            [*compiler, "-shared", "-fPIC", *C_FLAGS, include, f"{name}.c", "-o", "built", "-lm"],
        ):
            done = subprocess.run(command, cwd=work, capture_output=True, text=True, check=False)
            if done.returncode:
                raise _compile_error(done.stderr, source, headers)
        Path(work, "built").replace(library)
    return library


def _compile_error(output: str, source: Source, headers: Mapping[str, str]) -> InputError:
    found = re.search(r"^(?:\./)?(\S+\.(?:pyx|pxd|pxi)):(\d+):\d+: (.*)", output, re.MULTILINE)
    path, line, cause = found.groups() if found else ("", "0", output[-2000:])
    file = source.resolve(path, Location(source)) if path in headers else source
    return InputError(f"this does not compile: {cause}", Location(file, int(line)))
