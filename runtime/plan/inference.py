"""Setting up every block, in whatever order lets each learn the types of its inputs."""

from __future__ import annotations

import traceback
from collections import defaultdict, deque
from collections.abc import Callable
from typing import NamedTuple

from tickwire.runtime.engine.block import Block
from tickwire.runtime.engine.python_block import PythonBlock
from tickwire.runtime.errors import AlreadyReported, InputError, Problems, UnknownNameError
from tickwire.runtime.language.structure import Leaf, Structure
from tickwire.runtime.plan.mistakes import require_a_tick
from tickwire.runtime.plan.schedule import Hop, loop_error
from tickwire.runtime.plan.setup import AssumptionKey, Setup, Shared
from tickwire.runtime.plan.wiring import Pending, Wiring
from tickwire.runtime.signal_type import SCALAR, SignalType
from tickwire.runtime.signals.memory import Memory, Zone

_ROUNDS = 6
_UNDONE_ZONES = (Zone.STATE, Zone.DEVICE_STATE, Zone.SCRATCH)
MakeBlock = Callable[[Leaf], Block]


class Placed(NamedTuple):
    block: Block
    setup: Setup


def infer(structure: Structure, make_block: MakeBlock, as_release_1: bool) -> Inference:
    """In a feedback loop some size must be assumed. Repeat until the assumptions hold."""
    corrections: dict[AssumptionKey, SignalType] = {}
    for _ in range(_ROUNDS):
        inference = Inference(structure, make_block, corrections, as_release_1)
        if not (wrong := inference.wrong_assumptions()):
            break
        corrections = corrections | wrong
    return inference


class Inference:
    def __init__(
        self,
        structure: Structure,
        make_block: MakeBlock,
        corrections: dict[AssumptionKey, SignalType],
        as_release_1: bool,
    ) -> None:
        self.memory = Memory(as_release_1=as_release_1)
        self.wiring = Wiring(self.memory)
        self.errors: list[InputError] = []
        self.placed: dict[Leaf, Placed] = {}
        self._shared = Shared(structure.rate, self.memory, self.wiring, {})
        self._make_block = make_block
        self._corrections = corrections
        self._ready = deque(structure.leaves)
        self._waiting: dict[Leaf, Pending] = {}
        self._waiters: dict[Leaf, list[Leaf]] = defaultdict(list)
        trail = list(reversed(structure.leaves))
        while self._ready or self._waiting:
            if self._ready:
                self._attempt(self._ready.popleft())
            else:
                self._break_cycle(trail)

    def _attempt(self, leaf: Leaf) -> None:
        setup, sizes = Setup(leaf, self._shared), list(self.memory.sizes)
        regions, typed = len(self.memory.regions), len(self.wiring.ports.get(leaf, ()))
        try:
            self.placed[leaf] = Placed(self._set_up(leaf, setup), setup)
        except Pending as pending:
            self.memory.undo(sizes, regions, _UNDONE_ZONES)
            self._waiting[leaf] = pending.with_traceback(None)  # frees the attempt's frames
            for wait in pending.waits:
                self._waiters[wait.leaf].append(leaf)
            if len(self.wiring.ports.get(leaf, ())) > typed:
                self._wake_waiters(leaf)
        except InputError as error:
            is_placed = error.errors[0].at is not None
            self._fail(leaf, error if is_placed else type(error)(error.cause, leaf.at))
        except AlreadyReported:
            self._fail(leaf, None)
        else:
            self.wiring.finished[leaf] = True
            self._wake_waiters(leaf)

    def _set_up(self, leaf: Leaf, setup: Setup) -> Block:
        if leaf.values is None:
            raise AlreadyReported
        try:
            block = self._make_block(leaf)
            block.setup(setup)
        except (Pending, InputError, AlreadyReported):
            raise
        except Exception as error:
            _here, *frames = traceback.extract_tb(error.__traceback__)
            frame = [one for one in frames if one.filename == frames[0].filename][-1]  # its own
            cause = (
                f"setup raised {type(error).__name__}: {error} ({frame.filename}:{frame.lineno})"
            )
            raise setup.error(cause) from error
        problems = Problems()
        for port, wire in (leaf.wires | leaf.settings).items():
            if port not in setup.offered:
                owner = f"block '{leaf.name}' as it is set up"
                problems.add(
                    UnknownNameError("input port", port, setup.offered, wire.key_at, owner)
                )
        problems.raise_any()
        require_a_tick(block, setup)
        # A log of release 1.0 replays with the zeros that a block gave if it rebound its port.
        if isinstance(block, PythonBlock) and not setup.as_release_1:
            block.guard_regions(setup)
        return block

    def _fail(self, leaf: Leaf, error: InputError | None) -> None:
        self.errors += [error] if error else []
        self._waiting.pop(leaf, None)
        self.wiring.finished[leaf] = False
        self._wake_waiters(leaf)

    def _wake_waiters(self, leaf: Leaf) -> None:
        for waiter in self._waiters.pop(leaf, ()):
            if self._waiting.pop(waiter, None):
                self._ready.append(waiter)

    def _break_cycle(self, trail: list[Leaf]) -> None:
        """Every block left waits for another. `trail` keeps the search from starting over."""
        while trail[-1] not in self._waiting:
            trail.pop()
        leaf, seen = trail[-1], {}
        while leaf not in seen:
            seen[leaf] = self._waiting[leaf]
            leaf = seen[leaf].waits[0].leaf
        trail += seen
        cycle = list(seen.items())[list(seen).index(leaf) :]
        ranked = [(p.rank, leaf.name, leaf, p) for leaf, p in cycle if p.rank is not None]
        if ranked:
            *_, leaf, pending = min(ranked, key=lambda entry: entry[:2])
            key = leaf, pending.assumption
            self._shared.assumptions[key] = self._corrections.get(key, SCALAR)
            del self._waiting[leaf]
            self._ready.append(leaf)
            return
        hops = []
        for leaf, pending in reversed(cycle):
            source, port, input_name = pending.waits[0]
            at = leaf.wires[input_name].at if input_name in leaf.wires else leaf.at
            hops.append(Hop(f"{source.name}.{port}", f"{leaf.name}.{input_name}", at))
        self._fail(leaf, loop_error(hops))

    def wrong_assumptions(self) -> dict[AssumptionKey, SignalType]:
        wrong = {}
        for (leaf, ports), assumed in self._shared.assumed.items():
            try:
                actual = Setup(leaf, self._shared).type_of(*ports)
            except InputError:
                continue
            except AlreadyReported:
                if assumed.size == 1 and any("size 1" in error.cause for error in self.errors):
                    cause = f"nothing in its loop gives '{leaf.name}' a size, so 1 was assumed"
                    self.errors.append(InputError(f"{cause}; write its 'initial' in full", leaf.at))
                continue
            if actual != assumed:
                wrong[leaf, ports] = actual
        return wrong
