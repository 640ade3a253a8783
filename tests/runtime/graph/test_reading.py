import copy
import pickle

import mujoco
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import tickwire


@pytest.fixture(scope="module")
def graph():
    values = {"x": [3, 0, 4], "m": [[1, 0], [0, 2]], "s": 5}
    blocks = {name: {"type": "constant", "value": value} for name, value in values.items()}
    graph = tickwire.load({"rate": 1, "blocks": blocks, "outputs": {n: f"{n}.y" for n in values}})
    graph.step()
    return graph


@pytest.mark.parametrize(
    "statement",
    [
        'graph["x"][:] = 1',
        'graph["x.y"][0] += 1',
        'graph["x"][1:] *= 2',
        'graph["x"].fill(1)',
        'graph["m"][0][1] = 1',
        'graph["s"][...] = 1',
    ],
)
def test_a_write_that_would_be_lost_is_refused(graph, statement):
    with pytest.raises(ValueError, match="is a copy"):
        exec(statement)


def test_a_value_that_is_kept_is_the_programs_own(graph):
    x, kept = graph["x"], {"m": graph["m"], "row": graph["m"][0]}
    x[0] = 0
    x[:2] *= 3
    kept["m"][:1] *= 1
    x /= 2
    x[1:][0] = 7
    kept["m"][0][1] = kept["row"][1] = 9
    assert (x.tolist(), kept["m"][0, 1], kept["row"][1]) == ([0, 7, 2], 9, 9)
    kept = {"x": graph["x"]}
    kept["x"].fill(0)
    assert not kept["x"].any()
    x.fill(0)
    assert not x.any() and graph["x"].tolist() == [3, 0, 4]


def test_a_value_computes_prints_and_travels_as_a_plain_array(graph):
    plain = {name: np.array(graph[name]) for name in "xms"}
    for expression in (
        *("x", "s", "2 * x", "s + 1", "x.sum()", "x.mean()", "x @ x", "x[0]", "x > 1", "-s"),
        *("np.linalg.inv(m)", "np.linalg.norm(x)", "np.roll(x, 1)", "np.r_[x, x]", "m.T"),
        *("np.cross(x, x)", "f'{s:.1f} {x}'", "np.clip(x, 1, 2)", "x.argmax()", "np.median(x)"),
        *("pickle.loads(pickle.dumps(x))", "copy.deepcopy(m)", "np.diag(m)", "x.all()"),
        "Rotation.from_rotvec(x).as_matrix()",
    ):
        ours, theirs = (
            eval(expression, {"np": np, "pickle": pickle, "copy": copy, "Rotation": Rotation} | one)
            for one in ({name: graph[name] for name in plain}, plain)
        )
        assert repr(ours) == repr(theirs), expression
    assert type(2 * graph["x"]) is np.ndarray
    assert mujoco.mju_normalize3(graph["x"]) == 5
