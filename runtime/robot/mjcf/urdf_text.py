"""Numbers and placements, as a URDF writes them."""

from typing import Any
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from tickwire.runtime.signal_type import Floats


def words(values: Any) -> str:
    return " ".join(repr(float(value)) for value in np.ravel(values))


def add_origin(parent: Element, placement: Floats) -> None:
    r = placement
    yaw = np.arctan2(r[1, 0], r[0, 0])
    sine, cosine = np.sin(yaw), np.cos(yaw)
    roll = np.arctan2(sine * r[0, 2] - cosine * r[1, 2], cosine * r[1, 1] - sine * r[0, 1])
    pitch = np.arctan2(-r[2, 0], np.hypot(r[0, 0], r[1, 0]))
    SubElement(parent, "origin", xyz=words(r[:3, 3]), rpy=words([roll, pitch, yaw]))
