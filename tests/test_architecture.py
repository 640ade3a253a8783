"""The order of the wings. docs/engine.md says what each one is for."""

import importlib
import re
from pathlib import Path

import networkx as nx
import pytest

from support import interface
from support.paths import FIXTURES, FOLDERS, ROOT

# Each may import only from itself and from those after it. Those on one line are strangers.
WINGS = """
    tools.cli
    tools.commands
    tools.benchmarks
    tools.viewer tools.authoring tools.calibration tools.learning tools.tuning
    tools.analysis tools.diagram tools.rehearsal tools.inverse_kinematics tools.retargeting
    tools.figures tools.work_folder
    hardware.dynamixel hardware.lab hardware.optitrack hardware.ros2 hardware.unitree hardware.xsens
    hardware.simulator hardware.external
    hardware.link
    blocks
    runtime.replay
    runtime.running
    runtime.log
    runtime.graph
    runtime.plan
    runtime.language
    runtime.robot runtime.library
    runtime.declare
    runtime.expression
    runtime.engine
    runtime.signals
    runtime.files
    runtime.errors runtime.signal_type
    runtime.limits
"""
FLOORS = {wing: n for n, line in enumerate(WINGS.splitlines()) for wing in line.split()}
SUFFIXES = (".py", ".pyx", ".pxd", ".pyi")
# This stub gives authors the types of a block's declaration and of `setup`. It never runs.
LOOKS_UP = "runtime/engine/block.pyi"
IMPORT = re.compile(
    r"^ *(?:from (\.|tickwire\b)([\w.]*) c?import (\([^)]*\)|.*)|c?import tickwire\b([\w.]*))",
    re.MULTILINE,
)


def module_of(path):
    return ".".join(Path(path).with_suffix("").parts).removesuffix(".__init__")


def imports(sources):
    """(importer, module, names) for each import, even one in a function or for types alone."""
    modules = set(map(module_of, sources))
    for path, text in sources.items():
        for root, module, names, whole in IMPORT.findall(text) if path != LOOKS_UP else ():
            assert root != ".", f"{path} has a relative import"
            module = (module or whole).strip(".")
            for name in re.findall(r"(\w+)(?: as \w+)?", names) or [""]:
                if f"{module}.{name}" in modules:
                    yield module_of(path), f"{module}.{name}", ""
                else:
                    yield module_of(path), module, name


def wing_of(module):
    """The package itself offers all the tools, so only a command may import it."""
    wing = ".".join(module.split(".")[: 1 if module.startswith("blocks") else 2])
    return wing or "tools.commands"


def upward_imports(sources):
    pairs = {(one, other, wing_of(one), wing_of(other)) for one, other, _ in imports(sources)}
    return sorted(
        (a, b) for a, b, high, low in pairs if high != low and FLOORS[high] >= FLOORS[low]
    )


def circles(sources):
    edges = nx.DiGraph({(one, other) for one, other, _ in imports(sources) if one != other})
    return [sorted(group) for group in nx.strongly_connected_components(edges) if len(group) > 1]


def private_imports(sources):
    """A module with an underscore belongs to its folder, and such a name to its module."""
    return [
        (importer, module)
        for importer, module, name in imports(sources)
        if name.startswith("_")
        or ("._" in module and not f"{importer}.".startswith(module.rpartition("._")[0] + "."))
    ]


@pytest.fixture(scope="module")
def sources():
    paths = [path for folder in FOLDERS for path in (ROOT / folder).rglob("*")]
    return {str(p.relative_to(ROOT)): p.read_text() for p in paths if p.suffix in SUFFIXES}


def test_every_module_is_in_a_wing(sources):
    assert {wing_of(module_of(path)) for path in sources} - {*FOLDERS} == FLOORS.keys() - {"blocks"}


@pytest.mark.parametrize(
    ("rule", "path", "breach"),
    [
        (upward_imports, "runtime/language/flatten.py", "from tickwire.runtime.plan import checks"),
        (upward_imports, "hardware/lab/udp.py", "    import tickwire.hardware.ros2.ros2_robot"),
        (upward_imports, "blocks/signals/gain.pyx", "import tickwire"),
        (circles, "runtime/files/text.py", "from tickwire.runtime.files.sources import Source"),
        (circles, "runtime/engine/ring.pxd", "from tickwire.runtime.engine.tape cimport Tape"),
        (private_imports, "blocks/ik/_keys.py", "from tickwire.blocks.qp import (\n_problem,\n)"),
        (private_imports, "tools/cli.py", "from tickwire.runtime.errors import _Collector"),
    ],
)
def test_a_rule_of_imports_holds_and_a_breach_is_seen(sources, rule, path, breach):
    assert rule(sources) == []
    assert rule(sources | {path: f"{sources[path]}\n{breach}\n"})


@pytest.mark.parametrize("folder", ["runtime", "hardware", "tools"])
def test_few_modules_are_loose(folder):
    assert len([path for path in (ROOT / folder).iterdir() if path.suffix in SUFFIXES]) <= 7


def test_the_tests_mirror_the_code():
    tests = [path for folder in FOLDERS for path in (ROOT / "tests" / folder).rglob("test_*.py")]
    assert tests
    assert [p for p in tests if not (ROOT / p.parent.relative_to(ROOT / "tests")).is_dir()] == []


def test_nothing_public_has_gone():
    assert sorted(interface.recorded() - interface.current()) == []


def test_all_that_is_public_is_recorded():
    assert sorted(interface.current() - interface.recorded()) == [], "run `make docs`"


def test_the_modules_of_release_1_import_by_their_old_names():
    for line in (FIXTURES / "modules_of_release_1.txt").read_text().splitlines():
        old, *names = line.split()
        module = importlib.import_module(old)
        assert module is importlib.import_module(module.__name__)
        assert [name for name in names if not hasattr(module, name)] == [], old
