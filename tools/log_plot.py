"""A log's outputs against time."""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib import colormaps, rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tickwire.runtime.atomic import atomic_write, require_writable
from tickwire.runtime.errors import InputError, LimitError, UnknownNameError
from tickwire.runtime.language.recipe import PathLike
from tickwire.runtime.log.header import column
from tickwire.runtime.log.reader import Log
from tickwire.runtime.plan.memory import Floats
from tickwire.runtime.plan.planner import Tap
from tickwire.runtime.signal_type import SignalType

MOST_PANELS, MOST_LINES = 24, 100
_BINS = 2000


class Envelope:
    """The least and greatest value in each bin of ticks. Bins double, so memory stays bounded."""

    def __init__(self, size: int) -> None:
        self.ticks_per_bin = 1
        self.ticks = 0
        self.low, self.high = np.full((2, 2 * _BINS, size), np.nan)

    def add(self, first_tick: int, values: Floats) -> None:
        self.ticks = first_tick
        while self.ticks + len(values) > 2 * _BINS * self.ticks_per_bin:
            self.ticks_per_bin *= 2
            for edge, extreme in ((self.low, np.fmin), (self.high, np.fmax)):
                edge[:_BINS], edge[_BINS:] = extreme(edge[::2], edge[1::2]), np.nan
        bins = np.arange(self.ticks, self.ticks + len(values)) // self.ticks_per_bin
        np.fmin.at(self.low, bins, values)
        np.fmax.at(self.high, bins, values)
        self.ticks += len(values)

    def line(self) -> tuple[Floats, Floats]:
        """Ticks and values of a line that visits both extremes of each bin."""
        count = math.ceil(self.ticks / self.ticks_per_bin)
        low, high = self.low[:count], self.high[:count]
        falls = np.diff(low + high, axis=0, prepend=(low + high)[:1]) < 0
        ends = np.where(falls, high, low), np.where(falls, low, high)
        values = np.stack(ends, axis=1).reshape(2 * count, -1)
        return np.repeat(np.arange(count, dtype=float) * self.ticks_per_bin, 2), values


def plot(log: PathLike, out: PathLike, signals: Sequence[str] = ()) -> list[str]:
    """A panel for each output, with `NAME_ref` dashed in that of `NAME`. Returns warnings."""
    path, opened = Path(out), Log(log)
    require_writable(path, ".png", ".svg", ".pdf")
    outputs = opened.header.columns.outputs
    for name in signals:
        if name not in outputs:
            raise UnknownNameError("output", name, outputs, None, str(log))
    asked = list(dict.fromkeys(signals or outputs))
    references = {
        name: f"{name}_ref"
        for name in asked
        if not name.endswith("_ref") and _is_paired(outputs[name], outputs.get(f"{name}_ref"))
    }
    panels = [name for name in asked if name not in references.values()]
    if len(panels) > MOST_PANELS or any(outputs[name].type.size > MOST_LINES for name in panels):
        cause = f"a plot has a limit of {MOST_PANELS} outputs of {MOST_LINES} numbers each"
        raise LimitError(f"{cause}; name the outputs to plot")
    envelopes = {
        name: Envelope(outputs[name].type.size) for name in (*panels, *references.values())
    }
    for first_tick, rows in opened.batches():
        for name, envelope in envelopes.items():
            envelope.add(first_tick, column(rows, outputs[name]).reshape(len(rows), -1))
    if not panels or not envelopes[panels[0]].ticks:
        raise InputError(f"{log}: there is nothing to plot, as it has no outputs or no ticks")
    with rc_context({"text.parse_math": False, "font.size": 9}):
        figure = Figure((12, 0.5 + 1.9 * len(panels)), layout="constrained")
        axes = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
        for panel, name in zip(axes, panels, strict=True):
            lines = envelopes[name], envelopes.get(references.get(name, ""))
            _draw(panel, name, outputs[name].type, opened.header.rate, *lines)
        axes[-1].set_xlabel("t (s)")
        with atomic_write(path) as file:
            figure.savefig(file, format=path.suffix.lower()[1:], dpi=110)
    return opened.warnings()


def _is_paired(own: Tap, reference: Tap | None) -> bool:
    """Lines share colours by position, so joints in another order get a panel of their own."""
    if reference is None or not reference.type.fits(own.type):
        return False
    return len({own.type.labels, reference.type.labels} - {()}) < 2


def _draw(
    panel: Axes, name: str, kind: SignalType, rate: float, own: Envelope, reference: Envelope | None
) -> None:
    palettes = ("tab10",) if kind.size <= 10 else ("tab20", "tab20b")
    colours = np.concatenate([colormaps[p](np.arange(colormaps[p].N)) for p in palettes])
    drawn = []
    for envelope, style in ((own, "-"), (reference, "--")):
        if envelope:
            ticks, values = envelope.line()
            panel.set_prop_cycle(color=list(colours))
            drawn += panel.plot(ticks / rate, values, style, linewidth=1)
    note = "\nreference dashed" if reference else ""
    panel.set_ylabel(f"{name}{kind.unit and f' ({kind.unit})'}{note}")
    panel.grid(alpha=0.3)
    panel.margins(x=0)
    if kind.size > 1:
        labels = kind.labels or kind.element_names("")
        place = {"loc": "center left", "bbox_to_anchor": (1, 0.5), "frameon": False}
        columns = math.ceil(kind.size / 12)
        panel.legend(
            drawn[: kind.size], labels, ncols=columns, fontsize=7, labelspacing=0.2, **place
        )  # type: ignore[call-overload]
