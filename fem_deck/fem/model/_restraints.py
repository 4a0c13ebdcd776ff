"""What holds the mesh: fixed freedoms, and springs to the ground."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import csr_array

from fem_deck._arrays import Bools, Floats, Ints
from fem_deck.fem.elements import Block, alike_rows
from fem_deck.fem.model._bearings import Footing, footing_blocks
from fem_deck.fem.model._member_ends import MemberEnds


class Springs(NamedTuple):
    """Each resists one combination of its node's freedoms."""

    nodes: Ints
    direction: Floats  # (springs, 6)
    stiffness: Floats
    support: Ints

    @property
    def rigid(self) -> Bools:
        """Those with a rotation in them are penalties, which stand for exact constraints."""
        return np.asarray(self.direction[:, 3:].any(axis=1))


class Links(NamedTuple):
    """The springs, and then the footings."""

    stretch: csr_array  # (links, freedoms): from the motion
    stiffness: Floats
    support: Ints
    anchor: Ints  # a node at its place in plan


@dataclass(frozen=True)
class Restraints:
    """A support's index counts the structure's edges, line supports, props, bulkheads and stays in turn."""

    held: Bools  # (nodes, 6)
    holder: Ints  # (nodes, 6): the support that holds each, or -1
    springs: Springs
    names: tuple[str, ...]
    member_ends: MemberEnds
    footings: tuple[Footing, ...] = ()
    gaps: dict[int, float] = field(default_factory=dict)  # of each support that acts one way

    @property
    def links(self) -> Links:
        springs, each = self.springs, self.point_springs
        spring, freedom = np.nonzero(springs.direction)
        entries: list[tuple[Floats, Ints, Ints]] = [
            (springs.direction[spring, freedom], spring, 6 * springs.nodes[spring] + freedom)
        ]
        for row, footing in enumerate(self.footings, len(springs.nodes)):
            entries.append((footing.weights, np.full(len(footing.nodes), row), 6 * footing.nodes + 2))
        values, rows, dofs = map(np.concatenate, zip(*entries, strict=True))
        stretch = csr_array((values, (rows, dofs)), shape=(len(each.nodes), self.held.size))
        return Links(stretch, each.stiffness, each.support, each.nodes)

    @property
    def point_springs(self) -> Springs:
        """With each footing as one spring: enough to tell whether the structure can drop or tip."""
        upwards = np.eye(6)[[2]]
        more = [([f.anchor], upwards, [f.stiffness], [f.support]) for f in self.footings]
        return Springs(*(np.concatenate(each) for each in zip(self.springs, *more, strict=True)))

    def without(self, dofs: Ints, links: Bools) -> Self:
        """With those freedoms and links let go, and the rest holding both ways."""
        held, (springs, footings) = self.held.copy(), np.split(~links, [len(self.springs.nodes)])
        held.flat[dofs] = False
        return replace(
            self,
            held=held,
            holder=np.where(held, self.holder, -1),
            springs=Springs._make(each[springs] for each in self.springs),
            footings=tuple(self.footings[index] for index in np.flatnonzero(footings)),
            gaps={},
        )

    def spring_blocks(self) -> list[Block]:
        """One element for all the springs of a node. Equal ones share a matrix, so that bays still repeat."""
        springs, blocks = self.springs, []
        nodes, node_of = np.unique(springs.nodes, return_inverse=True)
        matrices = np.zeros((len(nodes), 6, 6))
        each = springs.stiffness[:, None, None] * springs.direction[:, :, None] * springs.direction[:, None]
        np.add.at(matrices, node_of, each)
        sprung = np.zeros((len(nodes), 6), dtype=bool)
        np.logical_or.at(sprung, node_of, springs.direction != 0)
        for pattern in np.unique(sprung, axis=0):
            chosen = (sprung == pattern).all(axis=1)
            own = matrices[chosen][:, pattern][:, :, pattern]
            first, kind = alike_rows(own)
            blocks.append(Block(nodes[chosen, None], np.flatnonzero(pattern), own[first], kind))
        return [*blocks, *footing_blocks(self.footings)]
