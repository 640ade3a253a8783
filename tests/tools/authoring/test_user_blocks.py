import os
import subprocess
import sys

import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tickwire
from tickwire.runtime.library.user_modules import cache_folder


def started(shop, name, old="", new=""):
    """A block from `tickwire new`, with one edit, and the graph that uses it."""
    block, graph = tickwire.new(shop.folder / name)
    assert old in block.read_text()
    block.write_text(block.read_text().replace(old, new))
    return block, graph


def test_a_new_graph_passes_its_own_check_and_nothing_is_overwritten(shop):
    path = shop.folder / "mine.yaml"
    assert shop.cli("new", path).status == shop.cli("run", path).status == 0
    path.write_text("my work")
    assert shop.cli("new", path).status == 2
    assert path.read_text() == "my work"


def test_new_python_and_cython_blocks_compute_the_same_and_pass_the_shared_tests(shop):
    results = []
    for name, timing, skipped in (
        ("leaky.py", "not real-time", 1),
        ("leaky2.pyx", ", real-time", 0),
    ):
        block, graph = started(shop, name)
        assert timing in shop.cli("check", graph).out
        status, out, _ = shop.cli("test", block)
        assert (status, out.count("passed"), out.count("skipped")) == (0, 5 - skipped, skipped)
        results.append(tickwire.run(tickwire.load(graph)))
    x, y = results[0]["x"], results[0]["y"]
    assert_allclose(y[1:], y[:-1] + 0.01 * (x[:-1] - 2 * y[:-1]), atol=1e-15)
    assert_array_equal(results[1]["y"], y)


def test_a_block_of_formulas_is_real_time_with_no_compiler(shop, monkeypatch):
    monkeypatch.setenv("CC", "no-cc")
    assert shop.cli("new", shop.folder / "quick.pyx", "--formulas").status == 2
    assert shop.cli("new", shop.folder / "quick.py", "--formulas").status == 0
    graph = shop.folder / "quick_demo.yaml"
    assert ", real-time" in shop.cli("check", graph).out
    status, out, _ = shop.cli("test", shop.folder / "quick.py")
    assert (status, out.count("passed")) == (0, 5)
    ours, in_python = (tickwire.load(one) for one in (graph, started(shop, "slow.py")[1]))
    assert_array_equal(tickwire.run(ours)["y"], tickwire.run(in_python)["y"])


def test_a_cython_block_is_built_once(shop):
    _, graph = started(shop, "cached.pyx")
    tickwire.load(graph)
    script = "import sys, tickwire; tickwire.load(sys.argv[1]).step()"
    subprocess.run(
        [sys.executable, "-c", script, graph], env=os.environ | {"CC": "no-cc"}, check=True
    )
    assert list(cache_folder().glob("blocks/*/*.so"))


def test_the_guard_catches_a_block_that_allocates(shop):
    allocating = """        cdef void* volatile_memory = PyMem_RawMalloc(64)
        PyMem_RawFree(volatile_memory)
        copy(self.y"""
    block, _ = started(shop, "greedy.pyx", "        copy(self.y", allocating)
    block.write_text(
        "from cpython.mem cimport PyMem_RawFree, PyMem_RawMalloc\n" + block.read_text()
    )
    status, out, _ = shop.cli("test", block)
    assert status == 1
    assert "allocation FAILED: mine allocated 300 times" in out


def test_the_snapshot_test_catches_state_kept_outside_the_runtime(shop):
    hidden = "self.calls = getattr(self, 'calls', 0) + 1\n        self.y.value = self.calls + "
    block, _ = started(shop, "forgetful.py", "self.y.value = ", hidden)
    failed = {one.test: one.detail for one in tickwire.conformance(block) if one.passed is False}
    assert list(failed) == ["snapshot", "replay", "restart"]
    assert "mine.y differs" in failed["snapshot"]


def test_an_exception_in_a_python_block_faults_the_run_with_its_line(shop):
    _, graph = started(shop, "raising.py", "self.y.value = self.total.value", "1 / 0")
    status, _, err = shop.cli("run", graph)
    assert status == 1
    assert "raising.py:22: ZeroDivisionError" in err


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("syntax.py", "def output(self):", "def output(self)", "syntax.py:21: SyntaxError"),
        ("imports.py", "Number, Output", "Numbr, Output", "imports.py:1: ImportError"),
        ("undeclared.py", 's.output("y"', 's.output("z"', "the class does not declare"),
        ("gil.pyx", "copy(self.y,", "print(self.y,", "gil.pyx:29: this does not compile"),
    ],
)
def test_a_broken_block_gives_one_error_with_its_line(shop, name, old, new, message):
    status, _, err = shop.cli("check", started(shop, name, old, new)[1])
    assert (status, len(err.splitlines())) == (2, 1)
    assert message in err


def test_code_in_a_log_runs_only_if_known_or_trusted(shop, monkeypatch):
    marker, log = shop.folder / "ran", shop.folder / "run.mcap"
    block, graph = started(
        shop, "noisy.py", "class ", f"open({str(marker)!r}, 'w').close()\nclass "
    )
    shop.cli("run", graph, "--log", log)
    block.unlink()
    assert shop.cli("replay", log).status == 0
    marker.unlink()
    monkeypatch.setenv("XDG_CACHE_HOME", str(shop.folder / "another user"))
    for name in [name for name in sys.modules if name.startswith("tickwire_user_")]:
        monkeypatch.delitem(sys.modules, name)
    for command in (["replay", log], ["view", log, "--out", shop.folder / "a.svg"]):
        status, _, err = shop.cli(*command)
        assert status == 2
        assert "--trust-code" in err
    assert shop.cli("export", log, "--out", shop.folder / "a.csv").status == 0
    assert not marker.exists()
    assert shop.cli("replay", log, "--trust-code").status == 0
    assert marker.exists()


def test_a_package_registers_blocks_through_an_entry_point(shop):
    _, graph = started(shop, "lab_block.py")
    graph.write_text(graph.read_text().replace("modules: [lab_block.py]", ""))
    shop.write("lab-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: lab\nVersion: 1\n")
    points = "[tickwire.blocks]\nlab = lab_block\nbroken = no_such_package.blocks\n"
    shop.write("lab-1.dist-info/entry_points.txt", points)
    script = "import sys, tickwire as t; t.load(sys.argv[1]).step(); print(t.describe_blocks())"
    environment = os.environ | {"PYTHONPATH": str(shop.folder)}
    listing = subprocess.check_output(
        [sys.executable, "-c", script, graph], env=environment, text=True
    )
    assert "A leaky integrator" in listing


@pytest.mark.parametrize(
    ("name", "old", "new", "cure"),
    [
        (
            "plain.py",
            "(PythonBlock)",
            "(PythonBlock.__base__.__base__)",
            "from PythonBlock",
        ),
        ("ported.pyx", "cdef void output(self) noexcept nogil", "def output(self)", "cdef void"),
    ],
)
def test_a_tick_that_nothing_would_call_is_refused(shop, name, old, new, cure):
    status, _, err = shop.cli("check", started(shop, name, old, new)[1])
    assert status == 2 and "nothing would call its 'def output'" in err and cure in err


def test_a_forgotten_bind_is_warned_of_and_its_crash_is_named(shop):
    bind = 'self.bind(&self.y, s.output("y", kind))'
    block, graph = started(shop, "loose.pyx", bind, 's.output("y", kind)')
    assert "binds no pointer to its output 'y'" in shop.cli("check", graph).err
    assert "a block crashed (SIGSEGV)" in shop.cli("test", block).err
    assert shop.cli("check", started(shop, "bound.pyx")[1]).err == ""


def test_a_parameter_that_is_also_a_key_of_every_block_is_warned_of(shop):
    _, graph = started(shop, "paced.py", '"leak"', '"rate"')
    graph.write_text(graph.read_text().replace("leak:", "rate:"))
    assert "'rate' is a key of every block" in shop.cli("check", graph).err


def test_a_file_of_blocks_is_described_and_must_be_listed(shop):
    block, graph = started(shop, "qqq.py")
    assert "How fast y decays" in shop.cli("blocks", block).out
    graph.write_text(graph.read_text().replace("modules: [qqq.py]", ""))
    assert "list its file under 'modules'" in shop.cli("check", graph).err


def test_the_shared_tests_say_why_an_edit_was_refused(shop):
    refuses = "def carry_on(self, edit):\n        raise edit.refusal('no')\n\n    def output"
    block, _ = started(shop, "stubborn.py", "def output", refuses)
    assert "live edit passed: an edit of 'leak' is refused" in shop.cli("test", block).out
