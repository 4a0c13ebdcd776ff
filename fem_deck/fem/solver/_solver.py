"""Chooses how the equations are solved: by condensation, or else as one sparse matrix."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array

from fem_deck._arrays import Bools, Floats
from fem_deck._memory import mapping_is_limited, require_memory
from fem_deck.fem.elements import Block, assemble_lower
from fem_deck.fem.solver._condensation import Condensation
from fem_deck.fem.solver._dissection import dissect
from fem_deck.fem.solver._element_table import ElementTable
from fem_deck.fem.solver._factorisation import (
    SINGLE_PRECISION_FROM,
    Solver,
    factorise_interruptibly,
    solver_name,
    sparse_bytes,
)

# In the factors, for each unknown. Beyond it, those of the sparse matrix usually take less memory.
# Not so SuperLU's, which stands in where the process has a limit.
_MOST_ENTRIES = 400, 200  # against double and against single precision
_BYTES_AFTERWARDS = 250  # per unknown, for the loads and the stresses


class Factors(NamedTuple):
    name: str
    solve: Solver  # freedom k of a node is in row 6·node + k; those that are not free stay at rest

    @property
    def for_threads(self) -> bool:
        """Whether several may solve with them at once."""
        return isinstance(self.solve, Condensation)

    def roughly(self, forces: csc_array, wanted: Bools | None) -> Floats:
        """The motion in single precision, at least in the `wanted` rows."""
        if isinstance(self.solve, Condensation):
            return self.solve.roughly(forces, wanted).astype(np.float32, copy=False)
        return self.solve(forces.toarray(order="C")).astype(np.float32)


def condensed(points: Floats, blocks: Sequence[Block], free: Bools, rough: bool = False) -> Factors | None:
    """None where that would take too much memory, or round-off leaves a pivot that is not positive."""
    table, unknowns = ElementTable(points, blocks, free), int(free.sum())
    pieces = dissect(table)
    entries = sum(piece.eliminated * (piece.eliminated + piece.shared) for piece in pieces)
    if entries > _MOST_ENTRIES[unknowns >= SINGLE_PRECISION_FROM] * unknowns and not mapping_is_limited():
        return None
    widest = max(piece.eliminated + piece.shared for piece in pieces)
    needed = (4 if rough else 8) * entries + 16 * widest**2
    require_memory(needed + _BYTES_AFTERWARDS * unknowns, "the model", unknowns)
    try:
        return Factors("static condensation", Condensation(pieces, table, rough))
    except np.linalg.LinAlgError:
        return None


def condensed_onto(points: Floats, blocks: Sequence[Block], free: Bools, kept: Bools) -> Condensation:
    """Eliminates all but the free freedoms of the nodes that are `kept`."""
    table = ElementTable(points, blocks, free)
    return Condensation(dissect(table, 1 + np.flatnonzero(kept[table.mesh_nodes[1:]])), table)


def sparse(
    blocks: Sequence[Block], free: Bools, method: Callable[[csc_array], Solver] = factorise_interruptibly
) -> Factors:
    rows = np.flatnonzero(free)
    require_memory(sparse_bytes(len(rows)) * len(rows), "the model", len(rows))
    numbers = np.full(free.size, len(rows), dtype=np.int32)
    numbers[rows] = np.arange(len(rows))
    solve_free = method(assemble_lower(blocks, numbers)[: len(rows), : len(rows)])

    def solve(forces: Floats) -> Floats:
        motion = np.zeros(forces.shape)
        motion[rows] = solve_free(forces[rows])
        return motion

    return Factors(solver_name(), solve)


def factors_of(points: Floats, blocks: Sequence[Block], free: Bools, rough: bool = False) -> Factors:
    """`free` is (nodes, 6): which freedoms are unknowns. `rough` factors only need to solve `roughly`."""
    return condensed(points, blocks, free, rough) or sparse(blocks, free)
