"""XML with line numbers, and with nothing in it that expands or reaches outside."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field
from xml.parsers import expat

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, LimitError, Location
from tickwire.runtime.files.sources import Source

# Robot files in use have `--` in comments and space before the declaration. ROS accepts both.
_IGNORED = re.compile(r"<!--.*?(?:-->|\Z)|\A\s*<\?xml.*?\?>", re.DOTALL)


@dataclass
class Element:
    tag: str
    attributes: dict[str, str]
    at: Location
    children: list[Element] = field(default_factory=list)
    content: str = ""

    def all(self, tag: str) -> list[Element]:
        return [child for child in self.children if child.tag == tag]

    def optional(self, tag: str) -> Element:
        """The first such child, or an empty one."""
        return next(iter(self.all(tag)), None) or Element(tag, {}, self.at)

    def required(self, tag: str) -> Element:
        if not self.all(tag):
            raise InputError(f"<{self.tag}> needs a <{tag}>", self.at)
        return self.optional(tag)

    def text(self, name: str) -> str:
        if not self.attributes.get(name, "").strip():
            raise InputError(f"<{self.tag}> needs the attribute '{name}'", self.at)
        return self.attributes[name].strip()

    def numbers(self, name: str, count: int, default: list[float] | None = None) -> list[float]:
        if default is not None and name not in self.attributes:
            return default
        text = self.text(name)
        try:
            values = [float(word) for word in text.split()]
        except ValueError:
            values = []
        infinity_is_legal = self.tag == "limit"
        if len(values) != count or any(
            math.isnan(value) or (math.isinf(value) and not infinity_is_legal) for value in values
        ):
            wanted = f"{count} numbers with spaces between" if count > 1 else "a number"
            hint = "; write decimals with a point" if "," in text else ""
            cause = f"'{name}' of <{self.tag}> must be {wanted}, not '{text[:80]}'{hint}"
            raise InputError(cause, self.at)
        return values

    def number(self, name: str, default: float | None = None) -> float:
        return self.numbers(name, 1, None if default is None else [default])[0]


def without_comments(text: str) -> str:
    """Every line keeps its number."""
    return _IGNORED.sub(lambda found: "\n" * found[0].count("\n"), text)


def read_xml(source: Source, at: Location | None) -> Element:
    return parse_xml(without_comments(source.text(at)), source)


def parse_xml(text: str, source: Source) -> Element:
    if not text.strip():
        raise InputError("this file is empty; save or download it again", source.place(1))
    parser = expat.ParserCreate()
    open_elements = [Element("", {}, Location(source))]

    def here() -> Location:
        return source.place(parser.CurrentLineNumber)

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(open_elements) > limits.XML_NESTING:
            raise LimitError(
                f"this is nested deeper than the limit of {limits.XML_NESTING}", here()
            )
        element = Element(tag, attributes, here())
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def refuse_entity(name: str, *_: object) -> None:
        raise InputError(f"XML entities such as '{name}' are not supported", here())

    def add_text(text: str) -> None:
        if not open_elements[-1].children:
            open_elements[-1].content += text

    parser.buffer_text, parser.buffer_size = True, 1 << 20
    parser.CharacterDataHandler = add_text
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        cause = f"not valid XML: {expat.ErrorString(error.code)}"
        raise InputError(cause, source.place(error.lineno)) from None
    return open_elements[0].children[0]
