"""Forward and back substitution through the condensed pieces, in only those copies that matter.

Arrays have freedom k of a node in row 6·node + k, and a column for each case. They are worked on in place.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fem_deck._arrays import Bools, Floats, Ints
from fem_deck.fem.solver._lapack import divide, subtract_product
from fem_deck.fem.solver._threads import threads_from_blas

_COLUMNS_AT_ONCE = 1024  # copies times cases, which then stay in the processor's cache
_WORTH_A_LOOP = 8  # cases


class Step(NamedTuple):
    """One distinct piece."""

    root: Floats
    coupling: Floats
    front: Ints  # (unknowns, copies): their rows, those that it eliminates first


class Tree:
    """Every copy of every piece, each with the first later one that eliminates some of what it shares."""

    def __init__(self, steps: Sequence[Step], rows: int) -> None:
        self._starts = np.cumsum([0, *(step.front.shape[1] for step in steps)])
        none = self._starts[-1]
        self._owner, self._parent = np.full(rows, none), np.full(none + 1, none)
        for step, start, end in reversed(list(zip(steps, self._starts, self._starts[1:], strict=False))):
            own, shared = np.split(step.front, [len(step.root)])
            self._owner[own] = np.arange(start, end)
            self._parent[start:end] = self._owner[shared].min(axis=0, initial=none)
        self.eliminated = self._owner < none

    def reaching(self, steps: Sequence[Step], rows: Ints | Bools) -> list[Step]:
        """With only the copies that a load on `rows` passes through. The motion of `rows` needs the same."""
        reached, fresh = np.zeros(len(self._parent), dtype=bool), self._owner[rows]
        reached[fresh] = True
        fresh = np.flatnonzero(reached)
        while len(fresh := self._parent[fresh][~reached[self._parent[fresh]]]):
            reached[fresh] = True
        copies = np.flatnonzero(reached[:-1])
        bounds = copies.searchsorted(self._starts).tolist()
        return [
            step if b - a == step.front.shape[1] else step._replace(front=step.front[:, copies[a:b] - start])
            for step, start, a, b in zip(steps, self._starts, bounds, bounds[1:], strict=False)
            if b > a
        ]


def _in_batches(steps: Sequence[Step], cases: int) -> Iterator[Step]:
    width = max(_COLUMNS_AT_ONCE // cases, 1)
    for root, coupling, front in steps:
        yield from (Step(root, coupling, front[:, i : i + width]) for i in range(0, front.shape[1], width))


def forward(steps: Sequence[Step], work: Floats) -> None:
    """From forces to half-solved motion."""
    cases = work.shape[1]
    with threads_from_blas():
        for root, coupling, front in _in_batches(steps, cases):
            own, shared = front[: len(root)], front[len(root) :]
            loads = work.take(own, axis=0)
            columns = loads.reshape(len(root), -1)  # one for each copy and case
            divide(columns.T, root, transposed=True)
            work[own] = loads
            passed = (coupling @ columns).reshape(*shared.shape, cases)
            # Neighbouring copies have some rows in common.
            if cases < _WORTH_A_LOOP:
                places = (cases * shared)[..., None] + np.arange(cases)
                np.subtract.at(work.ravel(), places.ravel(), passed.ravel())
            else:
                for copy, rows in enumerate(shared.T):
                    work[rows] -= passed[:, copy]


def backward(steps: Sequence[Step], work: Floats) -> None:
    """From half-solved motion to motion."""
    with threads_from_blas():
        for root, coupling, front in _in_batches(steps[::-1], work.shape[1]):
            known, size = work.take(front, axis=0), len(root)
            columns = known.reshape(len(front), -1)
            subtract_product(columns[:size].T, columns[size:].T, coupling, transposed=False)
            divide(columns[:size].T, root, transposed=False)
            work[front[:size]] = known[:size]
