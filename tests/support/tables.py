"""Writing tables as other programs do, and playing them."""

from functools import cache

import h5py
import numpy as np
import openpyxl
from rosbags.rosbag2 import StoragePlugin, Writer
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

import tickwire

START = 1_700_000_000_123_456_789  # ns
_CUSTOM = "bool on\nint16[] counts\nfloat32 level\nstring note\nbuiltin_interfaces/Duration wait"

EXPORTS = {
    "motive": """Format Version,1.23,Take Notes,,Rotation Type,Quaternion,Length Units,Millimeters

,Type,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body
,Name,wand,wand,wand,wand,wand,wand,wand,wand
,ID,1,1,1,1,1,1,1,1
,,Rotation,Rotation,Rotation,Rotation,Position,Position,Position,Mean Marker Error
Frame,Time (Seconds),X,Y,Z,W,X,Y,Z,
0,0.0,0,0,0,1,100,100,0,0.1
1,0.5,,,,,,,,
2,1.0,0.5,0.5,0.5,0.5,300,200,100,0.1
""",
    "vicon": """Events
2
Subject,Context,Name,Time (s),Description
Ann,Left,Foot Strike,5.5,

Devices
4
,,Plate - Force,,
Frame,Sub Frame,Fx,Fz
,,N,N
11,0,0,10
11,1,0,20
12,0,0,30
12,1,0,40
13,0,0,50

Trajectories
2
,,Ann:toe,,,Ann:heel,,,
Frame,Sub Frame,X,Y,Z,X,Y,Z
,,mm,mm,mm,mm,mm,mm
11,0,0,0,0,1,2,3
12,0,0,0,0,,,
13,0,0,0,0,3,6,9
""",
    "qualisys": "NO_OF_FRAMES\t2\nFREQUENCY\t1\nTIME_STAMP\t2024-05-31, 17:05:42\t112.15\n"
    "MARKER_NAMES\thip\tknee\n1.000\t2.000\t3.000\t0\t0\t0\n3.000\t6.000\t9.000\t7\t0\t0\n",
    "rigol": "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-5e-01,5e-01\n"
    "0,1,2,\n1,2,4,\n2,3,6,\n",
    "tektronix": "Record Length,3e+00,,  0.0,  1.0,\nSource,CH1,,  0.5,  2.0,\n,,,1.0,  3.0,\n",
    "trc": "DataRate,Units\n1,mm\nFrame#,Time,toe,,,\n,,X1,Y1,Z1\n1,0,1,2,3\n2,1,3,6,9\n",
    "rostopic": "%time,field.header.seq,field.header.stamp,field.header.frame_id,"
    """field.name0,field.name1,field.position0,field.position1
1700000000123456789,1,5000000000,,elbow,pan,0,0
1700000000623456789,2,5500000000,,pan,elbow,10,1
1700000001123456789,3,6000000000,,elbow,pan,2,20
""",
    "ros2": """1700000000,750000000,,elbow,pan,0.0,0.0,,0.0,0.0
1700000001,250000000,,pan,elbow,10.0,1.0,,-1.0,0.0
1700000001,750000000,,elbow,pan,2.0,20.0,,0.0,-2.0
""",
    "plotjuggler": """__time,/joint_states/elbow/position,/joint_states/pan/position,/mode/data
1700000000.25,0,0,
1700000000.30,,,3
1700000001.25,2,20,
""",
}


def graph_of(file, **keys):
    block = {"type": "playback", "file": str(file), **keys}
    return {"blocks": {"it": block}, "outputs": {"y": "it.y", "velocity": "it.velocity"}}


def play(shop, file, duration=1.5, rate=2, **keys):
    """`file` is a path, or the text of a CSV file."""
    if isinstance(file, str) and "\n" in file:
        file = shop.write("table.csv", file).name
    result = shop.run(graph_of(file, **keys), duration, rate=rate)
    result.said = "\n".join(result.warnings)
    return result


def values_of(file, **keys):
    """What `describe_table` says of every column, by its name."""
    tables = tickwire.describe_table(file, **keys)["tables"]
    return {name: column for table in tables for name, column in table["columns"].items()}


def write_xlsx(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def write_mat_73(path, variables):
    """As MATLAB lays out doubles, text and structs. A list is an array of structs."""

    def put(group, name, value):
        if isinstance(value, dict | list):
            node, kind = group.create_group(name), "struct"
            for key in value if isinstance(value, dict) else value[0]:
                if isinstance(value, dict):
                    put(node, key, value[key])
                    continue
                refs = group.file.require_group("#refs#")
                parts = [[put(refs, str(len(refs)), one[key]).ref] for one in value]
                node.create_dataset(key, data=parts, dtype=h5py.ref_dtype)
        elif isinstance(value, str):
            codes = np.frombuffer(value.encode("utf-16-le"), "<u2")
            node, kind = group.create_dataset(name, data=codes[:, None]), "char"
        else:
            node, kind = group.create_dataset(name, data=np.atleast_2d(value).T * 1.0), "double"
        node.attrs["MATLAB_class"] = np.bytes_(kind)
        return node

    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in variables.items():
            put(file, name, value)
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    return path


@cache
def ros_types():
    store = get_typestore(Stores.ROS2_JAZZY)
    store.register(get_types_from_msg(_CUSTOM, "lab/msg/Probe"))
    return store


def message(kind, *fields):
    return ros_types().types[kind.replace("/", "/msg/")](*fields)


def header(stamp):
    return message("std_msgs/Header", message("builtin_interfaces/Time", *divmod(stamp, 10**9)), "")


def joint_state(stamp, positions):
    arrays = np.array(list(positions.values()), float), np.zeros(0), np.zeros(0)
    return message("sensor_msgs/JointState", header(stamp), list(positions), *arrays)


def write_bag(folder, messages):
    """Written by rosbags, from rows of a topic, a receive time and a message."""
    connections = {}
    with Writer(folder, version=9, storage_plugin=StoragePlugin.MCAP) as writer:
        for topic, time, one in messages:
            kind = one.__msgtype__
            if topic not in connections:
                connections[topic] = writer.add_connection(topic, kind, typestore=ros_types())
            writer.write(connections[topic], time, ros_types().serialize_cdr(one, kind))
    return folder
