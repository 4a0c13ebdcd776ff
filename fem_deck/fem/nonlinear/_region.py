"""The equations of a nonlinear region, with the elastic rest of the deck condensed onto its border."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array, diags_array

from fem_deck._arrays import Bools, Floats
from fem_deck.case.deck import Hardening
from fem_deck.fem.elements import Block, element_shapes, shell_blocks
from fem_deck.fem.model import Model, find_unknowns
from fem_deck.fem.nonlinear._built_in import BuiltIn
from fem_deck.fem.nonlinear._plasticity import Yielding
from fem_deck.fem.nonlinear._shells import Shells, Strained
from fem_deck.fem.solver import Solver, condensed_onto, refactoriser
from fem_deck.structure.meshing import Mesh

_BORDER_PER_QUAD = 2000  # entries of the dense border that take as long as one more nonlinear quad
_BYTES_PER_QUAD, _BYTES_PER_BORDER_ENTRY = 200_000, 60
_STIFFENINGS = 0, 0.003, 0.03, 0.3, 3  # of the elastic stiffness, added to a tangent that is not positive


class Loading(NamedTuple):
    """A load case, whole, as the region feels it."""

    forces: Floats  # on the region's unknowns
    holding: Floats  # likewise: what keeps the initial stress from moving anything
    strains: Floats  # the initial ones
    outside: Floats  # the half-solved motion of the rest
    linear: Floats  # the region's unknowns by linear theory


def _without(block: Block, centres: Bools) -> Block:
    kept = ~centres[block.nodes[:, -1]] | (block.nodes.shape[1] < 9)
    kinds, matrix_of = np.unique(block.matrix_of[kept], return_inverse=True)
    return block._replace(nodes=block.nodes[kept], matrices=block.matrices[kinds], matrix_of=matrix_of)


def _border_entries(mesh: Mesh, inside: Bools) -> int:
    own, outer = np.zeros((2, len(mesh.points)), dtype=bool)
    own[mesh.quads[inside]] = outer[mesh.quads[~inside]] = True
    return (5 * int((own & outer).sum())) ** 2


def cheapest_region(mesh: Mesh, needed: Bools) -> tuple[Bools, int]:
    """Those quads, or more where that shortens the border enough to pay; and about the bytes it takes.

    A band right across the deck has two straight borders, and the whole deck has none.
    """
    corners, centres = mesh.points[mesh.quads[needed, :4].ravel(), :2], mesh.points[mesh.quads[:, 8], :2]
    bands = (centres >= corners.min(axis=0, initial=np.inf)) & (
        centres <= corners.max(axis=0, initial=-np.inf)
    )
    choices = (needed, *(needed | band for band in bands.T), np.ones_like(needed))
    inside = min(choices, key=lambda each: _BORDER_PER_QUAD * each.sum() + _border_entries(mesh, each))
    return inside, _BYTES_PER_QUAD * int(inside.sum()) + _BYTES_PER_BORDER_ENTRY * _border_entries(
        mesh, inside
    )


class Region:
    """The quads that are `inside` may yield and deflect far. `curves` has one for each part of the mesh."""

    def __init__(self, model: Model, inside: Bools, curves: Sequence[Hardening]) -> None:
        mesh = self.mesh = model.mesh
        self.inside = inside
        self.shells = Shells(mesh, np.flatnonzero(self.inside), curves)
        self._built_in = BuiltIn(model.structure, mesh, np.flatnonzero(inside), self.shells.places)
        blocks = list(shell_blocks(mesh, *element_shapes(mesh)))
        free = find_unknowns(mesh.points, blocks, model.restraints)[0]

        own, centres, outer = np.zeros((3, len(mesh.points)), dtype=bool)
        own[mesh.quads[self.inside]] = centres[mesh.quads[self.inside, 8]] = True
        blocks = [_without(block, centres) for block in (*blocks, *model.restraints.spring_blocks())]
        blocks = [block for block in blocks if len(block.nodes)]
        for block in blocks:
            outer[block.nodes] = True
        free_outside = free & outer[:, None]
        self._rest = condensed_onto(mesh.points, blocks, free_outside, own) if free_outside.any() else None

        self._dofs = np.flatnonzero(free & own[:, None])
        self.unknowns = len(self._dofs)
        numbers = np.full(free.size, self.unknowns)  # held freedoms share a row, which is dropped
        numbers[self._dofs] = np.arange(self.unknowns)
        self._rows = numbers[self.shells.freedoms.dofs]
        self._border = numbers[self._rest.kept] if self._rest else numbers[:0]
        self._lay_out()

    def _lay_out(self) -> None:
        """Finds each entry's place in the lower triangle once, so that assembling is one weighted count."""
        size, rows, signs = self.unknowns, self._rows, self.shells.freedoms.signs
        self._lower = np.flatnonzero((rows[:, :, None] >= rows[:, None]) & (rows[:, :, None] < size))
        self._signs = (signs[:, :, None] * signs[:, None]).ravel()[self._lower].astype(np.int8)
        i, j = np.tril_indices(len(self._border))
        border = self._rest.stiffness[i, j] if self._rest else np.zeros(0)
        i, j, border = self._border[i[border != 0]], self._border[j[border != 0]], border[border != 0]
        keys = (size * rows[:, None] + rows[:, :, None]).ravel()[self._lower]
        entries, places = np.unique(
            np.concatenate([keys, size * np.minimum(i, j) + np.maximum(i, j)]), return_inverse=True
        )
        self._places, self._entries = places[: len(keys)], len(entries)
        values = self._assembled(self.shells.elastic, tied=True) + np.bincount(
            places[len(keys) :], border, len(entries)
        )
        starts = np.searchsorted(entries, size * np.arange(size + 1))
        self._constant = lower = csc_array((values, entries % size, starts), shape=(size, size))
        self._whole_constant = (lower + lower.T - diags_array(lower.diagonal())).tocsr()
        self._whole_constant.eliminate_zeros()
        self._factorise = refactoriser(lower)

    def _assembled(self, matrices: Floats, tied: bool = False) -> Floats:
        values = self.shells.freedoms.matrices(matrices, tied).ravel().take(self._lower) * self._signs
        return np.bincount(self._places, values, self._entries).astype(float, copy=False)

    def _summed(self, forces: Floats) -> Floats:
        return np.bincount(
            self._rows.ravel(), self.shells.freedoms.forces(forces).ravel(), self.unknowns + 1
        )[:-1].astype(float)

    def loading(self, forces: Floats, stress: Floats) -> Loading:
        """`forces` has freedom k of a node at 6·node + k. `stress` is each quad's initial one, along x."""
        own = forces[self._dofs]
        outside: Floats = np.zeros((len(forces), 1))
        if self._rest:
            outside, on_border = self._rest.reduce(forces[:, None])
            own[self._border] = on_border[:, 0]
        strains, holding = self.shells.initial_strains(stress[self.inside])
        return Loading(own, self._summed(holding), strains, outside, self.elastic_solver(own))

    def motion(self, own: Floats, loading: Loading, factor: float) -> Floats:
        """(nodes, 6): of the whole mesh."""
        motion = factor * loading.outside
        motion[self._dofs, 0] = own
        return (self._rest.expand(motion) if self._rest else motion).reshape(-1, 6)

    def _local(self, own: Floats) -> Floats:
        return self.shells.freedoms.local(np.append(own, 0)[self._rows])

    def unyielded(self, loading: Loading) -> Yielding:
        """The steel as `loading` finds it."""
        sections, (strains, _) = self.shells.sections, self.shells.strains(self._local(loading.linear))
        return sections.unyielded(self._built_in.gains(sections.elastic_moments(strains)))

    def residual(
        self, own: Floats, loading: Loading, factor: float, before: Yielding
    ) -> tuple[Floats, Strained]:
        """The forces out of balance under `factor` times the load."""
        strained = self.shells.strained(self._local(own), factor * loading.strains, before)
        resisted = self._whole_constant @ own + self._summed(strained.forces)
        return factor * (loading.forces + loading.holding) - resisted, strained

    def steepest(self, own: Floats) -> float:
        """The largest rotation."""
        return float(np.abs(own[self._dofs % 6 > 2]).max(initial=0))

    def _tangent(self, strained: Strained) -> Floats:
        return self._constant.data + self._assembled(self.shells.tangent(strained))

    @cached_property
    def _elastic(self) -> Floats:
        still, unstrained = np.zeros((len(self._rows), 45)), np.zeros((1, 4, 6))
        return self._tangent(self.shells.strained(still, unstrained, self.shells.sections.unyielded()))

    @cached_property
    def elastic_solver(self) -> Solver:
        solver = self._factorise(self._elastic)
        assert solver, "a supported structure's stiffness is positive definite"
        return solver

    def solver(self, strained: Strained) -> tuple[Solver, bool]:
        """Of the tangent, and whether that is stable. If not, it is stiffened until it leads downhill."""
        tangent = self._tangent(strained)
        for share in _STIFFENINGS:
            if solver := self._factorise(tangent + share * self._elastic if share else tangent):
                return solver, not share
        return self.elastic_solver, False
