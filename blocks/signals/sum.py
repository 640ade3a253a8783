from tickwire.blocks.signals._combine import combine
from tickwire.runtime.declare import Input, Names, Output
from tickwire.runtime.engine.block import Block
from tickwire.runtime.expression.program import Op
from tickwire.runtime.plan.setup import Setup


class Sum(Block):
    """Add any number of inputs, element by element."""

    parameters = {"subtract": Names("The inputs to subtract instead.", None)}
    inputs = {"<name>": Input("A term, under any name.")}
    outputs = {"y": Output("The sum.")}
    example = "error: {type: sum, subtract: [measured], in: {goal: 1, measured: wave.y}}"

    def setup(self, s: Setup) -> None:
        combine(s, Op.ADD, Op.SUBTRACT, 0.0, "subtract")
