from tickwire.blocks.signals._combine import combine
from tickwire.runtime.declare import Input, Names, Output
from tickwire.runtime.engine.block import Block
from tickwire.runtime.expression.program import Op
from tickwire.runtime.plan.setup import Setup


class Product(Block):
    """Multiply any number of inputs, element by element."""

    parameters = {"divide": Names("The inputs to divide by instead.", None)}
    inputs = {"<name>": Input("A factor, under any name.")}
    outputs = {"y": Output("The product.")}
    example = "ratio: {type: product, divide: [c], in: {a: wave.y, b: pulse.y, c: 4}}"

    def setup(self, s: Setup) -> None:
        combine(s, Op.MULTIPLY, Op.DIVIDE, 1.0, "divide")
