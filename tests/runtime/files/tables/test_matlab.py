"""MAT files of each version, as tables and as parameter files."""

import struct
import sys

import h5py
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays
from numpy.testing import assert_array_equal
from scipy import io, sparse

import tickwire
from support.tables import graph_of, play, write_mat_73
from tickwire.runtime import limits
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.mat_parameters import read_mat_parameters

T = np.array([0, 0.25, 0.5, 1])
Q = np.column_stack([2 * T + 5, -T])


def write_mat_7(path, variables):
    def structs(value):
        if isinstance(value, list):
            rows = [tuple(one.values()) for one in value]
            return np.array(rows, [(key, object) for key in value[0]])
        return {k: structs(v) for k, v in value.items()} if isinstance(value, dict) else value

    io.savemat(path, structs(variables), do_compression=True)
    return path


WRITERS = pytest.mark.parametrize("write", [write_mat_7, write_mat_73])
SIGNALS = [{"values": Q, "label": "q"}, {"values": T[:, None], "label": "u"}]


@WRITERS
@pytest.mark.parametrize(
    ("variables", "columns", "said"),
    [
        ({"t": T, "q": Q, "gain": 3.0}, "q", ""),
        ({"tout": T[:, None], "q": Q.T}, "q", ""),
        ({"t": T[:2], "run": {"time": T, "arm": {"q": Q}}}, "run.arm.q", ""),
        ({"out": {"time": T[:, None], "signals": SIGNALS, "blockName": "a/b"}}, "out.q", ""),
        ({"out": {"time": T, "signals": {"values": Q.T[:, None, :]}}}, "out", ""),
        ({"ans": np.vstack([T, Q.T])}, "ans", "the first row of 'ans' rises"),
        ({"scope": np.column_stack([T, Q])}, [], "the first column of 'scope' rises"),
    ],
)
def test_each_layout_plays_the_same(shop, write, variables, columns, said):
    result = play(shop, write(shop.folder / "a.mat", variables), columns=columns)
    assert result["y"].tolist() == [[5, 0], [6, -0.5], [7, -1]]
    assert said in result.said and bool(said) == bool(result.said)


def test_version_4_and_a_time_of_any_name(shop):
    io.savemat(shop.folder / "a.mat", {"zeit": T, "x": 2 * T, "short": T[:2]}, format="4")
    assert "give 'time' or 'sample_rate'" in shop.error(graph_of("a.mat", columns="x"))
    assert "'short' has 2 rows" in shop.error(graph_of("a.mat", columns="x", time="short"))
    assert play(shop, "a.mat", columns="x", time="zeit")["y"].tolist() == [0, 1, 2]


@WRITERS
@given(arrays.arrays(float, arrays.array_shapes(min_dims=2), elements=st.floats(allow_nan=False)))
def test_parameters_agree_with_scipy(tmp_path_factory, write, array):
    folder, variables = tmp_path_factory.mktemp("mat"), {"s": {"a": array, "name": "é"}}
    expected = io.loadmat(write_mat_7(folder / "b.mat", variables), simplify_cells=True)["s"]
    found = read_mat_parameters(Source.on_disk(write(folder / "a.mat", variables)), None).plain()
    assert found["s"]["name"] == expected["name"]
    assert_array_equal(found["s"]["a"], expected["a"], strict=True)


@WRITERS
def test_a_parameter_file_replays_from_the_log_alone(shop, write, monkeypatch):
    own = write(shop.folder / "a.mat", {"k": 2.0, "c": {"x": np.array([1.0, 3])}, "note": "$5"})
    other = write(shop.folder / "b.mat", {"k": 10.0})
    body = "params: a.mat\nblocks: {it: {type: gain, gain: $k, in: {x: $c.x}}}\noutputs: {y: it.y}"
    graph = tickwire.load(shop.graph(body), param_files=[other])
    assert tickwire.run(graph, 0.1, log=shop.folder / "a.mcap")["y"][0].tolist() == [10, 30]
    own.unlink()
    other.unlink()
    for module in ("h5py", "scipy.io"):
        monkeypatch.setitem(sys.modules, module, None)
    assert tickwire.replay(shop.folder / "a.mcap").status == "done"


def test_flags_counts_and_text_keep_their_kinds(shop):
    io.savemat(shop.folder / "a.mat", {"on": True, "order": 2.0, "file": "a$b.csv"})
    shop.write("a$b.csv", "t,x\n0,4\n")
    blocks = """
        params: a.mat
        blocks:
          table: {type: playback, file: $file}
          smooth: {type: butterworth, order: $order, cutoff: 5, in: {x: table.y}}
          it: {type: gain, gain: $on, in: {x: table.y}}
        outputs: {y: it.y}"""
    assert shop.run(blocks)["y"][0] == 4
    assert read_mat_parameters(Source.on_disk(shop.folder / "a.mat"), None).plain()["on"] is True


@pytest.mark.parametrize(
    ("value", "cure"),
    [
        (np.array([1j, 2]), "save real(x)"),
        (sparse.eye(2).tocsc(), "save full(x)"),
        (io.matlab.MatlabObject(np.array([(1.0,)], [("a", object)]), "tf"), "MATLAB object (tf)"),
    ],
)
def test_what_cannot_be_read_is_refused_with_the_cure(shop, value, cure):
    io.savemat(shop.folder / "a.mat", {"t": T, "x": T, "odd": value})
    assert cure in shop.error(graph_of("a.mat", columns="odd"))
    assert cure in shop.error("params: a.mat")
    assert cure in play(shop, "a.mat").said


def test_version_73_names_objects_and_follows_no_links(shop, monkeypatch):
    path = write_mat_73(shop.folder / "a.mat", {"ans": T})
    with h5py.File(path, "r+") as file:
        file["ans"].attrs.update(MATLAB_class=np.bytes_("timeseries"), MATLAB_object_decode=3)
    assert "set a To File block's format to Array" in shop.error(graph_of(path))
    with h5py.File(path, "r+") as file:
        file["link"] = h5py.ExternalLink(write_mat_73(shop.folder / "b.mat", {"t": T}), "t")
    assert "'link' is a link" in shop.error(graph_of(path))
    monkeypatch.setitem(sys.modules, "h5py", None)
    assert "pip install h5py" in shop.error(graph_of(path))


def test_sizes_are_refused_before_they_are_allocated(shop, monkeypatch):
    path = write_mat_73(shop.folder / "a.mat", {})
    with h5py.File(path, "r+") as file:
        huge = file.create_dataset("x", (10**6, 10**6), float, chunks=(10, 10))
        huge.attrs["MATLAB_class"] = np.bytes_("double")
    assert "over the limit" in shop.error(graph_of(path))
    io.savemat(path, {"x": np.array([[1.0]], object)})
    data = path.read_bytes()
    path.write_bytes(data.replace(struct.pack("<2i", 1, 1), struct.pack("<2i", 2**20, 2**20), 1))
    assert "over the limit" in shop.error(graph_of(path))
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    assert "unpacks to more" in shop.error(graph_of(write_mat_7(path, {"x": np.zeros(1000)})))


def test_text_with_no_dimensions_is_refused_before_it_crashes_scipy(shop):
    io.savemat(path := shop.folder / "a.mat", {"a": "b"})
    sound, empty = (struct.pack("<4i", 5, length, 1, 1) for length in (8, 0))
    path.write_bytes(path.read_bytes().replace(sound, empty))
    assert "not a sound MAT file" in shop.error(graph_of(path))


@WRITERS
def test_the_axis_of_time_in_a_square_array_is_a_guess(shop, write):
    square = np.outer(T, [1, 2, 3, 4])
    path = write(shop.folder / "a.mat", {"t": T, "square": square, "q": Q})
    result = play(shop, path, columns="square")
    assert result["y"][2].tolist() == [1, 2, 3, 4]
    assert result.said.count("'square' is 4 by 4, and its first axis was taken for time") == 1
    assert not play(shop, path, columns="q").said
    assert "4 by 4" in tickwire.describe_table(path)["warnings"][0]
    assert "4 by 4" in play(shop, write(path, {"q": -square}), sample_rate=2).said
