"""Which logs a later run must leave where they are."""

from pathlib import Path

from tickwire.runtime.errors import InputError
from tickwire.runtime.language.graph_inputs import PORT as INPUT_PORT
from tickwire.runtime.log.chunks import MAGIC
from tickwire.runtime.log.header import Header
from tickwire.runtime.log.reader import Log


def reason_to_keep(path: Path) -> str:
    """What the file at `path` is, if running again could not give it back; otherwise nothing."""
    try:
        with path.open("rb") as file:
            if file.read(len(MAGIC)) != MAGIC:
                return ""
        log = Log(path)
        if _had_drivers(log.header):
            return "the log of a run with real devices"
        if any(signal != f"{name}.{INPUT_PORT}" for name, signal in log.header.inputs.items()):
            return "the log of an external robot, which may be real"
        log.edits()  # a whole pass, which finds how it ends
    except FileNotFoundError:
        return ""
    except (InputError, OSError):
        return "a file that cannot be read as a whole log"
    if log.ending is None or log.gaps:
        return "a log that was cut"
    return "the log of a run that faulted" if log.ending.get("fault") else ""


def _had_drivers(header: Header) -> bool:
    if header.realtime is None:
        return False
    if "drivers" in header.realtime:
        return bool(header.realtime["drivers"])
    # Format 2 does not list them, but every driver has one of these outputs.
    return any(name.endswith((".stale", ".armed")) for name in header.columns.sensed)
