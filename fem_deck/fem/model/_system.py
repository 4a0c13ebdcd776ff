"""The equations K·u = f with their supports, factorised once."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csc_array, csr_array, diags_array, eye_array, kron, vstack

from fem_deck._arrays import Bools, Floats, Ints
from fem_deck._errors import refuse
from fem_deck._stopwatch import Stopwatch
from fem_deck.fem.elements import Block, resisted, stiffness_rows
from fem_deck.fem.model._contacts import Contacts, Settled
from fem_deck.fem.model._restraints import Restraints
from fem_deck.fem.model._rigid_motions import in_plane_pins
from fem_deck.fem.solver import factors_of

_PIN_TOLERANCE = 1e-6  # of all the load


class Solved(NamedTuple):
    """With the cases along each array's last axis."""

    motion: Floats  # (nodes, 6)
    reaction: Floats  # (supports + 1, 6)
    at_member_ends: Floats  # (ends, 6)
    clearance: Floats  # (supports + 1, 2)
    settled: Settled


def _cells(blocks: Sequence[Block]) -> list[Ints]:
    return list({id(block.nodes): block.nodes for block in blocks}.values())  # a shell is in two blocks


def find_unknowns(
    points: Floats, blocks: Sequence[Block], restraints: Restraints, grillage: bool = False
) -> tuple[Bools, Bools, Ints]:
    """The free freedoms as (nodes, 6), the held ones in one row, and the pins among those."""
    active = resisted(blocks, len(points))
    held = restraints.held if grillage else restraints.held & active
    pins = in_plane_pins(points, _cells(blocks), held, restraints.point_springs, grillage)
    active = (active | resisted(restraints.spring_blocks(), len(points))).ravel()
    held = (restraints.held.ravel() & (active | grillage)).copy()
    held[pins] = True
    return (active & ~held).reshape(-1, 6), held, pins


class System:
    def __init__(
        self,
        points: Floats,
        blocks: Sequence[Block],
        restraints: Restraints,
        grillage: bool,
        watch: Stopwatch,
        rough: bool,
    ) -> None:
        self._points, self._restraints, self.nodes = points, restraints, len(points)
        with watch("assemble"):
            free, held, self.pins = find_unknowns(points, blocks, restraints, grillage)
            springs, self._held = restraints.spring_blocks(), np.flatnonzero(held)
            self.unknowns = int(free.sum())
            if not self.unknowns:
                raise refuse(
                    "analysis.models", "every member lies on a support, so there is nothing to solve"
                )
            self._coupling = stiffness_rows([*blocks, *springs], held)
            self._links = restraints.links
            self.contacts = Contacts(points, _cells(blocks), restraints, self._held, self._links)
        with watch("factorise"):
            self.factors = factors_of(points, [*blocks, *springs], free, rough)

    def _totals(self, dofs: Ints, group: Ints, groups: int) -> csr_array:
        """Sums nodal forces on `dofs` into each group's force and moment about the origin."""
        levers = np.eye(6)[dofs % 6]
        levers[:, 3:] += np.cross(self._points[dofs // 6], levers[:, :3])
        rows, columns = 6 * group[:, None] + np.arange(6), np.repeat(np.arange(len(dofs)), 6)
        return coo_array((levers.ravel(), (rows.ravel(), columns)), shape=(6 * groups, len(dofs))).tocsr()

    def _at_member_ends(self, dofs: Ints, support: Ints) -> csr_array:
        """As `_totals`, for the forces of each `support` on `dofs`."""
        shares = self._restraints.member_ends.shares(self._points[dofs // 6], support)
        return csr_array(kron(shares, eye_array(6)) @ self._totals(dofs, np.arange(len(dofs)), len(dofs)))

    def resultant(self, loads: csc_array) -> Floats:
        """(6, cases)."""
        entries, size = loads.tocoo(), 6 * loads.shape[1]
        node, freedom = np.divmod(entries.row, 6)
        levers = np.vstack([np.ones(len(node)), self._points.take(node, axis=0).T])
        sums = [np.bincount(6 * entries.col + freedom, each, size) for each in levers * entries.data]
        totals, by_axis = np.split(np.array(sums, dtype=float).reshape(4, -1, 6), [1])
        totals[0, :, 3:] += np.cross(np.eye(3)[:, None], by_axis[..., :3]).sum(axis=0)
        return totals[0].T

    def _moved(self, forces: Floats, shift: Floats | None) -> tuple[Floats, Floats]:
        """The motion, and the forces of the held freedoms and the links, with each contact shifted."""
        links, held = self._links, self._held
        if shift is None:
            motion, of_links = self.factors.solve(forces), np.zeros((1, 1))
        else:
            of_held, of_links = np.split(self.contacts.of_force @ shift, [len(held)])
            forces = forces + links.stretch.T @ (links.stiffness[:, None] * of_links)
            motion = self.factors.solve(forces - self._coupling.T @ of_held)
            motion[held] = of_held
        in_links = links.stiffness[:, None] * (of_links - links.stretch @ motion)
        return motion, np.vstack([self._coupling @ motion - forces[held], in_links])

    def _contact_forces(self, lift: Floats) -> Floats:
        return (
            self.contacts.of_force.T @ self._moved(np.zeros((6 * len(self._points), lift.shape[1])), lift)[1]
        )

    def _resting(self, forces: Floats) -> tuple[Floats, Floats, Settled]:
        """As `_moved`, where no contact pulls. A deck that would tip is left held down."""
        contacts, cases = self.contacts, forces.shape[1]
        lowered = np.tile(-contacts.gap[:, None], cases)
        motion, borne = self._moved(forces, lowered if lowered.any() else None)
        if not len(contacts):
            return motion, borne, Settled(lowered, np.zeros(cases))
        load = np.abs(forces.reshape(-1, 6, cases)[:, :3]).sum(axis=(0, 1)).clip(1.0)
        settled = contacts.settle(contacts.of_force.T @ borne, load, self._contact_forces)
        unloaded = ~forces.any(axis=0)  # it stays exactly where it is, since rounding would be all its forces
        settled.lift[:, unloaded], settled.hold_down[unloaded] = contacts.gap[:, None], 0
        if (lifts := settled.lift.any(axis=0)).any():
            motion[:, lifts], borne[:, lifts] = self._moved(
                forces[:, lifts], (lowered + settled.lift)[:, lifts]
            )
            # Only rounding is left there. Were it more, the check of equilibrium would now show it.
            borne[contacts.of_force @ settled.lift > 0] = 0
        return motion, borne, settled

    def released(self, restraints: Restraints, lifted: Bools) -> Restraints:
        """The mesh's `restraints`, which lack the beams' own nodes, without the `lifted` contacts."""
        of_held, links = np.split(self.contacts.of_force @ lifted > 0, [len(self._held)])
        return restraints.without(self._held[of_held & (self._held < restraints.held.size)], links)

    def _padded(self, loads: csc_array) -> csc_array:
        """With rows for the beams' own nodes."""
        return csc_array((loads.data, loads.indices, loads.indptr), shape=(6 * self.nodes, loads.shape[1]))

    @cached_property
    def _sums(self) -> tuple[csr_array, csr_array]:
        """From the forces of the held freedoms and the links, to each support's and each member end's."""
        groups, spread = len(self._restraints.names) + 1, self._links.stretch.tocoo()
        dofs, count = np.concatenate([self._held, spread.col]), len(self._held)
        support = np.concatenate(
            [self._restraints.holder.ravel()[self._held], self._links.support[spread.row]]
        )
        entries = np.arange(len(dofs)), np.append(np.arange(count), count + spread.row)
        shape = len(dofs), count + spread.shape[0]
        nodal = csr_array((np.append(np.ones(count), spread.data), entries), shape)
        return self._totals(dofs, support % groups, groups) @ nodal, self._at_member_ends(
            dofs, support
        ) @ nodal

    def _solved(self, motion: Floats, sums: Sequence[Floats], settled: Settled) -> Solved:
        cases, groups = motion.shape[1], len(self._restraints.names) + 1
        reaction, at_member_ends = (each.reshape(-1, 6, cases) for each in sums)
        clearance = self.contacts.clearances(settled.lift, groups)
        return Solved(motion.reshape(-1, 6, cases), reaction, at_member_ends, clearance, settled)

    def solve(self, loads: csc_array) -> Solved:
        motion, borne, settled = self._resting(self._padded(loads).toarray(order="C"))
        at_pins = borne[np.searchsorted(self._held, self.pins)]
        if (np.abs(at_pins) > _PIN_TOLERANCE * abs(loads).sum(axis=0).clip(1.0)).any():
            raise refuse(
                "deck.edges",
                "the structure is unsupported against its horizontal loads: simple edges and pillars hold it "
                'only vertically, so make an edge "pinned" or "clamped", or add hinges, horizontal springs '
                "or a bulkhead",
            )
        return self._solved(motion, [each @ borne for each in self._sums], settled)

    def rough_motion(self, loads: csc_array, wanted: Bools | None) -> Floats:
        """With no support lifting: (freedoms, cases) in single precision, at least those `wanted`."""
        return self.factors.roughly(self._padded(loads), wanted)

    @cached_property
    def _bearing(self) -> tuple[Ints, csr_array, csc_array]:
        """The freedoms whose motion gives the `_sums`, how it does, and how the loads do."""
        sums, held = vstack(self._sums, "csr"), self._held
        forces = vstack([self._coupling, diags_array(-self._links.stiffness) @ self._links.stretch], "csr")
        matrix = sums @ forces
        rows = np.unique(matrix.indices)
        return (
            rows,
            matrix[:, rows],
            csc_array(sums[:, : len(held)] @ eye_array(6 * self.nodes, format="csr")[held]),
        )

    def borne(self, motion: Floats, loads: csc_array) -> Solved:
        """What the supports do, given such a motion."""
        (rows, of_motion, of_loads), cases = self._bearing, motion.shape[1]
        totals = of_motion @ motion[rows] - (of_loads @ self._padded(loads)).toarray()
        sums = np.split(totals, [self._sums[0].shape[0]])
        return self._solved(motion, sums, Settled(np.zeros((0, cases)), np.zeros(cases)))
