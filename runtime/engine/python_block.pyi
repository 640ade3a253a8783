from tickwire.runtime.engine.block import Block

class PythonBlock(Block):
    def guard_regions(self, planned: object) -> None: ...
