"""Writing small graphs, and running them through the API or the command line."""

import json
import textwrap
from typing import NamedTuple

import numpy as np
import pytest

import tickwire
from tickwire.tools.cli import main

ARM = 'robots: {arm: {urdf: "tickwire://robots/arm.urdf"}}\n'
WAVE = {"type": "sine", "amplitude": [1, 0.5, 2], "frequency": [1.3, 7.1, 0.4], "phase": [0, 1, 2]}


class Finished(NamedTuple):
    status: int
    out: str
    err: str


def wave(t):
    angle = 2 * np.pi * np.outer(t, WAVE["frequency"]) + WAVE["phase"]
    return WAVE["amplitude"] * np.sin(angle)


class Workshop:
    def __init__(self, folder, capsys):
        self.folder = folder
        self.capsys = capsys

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text).lstrip("\n"), "utf-8")
        return path

    def graph(self, body, name="graph.yaml", rate=100):
        """The body starts on line 3. It is YAML text, or a mapping of sections."""
        if isinstance(body, dict):
            body = "\n".join(f"{key}: {_flow(value)}" for key, value in body.items())
        head = f"tickwire: 1\nrate: {rate}\n" if rate else "tickwire: 1\n\n"
        return self.write(name, head + textwrap.dedent(body).lstrip("\n"))

    def part(self, name, body):
        return self.graph(body, name, rate=None)

    def load(self, body, params=None, rate=100):
        return tickwire.load(self.graph(body, rate=rate), params)

    def run(self, body, duration=1.0, params=None, rate=100, **options):
        result = tickwire.run(self.load(body, params, rate), duration, **options)
        assert result.status == "done", result
        return result

    def respond(self, block, duration=1.0, ports=("y",), rate=100):
        """Run one block, which may read `wave.y`, and return its outputs."""
        outputs = {port: f"it.{port}" for port in ports}
        body = {"blocks": {"wave": WAVE, "it": block}, "outputs": {"wave": "wave.y", **outputs}}
        return self.run(body, duration, rate=rate)

    def once(self, block, **sections):
        """The graph of one block called `it`, after its first tick."""
        graph = self.load({**sections, "blocks": {"it": block}})
        graph.step()
        return graph

    def error(self, body, params=None, rate=100):
        with pytest.raises(tickwire.InputError) as caught:
            self.load(body, params, rate)
        return str(caught.value)

    def cli(self, *arguments):
        status = main([str(argument) for argument in arguments])
        return Finished(status, *self.capsys.readouterr())


def _flow(value):
    text = json.dumps(value, default=lambda array: array.tolist(), ensure_ascii=False)
    return text.replace("Infinity", ".inf")
