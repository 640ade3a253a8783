"""The one place where users' bytes become text."""

import codecs
import unicodedata

from tickwire.runtime.errors import InputError, Location
from tickwire.runtime.files.formats import WEB_PAGE, identify, starts_as

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, at: Location) -> str:
    """Decode UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ending."""
    encoding = _detect(data)
    if b"\0" in data and not encoding.startswith(("utf-16", "utf-32")):
        found = identify("", data)
        cause = found.refusal("text") if found else "this is a binary file, not text"
        raise InputError(cause, at._replace(line=1))
    if starts_as(WEB_PAGE, data):
        raise InputError(WEB_PAGE.refusal("the file that it shows"), at._replace(line=1))
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"this is not valid {encoding} text; save the file as UTF-8", at._replace(line=line)
        ) from None
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))


def _detect(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows itself by the zero half of each ASCII character.
    head = data[:400]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) * 2 > len(zeros):
            return encoding
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "windows-1252"
    return "utf-8"
