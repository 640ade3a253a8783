from tickwire.runtime.engine.block import Block

RULES: tuple[str, ...]

class IterativeLearning(Block): ...
