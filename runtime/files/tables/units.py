"""The units that tables name, in a row of their own or after a column's name."""

import math
import re
from fractions import Fraction

_SECONDS = {
    "s sec secs second seconds": Fraction(1),
    "ms msec millis millisecond milliseconds": Fraction(1, 10**3),
    "us µs μs usec micros microsecond microseconds": Fraction(1, 10**6),
    "ns nsec nanos nanosec nanosecond nanoseconds": Fraction(1, 10**9),
    "min mins minute minutes": Fraction(60),
    "h hr hour hours": Fraction(3600),
    "day days": Fraction(86400),
}
SECONDS = {name: size for names, size in _SECONDS.items() for name in names.split()}
_SIZES = {
    "m meter meters metre metres rad radian radians N newton newtons Nm kg Hz V volt volts A amp "
    "amps ampere W J Pa K degC °C ohm Ω % percent count counts tick ticks frame frames": 1.0,
    "mm millimeter millimeters millimetre millimetres Nmm mN mNm mV mA mW mrad": 1e-3,
    "cm centimeter centimeters centimetre centimetres Ncm": 1e-2,
    "um µm μm uV µV μV uA µA μA": 1e-6,
    "km kN kNm kV kW kHz kPa": 1e3,
    "in inch inches": 0.0254,
    "ft feet": 0.3048,
    "lbf": 4.4482216152605,
    "deg degree degrees ° dps": math.pi / 180,
    "rev": math.tau,
    "rpm": math.tau / 60,
}
_IN_SI = {name: size for names, size in _SIZES.items() for name in names.split()}
_IN_SI |= {name: float(size) for name, size in SECONDS.items()}
_FACTOR = re.compile(r"([/*.·\- ]*)([^\W\d²³]+|°C?|%)(?:\^?(-?\d)|([²³]))?")
_AFTER_NAME = re.compile(r"(.*?)\s*[\[(]([^\[\]()]*)[\])]")
_NO_UNIT = ("", "-", "1", "g", "unitless", "none")  # g is a mass or an acceleration


def bare(cell: str) -> str:
    """A cell of a row of units, without its brackets."""
    return cell[1:-1].strip() if cell[:1] + cell[-1:] in ("[]", "()") else cell


def size_in_si(unit: str) -> float | None:
    """What a number in `unit` is multiplied by to be in SI units. None for an unknown unit."""
    size, rest = 1.0, unit.removeprefix("1")
    if not rest or len(rest) > 40:
        return None
    while rest:
        found = _FACTOR.match(rest)
        if not found:
            return None
        joint, name, digits, raised = found.groups()
        # Case tells mN from Nm, but whole words are written in any case.
        one = _IN_SI.get(name) or (_IN_SI.get(name.lower()) if len(name) > 2 else None)
        if one is None:
            return None
        power = int(digits or {"²": 2, "³": 3}.get(raised, 1))
        for _ in range(abs(power)):
            size = size / one if (power < 0) != ("/" in joint) else size * one
        rest = rest[found.end() :]
    return size


def is_unit(cell: str) -> bool:
    return bare(cell) != cell or cell.lower() in _NO_UNIT or size_in_si(cell) is not None


def split_unit(name: str) -> tuple[str, str]:
    """`angle (deg)` as `angle` and `deg`. The index of `q[0]` is no unit."""
    parts = _AFTER_NAME.fullmatch(name) if len(name) < 200 else None
    return (parts[1], parts[2].strip()) if parts and not parts[2].isdigit() else (name, "")
