"""Small ways to break a source file, Python or Cython, one place at a time."""

import hashlib
import re
from typing import NamedTuple

SWAPS = [
    (" < ", " > "),
    (" > ", " < "),
    (" <= ", " > "),
    (" >= ", " < "),
    (" == ", " != "),
    (" != ", " == "),
    (" and ", " or "),
    (" or ", " and "),
    (" + ", " - "),
    (" - ", " + "),
    (" * ", " / "),
    (" / ", " * "),
    (" += ", " -= "),
    ("not ", ""),
    ("min(", "max("),
    ("max(", "min("),
    ("True", "False"),
    ("False", "True"),
]
# A whole statement that stores into an object, or calls one for its effect.
_EFFECT = re.compile(r" {8,}(\w+\.[\w.\[\] +]+ [-+|]?= .*[^(\[{,]|(\w+\.[\w.]+|copy|fill)\(.*\))")
_DOCSTRING = re.compile(r'""".*?"""', re.DOTALL)
_PROSE = re.compile(r'#.*|"[^"]*\b[A-Za-z\']+ [a-z\']+ [a-z\']+\b[^"]*"')
# Sizes of memory and pointers: a wrong one tests the compiler or the allocator, not a rule.
_NO_RULE = re.compile(r"^\s*(from|import|cimport|assert) |sizeof|\.bind\(|s\.scratch\(")


class Break(NamedTuple):
    path: str
    number: int
    before: str
    after: str

    @property
    def name(self):
        """It does not change when other lines do."""
        return f"{self.path}: {self.before.strip()} => {self.after.strip()}"

    def rank(self, seed):
        return hashlib.sha256(f"{seed} {self.name}".encode()).digest()

    def applied_to(self, text):
        lines = text.split("\n")
        lines[self.number] = self.after
        return "\n".join(lines)


def _blanked(pattern, text):
    return pattern.sub(lambda found: re.sub(r"[^\n]", "_", found[0]), text)


def breaks_of(path, text):
    """Formulas in strings are broken too, but not comments or sentences."""
    masks = _blanked(_DOCSTRING, text).split("\n")
    for number, (line, mask) in enumerate(zip(text.split("\n"), masks, strict=True)):
        if _NO_RULE.search(mask):
            continue
        if _EFFECT.fullmatch(mask):
            yield Break(path, number, line, " " * (len(line) - len(line.lstrip())) + "pass")
        for old, new in SWAPS:
            for found in re.finditer(re.escape(old), _blanked(_PROSE, mask)):
                yield Break(path, number, line, line[: found.start()] + new + line[found.end() :])
