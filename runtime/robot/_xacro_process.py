"""Expands one xacro file, as a program of its own. `xacro.py` starts it, and serves its files.

The library keeps its state in globals, patches PyYAML and minidom, prints, and evaluates Python
that may never end. In a process of its own, none of that reaches a run.

The two sides exchange lines of JSON. A file's name is always `SCHEME://PATH`, so the library never
learns a path of this machine. A place is a file's name and a line.
"""

import io
import json
import posixpath
import re
import resource
import signal
import sys
import traceback
from collections.abc import Iterable, Iterator
from types import FrameType
from typing import Any
from xml.dom import minidom
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

import xacro
import xacrodoc
import yaml

Place = tuple[str, int]
_CHANNEL = sys.stdout
_FRAMES_FOR_A_LEVEL = 40
_MOST_MESSAGES = 1000
_XACRO_TAGS = {"if", "include", "insert_block", "macro", "unless"}
_URDF_PARTS = {"collision", "inertial", "joint", "link"}
_OTHER_URDF_TAGS = {
    *("axis", "child", "dynamics", "gazebo", "geometry", "inertia", "limit", "mass", "material"),
    *("calibration", "contact", "mujoco", "sensor"),
    *("mimic", "origin", "parent", "ros2_control", "safety_controller", "transmission", "visual"),
}


class Refused(BaseException):
    """It passes the library's handlers, which would reword it."""


def ask(**question: Any) -> Any:
    print(json.dumps(question), file=_CHANNEL, flush=True)
    return json.loads(sys.stdin.readline())


class Arguments(dict[str, str]):
    """It notes the names that the library asks for, which a file may compute."""

    def __init__(self, given: dict[str, str]) -> None:
        super().__init__(given)
        self.asked: set[str] = set()

    def __contains__(self, name: object) -> bool:
        self.asked.add(str(name))
        return super().__contains__(name)

    def __getitem__(self, name: str) -> str:
        self.asked.add(name)
        return super().__getitem__(name)


class Documents:
    """Builds the library's documents, whose nodes know their places, and counts their copies."""

    def __init__(self, most_elements: int, most_depth: int) -> None:
        self.most_elements, self.most_depth = most_elements, most_depth
        self.elements = 0
        self.macros: list[str] = []

    def handle(self, _operation: int, _key: str, place: Place, _old: Any, new: Any) -> None:
        """minidom calls this for each node that it copies."""
        new.setUserData("place", place, self)
        self.elements += new.nodeType == new.ELEMENT_NODE
        if self.elements > self.most_elements:
            raise Refused(f"this expands to more than the limit of {self.most_elements:,} elements")
        if len(xacro.macrostack) + len(xacro.filestack) > self.most_depth:
            cause = f"macros and includes are nested deeper than the limit of {self.most_depth}"
            raise Refused(f"{cause}; does one use itself without end?")

    def parse(self, document: Any, name: str = "") -> Any:
        """In place of `xacro.parse`."""
        if document is not None:
            return document
        answer = ask(xml=name)
        if "missing" in answer:
            xacro.filestack.pop()
            raise xacro.XacroException(exc=OSError(answer["missing"]))  # which `optional` forgives
        document, parser = minidom.Document(), expat.ParserCreate()
        open_nodes: list[Any] = [document]

        def add(node: Any) -> Any:
            self.handle(0, "", (name, parser.CurrentLineNumber), None, node)
            return open_nodes[-1].appendChild(node)

        def start(tag: str, attributes: dict[str, str]) -> None:
            open_nodes.append(add(document.createElement(tag)))
            if tag == "xacro:macro":
                self.macros.append(attributes.get("name", ""))
            for key, value in attributes.items():
                open_nodes[-1].setAttributeNS(key.rpartition(":")[0] or None, key, value)

        def add_text(text: str) -> None:
            if isinstance(last := open_nodes[-1].lastChild, minidom.Text):
                last.data += text
            elif text.strip():
                add(document.createTextNode(text))

        parser.StartElementHandler, parser.CharacterDataHandler = start, add_text
        parser.EndElementHandler = lambda _: open_nodes.pop()
        parser.Parse(answer["text"], True)
        return document


class Messages(io.StringIO):
    """In place of the standard streams: each line, with the place that was being expanded."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[tuple[Place, str]] = []
        self._unfinished = ""

    def write(self, text: str) -> int:
        *lines, self._unfinished = (self._unfinished + text).split("\n")
        for line in filter(str.strip, lines):
            if len(self.lines) < _MOST_MESSAGES and (places := _places(_calls_so_far())):
                self.lines.append((places[0], line.removeprefix("warning: ").strip()))
        return len(text)


def _calls_so_far() -> Iterator[FrameType]:
    return (frame for frame, _ in traceback.walk_stack(sys._getframe()))


def _places(frames: Iterable[FrameType]) -> list[Place]:
    """The node that the library is at, and then each call of a macro that led there."""
    places: list[Place] = []
    for frame in frames:
        node = frame.f_locals.get("node")
        is_wanted = not places or frame.f_code is xacro.handle_macro_call.__code__
        if is_wanted and isinstance(node, minidom.Node) and (place := _place_of(node)):
            places += [place] * (place not in places)
    return places


def _place_of(node: Any) -> Any:
    return node.getUserData("place")


def _open(name: str) -> io.StringIO:
    """For `load_yaml`."""
    answer = ask(text=name)
    if "missing" in answer:
        raise Refused(answer["missing"])
    file = io.StringIO(answer["text"])
    file.name = name
    return file


def _whole_name(name: str) -> str:
    name = name.removeprefix("file://")
    if "://" in name or name.startswith("/"):
        return name
    return posixpath.join(_folder(), name)


def _folder(_: object = None) -> str:
    scheme, mark, path = str(xacro.filestack[-1]).rpartition("://")
    return scheme + mark + (posixpath.dirname(path) or ".")


def _adapt_library(documents: Documents) -> None:
    def expand_once(document: Any, mappings: Arguments) -> None:
        """xacrodoc repeats until nothing changes, which would evaluate an escaped `$${x}`."""
        xacro.process_doc = lambda *_, **__: None
        process(document, mappings)

    def find(package: str) -> str:
        return f"package://{package}"

    process, xacro.process_doc = xacro.process_doc, expand_once
    xacro.parse, xacro.open, xacro.root_dir = documents.parse, _open, ""
    xacro.abs_filename_spec = _whole_name
    xacro.glob.glob = lambda pattern: ask(matching=pattern)["names"]
    xacro.print_location = lambda: None
    xacro._global_symbols = xacro.create_global_symbols()
    xacro.substitution_args._eval_find = xacro.substitution_args._eval_dict["find"] = find
    xacro.substitution_args._eval_dirname = _folder
    xacro.substitution_args_context["filename"] = ""


def _limit_resources(seconds: int, memory: int) -> None:
    def give_up(*_: object) -> None:
        raise Refused(f"expanding this takes more than the limit of {seconds} s of processor time")

    signal.signal(signal.SIGPROF, give_up)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    # The second limit of time ends a computation that looks for no signal.
    for kind, most in (
        (resource.RLIMIT_AS, memory),
        (resource.RLIMIT_CPU, seconds + 2),
        (resource.RLIMIT_CORE, 0),
    ):
        if not 0 <= resource.getrlimit(kind)[1] < most:
            resource.setrlimit(kind, (most, most))


def _require_prefixes(element: Any, macros: list[str]) -> None:
    """Old files leave out `xacro:`. The library passes such a tag on, so the robot lacks a part."""
    for node in element.childNodes:
        if isinstance(node, minidom.Element):
            if node.tagName in _URDF_PARTS:
                _require_prefixes(node, macros)
            elif node.tagName not in _OTHER_URDF_TAGS and node.tagName in (*macros, *_XACRO_TAGS):
                cause = f"xacro would skip <{node.tagName}>, which is in the style of old releases"
                raise Refused(f"{cause}; write <xacro:{node.tagName}>")


def _lines(element: Any, depth: int = 0) -> Iterator[tuple[Place, str]]:
    """A line for each tag, so that a line of the result has one place in the sources."""
    place, indent, tag = _place_of(element), "  " * depth, element.tagName
    attributes = "".join(f" {key}={quoteattr(text)}" for key, text in element.attributes.items())
    text = "".join(node.data for node in element.childNodes if isinstance(node, minidom.Text))
    start = f"{indent}<{tag}{attributes}>" + re.sub("[\r\n]", "&#10;", escape(text.strip()))
    if children := [node for node in element.childNodes if isinstance(node, minidom.Element)]:
        yield place, start
        for child in children:
            yield from _lines(child, depth + 1)
        yield place, f"{indent}</{tag}>"
    else:
        yield place, f"{start}</{tag}>" if text.strip() else f"{start[:-1]}/>"


def _failure(error: BaseException, memory: int) -> dict[str, Any]:
    places = _places(reversed([frame for frame, _ in traceback.walk_tb(error.__traceback__)]))
    first = error
    while isinstance(first, xacro.XacroException) and first.exc:
        first = first.exc
    cause = " ".join(str(error).split()) or type(error).__name__
    if isinstance(first, xacro.substitution_args.ArgException):
        return {"places": places, "needs": str(first)}
    if isinstance(first, MemoryError):
        cause = f"expanding this needs more than the limit of {memory >> 20} MiB of memory"
    elif isinstance(first, yaml.MarkedYAMLError) and (mark := first.problem_mark):
        places, cause = [(mark.name, mark.line + 1)], f"not valid YAML: {first.problem}"
    return {"places": places, "cause": cause}


def main() -> None:
    task = json.loads(sys.stdin.readline())
    _limit_resources(task["seconds"], task["memory"])
    sys.setrecursionlimit(_FRAMES_FOR_A_LEVEL * task["depth"])
    documents, arguments = Documents(task["elements"], task["depth"]), Arguments(task["arguments"])
    sys.stdout = sys.stderr = messages = Messages()
    _adapt_library(documents)
    xacro.init_stacks(task["file"])
    try:
        document = documents.parse(None, task["file"])
        xacrodoc.XacroDoc.from_string(document, arguments, resolve_packages=False)
        _require_prefixes(document.documentElement, documents.macros)
        lines = list(_lines(document.documentElement))
        if sum(len(text) for _, text in lines) > task["size"]:
            raise Refused(f"this expands to more than the limit of {task['size'] >> 20} MiB")
        result: dict[str, Any] = {"lines": lines, "macros": documents.macros}
    except (Exception, Refused) as error:
        signal.setitimer(signal.ITIMER_PROF, 0)
        result = _failure(error, task["memory"])
    result |= {"messages": messages.lines, "arguments": arguments, "asked": list(arguments.asked)}
    print(json.dumps({"result": result}), file=_CHANNEL, flush=True)


if __name__ == "__main__":
    main()
