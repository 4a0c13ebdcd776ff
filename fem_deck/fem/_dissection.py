"""Nested dissection: the deck is cut into ever smaller pieces, and those that are alike are recognised.

Two pieces are alike when they have the same element matrices, joined and held in the same way, and share the
same nodes with the rest of the deck. Geometry only guides the cuts, so it cannot make an answer wrong.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fem_deck._arrays import Ints
from fem_deck.fem._cuts import Cuts, Cutter
from fem_deck.fem._element_table import ElementTable

_LARGEST_LEAF = 250  # unknowns; below it, Python's overhead outweighs the arithmetic that a cut saves
_LARGEST_TO_QUARTER = 1500  # unknowns; a small piece is quartered, since its halves cost more than they save

Run = tuple[int, int, int]
"""Rows that stay together: where they start in a part's shared unknowns and in the front, and how many."""


class Part(NamedTuple):
    piece: "Piece"
    nodes: Ints  # which of the larger piece's
    runs: list[Run]


@dataclass(frozen=True, eq=False)
class Piece:
    """Its front is the unknowns that it eliminates, then those that it shares with the rest of the deck."""

    eliminated: int
    shared: int
    front: Ints  # the front's nodes, among the piece's
    parts: list[Part]
    elements: Ints  # of one copy; only a piece with no parts assembles them
    front_nodes: Ints  # of that copy, by the table's numbers


def _runs(rows: Ints, starts: Ints, own: int) -> list[Run]:
    """`rows` are nodes' places in a front, and `starts` its nodes' first unknowns. No run crosses `own`."""
    if not len(rows):
        return []
    breaks = ((rows[1:] != rows[:-1] + 1) | (rows[1:] == own)).nonzero()[0].tolist()
    firsts, lasts = rows[[0, *(at + 1 for at in breaks)]], rows[[*breaks, -1]]
    runs, done = [], 0
    for start, end in zip(starts[firsts].tolist(), starts[lasts + 1].tolist(), strict=True):
        runs.append((done, start, end - start))
        done += end - start
    return runs


class _Dissector:
    def __init__(self, table: ElementTable) -> None:
        self.pieces: dict[tuple[bytes, ...], Piece] = {}
        self._kind, self._unknowns = table.kind, table.free.sum(axis=1)
        self._freedoms = np.packbits(table.free, axis=1)[:, 0]
        self._cutter = Cutter(table.centres, table.cells, table.kind, self._unknowns)

    def _halves(self, elements: Ints, cuts: Cuts) -> list[tuple[Ints, Cuts | None]]:
        """By the most central of `cuts`, and each with those that are left for it."""
        ranks, places = self._cutter.ranks[cuts.axis].take(elements), cuts.places
        at = 0
        if len(places) > 1:
            at = int(np.abs((ranks < np.c_[places]).mean(axis=1) - 0.5).argmin())
        before = ranks < places[at]
        return [
            (side.nonzero()[0], Cuts(cuts.axis, left) if left else None)
            for side, left in ((before, places[:at]), (~before, places[at + 1 :]))
        ]

    def _divide(
        self, elements: Ints, inner: Ints, size: int, cuts: Cuts | None
    ) -> list[tuple[Ints, Cuts | None]]:
        """Each part as places in `elements`."""
        if size <= _LARGEST_LEAF or not (cuts := cuts or self._cutter.cuts(elements, inner)):
            return []
        halves = self._halves(elements, cuts)
        if size > _LARGEST_TO_QUARTER or len(cuts.places) > 1:
            return halves
        low, high = self._cutter.reach[cuts.axis].take(inner, axis=1)
        parts = []
        for (half, _), its in zip(halves, (high < cuts.places[0], low >= cuts.places[0]), strict=True):
            large = (size + 60) * len(half) > _LARGEST_LEAF * len(elements)
            if large and (again := self._cutter.cuts(elements[half], inner[its])):
                parts += [(half[quarter], left) for quarter, left in self._halves(elements[half], again)]
            else:
                parts.append((half, None))
        return parts

    def place(
        self, elements: Ints, cells: Ints, names: Ints, shared: Ints, cuts: Cuts | None = None
    ) -> Piece:
        """`cells` and `shared` number the piece's own nodes, and `names` gives the deck's number for each."""
        is_inner = np.ones(len(names), dtype=bool)
        is_inner[shared] = is_inner[0] = False
        key = tuple(each.tobytes() for each in (self._kind[elements], cells, is_inner, self._freedoms[names]))
        if key in self.pieces:
            return self.pieces[key]
        own, unknowns = is_inner.nonzero()[0], self._unknowns.take(names)
        divided = self._divide(elements, names[own], int(unknowns.sum()), cuts)
        of_parts = [cells.take(part, axis=0) for part, _ in divided]
        users = np.zeros(len(names), dtype=np.uint8)  # a bit for each part
        for bit, its in enumerate(of_parts):
            users[its] |= 1 << bit
        if divided:
            users[0] = 255
            own = own[(users & (users - 1))[own] > 0]
            own = own[users[own].argsort(kind="stable")]
        front = np.concatenate([own, shared])
        starts = np.zeros(len(front) + 1, dtype=np.intp)
        unknowns.take(front).cumsum(out=starts[1:])
        parts, number, row = [], np.empty(len(names), dtype=np.int32), np.empty(len(names), dtype=np.intp)
        row[front] = np.arange(len(front))
        for bit, ((part, left), its) in enumerate(zip(divided, of_parts, strict=True)):
            used = users & (1 << bit) > 0
            nodes = used.nonzero()[0]
            number[nodes] = np.arange(len(nodes))
            border = front[used[front]]
            piece = self.place(elements[part], number.take(its), names[nodes], number[border], left)
            rows = row[nodes[piece.front[len(piece.front) - len(border) :]]]
            parts.append(Part(piece, nodes, _runs(rows, starts, len(own))))
        eliminated = int(starts[len(own)])
        self.pieces[key] = Piece(
            eliminated, int(starts[-1]) - eliminated, front, parts, elements, names[front]
        )
        return self.pieces[key]


def dissect(table: ElementTable) -> list[Piece]:
    """The distinct pieces, each after its parts. The last is the whole."""
    dissector, nodes = _Dissector(table), np.arange(len(table.free))
    dissector.place(np.arange(len(table.kind)), table.cells, nodes, nodes[:0])
    return list(dissector.pieces.values())
