"""Every block in the library passes the allocation, snapshot and replay tests."""

from pathlib import Path

import pytest

from tickwire.runtime.registry import Registry
from tickwire.tools.conformance import check_types

LIBRARY = Registry().all()


@pytest.fixture(scope="module")
def outcomes():
    return check_types(LIBRARY, [])


@pytest.mark.parametrize("name", LIBRARY)
def test_a_library_block_conforms(outcomes, name):
    own = [outcome for outcome in outcomes if outcome.subject == name]
    assert [str(outcome) for outcome in own] == [
        f"{name}: {test} passed" for test in ("allocation", "snapshot", "replay")
    ]


def test_each_block_is_in_a_file_of_its_name_and_each_cython_file_has_a_stub():
    assert all(kind.__module__.endswith(f".{name}") for name, kind in LIBRARY.items())
    folders = [Path(__file__).parents[2] / name for name in ("runtime", "blocks", "hardware")]
    sources = [path for folder in folders for path in folder.rglob("*.pyx")]
    assert sources
    assert [path for path in sources if not path.with_suffix(".pyi").exists()] == []
