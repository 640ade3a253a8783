"""A robot's file as the URDF that it stands for, which is kept so that a log holds it.

xacro evaluates Python, so only what was read from this user's disk is ever expanded.
"""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from urllib.parse import urlencode

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, Location
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.files.sources import Source, source_of
from tickwire.runtime.files.xml_reader import Element, parse_xml, read_xml, without_comments
from tickwire.runtime.robot.xacro_expander import (
    Expanded,
    Expander,
    is_relative_path,
    with_usual_prefix,
)

_EXPANDED = " (expanded"
_NOTES = " (notes)"
_MAY_BE_XACRO = re.compile(r"<xacro:|<macro\s|<include\s|\$[{(]")
_IS_URDF = re.compile(r"(?>\s+|<[?!][^>]*>)*+<robot[\s>]")
_SUBSTITUTION = re.compile(r"\$[{(]")
_DEFINITIONS = ("xacro:arg", "xacro:macro", "xacro:property")
_NOT_READ = ("gazebo", "material", "ros2_control", "transmission", "visual")
_UNPREFIXED = ("if", "include", "insert_block", "macro", "unless")
_MESSAGES_SHOWN = 20


@dataclass(frozen=True)
class Expansion(Source):
    """The URDF made of a xacro file, which the store holds as `kept`. Paths start at that file.

    The place of a line bears the name and key of the file that the line came from.
    """

    kept: str
    places: list[tuple[Source, int]] = field(default_factory=list, compare=False, repr=False)
    warnings: list[str] = field(default_factory=list, compare=False)
    arguments: dict[str, str] = field(default_factory=dict, compare=False)

    def read(self, at: Location | None = None, most: int = limits.FILE_BYTES) -> bytes:
        return Source(self.name, self.kept, None, self.store).read(at, most)

    def resolve(self, reference: str, at: Location) -> Source:
        return Source(self.name, self.kept, self.path, self.store).resolve(reference, at)

    def place(self, line: int) -> Location:
        if not 0 < line <= len(self.places):
            return Location(self, line)
        file, line = self.places[line - 1]
        return Location(replace(self, name=file.name, key=file.key), line)


def xacro_warnings(source: Source) -> list[str]:
    return source.warnings if isinstance(source, Expansion) else []


def expanded(file: Source, given: Node | None, at: Location) -> Source:
    """`file` itself, unless it has xacro in it. `given` is the robot's `xacro_args`."""
    entries = given.mapping("'xacro_args'") if given else {}
    arguments = {
        name: _as_text(name, one) for name, one in entries.items() if one.value is not None
    }
    text = with_usual_prefix(without_comments(file.text(at)))
    if not (arguments or _MAY_BE_XACRO.search(text)):
        return file
    if not _IS_URDF.match(text):
        if arguments or "<xacro:" in text:
            root = read_xml(file, at)
            raise InputError(f"xacro is expanded only in a <robot>, not a <{root.tag}>", root.at)
        return file
    root = parse_xml(text, file)
    key = f"{file.key}{_EXPANDED} {_spelt(arguments)}".rstrip() + ")"
    if file.is_own and not file.holds_for_good(key):
        file.store.pop(key, None)
        try:
            _keep(file, key, Expander(file, arguments).expand())
        except InputError as error:
            if arguments or any(_needs_expanding(root)) or not root.all("link"):
                raise
            return _unexpanded(file, f"{error}; the robot needs no xacro, so it is read as a URDF")
    if key in file.store:
        return _kept(file, key)
    if arguments or any(one.startswith(file.key + _EXPANDED) for one in file.store):
        raise InputError(
            f"the log does not hold '{file.name}' with these arguments, and a log is never "
            "expanded again; to try them, give the graph's own file with --graph",
            given.at if given else at,
        )
    for skipped in _needs_expanding(root):  # a log of release 1.0, which ran on part of the file
        return _unexpanded(file, f"{skipped}: the logged run left out this file's xacro")
    return file


def _as_text(name: str, node: Node) -> Node:
    parts = node.value if isinstance(node.value, list) else [node]
    if any(part.value is None or isinstance(part.value, list | dict) for part in parts):
        raise node.mismatch(f"the argument '{name}'", "text, a number, a flag or a list of those")
    words = (str(p.value).lower() if isinstance(p.value, bool) else str(p.value) for p in parts)
    text = " ".join(words)
    # A file may paste an argument into Python, and a log or a live edit may supply the argument.
    pasted = text.rpartition("/")[2] if is_relative_path(text) else text
    if found := re.search(r"[($\\]|__", unicodedata.normalize("NFKC", pasted)):
        raise InputError(
            f"the argument '{name}' cannot hold '{found[0]}', since xacro could run it as code; "
            "work a number out first, and write a path as ./PATH or package://NAME/PATH",
            node.at,
        )
    return Node(text, node.at, node.key_at)


def _spelt(arguments: Mapping[str, Node]) -> str:
    """With no slash, since it becomes part of a file's name."""
    texts = {name: str(node.value) for name, node in sorted(arguments.items())}
    for name, node in arguments.items():
        if is_relative_path(texts[name]):
            texts[name] = source_of(node.at).resolve(texts[name], node.at).key
    return urlencode(texts)


def _needs_expanding(root: Element) -> Iterator[Location]:
    """The places at which a plain reading would miss some of the robot."""
    macros = {one.attributes.get("name") for one in root.all("xacro:macro")}
    unprefixed = {*_UNPREFIXED, *macros} - {"joint", "link"}
    pending = list(root.children)
    for element in pending:
        if element.tag in (*_DEFINITIONS, *_NOT_READ):
            continue
        texts = (text for name, text in element.attributes.items() if name != "filename")
        is_xacro = element.tag.startswith("xacro:") or element.tag in unprefixed
        if is_xacro or any(map(_SUBSTITUTION.search, texts)):
            yield element.at
        pending += element.children


def _keep(file: Source, key: str, result: Expanded) -> None:
    notes = result._asdict()
    file.store[key] = notes.pop("urdf").encode()
    file.store[key + _NOTES] = json.dumps(notes).encode()


def _kept(file: Source, key: str) -> Expansion:
    @cache
    def named(reference: str) -> Source:
        try:
            return file.resolve(reference, Location(file))
        except InputError:  # a package that has gone since the run began
            return replace(file, name=reference)

    try:
        notes = json.loads(file.store[key + _NOTES])
        places = [(named(str(name)), int(line)) for name, line in notes["places"]]
        said = (
            f"{named(str(name)).name}:{n}: xacro: {text}" for name, n, text in notes["messages"]
        )
        warnings = list(dict.fromkeys(said))
        arguments = {str(name): str(text) for name, text in dict(notes["arguments"]).items()}
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
        raise InputError("the log's notes on this file are damaged", Location(file)) from None
    if (more := len(warnings) - _MESSAGES_SHOWN) > 0:
        warnings[_MESSAGES_SHOWN:] = [f"{file.name}: xacro said {more} more things"]
    return Expansion(file.name, key, file.path, file.store, key, places, warnings, arguments)


def _unexpanded(file: Source, warning: str) -> Expansion:
    return Expansion(file.name, file.key, file.path, file.store, file.key, warnings=[warning])
