"""Static condensation: a multifrontal Cholesky factorisation that treats each distinct piece only once.

Symmetric matrices are valid on and below the diagonal, and stored by columns, as LAPACK takes them.
"""

import threading
from collections import Counter
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array

from fem_deck._arrays import Bools, Floats, Ints
from fem_deck.fem.solver._dissection import Piece
from fem_deck.fem.solver._element_table import ElementTable
from fem_deck.fem.solver._lapack import cholesky, divide, subtract_square
from fem_deck.fem.solver._substitution import Step, Tree, backward, forward
from fem_deck.fem.solver._threads import run_tasks, threads_from_blas


class _Front(NamedTuple):
    own: Floats  # stiffness among the unknowns that a piece eliminates
    against: Floats  # of those that it shares against them
    shared: Floats


def _zeros(rows: int, columns: int) -> Floats:
    """Fresh pages from `np.zeros` fault twice where they are read first, and stall the other threads too."""
    return np.full((rows, columns), 0.0, order="F")


def _assembled(piece: Piece, table: ElementTable) -> _Front:
    own, size = piece.eliminated + 1, piece.eliminated + piece.shared + 1
    row_of = np.zeros((piece.cells.max() + 1, 6), dtype=np.intp)  # row 0 takes held freedoms, and is dropped
    row_of[piece.front[piece.front_node], piece.front_freedom] = np.arange(1, size)
    slots = table.slots[piece.kinds] + 6 * piece.cells.shape[1] * np.arange(len(piece.cells))[:, None]
    rows = row_of.take(piece.cells, axis=0).take(slots)
    places = (rows * size)[:, :, None] + rows[:, None]
    front = _zeros(size, size)
    np.add.at(front.ravel("F"), places.ravel(), table.matrices[piece.kinds].ravel())
    return _Front(front[1:own, 1:own].copy("F"), front[own:, 1:own].copy("F"), front[own:, own:])


def _joined(piece: Piece, condensed: dict[Piece, Floats]) -> _Front:
    own, shared = piece.eliminated, piece.shared
    front = _Front(_zeros(own, own), _zeros(shared, own), _zeros(shared, shared))
    for part in piece.parts:
        stiffness, is_first, runs = condensed[part.piece], part is piece.parts[0], []
        for start, at, count in part.runs:
            is_shared = at >= own
            first = at - own * is_shared
            rows, its_rows = slice(first, first + count), slice(start, start + count)
            runs.append((at, is_shared, rows, its_rows))
            for other_at, other_is_shared, columns, its_columns in runs:
                matrix = front[is_shared + other_is_shared]
                target = matrix[rows, columns] if at >= other_at else matrix[columns, rows].T
                if is_first:  # much faster than adding
                    target[:] = stiffness[its_rows, its_columns]
                else:
                    target += stiffness[its_rows, its_columns]
    return front


def _factors(
    pieces: list[Piece], table: ElementTable, precision: type
) -> tuple[dict[Piece, tuple[Floats, Floats]], Floats]:
    """The two blocks of each piece's Cholesky factor, and the stiffness that is left of the whole."""
    uses, counting = Counter(part.piece for piece in pieces for part in piece.parts), threading.Lock()
    condensed: dict[Piece, Floats] = {}
    factors: dict[Piece, tuple[Floats, Floats]] = {}

    def condense(index: int) -> None:
        piece, buffer = pieces[index], np.setbufsize(64)  # or NumPy copies each block twice over to add it
        try:
            root, coupling, left = _joined(piece, condensed) if piece.parts else _assembled(piece, table)
        finally:
            np.setbufsize(buffer)
        with counting:
            for part in piece.parts:
                uses[part.piece] -= 1
                if not uses[part.piece]:
                    del condensed[part.piece]
        cholesky(root)
        divide(coupling, root, transposed=True)
        subtract_square(left, coupling)
        factors[piece] = root.astype(precision, copy=False), coupling.astype(precision, copy=False)
        condensed[piece] = left

    index_of = {piece: index for index, piece in enumerate(pieces)}
    with threads_from_blas() as threads:
        run_tasks(condense, [[index_of[part.piece] for part in piece.parts] for piece in pieces], threads)
    return factors, condensed[pieces[-1]]


def _fronts(pieces: list[Piece], table: ElementTable) -> dict[Piece, Ints]:
    """For each piece, (front, copies): the mesh's freedoms. From the whole down, each names its parts'."""
    handed: dict[Piece, list[Ints]] = {piece: [] for piece in pieces}
    handed[pieces[-1]].append(table.mesh_nodes[:, None])
    fronts = {}
    for piece in reversed(pieces):
        nodes = np.concatenate(handed.pop(piece), axis=1)
        for part in piece.parts:
            handed[part.piece].append(nodes.take(part.nodes, axis=0))
        fronts[piece] = 6 * nodes.take(piece.front[piece.front_node], axis=0) + piece.front_freedom[:, None]
    return fronts


class Condensation:
    """Raises `LinAlgError` unless the stiffness is positive definite.

    Where the whole shares nodes, their freedoms are `kept`, and `stiffness` is condensed onto them. `rough`
    factors are rounded to single precision once they are found, and only solve `roughly`.
    """

    def __init__(self, pieces: list[Piece], table: ElementTable, rough: bool = False) -> None:
        self._precision = np.float32 if rough else np.float64
        (factors, self.stiffness), fronts = _factors(pieces, table, self._precision), _fronts(pieces, table)
        self.kept = fronts[pieces[-1]][pieces[-1].eliminated :, 0]
        self._steps = [Step(*factors[piece], fronts[piece]) for piece in pieces if piece.eliminated]
        self._tree = Tree(self._steps, 6 * table.points)

    def __call__(self, forces: Floats) -> Floats:
        """Motion, like `forces` with freedom k of a node in row 6·node + k and a column for each case."""
        return self.expand(self.reduce(forces)[0])

    def reduce(self, forces: Floats) -> tuple[Floats, Floats]:
        """The half-solved motion, and the forces that reach the kept freedoms."""
        work = np.array(forces, dtype=float, order="C")
        forward(self._tree.reaching(self._steps, np.asarray(work.any(axis=1))), work)
        kept = work[self.kept]
        work[~self._tree.eliminated] = 0
        return work, kept

    def expand(self, motion: Floats) -> Floats:
        """Completes half-solved motion in place, once that of the kept freedoms has been put in."""
        backward(self._steps, motion)
        return motion

    def roughly(self, forces: csc_array, wanted: Bools | None) -> Floats:
        """The motion in the factors' precision. Rows that are not `wanted` may be left half solved."""
        work, entries = np.zeros(forces.shape, self._precision), forces.tocoo()
        own = self._tree.eliminated[entries.row]
        work[entries.row[own], entries.col[own]] = entries.data[own]
        forward(self._tree.reaching(self._steps, entries.row), work)
        backward(self._steps if wanted is None else self._tree.reaching(self._steps, wanted), work)
        return work
