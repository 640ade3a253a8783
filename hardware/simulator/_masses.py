"""What the simulator's keys change in a robot's masses."""

from __future__ import annotations

import numpy as np

from tickwire.hardware.simulator._figure import Figure
from tickwire.runtime.robot.geometry import Inertia


def change_masses(figure: Figure) -> None:
    scale = figure.settings["mass_scale"]
    for body in figure.bodies if scale != 1 else ():
        if own := figure.inertias.get(body.name):
            figure.set_inertia(body, Inertia(scale * own.mass, own.center, scale * own.tensor))
    for _, payload in sorted(figure.settings["payloads"].items()):
        body, placement = figure.locate(payload["link"])
        if own := figure.inertias.get(body.name):
            added = Inertia(payload["mass"], np.array(payload["center"], float))
            figure.set_inertia(body, own + added.moved(placement))
