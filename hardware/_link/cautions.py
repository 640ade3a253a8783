"""Warnings from a transport, which the run reports as it ends."""

from typing import Protocol, cast

from tickwire.hardware._link.transport import Station


class _Reporter(Protocol):
    warnings: list[str]


def warn(station: Station, text: str) -> None:
    """The same text is reported once."""
    if text not in (warnings := cast(_Reporter, station).warnings):
        warnings.append(text)
