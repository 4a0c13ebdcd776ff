"""A quantity over the mesh, and the search for its peaks: in one response, or in many sums of a few."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from fem_deck._arrays import Floats, Ints
from fem_deck.fem.elements import line_shapes, quad_shapes, square
from fem_deck.fem.model._hot_zones import HotZones
from fem_deck.fem.model._response import Measure, Response, Sums
from fem_deck.fem.recovery import batches

_STEPS = np.linspace(0, 1, 9)
_BERNSTEIN = np.column_stack([(1 - _STEPS) ** 2, 2 * _STEPS * (1 - _STEPS), _STEPS**2])
_STATES_AT_ONCE = 50_000
_NEARLY = 1 - 1e-6

States = Callable[[Response, Ints | slice], Floats]
"""Linear, from responses and some nodes to (responses, nodes, components)."""


@dataclass(frozen=True)
class Sampling:
    """How an element is searched between its nodes."""

    shapes: Floats  # (samples, nodes)
    bernstein: Floats  # the same space in functions that are positive and sum to one
    contender: float  # of its group's largest nodal value, for an element to be searched

    @cached_property
    def control(self) -> Floats:
        """From nodal values to control points. No convex measure is larger in the element than at these."""
        return np.linalg.lstsq(self.bernstein, self.shapes, rcond=None)[0]


IN_QUADS = Sampling(quad_shapes(square(_STEPS, _STEPS)), np.kron(_BERNSTEIN, _BERNSTEIN), 0.9)
IN_LINES = Sampling(line_shapes(_STEPS), _BERNSTEIN, 0.75)
AT_POINTS = Sampling(np.ones((1, 1)), np.ones((1, 1)), 1.0)


class Peaks(NamedTuple):
    """One for each group, of each sum. A group with nothing in it has the value zero and the element -1."""

    value: Floats
    at: Floats  # x, y, z
    element: Ints
    state: Floats  # what the value was measured from

    @classmethod
    def none(cls, rows: int, groups: int, components: int) -> Self:
        size = rows, groups
        return cls(np.zeros(size), np.zeros((*size, 3)), np.full(size, -1), np.zeros((*size, components)))

    @property
    def first(self) -> Self:
        """Those of the first sum."""
        return type(self)(*(each[0] for each in self))

    def winners(self, row: Ints, group: Ints, value: Floats) -> Ints:
        """The highest rivals wherever they beat what is there; in reverse, so the first of a tie stays."""
        slot = row * self.value.shape[1] + group
        top = self.value.ravel().copy()
        np.maximum.at(top, slot, value)
        return np.flatnonzero((value == top[slot]) & (value > self.value.take(slot)))[::-1]

    def put(self, row: Ints, group: Ints, others: "Peaks") -> None:
        for own, other in zip(self, others, strict=True):
            own[row, group] = other

    def offer(self, row: Ints, group: Ints, rivals: "Peaks") -> None:
        """Keep the highest of `rivals` wherever it beats what is there; the first, of several that tie."""
        best = self.winners(row, group, rivals.value)
        self.put(row[best], group[best], Peaks._make(each[best] for each in rivals))


class _Nodal(NamedTuple):
    """Some elements in some of the sums."""

    first_row: int
    elements: Ints
    nodes: Ints  # of each, in `states`
    states: Floats  # (rows, nodes, components)
    upper: Floats  # (rows, elements): the largest measure at the nodes
    lower: Floats  # at those that count


def largest_by_group(values: Floats, group: Ints, count: int) -> Floats:
    """For each row. A last column takes what is in no group."""
    top = np.zeros((len(values), count + 1))
    slot = np.arange(len(values))[:, None] * (count + 1) + group % (count + 1)
    np.maximum.at(top.reshape(-1), slot.ravel(), values.ravel())
    return top


@dataclass(frozen=True, eq=False)
class Field:
    """`groups` label the elements from 0, or with -1 to leave one out."""

    states: States
    measure: Measure  # a seminorm, so that a sum's is at most the sum of its terms'
    nodes: Ints  # of each element
    places: Floats  # of each node
    sampling: Sampling = AT_POINTS
    hot: HotZones | None = None  # where values do not count
    only: Ints | None = None  # the few elements that are ever searched, and never in weighted sums

    def _measured(self, states: Floats, index: Ints, nodes: Ints | slice) -> tuple[Floats, Floats]:
        # NumPy reduces an early axis many times faster than a short last one.
        values = self.measure(states)
        upper = values.take(index.T, axis=1).max(axis=1)
        if self.hot is None:
            return upper, upper
        return upper, (values * ~self.hot.sides[nodes]).take(index.T, axis=1).max(axis=1)

    @cached_property
    def _searched(self) -> tuple[Ints, Ints | slice, Ints]:
        """The elements, all their nodes, and each one's among those."""
        if self.only is None:
            return np.arange(len(self.nodes)), slice(None), self.nodes
        nodes, index = np.unique(self.nodes[self.only], return_inverse=True)
        return self.only, nodes, index.reshape(len(self.only), self.nodes.shape[1])

    def whole(self, sums: Sums) -> _Nodal:
        """Of the basis. Maxima, estimates and checks all ask for this."""
        if self not in sums.known:
            elements, nodes, index = self._searched
            states = self.states(sums.basis, nodes)
            sums.known[self] = _Nodal(0, elements, index, states, *self._measured(states, index, nodes))
        return sums.known[self]

    def _summed(self, sums: Sums, weights: Floats, elements: Ints) -> Iterator[_Nodal]:
        nodes, index = np.unique(self.nodes[elements], return_inverse=True)
        index, basis = index.reshape(len(elements), -1), self.whole(sums).states.take(nodes, axis=1)
        step = max(_STATES_AT_ONCE // len(nodes), 1)
        for start in range(0, len(weights), step):
            states = np.tensordot(weights[start : start + step], basis, 1)
            yield _Nodal(start, elements, index, states, *self._measured(states, index, nodes))

    def _contenders(self, sums: Sums, weights: Floats, groups: Ints, count: int) -> Ints:
        """Elements that could hold their group's peak in any of the sums."""
        whole = self.whole(sums)
        leads = whole.lower == largest_by_group(whole.lower, groups, count)[:, groups]
        response, seeds = np.nonzero(leads & (groups >= 0))
        seeds = np.unique(seeds[np.unique(response * count + groups[seeds], return_index=True)[1]])
        reached = np.vstack(
            [largest_by_group(n.lower, groups[seeds], count) for n in self._summed(sums, weights, seeds)]
        )
        reach = (np.abs(weights)[:, :, None] / reached[:, None].clip(1e-30)).max(axis=0)
        bound = (reach[:, groups] * whole.upper).sum(axis=0)
        return np.flatnonzero((groups >= 0) & (bound >= _NEARLY * self.sampling.contender))

    def peaks(self, sums: Sums, groups: Ints) -> Peaks:
        """Sought between the nodes too."""
        count, whole = int(groups.max(initial=0)) + 1, self.whole(sums)
        peaks = Peaks.none(len(sums), count, whole.states.shape[-1])
        if sums.weights is None:
            self._search(sums, whole, groups, peaks)
        elif (groups >= 0).any() and len(elements := self._contenders(sums, sums.weights, groups, count)):
            for nodal in self._summed(sums, sums.weights, elements):
                self._search(sums, nodal, groups, peaks)
        return peaks

    def _search(self, sums: Sums, nodal: _Nodal, groups: Ints, peaks: Peaks) -> None:
        count, label, sampling = peaks.value.shape[1], groups[nodal.elements], self.sampling
        top = largest_by_group(nodal.lower, label, count)
        contends = (label >= 0) & (nodal.upper >= sampling.contender * top[:, label]) & (nodal.upper > 0)
        row, own = np.nonzero(contends)
        if len(row) > len(top) * (50 * count + 500):  # a plateau: any of its highest elements will do
            slot = row * count + label[own]
            order = np.lexsort((-nodal.lower[row, own], slot))
            rank = np.arange(len(order)) - np.searchsorted(slot[order], slot[order])
            masked = nodal.upper[row, own] > nodal.lower[row, own]
            kept = order[(rank < 50 + 500 // count) | masked[order]]
            row, own = row[kept], own[kept]
        corners, least = nodal.states[row[:, None], nodal.nodes[own]], _NEARLY * top[row, label[own]]
        able = np.flatnonzero(self.measure(sampling.control @ corners).max(axis=1) >= least)
        nodal_peak = nodal.upper[row, own][able]
        row, element = nodal.first_row + row[able], nodal.elements[own[able]]
        corners, least = corners[able], least[able]

        def offer(pair: Ints, weights: Floats) -> None:
            state = np.einsum("sn,snc->sc", weights, corners.take(pair, axis=0))
            value = self.measure(state)
            best = peaks.winners(row[pair], groups[element[pair]], value)
            rows, elements = row[pair[best]], element[pair[best]]
            at = np.einsum("sn,snc->sc", weights[best], self.places.take(self.nodes[elements], axis=0))
            peaks.put(rows, groups[elements], Peaks(value[best], at, elements, state[best]))

        for some in batches(len(row), len(sampling.shapes) * corners.shape[-1]):
            values = self.measure((corners[some].transpose(2, 0, 1) @ sampling.shapes.T).transpose(1, 2, 0))
            if self.hot:
                values *= ~self.hot.covers_samples(element[some])
            pair = np.flatnonzero(values.max(axis=1) >= least[some])
            offer(some.start + pair, sampling.shapes[values[pair].argmax(axis=1)])
        if self.hot:
            offer(*self.hot.rim_samples(element))
            hidden = np.flatnonzero(nodal_peak > peaks.value[row, groups[element]] / _NEARLY)
            asked = row[hidden], element[hidden], nodal_peak[hidden]
            for rows, quads, at, state in self.hot.under_loads(sums, self.measure, groups, *asked):
                peaks.offer(rows, groups[quads], Peaks(self.measure(state), at, quads, state))

    def at_nodes(self, responses: Response, nodes: Ints) -> Floats:
        """(responses, nodes), with zero where values do not count."""
        values = np.empty((len(nodes), len(responses.applied)), responses.motion.dtype).T
        for some in batches(len(nodes), len(values)):
            values[:, some] = self.measure(self.states(responses, nodes[some]))
        if self.hot:
            values[:, self.hot.sides[nodes]] = 0
        return values
