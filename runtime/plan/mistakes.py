"""The slips of a block's author that would otherwise pass in silence."""

from collections.abc import Iterator

from tickwire.runtime.engine.block import Block
from tickwire.runtime.engine.python_block import PythonBlock
from tickwire.runtime.errors import listing
from tickwire.runtime.language.flatten import COMMON_KEYS
from tickwire.runtime.library.user_code import is_ours
from tickwire.runtime.plan.setup import Setup


def require_a_tick(block: Block, setup: Setup) -> None:
    """The loop calls only compiled methods, and the stages that `setup` has scheduled."""
    if setup.leaf.type.device or isinstance(block, PythonBlock):
        return
    for method in ("output", "update"):
        if callable(getattr(type(block), method, None)):
            cure = f"'cdef void {method}(self) noexcept nogil'"
            if not block.has_compiled_tick():
                cure = "Formulas, or derive the block from PythonBlock"
            raise setup.error(f"nothing would call its 'def {method}'; use {cure}")
    if not block.has_compiled_tick():
        written = {port for stage in setup.stages for port in stage.writes}
        if idle := [port for port in setup.outputs if port not in written]:
            cause = f"nothing computes its output '{idle[0]}'"
            raise setup.error(f"{cause}; call schedule() on its Formulas")


def lost_result(block: Block) -> tuple[str, bool]:
    """What a Python block has failed to write so far, and whether that is surely a mistake."""
    if not isinstance(block, PythonBlock):
        return "", False
    unwritten, has_returned = PythonBlock.lost_results(block)
    causes = ["its method 'output' returns a value, which nothing reads"] * has_returned
    if unwritten:
        causes.append(f"no tick has written its output {listing(unwritten)}, which stays zero")
    cure = f"write `self.{next(iter(unwritten), 'PORT')}.value = ...`"
    return "; ".join([*causes, cure]) if causes else "", has_returned and bool(unwritten)


def likely_slips(block: Block, setup: Setup) -> Iterator[str]:
    """Warnings about a user's own block. Each of these may also be meant."""
    leaf = setup.leaf
    if is_ours(leaf.type.__module__) or leaf.values is None:
        return
    for key in leaf.values.node.mapping("").keys() & COMMON_KEYS.keys():
        if key in leaf.type.parameters or key in leaf.settings:
            yield f"'{key}' is a key of every block, and acts as that too; rename the block's own"
    if lost := lost_result(block)[0]:
        yield lost
    if block.has_compiled_tick() and leaf.type.real_time and not (leaf.type.device or setup.stages):
        regions = {f"its input '{port}'": one.region for port, one in setup.requests.items()}
        regions |= {f"its output '{port}'": region for port, region in setup.outputs.items()}
        regions |= {f"its state number {n + 1}": region for n, region in enumerate(setup.states)}
        for what, region in regions.items():
            if not block.binds(region):
                yield f"setup binds no pointer to {what}; using an unbound pointer crashes the run"
