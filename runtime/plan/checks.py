"""An entry under `checks:`, as a block that watches a condition."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

from tickwire.runtime.declare import Flag, Input, Number, Output, Parameter
from tickwire.runtime.engine.block import Block
from tickwire.runtime.errors import InputError, Location, UnknownNameError
from tickwire.runtime.expression.code import Operand
from tickwire.runtime.expression.functions import FUNCTIONS
from tickwire.runtime.expression.program import Op
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.plan.formulas import Formulas
from tickwire.runtime.plan.setup import Setup

_KINDS = ("always", "eventually", "at_end")


@dataclass(frozen=True)
class Verdict:
    """`ran`: some tick was looked at. `is_breached`: it failed, and no later tick could mend it."""

    name: str
    passed: bool
    message: str
    ran: bool = True
    is_breached: bool = False


class Checks(Block):
    """Its expression may use `t`, the graph's outputs, and any `block.port` of its file."""

    parameters = {
        "always": Parameter("A condition that must hold in every tick.", None),
        "eventually": Parameter("A condition that must hold in at least one tick.", None),
        "at_end": Parameter("A condition that must hold in the last tick.", None),
        "after": Number("Ticks before this time, in seconds, are not looked at.", 0.0, least=0),
        "stop": Flag("Whether breaking `always` ends the run at once, as a fault.", False),
        "doc": Parameter("A note for readers.", None),
    }
    inputs = {"<signal>": Input("A signal that the condition names.")}
    outputs = {"holds": Output("1 while the condition holds.")}

    def setup(self, s: Setup) -> None:
        kinds = [kind for kind in _KINDS if s[kind]]
        if len(kinds) != 1 or (s["stop"] and kinds != ["always"]):
            cause = "a check takes one of 'always', 'eventually' and 'at_end'"
            raise InputError(f"{cause}, and 'stop' goes with 'always' only", s.leaf.at)
        self.kind, self.condition = kinds[0], s[kinds[0]]
        self.name = s.name.replace("checks.", "")
        code = Formulas(s)
        value = code.from_graph(
            self.condition, paths=partial(signal_named, code, self.condition.at)
        )
        # Unlike "not zero", this is false for NaN.
        is_true = code.elementwise(Op.LESS, code.constant(0), code.elementwise(Op.ABS, value))
        holds = FUNCTIONS["all"](code, is_true)
        code.write("holds", holds)
        self.looked, self.held = s.finding(), s.finding()
        self.first_time = s.finding(-1)
        time, first_time = Operand.of(s.memory.time), Operand.of(self.first_time)
        with code.only_if(code.elementwise(Op.LESS_EQUAL, code.constant(s["after"]), time)):
            code.assign(Operand.of(self.looked), code.constant(1), "")
            code.assign(Operand.of(self.held), holds, "")
            event = holds if self.kind == "eventually" else code.elementwise(Op.NOT, holds)
            is_first = code.elementwise(Op.LESS, first_time, code.constant(0))
            with code.only_if(code.elementwise(Op.AND, event, is_first)):
                code.assign(first_time, time, "")
                if s["stop"]:
                    code.fail(1)
        code.schedule()

    def explain(self, code: int) -> str:
        return f"'{self.condition.value}' does not hold"

    def verdict(self) -> Verdict:
        when = float(self.first_time.value[0])
        if not self.looked.value[0]:
            passed, outcome = self.kind == "always", "was never looked at in this run"
        elif self.kind == "always":
            passed, outcome = when < 0, "held" if when < 0 else f"first failed at t = {when:g} s"
        elif self.kind == "eventually":
            passed, outcome = when >= 0, f"held at t = {when:g} s" if when >= 0 else "never held"
        else:
            passed = bool(self.held.value[0])
            outcome = "held at the end" if passed else "did not hold at the end"
        message = f"{self.condition.at}: check '{self.name}' ({self.condition.value}) {outcome}"
        is_breached = self.kind == "always" and not passed
        return Verdict(self.name, passed, message, bool(self.looked.value[0]), is_breached)


def signal_named(code: Formulas, at: Location, words: list[str]) -> tuple[Operand, list[str]]:
    """The signal that dotted `words` start with, wired in as an input, and the words left."""
    s = code.s
    scope, head = s.leaf.scope, words[0]
    port = f"signal_{len(s.requests)}"
    is_block = head in scope.children and not scope.has_input(head)
    if is_block and (len(words) > 1 or head not in scope.outputs):
        s.connect(port, Node(".".join(words[:2]), at))
        try:
            return code.input(port), words[2:]
        except UnknownNameError:
            if head not in scope.outputs:
                raise
    known = [*scope.outputs, *scope.inputs, *scope.children]
    if head not in known:
        raise UnknownNameError("name", head, known, at)
    s.connect(port, scope.outputs.get(head) or Node(head, at))
    return code.input(port), words[1:]
