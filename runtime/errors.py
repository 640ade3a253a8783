"""Errors in what a user gave us: where, why, and what would have been valid."""

from __future__ import annotations

import difflib
import gc
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, Protocol

from tickwire.runtime import limits

# What editors, slides and web pages put in the place of plain characters.
_LOOKALIKES = (
    ("\u00a0\u2007\u202f", "a no-break space", "type a plain space"),
    ("\u2002\u2003\u2009\u200a\u3000", "a typographic space", "type a plain space"),
    ("\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", "an invisible character", "delete it"),
    ("\u2018\u2019\u201c\u201d\u201e", "a smart quote", "type straight quotes"),
    ("\u2010\u2011\u2013\u2014\u2212", "a typographic dash", "type a plain '-'"),
    ("\uff0c\uff1a", "a full-width comma or colon", "type a plain one"),
)
_SHORT_FORMS = {"input": "in", "inputs": "in"}  # too unlike in spelling to be found as near
_HAS_SLIP = re.compile(r"\(U\+\w{4}\) here")


class File(Protocol):
    """All that an error needs of a file. `source_of` gives back the whole `Source`."""

    @property
    def name(self) -> str: ...

    def line(self, number: int) -> str: ...


class Location(NamedTuple):
    """A line of a file. Line 0 stands for the whole file."""

    source: File
    line: int = 0

    def __str__(self) -> str:
        return f"{self.source.name}:{self.line}" if self.line else self.source.name


class InputError(Exception):
    """Bad input. The command line prints it and exits with status 2."""

    def __init__(self, cause: str, at: Location | None = None) -> None:
        super().__init__(f"{at}: {cause}" if at else cause)
        self.cause = cause
        self.at = at
        self.errors = [self]

    def name_lookalikes(self) -> None:
        """Such a character may be meant, as in a note, so it is only named in another error."""
        line = self.at.source.line(self.at.line).partition(" #")[0] if self.at else ""
        if (slip := lookalike_in(line + self.cause)) and not _HAS_SLIP.search(self.cause):
            self.cause += f"; {slip}"
            self.args = (f"{self.args[0]}; {slip}",)


class LimitError(InputError):
    """Input beyond a stated limit. Loading stops at once instead of looking for more errors."""


class UnknownNameError(InputError):
    """A name that is not among the valid choices."""

    def __init__(
        self,
        what: str,
        name: str,
        choices: Iterable[str],
        at: Location | None,
        owner: str = "",
        *,
        hint: str = "",
    ) -> None:
        self.name = name
        self.choices = list(choices)
        where = f" of {owner}" if owner else ""
        causes = f"unknown {what} '{name}'{where}", hint, suggest(name, self.choices)
        super().__init__("; ".join(filter(None, causes)), at)


class SeveralErrors(InputError):
    """Every error found in one load, in file order."""

    def __init__(self, errors: list[InputError]) -> None:
        lines = [str(error) for error in errors[: limits.ERRORS]]
        if len(errors) > limits.ERRORS:
            lines.append("more errors follow; fix these first")
        super().__init__("\n".join(lines))
        self.errors = errors


class AlreadyReported(Exception):
    """This part cannot be checked because of an error that is reported elsewhere."""


class Problems:
    """Collects errors, so that one load reports them all."""

    def __init__(self) -> None:
        self._errors: dict[str, InputError] = {}

    def __bool__(self) -> bool:
        return bool(self._errors)

    def add(self, error: InputError) -> None:
        for one in error.errors:
            one.name_lookalikes()
            self._errors.setdefault(str(one), one)
        if isinstance(error, LimitError) or len(self._errors) > limits.ERRORS:
            self._abort()

    def collect(self) -> _Collector:
        """Record an error raised inside, and carry on after the `with`."""
        return _Collector(self)

    def raise_any(self) -> None:
        errors = sorted(
            self._errors.values(), key=lambda e: (e.at.source.name, e.at.line) if e.at else ("", 0)
        )
        if errors:
            raise errors[0] if len(errors) == 1 else SeveralErrors(errors)

    def _abort(self) -> None:
        try:
            self.raise_any()
        except InputError as error:
            raise _LoadAborted(error) from None


class _Collector:
    """A class, since a load enters one for each block and wire, and a generator costs more."""

    def __init__(self, problems: Problems) -> None:
        self._problems = problems

    def __enter__(self) -> None:
        pass

    def __exit__(self, _kind: object, error: BaseException | None, _trace: object) -> bool:
        if isinstance(error, InputError):
            self._problems.add(error)
        return isinstance(error, InputError | AlreadyReported)


class _LoadAborted(BaseException):
    """Carries errors past every `Problems.collect` to the top of the load."""

    def __init__(self, error: InputError) -> None:
        self.error = error


@contextmanager
def loading() -> Iterator[Problems]:
    """Gather errors. The collector is paused: its passes make load time grow faster than size."""
    problems, was_collecting = Problems(), gc.isenabled()
    gc.disable()
    try:
        with problems.collect():
            yield problems
        problems.raise_any()
    except _LoadAborted as aborted:
        raise aborted.error from None
    finally:
        if was_collecting:
            gc.enable()


def lookalike_in(text: str) -> str:
    """Names a character that only looks like a plain one, raw or escaped, and gives the cure."""
    for characters, name, cure in _LOOKALIKES:
        for one in characters:
            if one in text or repr(one)[1:-1] in text:
                return f"there is {name} (U+{ord(one):04X}) here, so {cure}"
    return ""


def nearest(name: str, choices: Iterable[str]) -> list[str]:
    """The choices that `name` may be a misspelling of, likeliest first."""
    known = sorted(set(choices))
    if _SHORT_FORMS.get(name) in known:
        return [_SHORT_FORMS[name]]
    near = difflib.get_close_matches(name[:100], known[:5000], n=3, cutoff=0.55)
    return near or [choice for choice in known if choice.lower() == name.lower()]


def suggest(name: str, choices: Iterable[str]) -> str:
    """Name the choices nearest to `name`, or list some when none is near."""
    known = sorted(set(choices))
    if not known:
        return "there are none to choose from"
    if near := nearest(name, known):
        return "did you mean " + " or ".join(f"'{choice}'" for choice in near) + "?"
    return f"the choices are {listing(known)}"


def listing(names: Iterable[str], most: int = 20) -> str:
    """Join names with commas, cutting a long list short."""
    every = list(names)
    more = f" and {len(every) - most} more" if len(every) > most else ""
    return ", ".join(every[:most]) + more
