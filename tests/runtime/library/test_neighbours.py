"""A user's block imports the files beside it."""

import importlib
import os
import pickle
import shutil
import subprocess
import sys

import pytest

import tickwire
from support.editing import edit
from tickwire.runtime.graph.editor import Editor
from tickwire.runtime.graph.edits import Edit
from tickwire.runtime.library.user_code import LOADED

BLOCK = """\
{imports}
from tickwire.runtime.declare import Number, Output
from tickwire.runtime.engine.python_block import PythonBlock


class Level(PythonBlock):
    '''A level.'''

    parameters = {{"scale": Number("A factor.", 1.0)}}
    outputs = {{"y": Output("The level.")}}
    example = "it: {{type: level}}"

    def setup(self, s):
        self.y, self.scale = s.output("y"), s["scale"]

    def output(self):
        {late}
        self.y.value = self.scale * {value}
"""
GRAPH = """
    duration: 0.05
    params: {scale: 1}
    modules: [level.py]
    blocks: {it: {type: level, scale: $scale}}
    outputs: {y: it.y}
"""


def project(shop, folder="a", level=2, imports="import helpers", value="helpers.LEVEL", late=""):
    shop.write(f"{folder}/helpers.py", f"LEVEL = {level}\n")
    shop.write(f"{folder}/level.py", BLOCK.format(imports=imports, value=value, late=late))
    return shop.graph(GRAPH, f"{folder}/graph.yaml")


def level_of(graph):
    graph = graph if isinstance(graph, tickwire.Graph) else tickwire.load(graph)
    graph.step()
    return graph["y"]


def elsewhere(shop, *words):
    """The command line on another machine, where no code is known."""
    settings = os.environ | {"XDG_CACHE_HOME": str(shop.folder / "other cache")}
    command = [sys.executable, "-c", "from tickwire.tools.cli import main; exit(main())", *words]
    return subprocess.run(command, env=settings, capture_output=True, text=True, check=False)


@pytest.mark.parametrize(
    ("imports", "value", "late", "expected"),
    [
        ("import helpers", "helpers.LEVEL", "", 2),
        ("import os, helpers as h  # ours", "h.LEVEL", "", 2),
        ("from helpers import *", "LEVEL", "", 2),
        ("from . import helpers", "helpers.LEVEL", "", 2),
        ("from .helpers import LEVEL", "LEVEL", "", 2),
        ("", "LEVEL", "from helpers import LEVEL", 2),
        ("import lib.deep", "lib.deep.TWICE + lib.ONE", "", 5),
        ("from lib import (\n    ONE,  # a, b\n    deep,\n)", "deep.TWICE + ONE", "", 5),
        ("from bare.inner import THREE", "THREE", "", 3),
    ],
)
def test_each_form_of_import_works_and_is_in_the_log(shop, imports, value, late, expected):
    shop.write("a/lib/__init__.py", "from .one import ONE\n")
    shop.write("a/lib/one.py", "ONE = 1\n")
    shop.write("a/lib/deep.py", "import helpers\nfrom . import one\nTWICE = 2 * helpers.LEVEL\n")
    shop.write("a/bare/inner.py", "THREE = 3\n")
    graph = tickwire.load(project(shop, imports=imports, value=value, late=late))
    log = shop.folder / "run.mcap"
    assert tickwire.run(graph, log=log)["y"][-1] == expected
    shutil.rmtree(shop.folder / "a")
    assert tickwire.replay(log).status == "done"
    assert not {"helpers", "lib", "bare"} & sys.modules.keys()


def test_two_graphs_have_their_own_helpers_and_an_edit_is_seen_at_the_next_load(shop):
    late = {"imports": "", "late": "import helpers"}
    first, second = (tickwire.load(project(shop, *one, **late)) for one in (("a", 2), ("b", 3)))
    assert (level_of(first), level_of(second)) == (2, 3)
    shop.write("a/helpers.py", "LEVEL = 7\n")
    edit(first, scale=10)
    assert (level_of(first), level_of(shop.folder / "a/graph.yaml")) == (20, 7)


def test_a_log_needs_trust_for_a_helper_and_then_replays_on_another_machine(shop):
    log = shop.folder / "run.mcap"
    tickwire.run(tickwire.load(project(shop, level=11)), log=log)
    assert elsewhere(shop, "check", project(shop, level=12)).returncode == 0
    shutil.rmtree(shop.folder / "a")
    assert "the code of 'helpers.py', which you have not" in elsewhere(shop, "replay", log).stderr
    assert elsewhere(shop, "replay", log, "--trust-code").returncode == 0


def test_code_that_a_logged_edit_brings_is_not_taken_for_the_users_own(shop):
    graph = tickwire.load(project(shop))
    with pytest.raises(tickwire.InputError, match="you have not run before"):
        Editor(graph).apply(Edit("set", "scale", "2", files={"helpers.py": b"LEVEL = 99"}))


def test_workers_need_no_files(shop):
    project(shop, level=5)
    study = """
        tickwire: 1
        graph: a/graph.yaml
        measures: {level: {max: y}}
        objective: level
        train: {episodes: 1}
    """
    path = shop.write("study.yaml", study)
    swept = tickwire.sweep(path, {"scale": [1, 3]}, workers=2, out=shop.folder / "out")
    assert [point["objective"] for point in swept.points] == [5, 15]


def test_a_helpers_class_reaches_a_drivers_process(shop):
    path = project(shop, imports="from helpers import LEVEL, Port", value="LEVEL")
    shop.write("a/helpers.py", "from more import LEVEL\nclass Port:\n    level = LEVEL\n")
    shop.write("a/more.py", "LEVEL = 8\n")
    ((_, block),) = tickwire.load(path).blocks()
    port = sys.modules[type(block).__module__].Port()
    shutil.rmtree(shop.folder / "a")
    script = "from pickle import *; import sys; c, p = load(sys.stdin.buffer); c.run()"
    sent = pickle.dumps((LOADED[type(port).__module__], pickle.dumps(port)))
    command = [sys.executable, "-c", f"{script}; print(loads(p).level)"]
    assert subprocess.run(command, input=sent, capture_output=True, check=True).stdout == b"8\n"


def test_an_installed_module_comes_before_a_file_of_its_name(shop):
    for name in ("numpy", "statistics"):
        shop.write(f"a/{name}.py", "raise RuntimeError")
    value = "numpy.sqrt(statistics.mean([8, 10]))"
    assert level_of(project(shop, imports="import numpy, statistics", value=value)) == 3


def test_a_program_still_shares_a_module_on_its_search_path(shop, monkeypatch):
    own, other = project(shop, "a", 2), project(shop, "b", 3)
    monkeypatch.syspath_prepend(own.parent)
    try:
        __import__("helpers").LEVEL = 6
        assert (level_of(own), level_of(other)) == (6, 3)
    finally:
        del sys.modules["helpers"]


@pytest.fixture
def on_search_path(shop, monkeypatch):
    (shop.folder / "a").mkdir()
    monkeypatch.syspath_prepend(shop.folder / "a")
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    yield
    sys.modules.pop("helpers", None)


def logged_level(shop, graph):
    """With the run's warnings, once its log has replayed."""
    result = tickwire.run(tickwire.load(graph), log=shop.folder / "run.mcap")
    assert tickwire.replay(result.log).status == "done"
    return result["y"][-1], result.warnings


@pytest.mark.usefixtures("on_search_path")
@pytest.mark.parametrize("importer", ["block", "program", "program with no bytecode"])
def test_a_log_holds_the_code_that_ran_after_a_shared_file_has_changed(shop, monkeypatch, importer):
    graph = project(shop, imports="from helpers import level", value="level()")
    monkeypatch.setattr(sys, "dont_write_bytecode", "no bytecode" in importer)
    text = "def level(): return {}" if sys.dont_write_bytecode else "N = {}\nlevel = lambda: N"
    shop.write("a/helpers.py", text.format(1))
    if importer == "block":
        assert logged_level(shop, graph) == (1, [])
    helpers = importlib.import_module("helpers")
    shop.write("a/helpers.py", text.format(22))
    level, (warning,) = logged_level(shop, graph)
    assert (level, helpers.level()) == (22, 1) and "reload 'helpers'" in warning
    importlib.reload(helpers)
    assert logged_level(shop, graph) == (22, [])


@pytest.mark.usefixtures("on_search_path")
def test_a_reload_after_the_graph_was_loaded_is_a_warning(shop):
    graph = tickwire.load(project(shop, level=31))
    shop.write("a/helpers.py", "LEVEL = 444\n")
    assert not graph.warnings()
    importlib.reload(sys.modules["helpers"])
    assert "may not hold the code that ran" in graph.warnings()[0]


@pytest.mark.usefixtures("on_search_path")
def test_old_bytecode_is_not_taken_for_a_file_of_the_same_size_and_time(shop):
    for level in (41, 42):
        graph = project(shop, level=level)
        os.utime(shop.folder / "a/helpers.py", (1e9, 1e9))
        assert logged_level(shop, graph) == (level, [])
        del sys.modules["helpers"]


@pytest.mark.parametrize(
    ("helper", "message"),
    [
        ("\n1 / 0", r"helpers.py:2: ZeroDivisionError"),
        ("\n\ndef f(:", r"helpers.py:3: SyntaxError"),
        ("import absent", r"helpers.py:1: .*'absent'; install it, or put it beside"),
    ],
)
def test_an_error_in_a_helper_names_its_line(shop, helper, message):
    graph = project(shop)
    (shop.folder / "a/helpers.py").write_text(helper)
    for _ in range(2):
        with pytest.raises(tickwire.InputError, match=message):
            tickwire.load(graph)


def test_a_cython_block_imports_and_cimports(shop):
    shop.write("helpers.py", "from fast import four\nLEVEL = four()\n")
    shop.write("fast.pyx", "def four():\n    return 4\n")
    shop.write(
        "twice.pxd", "cdef inline double twice(double x) noexcept nogil:\n    return 2 * x\n"
    )
    source = """
        import helpers
        from tickwire.runtime.declare import Output
        from tickwire.runtime.engine.block cimport Block
        from twice cimport twice

        cdef class Level(Block):
            '''A level.'''
            outputs = {"y": Output("The level.")}
            cdef double* y
            cdef double level

            def setup(self, s):
                self.level = helpers.LEVEL
                self.bind(&self.y, s.output("y"))

            cdef void output(self) noexcept nogil:
                self.y[0] = twice(self.level)
    """
    shop.write("level.pyx", source)
    graph = shop.graph("modules: [level.pyx]\nblocks: {it: {type: level}}\noutputs: {y: it.y}")
    assert level_of(graph) == 8
    assert "helpers" not in sys.modules
    shop.write(
        "twice.pxd", "\n\ncdef inline double twice(double x) noexcept nogil:\n    return y\n"
    )
    with pytest.raises(tickwire.InputError, match=r"twice.pxd:2: this does not compile"):
        tickwire.load(graph)


def test_the_shared_tests_take_such_a_block(shop):
    project(shop)
    assert shop.cli("test", shop.folder / "a/level.py").status == 0
