"""What a model gives under load, and sums of such responses."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import Any, Self

import numpy as np
from scipy.sparse import csr_array

from fem_deck._arrays import Floats, Ints
from fem_deck.fem.recovery import product

Measure = Callable[[Floats], Floats]
"""A magnitude from the last axis."""


def linear_map(matrix: csr_array, values: Floats, rows: Ints | slice = slice(None)) -> Floats:
    """(cases, rows): the matrix times each case's `values`, which count as one long vector."""
    vectors = values.reshape(len(values), matrix.shape[1]).T
    return product(matrix if isinstance(rows, slice) and rows == slice(None) else matrix[rows], vectors).T


@dataclass(frozen=True, eq=False)
class Response:
    """With several cases, each array has one more axis in front. Only a `linear` model's can be summed."""

    motion: Floats  # (nodes, 6): displacements and rotations in ship axes
    stress: Floats  # (sides, 6): see `_shell_stress`
    hot_spot: Floats  # (hot spots, 6)
    member: Floats  # (lines, 3 nodes, 6): see `_member_forces`
    pressure: Floats  # (quads,): the load on each, against its normal
    applied: Floats  # force, and moment about the origin
    reaction: Floats  # (supports + 1, 6), likewise; the last is what a grillage's plating passes on directly
    at_member_ends: Floats  # (ends, 6), likewise: the part of those reactions at each of `MemberEnds`
    clearance: Floats  # (supports + 1, 2): the least and the largest distance from each that acts one way
    hold_down: (
        Floats  # a number: the least force that stops it tipping. If any, every support holds both ways
    )
    hull_girder: Floats  # a number: the stress along x that is included

    def gross_load(self) -> float:
        """The size of the forces at play, even where they cancel."""
        return float(np.abs(self.applied[:3]).sum() + np.abs(self.reaction[:, :3]).sum()) / 2

    def case_by_case(self) -> Self:
        """With each case's values together in memory."""
        return type(self)(*(np.ascontiguousarray(getattr(self, each.name)) for each in fields(self)))

    def __getitem__(self, case: int | slice | None) -> Self:
        return type(self)(*(getattr(self, each.name)[case] for each in fields(self)))

    def combined(self, weights: Floats) -> Self:
        """Sums of the cases, one for each row of `weights`."""
        return type(self)(*(np.tensordot(weights, getattr(self, each.name), 1) for each in fields(self)))


@dataclass(frozen=True)
class Sums:
    """One response for each row of `weights`, which are never built whole; without those, the basis's own."""

    basis: Response
    weights: Floats | None = None
    known: dict[object, Any] = field(default_factory=dict)  # what has been read off the basis
    found: dict[object, Any] = field(default_factory=dict)  # and off these sums

    def __len__(self) -> int:
        return len(self.basis.applied if self.weights is None else self.weights)

    def weighted(self, weights: Floats) -> Self:
        """Other sums of the same basis."""
        return type(self)(self.basis, weights, self.known)

    def rows(self, values: Floats, rows: Ints | slice = slice(None)) -> Floats:
        """From anything that is linear in the basis, and has its first axis."""
        return values[rows] if self.weights is None else np.tensordot(self.weights[rows], values, 1)

    def at(self, values: Floats, rows: Ints, columns: Ints) -> Floats:
        """Likewise, for single entries."""
        if self.weights is None:
            return values[rows, columns]
        return np.einsum("pk,kp...->p...", self.weights[rows], values[:, columns])
