"""A Python block that replaces a port or a state, in place of writing into it, is refused."""

import pytest

import tickwire

BLOCK = """\
from tickwire.runtime.declare import Output
from tickwire.runtime.engine.python_block import PythonBlock


class Count(PythonBlock):
    outputs = {{"y": Output("The count of ticks.")}}
    example = "it: {{type: count}}"

    def setup(self, s):
        self.n, {kept} = s.state(), s.output("y")

    def output(self):
        {output}

    def update(self):
        {update}
"""
SOUND = {"kept": "self.y", "output": "self.y.value = self.n.value", "update": "self.n.value += 1"}


def run(shop, **lines):
    shop.write("count.py", BLOCK.format(**SOUND | lines))
    graph = shop.load("modules: [count.py]\nblocks: {it: {type: count}}\noutputs: {y: it.y}")
    return tickwire.run(graph, 0.03)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ({"output": "self.y = self.n.value"}, "count.py:13: TypeError: assigning self.y writes"),
        ({"output": "self.y = 1.0"}, "write `self.y.value = ...`"),
        ({"kept": "_", "output": "self.y = 1.0"}, "assigning self.y writes nothing"),
        ({"update": "self.n = self.n.value + 1"}, "count.py:16: TypeError: assigning self.n"),
        ({"update": "self.n += 1"}, "holds its numbers in `.value`"),
        ({"output": "self.y[:] = 1"}, "holds its numbers in `.value`"),
    ],
)
def test_rebinding_is_a_fault_that_names_the_line_and_the_cure(shop, lines, message):
    fault = run(shop, **lines).fault
    assert fault.tick == 0
    assert message in fault.cause


@pytest.mark.parametrize(
    "lines",
    [
        {},
        {"kept": "self.out", "output": "self.y = self.n.value + 0; self.out.value = self.y"},
        {"output": "self.y = getattr(self.y, 'value', self.y); self.y[:] = self.n.value"},
    ],
)
def test_a_block_that_does_write_its_port_runs(shop, lines):
    assert run(shop, **lines)["y"].tolist() == [0, 1, 2]


def test_the_shared_tests_fail_it(shop):
    path = shop.write("count.py", BLOCK.format(**SOUND | {"output": "self.y = 1.0"}))
    status, out, _ = shop.cli("test", path)
    assert status == 1
    assert "FAILED" in out and "self.y.value = ..." in out


RETURNS, UNWRITTEN = "returns a value, which nothing reads", "no tick has written its output y"


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        ({"output": "return self.n.value"}, [RETURNS, UNWRITTEN]),
        ({"output": "y = self.y.value; return y + 1"}, [RETURNS]),
        ({"output": "ports = [self.y]; ports[0] = self.n.value"}, [UNWRITTEN]),
        ({"output": "self.y.value = 0"}, []),
        ({"output": "self.y.value[:] = 0"}, []),
        ({"output": "if self.n.value == 2: self.y.value = 1"}, []),
        ({"output": "return self.y.value.clip(1, 2, out=self.y.value)"}, []),
        ({"output": "pass", "update": "self.y.value = 0"}, []),
    ],
)
def test_a_result_that_reaches_no_port_is_reported(shop, lines, said):
    warnings = "\n".join(run(shop, **lines).warnings)
    assert [one for one in (RETURNS, UNWRITTEN) if one in warnings] == said


@pytest.mark.parametrize(
    ("output", "status", "verdict"),
    [
        ("return self.n.value", 1, "outputs FAILED"),
        ("if self.n.value > 1e9: self.y.value = 1", 0, "outputs warned"),
        ("if self.n.value == 200: self.y.value = 1", 0, ""),
    ],
)
def test_the_shared_tests_report_it(shop, output, status, verdict):
    found, out, _ = shop.cli(
        "test", shop.write("count.py", BLOCK.format(**SOUND | {"output": output}))
    )
    assert found == status
    assert verdict in out and ("count: outputs" in out) == bool(verdict)


@pytest.mark.parametrize(
    "output",
    [
        'object.__setattr__(self, "seen", 1); self.ports.y.value = self.n.value',
        "self.y = self.n.value + 0; self.ports.y.value = self.y",
    ],
)
def test_a_block_may_keep_its_ports_out_of_sight_and_use_their_names(shop, output):
    hidden = 'self.ports = type("Ports", (), {"__slots__": ["y"]})(); self.n, self.ports.y'
    text = BLOCK.format(**SOUND | {"kept": "_", "output": output}).replace("self.n, _", hidden)
    shop.write("count.py", text)
    body = "modules: [count.py]\nblocks: {it: {type: count}}\noutputs: {y: it.y}"
    assert shop.run(body, 0.03)["y"].tolist() == [0, 1, 2]
