"""Where to cut a piece of the deck: across few unknowns, into parts that are balanced or, better, alike."""

from typing import NamedTuple

import numpy as np

from fem_deck._arrays import Floats, Ints

_FEWEST_TO_COMPARE = 120  # elements
_MOST_CUTS_COMPARED = 600
_FOR_BALANCE = 1.5  # a power; with less, slivers are cut off, and each costs a piece's overhead
_WIDER_FOR_A_REPEAT = 1.02  # than the best cut
_SHORTEST_REPEAT = 0.12  # of the piece's elements


class Cuts(NamedTuple):
    """Each of `places` is the rank of the first elements past a cut."""

    axis: int
    places: list[int]


def _repeat(marks: Floats, before: Ints) -> list[int]:
    """The ends of the two stretches that are alike and hold the most elements, if they hold enough.

    `marks` tells slices apart, and `before` counts the elements before each slice and after the last.
    """
    count = len(marks)
    shift, end = np.arange(1, count)[:, None], np.arange(1, count)
    differs = np.concatenate([marks, np.full(count, -1)])[shift + end - 1] != marks[:-1]
    start = np.maximum(np.maximum.accumulate(differs * end, axis=1), end - shift)
    row, column = divmod(int((before[end] - before[start]).argmax()), count - 1)
    first, last = int(start[row, column]), column + 1
    if before[last] - before[first] < _SHORTEST_REPEAT * before[-1]:
        return []
    return [first, last, first + row + 1, last + row + 1]


class Cutter:
    """Cuts run along x or y, and part the elements by their `ranks`: the order of their centres."""

    def __init__(self, centres: Ints, cells: Ints, kind: Ints, unknowns: Ints) -> None:
        """`kind` is equal for elements that are alike, and `unknowns` counts each node's."""
        self.ranks = np.array([np.unique(each, return_inverse=True)[1] for each in centres.T[:2]])
        self._unknowns = unknowns.astype(float)
        # By axis, the lowest and the highest rank among the elements that meet at each node.
        self._reach = np.zeros((2, 2, len(unknowns)), dtype=np.intp)
        self._reach[:, 0] = len(kind)
        for (low, high), rank in zip(self._reach, self.ranks, strict=True):
            ranks = np.repeat(rank, cells.shape[1])
            np.minimum.at(low, cells.ravel(), ranks)
            np.maximum.at(high, cells.ravel(), ranks)
        # Scrambled, so that sums of them differ for different elements.
        self._marks = ((kind + 1) * (unknowns[cells].sum(axis=1) + 977.0) % 1_000_003) ** 2 % 999_983

    def cuts(self, elements: Ints, inner: Ints) -> Cuts | None:
        """One cut, or those round a stretch and its repeat. `inner` are the nodes that no other piece has."""
        best, least = None, np.inf
        ranks, reach = self.ranks.take(elements, axis=1), self._reach.take(inner, axis=2)
        firsts, unknowns = ranks.min(axis=1), self._unknowns.take(inner)
        ranks -= firsts[:, None]
        reach -= firsts[:, None, None]
        for axis in (0, 1):
            before = np.bincount(ranks[axis]).cumsum()
            if (size := len(before)) > 1:
                opened = np.bincount(reach[axis, 0], unknowns, size) - np.bincount(
                    reach[axis, 1], unknowns, size
                )
                severed = opened.cumsum()[:-1] + 1
                cost = severed / (before[:-1] * (len(elements) - before[:-1])) ** _FOR_BALANCE
                if cost[cut := cost.argmin()] < least:
                    best, least = (axis, before, severed, cut), cost[cut]
        if best is None:
            return None
        axis, before, severed, cut = best
        places = [int(cut) + 1]
        if len(elements) >= _FEWEST_TO_COMPARE:
            narrow = (severed <= _WIDER_FOR_A_REPEAT * severed[cut]) & (np.diff(before, prepend=0)[:-1] > 0)
            bounds = np.concatenate([[0], np.flatnonzero(narrow) + 1, [len(before)]])
            if len(bounds) <= _MOST_CUTS_COMPARED:
                marks = np.add.reduceat(np.bincount(ranks[axis], self._marks[elements]), bounds[:-1])
                ends = _repeat(marks, np.append(0, before)[bounds])
                places = sorted({*bounds[ends].tolist()} - {0, len(before)}) or places
        return Cuts(axis, [place + int(firsts[axis]) for place in places])
