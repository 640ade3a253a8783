"""Finding a skeleton's limbs by its shape, whatever its names, order, axes and unit.

Only the tree and the joints' positions are used.

1. A bone is a run of joints that stays straight and keeps its length, so it may pass through twist
   joints. A limb is two bones in a row.
2. A pair is two limbs of like lengths, of which neither carries the other.
3. A body is a pair as legs and a pair as arms. Its misfit is the sum, over the proportions below,
   of (log(proportion / usual) / spread)^2. A kink within a bone adds to it, and so does a hip,
   ankle or wrist at which the skeleton has no corner. The body with the least misfit wins.

The usual values and their spreads are our own, and are rounded from public rigs.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tickwire.blocks.mocap._clip import Clip, directions
from tickwire.runtime.signal_type import Floats

Indices = NDArray[np.intp]


class NoBodyError(Exception):
    """Says why the shape does not show one body."""


class _Proportion(NamedTuple):
    usual: float
    spread: float

    def misfit(self, part: Floats, whole: Floats) -> Floats:
        return np.asarray((np.log(part.clip(1e-30) / whole / self.usual) / self.spread) ** 2)


_OTHER_BONE = _Proportion(1, 0.07)  # a bone, to the same bone of the other side
_OTHER_START = _Proportion(1, 0.15)  # likewise, the way from the trunk to the limb
_SHIN, _FOREARM = _Proportion(1, 0.14), _Proportion(0.85, 0.19)  # to the bone above
_ARM, _TRUNK = _Proportion(0.65, 0.14), _Proportion(0.6, 0.18)  # these four, to a leg
_HIPS, _SHOULDERS = _Proportion(0.22, 0.35), _Proportion(0.42, 0.25)
_NO_CORNER = 5  # of misfit, for a hip or an ankle that the skeleton runs straight through
_PLAIN_END = 1  # of misfit, for any limb that ends at such a joint, or with nothing beyond it
_MOST_MISFIT = 20
_CLEAR_LEAD = 1.5  # of misfit, over any body with a joint elsewhere
_ELSEWHERE = 0.05  # of a leg
_STRAIGHT = np.cos(np.radians(14))
_USUAL_KINK, _MOST_KINK, _MOST_FLEX = 10, 20, 4  # degrees, at a twist joint, over the whole clip
_MOST_STRETCH = 0.25  # of a bone's length, since some trackers estimate it anew in each frame
_MOST_SHRUG = 0.35  # likewise, of the width between the shoulders or the hips
_HIGHEST_HEAD = 0.4  # of a leg, from between the shoulders
_NECK_LEAN = 0.2  # the least cosine between a bone of the neck and the trunk
# These bound the work for any tree.
_FRAMES, _MOST_TWISTS, _MOST_LIMBS, _MOST_PAIRS = 60, 4, 400, 600


def _cosines(first: Floats, second: Floats) -> Floats:
    return np.asarray((directions(first) * directions(second)).sum(axis=-1))


def _kink(first: Floats, second: Floats) -> float:
    """The misfit of taking two lines in a row for one bone. It is infinite if they flex."""
    angles = np.degrees(np.arccos(_cosines(first, second).clip(-1, 1)))
    if angles.max() > _MOST_KINK or np.ptp(angles) > _MOST_FLEX:
        return np.inf
    return float(angles.max() / _USUAL_KINK) ** 2


class Shape:
    """A clip's tree, in which a joint that stays at its parent counts as that parent."""

    def __init__(self, clip: Clip) -> None:
        self._clip = clip
        frames = np.unique(np.linspace(0, len(clip.positions) - 1, _FRAMES).astype(int))
        self._places, self._rotations = clip.positions[frames], clip.rotations[frames]
        lengths = np.array([self._length(j, max(up, 0)) for j, up in enumerate(clip.parents)])
        least_length = 0.02 * np.sort(lengths)[-4:][0]  # thighs and shins are four
        self._children: dict[int, list[int]] = {0: []}
        stands_for = [0]
        for joint, parent in enumerate(clip.parents[1:], 1):
            is_apart = lengths[joint] > least_length
            stands_for.append(joint if is_apart else stands_for[parent])
            if is_apart:
                self._children[stands_for[parent]].append(joint)
                self._children[joint] = []
        self._is_above = np.eye(len(lengths), dtype=bool)  # or the same joint
        for joint, parent in enumerate(clip.parents[1:], 1):
            self._is_above[:, joint] |= self._is_above[:, parent]
        self._children = {joint: self._main_children(joint) for joint in self._children}
        self._is_passed_straight = np.zeros(len(lengths), bool)
        for joint, children in self._children.items():
            if joint and len(children) == 1:
                arriving = self._line(clip.parents[joint], joint)
                self._is_passed_straight[joint] = _kink(arriving, self._line(joint, *children)) < 1

    def limbs(self) -> Indices:
        """By side: the shoulder, elbow, wrist, hip, knee and ankle. Either side may come first."""
        pairs, bones, own = self._pairs()
        uppers, lowers = bones.T
        lengths, widths = uppers + lowers, self._length(pairs[:, 0, 0], pairs[:, 1, 0])
        few_frames = self._places[:: len(self._places) // 5 + 1]  # as this goes by pair and pair
        middles = few_frames[:, pairs[:, :, 0]].mean(axis=2)
        trunks = np.median(np.linalg.norm(middles[:, :, None] - middles[:, None], axis=3), axis=0)
        as_legs = own + _SHIN.misfit(lowers, uppers) + _HIPS.misfit(widths, lengths)
        as_legs += _NO_CORNER * self._is_passed_straight[pairs[:, :, ::2]].sum(axis=(1, 2))
        misfits = (  # by arms and legs
            (own + _FOREARM.misfit(lowers, uppers))[:, None]
            + as_legs
            + _ARM.misfit(lengths[:, None], lengths)
            + _TRUNK.misfit(trunks, lengths)
            + _SHOULDERS.misfit(widths[:, None], lengths)
        )
        for arm_side, leg_side in np.ndindex(2, 2):
            misfits[self._overlap(pairs[:, arm_side], pairs[:, leg_side])] = np.inf
        if not misfits.min(initial=np.inf) < _MOST_MISFIT:
            raise NoBodyError("it has no two arms and two legs of a person's proportions")
        arms, legs = np.unravel_index(misfits.argmin(), misfits.shape)
        rivals = np.nonzero(misfits < misfits.min() + _CLEAR_LEAD)
        for best, others in zip((arms, legs), rivals, strict=True):
            for other in np.unique(others):
                self._require_alike(pairs[best], pairs[other], lengths[legs], is_arm=best == arms)
        shoulder_line, hip_line = (self._line(*pairs[one, :, 0]) for one in (arms, legs))
        is_crossed = np.median((shoulder_line * hip_line).sum(axis=1)) < 0
        return np.hstack([pairs[arms, :: -1 if is_crossed else 1], pairs[legs]])

    def head(self, shoulders: list[int], hips: list[int], leg: float) -> int:
        """The last joint on the way up from the chest, short of a face. With none, the chest."""
        chest = self._clip.common_ancestor(*shoulders)
        collar, seat = (self._places[:, pair].mean(axis=1) for pair in (shoulders, hips))
        upward = directions(collar - seat)

        def rise(joint: int) -> float:
            """How far the joint's branch goes above the collar, less how far it leans."""
            away = self._places[:, self._is_above[joint]] - collar[:, None]
            height = (away * upward[:, None]).sum(axis=2)
            aside = np.linalg.norm(away - height[..., None] * upward[:, None], axis=2)
            return float(np.median(np.minimum(height, _HIGHEST_HEAD * leg) - aside, axis=0).max())

        def goes_on(joint: int) -> list[int]:
            return [
                child
                for child in self._clip.children(joint)
                if not self._is_above[child, [*shoulders, *hips]].any()
            ]

        def is_low(joint: int) -> bool:
            away = np.linalg.norm(self._places[:, joint] - collar, axis=1)
            return bool(np.median(away) < _HIGHEST_HEAD * leg)

        # Some rigs start the neck below the joint that the arms share, or above it on an arm's way.
        forks = {*self._clip.path(self._clip.common_ancestor(*hips), shoulders[0])[:-1], chest}
        necks = [child for fork in sorted(forks) for child in goes_on(fork) if is_low(child)]
        joint = max(necks, key=rise, default=None)
        if joint is None or rise(joint) < -_ELSEWHERE * leg:
            return chest
        while True:
            onward = [
                child
                for child in goes_on(joint)
                if is_low(child)
                and (self._clip.children(child) or self._turns(child))
                and _cosines(self._line(joint, child), upward).mean() > _NECK_LEAN
            ]
            if len(onward) != 1:  # the top, or a face
                return joint
            (joint,) = onward

    def _turns(self, joint: int) -> bool:
        on_parent = self._rotations[:, self._clip.parents[joint]].mT @ self._rotations[:, joint]
        return bool(np.ptp(on_parent, axis=0).max() > 1e-3)

    def _line(self, start: int | Indices, end: int | Indices) -> Floats:
        return np.asarray(self._places[:, end] - self._places[:, start])

    def _length(self, start: int | Indices, end: int | Indices) -> Floats:
        return np.asarray(np.median(np.linalg.norm(self._line(start, end), axis=-1), axis=0))

    def _keeps_length(
        self, start: int | Indices, end: int | Indices, most: float
    ) -> NDArray[np.bool_]:
        lengths = np.sort(np.linalg.norm(self._line(start, end), axis=-1), axis=0)
        tenth = len(lengths) // 10
        return np.asarray(lengths[-1 - tenth] - lengths[tenth] < most * lengths[len(lengths) // 2])

    def _overlap(self, limbs: Indices, others: Indices) -> NDArray[np.bool_]:
        """By limb and other limb: whether either starts at a joint that carries the other."""
        starts, other_starts = limbs[:, 0], others[:, 0]
        return np.asarray(
            self._is_above[np.ix_(starts, other_starts)]
            | self._is_above[np.ix_(other_starts, starts)].T
        )

    def _bones(self, start: int) -> Iterator[tuple[int, float]]:
        """The joints at which a bone from `start` can end, each with the misfit of its kinks."""
        reached = [(child, 0, 0.0) for child in self._children[start]]
        for end, twists, kinks in reached:
            if kinks < _MOST_MISFIT and self._keeps_length(start, end, _MOST_STRETCH):
                yield end, kinks
                if twists < _MOST_TWISTS and len(self._children[end]) == 1:  # a hand has more
                    (child,) = self._children[end]
                    kink = _kink(self._line(start, end), self._line(end, child))
                    reached.append((child, twists + 1, kinks + kink))

    def _main_children(self, joint: int) -> list[int]:
        """Without the twist joints that lie on a sibling's bone and carry no more than an end."""
        children = np.array(self._children[joint], np.intp)
        if not 1 < len(children) <= 2 * _MOST_TWISTS:
            return list(children)
        lines, sizes = self._line(np.array([joint]), children), self._is_above[children].sum(axis=1)
        lengths = self._length(np.array([joint]), children)
        is_along = (directions(lines) @ directions(lines).mT).min(axis=0) > _STRAIGHT
        is_twist = (is_along & (lengths[:, None] < lengths)).any(axis=1) & (sizes <= 2)
        return list(children[~is_twist])

    def _pairs(self) -> tuple[Indices, Floats, Floats]:
        """The likeliest pairs: their joints by side, their two bones' lengths, and their misfit."""
        kinks = {start: dict(self._bones(start)) for start in self._children}
        length = {(a, b): float(self._length(a, b)) for a in kinks for b in kinks[a]}
        found = [
            (start, middle, end)
            for start, middle in length
            for end in kinks[middle]
            if 0.4 < length[middle, end] / length[start, middle] < 1.8
        ]
        found = sorted(found, key=lambda one: -length[one[:2]] - length[one[1:]])[:_MOST_LIMBS]
        limbs = np.array(found, np.intp).reshape(-1, 3)
        is_plain = self._is_passed_straight | (self._is_above.sum(axis=1) == 1)
        own = np.array([kinks[a][b] + kinks[b][c] + _PLAIN_END * is_plain[c] for a, b, c in found])
        bones = self._length(limbs[:, :2], limbs[:, 1:])
        misfits = _OTHER_BONE.misfit(bones[:, None], bones).sum(axis=2) + own[:, None] + own
        sides = np.argwhere(np.triu((misfits < _MOST_MISFIT) & ~self._overlap(limbs, limbs)))
        first, second = limbs[sides, 0].T
        sides = sides[self._keeps_length(first, second, _MOST_SHRUG)]
        sides = sides[np.argsort(misfits[*sides.T].round(), kind="stable")[:_MOST_PAIRS]]
        starts = limbs[sides, 0]
        forks = np.array([self._clip.common_ancestor(*pair) for pair in starts], np.intp)
        lopsided = _OTHER_START.misfit(*self._length(forks[:, None], starts).clip(1e-30).T)
        return limbs[sides], bones[sides].mean(axis=1), misfits[*sides.T] + lopsided

    def _require_alike(self, best: Indices, rival: Indices, leg: float, *, is_arm: bool) -> None:
        """Only a forearm's direction is used, so a wrist may be anywhere along it."""
        rival = min(rival, rival[::-1], key=lambda one: self._length(best, one).sum())
        apart = self._length(best, rival)
        forearms = (self._line(one[:, 1], one[:, 2]) for one in (best, rival))
        if is_arm and _cosines(*forearms).min() > _STRAIGHT:
            apart[:, 2] = 0
        if apart.max() > _ELSEWHERE * leg:
            first, second = (self._clip.names[one.flat[apart.argmax()]] for one in (best, rival))
            raise NoBodyError(f"'{first}' and '{second}' fit one place in a limb equally well")
