"""Running the xacro library on one file, with our own rules for paths, limits and errors."""

from __future__ import annotations

import json
import os
import posixpath
import re
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, Location, UnknownNameError, listing, nearest
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.files.sources import Source, source_of
from tickwire.runtime.files.xml_reader import read_xml, without_comments

_PROGRAM = Path(__file__).with_name("_xacro_process.py")
_SCHEME = re.compile(r"(?:file://)?(xacro-\d+://)(?:\./+)*")
_ARGUMENT = re.compile(r"""(?:<xacro:arg\s[^>]*?\bname\s*=\s*["']|\$\(arg\s+)([\w./-]+)[)"']""")
_NAMESPACE = re.compile(r"""xmlns:([\w.-]{1,99})\s*=\s*["'][^"']{0,200}[/#]xacro/?["']""")
_PREFIXED_TAG = re.compile(r"(</?)([\w.-]{1,99}):")
_HOW_TO_GIVE = "under the robot's 'xacro_args', or with --arg of `tickwire robot`"
_CALLERS_SHOWN = 3


class Expanded(NamedTuple):
    """`places` has a file and a line for each line of `urdf`, and `messages` add a text to those.

    Each file is named as the first file would refer to it. `arguments` include the defaults.
    """

    urdf: str
    places: list[tuple[str, int]]
    messages: list[tuple[str, int, str]]
    arguments: dict[str, str]


def with_usual_prefix(text: str) -> str:
    """XML lets a file bind xacro's namespace to any prefix, but the library skips all but one."""
    prefixes = set(_NAMESPACE.findall(text)) - {"xacro"}
    if not prefixes:
        return text
    return _PREFIXED_TAG.sub(lambda tag: f"{tag[1]}xacro:" if tag[2] in prefixes else tag[0], text)


def is_relative_path(text: str) -> bool:
    return text.startswith(("./", "../"))


class Expander:
    """Each argument's node holds text.

    The library knows a relative path as `xacro-N://PATH`, which starts beside the Nth of `origins`:
    the file itself, or one that an argument names.
    """

    def __init__(self, file: Source, arguments: Mapping[str, Node]) -> None:
        self._file, self._arguments = file, arguments
        self._origins: dict[str, Source] = {}
        self._mentioned: set[str] = set()

    def expand(self) -> Expanded:
        task = {
            "file": self._as_origin(self._file),
            "arguments": {name: self._given(node) for name, node in self._arguments.items()},
            "depth": limits.XACRO_DEPTH,
            "elements": limits.XACRO_ELEMENTS,
            "seconds": limits.XACRO_SECONDS,
            "memory": limits.XACRO_BYTES,
            "size": limits.FILE_BYTES,
        }
        result = self._run(task)
        known = self._mentioned | set(result["asked"])
        if "lines" not in result:
            raise self._error(result, known)
        for name in sorted(self._arguments.keys() - known):
            owner = f"'{self._file.name}'"
            raise UnknownNameError("argument", name, known, self._arguments[name].key_at, owner)
        if result["macros"] and not any(text.startswith("  <link ") for _, text in result["lines"]):
            cause = f"this only defines macros, such as {listing(result['macros'], 3)}"
            cure = "give the file that includes it and calls one"
            raise InputError(f"{cause}, and makes no <link>; {cure}", Location(self._file))
        plain = self._plain
        return Expanded(
            plain("".join(f"{text}\n" for _, text in result["lines"])),
            [(plain(name), line) for (name, line), _ in result["lines"]],
            [(plain(name), line, plain(text)) for (name, line), text in result["messages"]],
            {name: plain(text) for name, text in result["arguments"].items()},
        )

    def _given(self, node: Node) -> str:
        text = str(node.value)
        if is_relative_path(text):
            return self._as_origin(source_of(node.at).resolve(text, node.at))
        return text

    def _as_origin(self, source: Source) -> str:
        scheme = f"xacro-{len(self._origins)}://"
        self._origins[scheme] = source
        return scheme + posixpath.basename(source.key)

    def _plain(self, text: str) -> str:
        """`text` with its paths as a URDF in the place of the first file would write them."""

        def folder(found: re.Match[str]) -> str:
            origin = self._origins.get(found[1], self._file)
            if origin is self._file or not (origin.path and self._file.path):
                return ""
            return os.path.relpath(origin.path.parent, self._file.path.parent) + "/"

        return _SCHEME.sub(folder, text).replace("file://package://", "package://")

    def _split(self, name: str) -> tuple[str, Source, str]:
        """A name's scheme if it is ours, the file from which the rest starts, and the rest."""
        if (found := _SCHEME.match(name)) and found[1] in self._origins:
            return found[1], self._origins[found[1]], name[found.end() :].lstrip("/")
        return "", self._file, name

    def _source(self, name: str) -> Source:
        _, origin, reference = self._split(name)
        if reference == posixpath.basename(origin.key):
            return origin
        return origin.resolve(reference, Location(self._file))

    def _run(self, task: dict[str, Any]) -> Any:
        pipe = subprocess.PIPE
        command = [sys.executable, "-P", str(_PROGRAM)]
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as process:
            assert process.stdin and process.stdout and process.stderr
            try:
                answer = task
                while True:
                    with suppress(BrokenPipeError):
                        process.stdin.write(json.dumps(answer).encode() + b"\n")
                        process.stdin.flush()
                    if not (line := process.stdout.readline()).endswith(b"\n"):
                        raise self._death(process.stderr.read().decode(errors="replace"))
                    if "result" in (question := json.loads(line)):
                        return question["result"]
                    answer = self._answer(question)
            finally:
                process.kill()

    def _death(self, last_words: str) -> InputError:
        cause = last_words.strip().rpartition("\n")[2] or (
            f"it is limited to {limits.XACRO_SECONDS} s of processor time and "
            f"{limits.XACRO_BYTES >> 20} MiB of memory"
        )
        return InputError(
            f"xacro stopped before it had expanded this: {cause}", Location(self._file)
        )

    def _answer(self, question: dict[str, str]) -> dict[str, Any]:
        ((kind, name),) = question.items()
        if kind == "matching":
            scheme, origin, pattern = self._split(name)
            found = origin.matching(pattern, Location(self._file))
            return {"names": [scheme + reference for reference in found]}
        try:
            source = self._source(name)
            source.read()
        except InputError as error:
            return {"missing": error.cause}
        if not source.is_own:
            cause = "this comes from a log, and a log's xacro is never expanded"
            raise InputError(cause, Location(source))
        if kind == "text":
            return {"text": source.text(None, limits.YAML_BYTES)}
        read_xml(source, None)  # for its errors and its limits
        text = with_usual_prefix(without_comments(source.text()))
        self._mentioned.update(_ARGUMENT.findall(text))
        return {"text": text}

    def _error(self, result: Any, known: set[str]) -> InputError:
        places = [Location(self._source(name), line) for name, line in result["places"]]
        if name := result.get("needs"):
            parts = [f"this needs the argument '{name}'; give it {_HOW_TO_GIVE}"]
        else:
            parts = [self._plain(result["cause"])]
        if places[1:]:
            parts.append(
                f"it is in a macro called at {listing(map(str, places[1:]), _CALLERS_SHOWN)}"
            )
        parts += [f"xacro said: {self._plain(text)}" for _, text in result["messages"][-3:]]
        for given in sorted(self._arguments.keys() - known):
            parts += [f"is '{given}' meant as '{near}'?" for near in nearest(given, known)[:1]]
        # A vendor's default is often a placeholder, such as a model that does not exist.
        parts += [
            f"the argument '{name}' has its default, '{text}'; give another {_HOW_TO_GIVE}"
            for name, text in result["arguments"].items()
            if name not in self._arguments and text and f"/{text}/" in parts[0]
        ][:1]
        return InputError("; ".join(parts), places[0] if places else Location(self._file))
