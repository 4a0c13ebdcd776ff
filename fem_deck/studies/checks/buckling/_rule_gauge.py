"""A rule's formula as a gauge: reference stresses that are linear in the response, and η from those."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from fem_deck import rules
from fem_deck._arrays import Floats, Ints
from fem_deck.fem.model import Field, Model, Peaks, Response, Sums, largest_by_group, linear_map
from fem_deck.fem.recovery import batches
from fem_deck.loads import LoadCase
from fem_deck.studies.analysis import Gauge

Arguments = dict[str, Any]
Loading = Callable[[Floats, Sequence[LoadCase], Ints], Arguments]
"""From the states (load cases, units, components) of some units, to the formula's arguments that vary."""


class References:
    """Builds the matrices that take reference values from a response, laid out as one long vector."""

    def __init__(self, model: Model) -> None:
        sizes = (
            6 * len(model.sides.node) * model.has_shells,
            18 * len(model.mesh.lines),
            len(model.mesh.quads),
        )
        self._member, self._pressure, self._reaction = np.cumsum(sizes).tolist()
        self._width = self._reaction + 6 * (len(model.restraints.names) + 1)

    @staticmethod
    def arrays(responses: Response) -> tuple[Floats, ...]:
        """What the vector is made of."""
        return responses.stress, responses.member, responses.pressure, responses.reaction

    def nothing(self, count: int) -> csr_array:
        return csr_array((count, self._width))

    def _placed(self, weights: csr_array, first: Ints | int, stride: int) -> csr_array:
        first = np.repeat(np.broadcast_to(first, weights.shape[0]), np.diff(weights.indptr))
        columns = first + stride * weights.indices.astype(np.int64)
        return csr_array((weights.data, columns, weights.indptr), shape=(weights.shape[0], self._width))

    def membrane(self, of_sides: csr_array, component: Ints | int) -> csr_array:
        return self._placed(of_sides, component, 6)

    def member(self, of_line_nodes: csr_array, component: int) -> csr_array:
        return self._placed(of_line_nodes, self._member + component, 6)

    def pressure(self, of_quads: csr_array) -> csr_array:
        return self._placed(of_quads, self._pressure, 1)

    def reaction(self, supports: Ints) -> csr_array:
        """Upwards."""
        ones = np.ones(len(supports)), supports, np.arange(len(supports) + 1)
        return self._placed(csr_array(ones, shape=(len(supports), self._width)), self._reaction + 2, 6)


def times(factors: Floats, rows: csr_array) -> csr_array:
    return csr_array(
        (rows.data * np.repeat(factors, np.diff(rows.indptr)), rows.indices, rows.indptr), rows.shape
    )


def peak_and_ratio(one: Floats, other: Floats) -> tuple[Floats, Floats]:
    """The greater compression of two edges, and ψ."""
    peak = np.maximum(one, other)
    return peak, np.where(peak > 1e-9, np.minimum(one, other) / peak.clip(1e-9), 1).clip(-100, 1)


def strut(stress: Floats, elastic: Floats, yield_stress: Floats) -> rules.PillarBuckling:
    """Corrects any elastic buckling stress for yield, as the Euler stress of a pillar of unit area."""
    return rules.pillar_buckling(stress, np.pi, 1.0, elastic, yield_stress, youngs_modulus=1.0)


class Units(NamedTuple):
    """What a formula is applied to."""

    item: Ints
    material: Ints
    places: Floats
    fixed: Arguments  # an array for each
    references: list[csr_array]  # the states' components


class Working(NamedTuple):
    """Keys are the formula's own names; those of a nested result follow its name and a dot."""

    title: str
    given: dict[str, float | str]
    found: dict[str, float | str]


def _flat(values: dict[str, Any], prefix: str = "") -> dict[str, float | str]:
    flat: dict[str, float | str] = {}
    for key, value in values.items():
        nested = isinstance(value, tuple)
        flat |= _flat(value._asdict(), f"{key}.") if nested else {prefix + key: np.asarray(value).item()}
    return flat


@dataclass(frozen=True, eq=False)
class RuleGauge(Gauge):
    title: str
    item: Ints
    fixed: Arguments
    loading: Loading
    formula: Callable[..., Any]  # gives a named tuple with `eta`

    @classmethod
    def of(
        cls, criterion: str, title: str, units: Units, loading: Loading, formula: Callable[..., Any]
    ) -> "RuleGauge":
        matrix, count = vstack(units.references, "csr"), len(units.item)

        @cache
        def blocks(*sizes: int) -> list[csr_array]:
            return [matrix[:, a:b] for a, b in pairwise(accumulate(sizes, initial=0))]

        def states(responses: Response, nodes: Ints | slice) -> Floats:
            rows, arrays = (
                np.arange(matrix.shape[0]).reshape(-1, count)[:, nodes],
                References.arrays(responses),
            )
            found = np.zeros((len(responses.applied), rows.size))
            for block, values in zip(blocks(*(each[0].size for each in arrays)), arrays, strict=True):
                if block.nnz:
                    found += linear_map(block, values, nodes if isinstance(nodes, slice) else rows.ravel())
            return found.reshape(len(found), *rows.shape).swapaxes(1, 2)

        field = Field(states, lambda values: values[..., 0], np.arange(count)[:, None], units.places)
        return cls(
            criterion, field, "items", units.material, title, units.item, units.fixed, loading, formula
        )

    def _states(self, sums: Sums, units: Ints) -> Floats:
        if (key := (self, units.tobytes())) not in sums.known:
            sums.known[key] = self.field.states(sums.basis, units)
        return np.asarray(sums.known[key])

    def _arguments(self, states: Floats, load_cases: Sequence[LoadCase], units: Ints) -> Arguments:
        return {key: each[units] for key, each in self.fixed.items()} | self.loading(
            states, load_cases, units
        )

    def _eta(self, sums: Sums, load_cases: Sequence[LoadCase], units: Ints) -> Floats:
        eta, basis = np.zeros((len(sums), len(units))), self._states(sums, units)
        for some in batches(len(sums), 4 * len(units)) if len(units) else ():
            eta[some] = self.formula(**self._arguments(sums.rows(basis, some), load_cases[some], units)).eta
        return eta

    def peaks(self, sums: Sums, load_cases: Sequence[LoadCase], groups: Ints) -> Peaks:
        units, peaks = np.flatnonzero(groups >= 0), Peaks.none(len(sums), int(groups.max(initial=0)) + 1, 0)
        eta = self._eta(sums, load_cases, units)
        top = largest_by_group(eta, groups[units], peaks.value.shape[1])
        row, own = np.nonzero(eta == top[:, groups[units]])
        rivals = Peaks(eta[row, own], self.field.places[units[own]], units[own], np.zeros((len(row), 0)))
        peaks.offer(row, groups[units[own]], rivals)
        return peaks

    def at_nodes(self, responses: Response, load_cases: Sequence[LoadCase], nodes: Ints) -> Floats:
        return self._eta(Sums(responses), load_cases, nodes)

    def working(self, sums: Sums, load_case: LoadCase, unit: int) -> Working:
        """What the formula takes and gives for one unit, in the first of the sums."""
        units = np.array([unit])
        arguments = self._arguments(sums.rows(self._states(sums, units)), [load_case], units)
        arguments = {key: np.ravel(value)[0] for key, value in arguments.items()}
        return Working(self.title, _flat(arguments), _flat(self.formula(**arguments)._asdict()))
