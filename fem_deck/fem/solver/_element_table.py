"""All elements in one table, in an order that is the same wherever on the deck a bay lies."""

from collections.abc import Sequence

import numpy as np

from fem_deck._arrays import Bools, Floats
from fem_deck.fem.elements import Block


class ElementTable:
    """Nodes are numbered anew, in such an order too. Node 0 stands for all held nodes, and pads the rows."""

    def __init__(self, points: Floats, blocks: Sequence[Block], free: Bools) -> None:
        """`free` is (nodes, 6): which freedoms are unknowns."""
        self.points = len(points)
        # The odd shift keeps round coordinates away from the rounding's own boundaries.
        x, y, z = np.rint(points.T * 1e3 + 0.371).astype(np.int64)
        moving = np.flatnonzero(free.any(axis=1))
        # x + y rises along a cut in either direction, so the nodes of any stretch of it stay together.
        self.mesh_nodes = np.append(0, moving[np.lexsort((z[moving], x[moving], (x + y)[moving]))])
        self.free = free[self.mesh_nodes]
        self.free[0] = False
        number = np.zeros(len(points), dtype=np.int32)
        number[self.mesh_nodes[1:]] = np.arange(1, len(self.mesh_nodes))

        centres = np.concatenate([block.nodes[:, -1] for block in blocks])
        order = np.lexsort((z[centres], y[centres], x[centres]))
        self.centres = np.column_stack([x[centres], y[centres]])[order]
        widest = max(block.matrices.shape[1] for block in blocks)
        self.cells = np.zeros((len(order), max(block.nodes.shape[1] for block in blocks)), dtype=np.int32)
        self.kind = np.empty(len(order), dtype=np.int32)  # which of the matrices
        self.matrices = np.zeros((sum(len(block.matrices) for block in blocks), widest, widest))
        self.slots = np.zeros(self.matrices.shape[:2], dtype=np.int16)  # of their rows: 6·column of cells + k
        rows_left, first = order.argsort(), 0
        for block in blocks:
            rows, rows_left = np.split(rows_left, [len(block.nodes)])
            count, width, _ = block.matrices.shape
            self.cells[rows, : block.nodes.shape[1]] = number[block.nodes]
            self.kind[rows] = first + block.matrix_of
            self.matrices[first : first + count, :width, :width] = block.matrices
            self.slots[first : first + count, :width] = block.dofs_of(np.arange(block.nodes.shape[1])[None])
            first += count
