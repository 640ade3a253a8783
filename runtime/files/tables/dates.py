"""Dates and times of day as exact seconds. `datetime` alone would lose the nanoseconds."""

import re
from datetime import UTC, date, datetime
from decimal import Decimal

_DAY = r"(?P<a>\d{1,4})(?P<mark>[-/.])(?P<b>\d\d?)(?P=mark)(?P<c>\d{4}|\d\d?)"
_CLOCK = (
    r"(?P<hour>\d{1,6}):(?P<minute>[0-5]\d)(:(?P<second>[0-6]\d))?([.,](?P<part>\d{1,12}))?"
    r" ?(?P<half>[AaPp][Mm])? ?(Z|UTC|(?P<sign>[-+])(?P<zone_hour>\d\d):?(?P<zone_minute>\d\d)?)?"
)
DATE_LIKE = re.compile(rf"(?=\d)({_DAY}([T ]+|, |$))?({_CLOCK})?", re.ASCII)
# As pandas and Python print one. The clock counts forwards even where the days are negative.
DURATION = re.compile(
    r"(?P<days>-?\d{1,6}) days?(,? \+?(?P<clock>\d\d?:[0-5]\d:[0-5]\d([.,]\d{1,12})?))?", re.ASCII
)
_EPOCH = date(1970, 1, 1)
_DAY_SECONDS = 86_400


def seconds_of(cell: str, *, day_first: bool) -> Decimal | None:
    """Since 1970, or since midnight if there is no date. None if this is no valid time."""
    if duration := DURATION.fullmatch(cell):
        clock = seconds_of(duration["clock"] or "", day_first=day_first) or Decimal(0)
        return int(duration["days"]) * _DAY_SECONDS + clock
    parts = DATE_LIKE.fullmatch(cell)
    if not parts:
        return None
    try:
        days = (_day(parts, day_first) - _EPOCH).days if parts["a"] else 0
    except ValueError:
        return None
    hour, minute, second = (int(parts[key] or 0) for key in ("hour", "minute", "second"))
    if parts["part"] and not parts["second"]:  # a spreadsheet's mm:ss.0
        hour, minute, second = 0, hour, minute
    elif parts["hour"] and not (parts["second"] or parts["a"] or parts["half"]):
        return None  # 12:30 may be hours or minutes
    if parts["half"]:
        hour = hour % 12 + 12 * (parts["half"].lower() == "pm")
    zone = 60 * int(parts["zone_hour"] or 0) + int(parts["zone_minute"] or 0)
    minute -= -zone if parts["sign"] == "-" else zone
    return ((days * 24 + hour) * 60 + minute) * 60 + second + Decimal(f"0.{parts['part'] or 0}")


def past_midnight(times: list[Decimal | None]) -> list[Decimal | None]:
    """A time of day that falls by over 12 hours is in the next day."""
    if not all(time is None or 0 <= time < _DAY_SECONDS for time in times):
        return times
    counted: list[Decimal | None] = []
    days, last = 0, Decimal(0)
    for time in times:
        if time is not None:
            days, last = days + (last - time > _DAY_SECONDS // 2), time
        counted.append(None if time is None else time + days * _DAY_SECONDS)
    return counted


def _day(parts: re.Match[str], day_first: bool) -> date:
    a, b, c = (int(parts[key]) for key in "abc")
    if len(parts["a"]) == 4:
        return date(a, b, c)
    year = c if len(parts["c"]) == 4 else 2000 + c
    return date(year, b, a) if day_first or parts["mark"] == "." else date(year, a, b)


def as_date(seconds: float) -> str:
    return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%d %H:%M:%S} UTC"
