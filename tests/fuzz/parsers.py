"""Each parser that we wrote: sound inputs to start from, and how to feed it one.

A feeder may raise only `InputError`. What a wire's decoder may raise, its driver catches, and so
does its feeder.
"""

import io
import json
import struct
import tempfile
import textwrap
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
import scipy.io
from fuzz.mutations import damaged_bytes, damaged_json, damaged_text
from mcap.reader import NonSeekingReader

import tickwire
from support import people, rigs, tables
from support.paths import FIXTURES
from support.robots import joint, link, urdf
from tickwire.blocks.mocap.mvnx import SEGMENTS
from tickwire.hardware.dynamixel import _protocol as dynamixel
from tickwire.hardware.lab import _format as lab
from tickwire.hardware.link.transport import MismatchError
from tickwire.hardware.optitrack import _packets as natnet
from tickwire.hardware.unitree import _frames as unitree
from tickwire.hardware.xsens import body as xsens_body
from tickwire.hardware.xsens import packets as xsens
from tickwire.runtime.files.sources import Source, shipped_folder
from tickwire.runtime.files.tables import read_table
from tickwire.runtime.library.neighbours import neighbours_of
from tickwire.runtime.library.registry import Registry
from tickwire.runtime.log.chunks import ChunkFile
from tickwire.runtime.log.writer import _ENCODINGS
from tickwire.runtime.robot.mjcf.files import ModelFiles
from tickwire.tools.authoring.trials import conformance

EXPRESSIONS = [
    "2 * sin(v) ** 2 - 30 deg if v[0] > 0 and not t else clip(v, -1, 1)",
    "solve(A @ A.T + eye(3), cross(v, [1, 0, 0]))[1:3] % 2",
    "to_rpy(from_quaternion_wxyz([1, v]) @ rot_z(dt))",
    "reshape(vstack(A, diag(v)), 2, 9)[:, 2] < norm(v) <= inf",
    "where(any(v != 0), det(inv(A)), trace(skew(v))) + max(zeros(2, 2))",
]


class Parser(NamedTuple):
    seeds: Callable[[], list[bytes]]
    feed: Callable[[Path, bytes], object]
    damage: Callable = damaged_text


def written(folder, name, data):
    (folder / name).write_bytes(data)
    return folder / name


def graph_seeds():
    head = conformance._SURROUNDINGS.format(modules="[]", humanoid="")
    examples = [conformance.example_of(one) for one in Registry().all().values()]
    graphs = [head + textwrap.indent(one, "  ") for one in examples if "robot: humanoid" not in one]
    for name in ("arm_circle", "arm_trace", "ilc_two_link"):
        graphs.append(
            (shipped_folder() / f"{name}.yaml")
            .read_text()
            .replace(" robots/", " tickwire://robots/")
        )
    return [text.encode() for text in graphs]


def feed_graph(folder, data):
    written(folder, "table.csv", conformance._TABLE.encode())
    graph = tickwire.load(written(folder, "graph.yaml", data))
    with suppress(tickwire.Fault):
        if needed := {k: v for k, v in graph.plan.inputs.items() if v.default is None}:
            inputs = {name: np.ones(port.region.type.shape) for name, port in needed.items()}
            with tickwire.Stepper(graph) as stepper:
                for _ in range(3):
                    stepper.step(inputs)
        else:
            graph.step(3)
    graph.warnings()


def feed_expression(folder, data):
    block = {
        "type": "formula",
        "in": {"v": [1, 2, 3], "A": "eye(3)"},
        "y": data.decode(errors="replace"),
    }
    feed_graph(
        folder,
        f"tickwire: 1\nrate: 10\nblocks: {json.dumps({'it': block}, ensure_ascii=False)}".encode(),
    )


def damaged_log(rng, data, others):
    """Mostly inside its messages, behind checksums that are made good again."""
    if rng.random() < 0.15:
        return damaged_bytes(rng, data, others)
    try:
        reader = NonSeekingReader(io.BytesIO(data))
        messages = [
            [channel.topic, one.data]
            for _, channel, one in reader.iter_messages(log_time_order=False)
        ]
        chosen = rng.choice(messages)
        if rng.random() < 0.15:
            messages.insert(
                rng.randrange(len(messages)), messages.pop() if rng.random() < 0.3 else chosen
            )
        elif _ENCODINGS[chosen[0]] == "json":
            chosen[1] = damaged_json(rng, chosen[1])
        else:
            damage = damaged_text if chosen[0].endswith("file") else damaged_bytes
            chosen[1] = damage(rng, chosen[1], [one for _, one in messages])
    except Exception:  # the outside reader cannot open what an earlier round left
        return data
    with tempfile.TemporaryDirectory() as folder:
        chunks = ChunkFile(Path(folder, "a"), "tickwire", _ENCODINGS)
        for topic, content in messages:
            chunks.add(topic, 0, content)
        chunks.flush()
        chunks.finish()
        chunks.close()
        return Path(folder, "a").read_bytes()


def feed_log(folder, data):
    path = written(folder, "run.mcap", data)
    with suppress(tickwire.InputError):
        tickwire.export(path, folder / "out.csv")
    with suppress(tickwire.InputError):
        tickwire.replay(path, start=0.1)
    tickwire.replay(path)


def feed_acclaim(folder, data):
    skeleton, _, motion = data.partition(b":FULLY")
    written(folder, "a.asf", skeleton)
    people.person_of(written(folder, "a.amc", motion))


def standing():
    points = people.positions(people.gesture(1))[
        0, [[3, 4, 5, 9, 10, 11, 12], [6, 7, 8, 13, 14, 15, 16]]
    ]
    return xsens_body.poses_of(points, np.tile(np.eye(3), (3, 1, 1)))


def bvh_seeds():
    """Known names; and unknown ones, on bones with axes of their own and offsets of six numbers."""
    root, random = rigs.stick_figure(people.gesture(4)), np.random.default_rng(0)
    rigs.turn_axes(root, random, "quarters")
    rigs.scramble(root, random)
    unknown = rigs.text_of(root, 25).replace("\nCHANNELS", " 0 90 0\nCHANNELS")
    return [people.bvh(people.gesture(4)).encode(), unknown.encode()]


def mvnx_seeds():
    parts = [" ".join(f"{x:.3g}" for x in one.ravel()) for one in np.hsplit(standing(), [3])]
    frame = '<frame type="{}">\n<position>{}</position>\n<orientation>{}</orientation>\n</frame>\n'
    segments = "".join(f'<segment label="{name}"/>\n' for name in SEGMENTS)
    frames = "".join(
        frame.format(kind, *parts) for kind in ("identity", "normal", "normal", "normal")
    )
    content = f"<segments>{segments}</segments><frames>{frames}</frames>"
    subject = f'<subject frameRate="60">\n{content}</subject>'
    return [f'<?xml version="1.0"?>\n<mvnx version="4">{subject}</mvnx>'.encode()]


def table_seeds():
    archive = io.BytesIO()
    np.savez(archive, t=np.arange(3.0), q=np.eye(3, dtype=np.float32))
    texts = [
        "t,a,b\n0,1.5,-2\n0.5,1e3,0.001\n",
        'Trial 7\nTime (s);a;"b c"\n[s];[m];[m]\n0;1,5;1.234,5\n# x\n1;2;3\n',
    ]
    return [
        archive.getvalue(),
        *(text.encode() for text in tables.EXPORTS.values()),
        b"# t (s) x\n0 1\n1 2\n",
        b",0,1\n0,0.0,1.0\n1,0.5,2.0\n",
        b",a,a\n,x,y\ntime,,\n-1 days +23:59:59.5,1,2\n0 days,3,4\n",
        b",x\n23:59:59,1\n00:00:00,2\n",
        b"date,a\nUTC,deg/s\n01/02/2024 10:00:00.5,1\n2024-02-03T10:00+01:00,\n",
        *(text.encode(coding) for text in texts for coding in ("utf-8", "utf-16")),
    ]


def feed_table(folder, data):
    path = written(folder, "table", data)
    tickwire.describe_table(path)
    with suppress(tickwire.InputError):
        block = b"{type: playback, file: table, gaps: skip, units: si}"
        feed_graph(folder, b"tickwire: 1\nrate: 10\nblocks: {it: %s}" % block)
    with suppress(tickwire.InputError):
        table = read_table(Source.on_disk(path), None)
        for name in table.names[:20]:
            table.column(name)


def mat_seeds():
    signals = {"values": np.eye(3), "label": "q"}
    seeds = []
    for variables in (
        {"t": np.arange(3.0), "a": np.arange(3, dtype=np.int16), "z": np.array([1j, 2])},
        {"out": {"time": np.arange(3.0), "signals": signals}, "c": np.array([1.0, "a"], object)},
    ):
        scipy.io.savemat(file := io.BytesIO(), variables)
        seeds.append(file.getvalue()[128:])
    return seeds


def feed_mat(folder, data):
    data = b"MATLAB 5.0".ljust(124) + b"\0\1IM" + data
    written(folder, "a.mat", data)
    with suppress(tickwire.InputError):
        feed_graph(folder, b"tickwire: 1\nrate: 10\nparams: a.mat")
    feed_table(folder, data)


def bag_seeds():
    rows = [("/q", tables.START + k, tables.joint_state(k, {"a": k, "b": 1})) for k in range(3)]
    with tempfile.TemporaryDirectory() as folder:
        return [(tables.write_bag(Path(folder, "bag"), rows) / "bag.mcap").read_bytes()]


def robot_seeds():
    mimic = '<mimic joint="j" multiplier="2" offset="0.1"/><dynamics damping="1"/>'
    parts = [
        link("a"),
        link("b"),
        link("c"),
        joint("j", "a", "b"),
        joint("k", "b", "c", "prismatic", extra=mimic),
    ]
    return [urdf(*parts).encode(), (shipped_folder() / "robots/arm.urdf").read_bytes()]


def feed_robot(folder, data):
    tickwire.describe_robot(written(folder, "it.urdf", data))
    feed_graph(
        folder,
        b"tickwire: 1\nrate: 10\nrobots: {it: it.urdf}\n"
        b"blocks: {m: {type: mass_matrix, robot: it, in: {q: 1}}}",
    )


def mjcf_seeds():
    assets = '<mesh file="m.stl"/><texture fileup=\'a&amp;b.png\'/><model file="part.xml"/>'
    settings = '<compiler assetdir="d" strippath="true"/><!-- <include file="no.xml"/> -->'
    return [
        f'<mujoco>{settings}<include file="part.xml"/>\n<asset>{assets}</asset></mujoco>'.encode()
    ]


def feed_mjcf(folder, data):
    """Only the paths are ours to read: MuJoCo parses the rest."""
    written(folder, "part.xml", b'<mujoco><asset><hfield file="h.png"/></asset></mujoco>')
    source = Source.on_disk(written(folder, "it.xml", data))
    assert ModelFiles(source, None).main.count("\n") == source.text().count("\n")


IMPORTS = b"import a.b as c, it\nfrom .it import (d,\n e)\nfrom .. cimport f\ninclude 'g.pxi'\n"


def feed_imports(folder, data):
    """The module is only searched for its imports, and never run."""
    source = Source.on_disk(written(folder, "it.py", data))
    neighbours_of(source, source.text(), None)


ROBOT = lab.Description(("a", "b"), {"imu": 10})


def feed_lab(_, data):
    with suppress(MismatchError):
        for packet in (data, data[:-4] + struct.pack("<I", zlib.crc32(data[:-4]))):
            if found := lab.Packet.decode(packet):
                lab.Description.decode(found.body).places(ROBOT)


def feed_dynamixel(_, data):
    """However the bytes are split, the same packets come out."""
    whole, parser = list(dynamixel.Parser().feed(data)), dynamixel.Parser()
    pieces = [one for i in range(0, len(data), 7) for one in parser.feed(data[i : i + 7])]
    assert list(filter(None, whole)) == list(filter(None, pieces))


def natnet_seeds():
    body = natnet.Body((1, 2, 3), (0, 0, 0, 1), is_tracked=True)
    return [
        packet
        for version in ((3, 0), natnet.NEWEST)
        for packet in (
            natnet.encode_frame(natnet.Frame(1, 2.0, {1: body, 2: body}), version),
            natnet.encode_server("a", version, 1511),
            natnet.encode_names([("a", 1), ("b", 2)], version),
        )
    ]


def feed_natnet(_, data):
    with suppress(ValueError):
        natnet.unpack(data)
    natnet.decode_connect(data[4:])
    with suppress(ValueError, MismatchError):
        natnet.decode_server(data[4:])
    for version in ((2, 5), (2, 9), (3, 0), (4, 0), (4, 1), (4, 2), (4, 5)):
        for decode in (natnet.decode_frame, natnet.decode_names):
            with suppress(ValueError, MismatchError):
                decode(data[4:], version)


def feed_xsens(_, data):
    assembler = xsens.Assembler(lambda _: None)
    for datagram in data.split(b"MXTP"):
        with suppress(ValueError):
            part = xsens.decode(b"MXTP" + datagram)
            if part.kind == xsens.POSES and (poses := assembler.add(part)) is not None:
                assert np.isfinite(xsens_body.person_of(poses, False)).all()


def feed_unitree(_, data):
    for kind in (unitree.LOW_STATE, unitree.LOW_COMMAND):
        if (frame := unitree.decode(kind, data)) is not None:
            unitree.crc(frame)


PARSERS = {
    "graph": Parser(graph_seeds, feed_graph),
    "expression": Parser(lambda: [one.encode() for one in EXPRESSIONS], feed_expression),
    "log": Parser(
        lambda: [one.read_bytes() for one in sorted(FIXTURES.glob("*.mcap"))], feed_log, damaged_log
    ),
    "bvh": Parser(
        bvh_seeds,
        lambda folder, data: people.person_of(written(folder, "a.bvh", data)),
    ),
    "acclaim": Parser(
        lambda: [":FULLY\n".join(people.acclaim(people.gesture(3))).encode()], feed_acclaim
    ),
    "mvnx": Parser(
        mvnx_seeds, lambda folder, data: people.person_of(written(folder, "a.mvnx", data))
    ),
    "table": Parser(table_seeds, feed_table),
    "mat": Parser(mat_seeds, feed_mat, damaged_bytes),
    "bag": Parser(bag_seeds, feed_table, damaged_bytes),
    "urdf": Parser(robot_seeds, feed_robot),
    "mjcf": Parser(mjcf_seeds, feed_mjcf),
    "imports": Parser(lambda: [IMPORTS], feed_imports),
    "lab": Parser(lambda: [lab.Packet(2, body=ROBOT.encode()).encode()], feed_lab),
    "dynamixel": Parser(
        lambda: [
            b"".join(dynamixel.Packet(i, 0x55, b"\0\xff\xff\xfd" * i).encode() for i in range(5))
        ],
        feed_dynamixel,
        damaged_bytes,
    ),
    "natnet": Parser(natnet_seeds, feed_natnet, damaged_bytes),
    "xsens": Parser(
        lambda: [b"".join(xsens.encode(1, 0, standing(), parts)) for parts in (1, 3)],
        feed_xsens,
        damaged_bytes,
    ),
    "unitree": Parser(
        lambda: [
            unitree.encode(np.zeros((), kind)) for kind in (unitree.LOW_STATE, unitree.LOW_COMMAND)
        ],
        feed_unitree,
        damaged_bytes,
    ),
}
