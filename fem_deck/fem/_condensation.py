"""Static condensation: a multifrontal Cholesky factorisation that treats each distinct piece only once.

Symmetric matrices are valid on and below the diagonal, and stored by columns, as LAPACK takes them.
"""

import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple

import numpy as np
from threadpoolctl import ThreadpoolController

from fem_deck._arrays import Floats, Ints
from fem_deck._scipy_parts import compiled
from fem_deck.fem._dissection import Piece
from fem_deck.fem._element_table import ElementTable

_WIDEST_TO_DIVIDE = 64  # unknowns; BLAS multiplies three times as fast as it divides
dgemm, dsyrk, dtrsm = (compiled("scipy.linalg._fblas", name) for name in ("dgemm", "dsyrk", "dtrsm"))
dpotrf = compiled("scipy.linalg._flapack", "dpotrf")

_lock = threading.Lock()  # BLAS has one setting for the whole process
_thread_pools = cache(ThreadpoolController)


@contextmanager
def _tuned_for_small_blocks() -> Iterator[None]:
    """BLAS's threads gain little on them, and on a busy machine lose tenfold waiting for each other."""
    with _lock, _thread_pools().limit(limits=1, user_api="blas"):
        buffer = np.setbufsize(64)  # or NumPy copies each block twice over to add it
        try:
            yield
        finally:
            np.setbufsize(buffer)


class _Front(NamedTuple):
    own: Floats  # stiffness among the unknowns that a piece eliminates
    against: Floats  # of those that it shares against them
    shared: Floats


def _assembled(piece: Piece, table: ElementTable, row_of: Ints) -> _Front:
    """`row_of` is scratch space. It is 0 for held freedoms, whose row is dropped."""
    own, size = piece.eliminated + 1, piece.eliminated + piece.shared + 1
    node, freedom = table.free[piece.front_nodes].nonzero()
    row_of[6 * piece.front_nodes[node] + freedom] = np.arange(1, size)
    rows, matrices = row_of[table.dofs[piece.elements]], table.matrices[table.kind[piece.elements]]
    places = (rows * size)[:, :, None] + rows[:, None]
    sums = np.bincount(places.ravel(), matrices.ravel(), size * size).astype(float, copy=False)
    front = sums.reshape(size, size).T
    blocks = front[1:own, 1:own], front[own:, 1:own], front[own:, own:]
    return _Front(*(block.copy(order="F") for block in blocks))


def _joined(piece: Piece, condensed: dict[Piece, Floats]) -> _Front:
    own, shared = piece.eliminated, piece.shared
    front = _Front(*(np.zeros(shape, order="F") for shape in ((own, own), (shared, own), (shared, shared))))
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


def _divide(rows: Floats, root: Floats) -> None:
    """Multiplies `rows` by the inverse of the transposed Cholesky factor `root`."""
    if len(root) <= _WIDEST_TO_DIVIDE or len(rows) <= _WIDEST_TO_DIVIDE:
        rows[:] = dtrsm(1.0, root, rows, side=1, lower=1, trans_a=1, overwrite_b=1)
        return
    half = len(root) // 2
    left, right = rows[:, :half], rows[:, half:]
    _divide(left, root[:half, :half])
    right[:] = dgemm(-1.0, left, root[half:, :half], 1.0, right, trans_b=1, overwrite_c=1)
    _divide(right, root[half:, half:])


def _eliminated(front: _Front) -> _Front:
    """The Cholesky factor's two blocks, and the stiffness that is left among the shared unknowns."""
    root, coupling, left = front
    if len(root):
        root, failed = dpotrf(root, lower=1, clean=0, overwrite_a=1)
        if failed:
            raise np.linalg.LinAlgError("the stiffness is not positive definite")
    if coupling.size:
        _divide(coupling, root)
        left = dsyrk(-1.0, coupling, 1.0, left, lower=1, overwrite_c=1)
    return _Front(root, coupling, left)


def _factors(pieces: list[Piece], table: ElementTable) -> list[tuple[Floats, Floats]]:
    uses = Counter(part.piece for piece in pieces for part in piece.parts)
    condensed: dict[Piece, Floats] = {}
    row_of, factors = np.zeros(table.free.size, dtype=np.intp), []
    for piece in pieces:
        front = _joined(piece, condensed) if piece.parts else _assembled(piece, table, row_of)
        for part in piece.parts:
            uses[part.piece] -= 1
            if not uses[part.piece]:
                del condensed[part.piece]
        root, coupling, condensed[piece] = _eliminated(front)
        factors.append((root, coupling))
    return factors


def _fronts(pieces: list[Piece], table: ElementTable) -> list[Ints]:
    """For each piece, (front, copies): the mesh's freedoms. From the whole down, each names its parts'."""
    handed: dict[Piece, list[Ints]] = {piece: [] for piece in pieces}
    handed[pieces[-1]].append(table.mesh_nodes[:, None])
    fronts = []
    for piece in reversed(pieces):
        nodes = np.concatenate(handed.pop(piece), axis=1)
        for part in piece.parts:
            handed[part.piece].append(nodes.take(part.nodes, axis=0))
        node, freedom = table.free[piece.front_nodes].nonzero()
        fronts.append(6 * nodes.take(piece.front[node], axis=0) + freedom[:, None])
    return fronts[::-1]


class Condensation:
    """Raises `LinAlgError` unless the stiffness is positive definite."""

    def __init__(self, pieces: list[Piece], table: ElementTable) -> None:
        with _tuned_for_small_blocks():
            factors = _factors(pieces, table)
        self._steps = [
            (root, coupling, front[: len(root)], front[len(root) :])
            for (root, coupling), front in zip(factors, _fronts(pieces, table), strict=True)
            if len(root)
        ]

    @_tuned_for_small_blocks()
    def __call__(self, forces: Floats) -> Floats:
        """Motion, like `forces` with freedom k of a node in row 6·node + k and a column for each case."""
        forces, cases = forces.copy(), np.arange(forces.shape[1])
        motion = np.zeros(forces.shape)
        # LAPACK is given transposes: a row for each copy and case.
        for root, coupling, own, shared in self._steps:
            loads = forces.take(own, axis=0).reshape(len(own), -1).T
            if loads.any():  # a wheel loads few pieces
                _divide(loads, root)
                motion[own] = loads.T.reshape(*own.shape, -1)
                if len(shared):  # neighbouring copies have some of these in common
                    passed_on = dgemm(1.0, loads, coupling, trans_b=1).T.ravel()
                    places = (len(cases) * shared)[..., None] + cases
                    np.subtract.at(forces.ravel(), places.ravel(), passed_on)
        for root, coupling, own, shared in reversed(self._steps):
            left = motion.take(own, axis=0).reshape(len(own), -1).T
            if len(shared):
                known = motion.take(shared, axis=0).reshape(len(shared), -1).T
                left = dgemm(-1.0, known, coupling, 1.0, left, overwrite_c=1)
            motion[own] = dtrsm(1.0, root, left, side=1, lower=1, overwrite_b=1).T.reshape(*own.shape, -1)
        return motion
