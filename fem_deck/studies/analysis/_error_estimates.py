"""Estimates of each maximum's discretisation error, and of where the mesh must be finer to lessen it.

Every element gets a value and an uncertainty. The true maximum then lies between the largest value less its
uncertainty and the largest value plus its uncertainty, so a coarsely meshed runner-up counts too. The factors
were set on random decks, and benchmarks/accuracy.py tries them on others.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from fem_deck._arrays import Bools, Floats, Ints
from fem_deck.fem.elements import (
    QUAD_NODES,
    QUAD_POINTS,
    QUAD_STATIONS,
    QUAD_WEIGHTS,
    determinant,
    from_stations,
    jacobians,
    quad_shapes,
)
from fem_deck.fem.model import Measure, Response
from fem_deck.fem.recovery import SHEAR_FORCE, WINDOW, batches
from fem_deck.studies.analysis._curved_edges import ripple, without_edge_twist
from fem_deck.studies.analysis._gauges import DEFLECTION, HOT_SPOT_STRESSES, MEMBER_STRESS, WEB_SHEAR
from fem_deck.studies.analysis._readings import NOTHING, Maximum, Reader

_PER_MISFIT = 2.0, 3.0  # of the smoothed stress at the stations: within a panel, and on its border
_PER_ENERGY = 1.5  # of the error's share in the strain energy
_PER_CURVATURE = 0.25  # of κ·x·(h - x), where an element of a strip misses the curvature κ at its middle
_PER_BULGE = 0.4  # of a member stress's departure from a straight line over one element
_PER_STEP = 0.07  # of its change over an element at a junction, where it converges only linearly
# A one-sided flange bends sideways at a junction, by a gradient that its own width has to fix.
_PER_ROW, _PER_LENGTH = 0.0012, 0.0025  # of the stress, for an element as high or as long as that width
_PER_SMOOTHING = 2.0  # of its effect on a hot spot's average
_PER_WINDOW = 0.005  # of that average, for elements as large as its square
_HIDDEN = 0.12  # of the stress at a singular point, on a lean mesh
_COARSE_AT_A_POINT = WINDOW, 6 * WINDOW  # the elements' sizes there that hide none of it, and all
NEAR = 0.7  # of a maximum
JUST_UNDER = 0.999  # so that nothing inferred takes a maximum's place
_FROM_NODES, _FROM_STATIONS = quad_shapes(QUAD_POINTS), from_stations(QUAD_POINTS)
_TO_STATIONS = quad_shapes(QUAD_STATIONS)
_ENERGY_WEIGHTS = np.array([1, 1, 2, 1 / 3, 1 / 3, 2 / 3])  # of the six stresses' squares


class Estimate(NamedTuple):
    """The error of one maximum, and that of each place that was looked at."""

    error: float
    elements: Ints  # the gauge's
    values: Floats
    boxes: Floats  # in plan
    sizes: Floats  # of their elements, along x and y
    errors: Floats
    orders: Floats  # of convergence
    rows: Floats  # where the webs' rows count too: a depth, and their height there; elsewhere infinite

    def only(self, places: Ints | Bools) -> "Estimate":
        return Estimate._make([self.error, *(each[places] for each in self[1:])])

    def joined(self, more: "Estimate") -> "Estimate":
        return Estimate._make([self.error, *map(np.concatenate, zip(self[1:], more[1:], strict=True))])


class Estimator:
    """Looks at the places that come near each maximum; on a `lean` mesh, at all."""

    def __init__(self, reader: Reader, response: Response, lean: bool) -> None:
        self.reader, self.response, self.model, self.mesh = reader, response, reader.model, reader.model.mesh
        self._lean, self._from = lean, 0.0 if lean else NEAR

    @cached_property
    def _stations(self) -> Floats:
        return self.model.station_stresses(self.response)

    @cached_property
    def _smoothed(self) -> Floats:
        """At the stations too."""
        sides, smoothed = self.model.sides.of_quad, np.empty_like(self._stations)
        for some in batches(len(sides), 54):
            np.matmul(_TO_STATIONS, self.response.stress.take(sides[some], axis=0), out=smoothed[some])
        return smoothed

    def _quad_places(self, quads: Ints) -> tuple[Floats, Floats]:
        boxes, sizes = self.mesh.quad_bounds
        return boxes.take(quads, axis=0), np.column_stack([sizes[quads]] * 2)

    def _at_singular_points(self, values: Floats, upper: Floats, top: float) -> tuple[Floats, Floats]:
        """Values and further errors, for elements so large that their nodes miss the rise to such a point."""
        quads = np.flatnonzero(self.reader.peaks.hot_quads)
        upper, coarse = upper[quads], np.interp(self.mesh.quad_bounds[1][quads], _COARSE_AT_A_POINT, (0, 1))
        raised, hidden = values.copy(), np.zeros(len(values))
        reached = values[quads] + coarse * (upper - values[quads])
        raised[quads] = np.maximum(values[quads], reached.clip(None, JUST_UNDER * top))
        hidden[quads] = reached - raised[quads] + _HIDDEN * coarse * upper
        return raised, hidden

    def _shell_stress(self, top: Maximum, measure: Measure, counts: Bools) -> Estimate:
        sides = self.model.sides.of_quad
        values, upper = self.reader.peaks.nodal_maxima(self.response, measure)
        values = values.copy()
        hidden: Floats = np.zeros(len(values))
        if self._lean:
            values, hidden = self._at_singular_points(values, upper, top.value)
        values[top.element] = top.value
        quads = np.flatnonzero(counts & (values > self._from * top.value))
        misfit = self._smoothed.take(quads, axis=0) - self._stations.take(quads, axis=0)
        within = self.model.sides.inner[sides.take(quads, axis=0).T[:4].copy()].all(axis=0)
        largest = measure(without_edge_twist(self.model, quads, misfit)).T.copy().max(axis=0)
        errors = np.where(within, *_PER_MISFIT) * largest
        errors = (errors - ripple(self.model, quads) * values[quads]).clip(0) + hidden[quads]
        orders, rows = np.full(len(quads), 2.5), _no_rows(len(quads))
        boxes, sizes = self._quad_places(quads)
        upright = self.mesh.of_kind("web", "stiffener") | self._lean * self.mesh.of_kind("bulkhead")
        in_web = upright[quads] & (self.model.atlas.normal[quads] < 2)
        depths = -self.mesh.points[self.mesh.quads[quads[in_web], :4].T.copy(), 2]
        rows[in_web] = np.column_stack([depths.mean(axis=0), np.ptp(depths, axis=0)])
        return _bracket(top.value, quads, values[quads], errors, boxes, sizes, orders, rows)

    def _hot_spot(self, top: Maximum, measure: Measure, counts: Bools) -> Estimate:
        spots, mesh = self.model.hot_spots, self.mesh
        values = measure(self.response.hot_spot)
        near = np.flatnonzero(counts & (values > self._from * top.value))
        values, average = values[near], spots.average[near]
        smoothed = average @ self._smoothed.reshape(-1, 6)
        size = np.maximum.reduceat(mesh.quad_bounds[1][average.indices // 4], average.indptr[:-1])
        errors = _PER_SMOOTHING * measure(smoothed - self.response.hot_spot[near])
        errors += _PER_WINDOW * values * size / WINDOW
        in_web = mesh.of_kind("web", "bulkhead", "stiffener")[spots.quad[near]]
        points, centres = spots.point.take(near, axis=0), spots.centre.take(near, axis=0)
        rows = np.column_stack([-points[:, 2], np.where(in_web, size, np.inf)])
        boxes = np.hstack([np.minimum(points, centres)[:, :2], np.maximum(points, centres)[:, :2]])
        sizes = np.column_stack([size, size])
        return _bracket(top.value, near, values, errors, boxes, sizes, np.ones(len(near)), rows)

    def _sideways(self, lines: Ints) -> tuple[Floats, Floats]:
        """For each line, the relative error from its shells' sideways bending at a junction, and its rows."""
        mesh, members = self.mesh, self.model.structure.members
        webs, height = np.flatnonzero(mesh.of_kind("web")), np.zeros(len(mesh.lines))
        np.maximum.at(height, mesh.quad_line[webs], np.ptp(mesh.local_points[webs, 0:4:3, 1], axis=1))
        table = np.array(
            [
                (m.depth, np.ptp(m.flange) if m.profile.one_sided and not m.profile.closed else np.inf)
                for m in members
            ]
        )
        height, (depth, width) = height[lines], table[mesh.line_member[lines]].T
        error = (height > 0) * (_PER_ROW * height + _PER_LENGTH * mesh.line_lengths[lines]) / width
        return error, np.column_stack([0.7 * depth, np.where(error > 0, height, np.inf)])

    def _along_members(
        self, top: Maximum, nodal: Floats, counts: Bools, junctions: bool, sideways: bool = False
    ) -> Estimate:
        """`nodal` is (lines, 3 nodes, columns)."""
        values = np.abs(nodal).max(axis=(1, 2)) * counts
        values[top.element] = abs(top.value)
        lines = np.flatnonzero(values > self._from * abs(top.value))
        worst = nodal[lines, :, np.abs(nodal[lines]).max(axis=1).argmax(axis=1)]
        ends = self.mesh.points[self.mesh.lines[lines, :2], :2]
        higher = np.abs(worst[:, :2]).argmax(axis=1)
        singular = junctions & self.model.at_junction[self.mesh.lines[lines, higher]]
        errors = _PER_BULGE * np.abs(worst[:, 2] - worst[:, :2].mean(axis=1))
        errors += _PER_STEP * singular * np.abs(worst[:, 1] - worst[:, 0])
        run = np.abs(ends[:, 1] - ends[:, 0])
        sizes = np.where(run > 1e-6, run, 2 * run.max(axis=1, keepdims=True))
        boxes = np.where(
            singular[:, None],
            np.tile(ends[np.arange(len(lines)), higher], 2),
            np.sort(ends, axis=1).reshape(-1, 4),
        )
        rows = _no_rows(len(lines))
        if sideways and singular.any():
            share, rows[singular] = self._sideways(lines[singular])
            errors[singular] += share * values[lines[singular]]
        orders = np.where(singular, 1.0, 2.0)
        return _bracket(abs(top.value), lines, values[lines], errors, boxes, sizes, orders, rows)

    @cached_property
    def _unfollowed(self) -> Floats:
        """The part of a strip's bending stress that each element of the plating cannot follow."""
        width = (self.model.atlas.bounds[:, 2:] - self.model.atlas.bounds[:, :2]).min(axis=1)
        return (
            self.mesh.of_kind("plate")
            * np.abs(self.response.pressure)
            * (width / self.mesh.thickness) ** 2
            / 2
        )

    @cached_property
    def _energies(self) -> tuple[Floats, Floats]:
        """Each element's strain energy, and its error's; on a lean mesh, less what stays in the element."""
        mesh, sides = self.mesh, self.model.sides.of_quad
        area = determinant(jacobians(mesh.local_points, QUAD_NODES[8:]))[:, 0]
        volume = area * mesh.thickness * mesh.quad_share
        energy, error = np.empty((2, len(volume)))
        for some in batches(len(volume), 54):
            smooth = _FROM_NODES @ self.response.stress.take(sides[some].T, axis=0).reshape(9, -1)
            own = _FROM_STATIONS @ self._stations[some].swapaxes(0, 1).reshape(4, -1)
            misfit = smooth - own
            if self._lean:
                bending, own_sag = misfit.reshape(len(misfit), -1, 6)[..., 3:5], self._unfollowed[some, None]
                bending -= bending.clip(-own_sag, own_sag)
            if self.response.hull_girder:  # which bends nothing
                smooth[:, ::6] -= self.response.hull_girder * self.model.hull_girder.in_quads[some]
            for target, stress in ((energy, smooth), (error, misfit)):
                target[some] = volume[some] * ((QUAD_WEIGHTS @ stress**2).reshape(-1, 6) @ _ENERGY_WEIGHTS)
        return energy, error

    def _between_nodes(self, top: Maximum, counts: Bools) -> Estimate:
        """Coarse plating's own error lies between each element's corners: the sag that it cannot follow."""
        mesh, highest = self.mesh, abs(top.value)
        nodal = np.abs(self.response.motion[:, 2])[mesh.quads]
        values = nodal.max(axis=1)
        values[top.element] = highest
        quads = np.flatnonzero(counts & (values >= NEAR * highest))
        misfit = self.response.stress[self.model.sides.of_quad[quads, 8]] - self._stations[quads].mean(axis=1)
        boxes, sizes = self._quad_places(quads)
        at = mesh.points[mesh.quads[quads], :2]
        spans = ((at - boxes[:, None, :2]) * (boxes[:, None, 2:] - at)).clip(0)
        modulus = np.array([part.material.youngs_modulus for part in mesh.parts])[mesh.quad_part[quads]]
        curvature = 2 * np.abs(misfit[:, 3:5]) / (modulus * mesh.thickness[quads])[:, None]
        upper = (nodal[quads] + _PER_CURVATURE * np.einsum("qnk,qk->qn", spans, curvature)).max(axis=1)
        errors, orders = (upper - values[quads]).clip(0), np.full(len(quads), 2.0)
        return _bracket(highest, quads, values[quads], errors, boxes, sizes, orders, _no_rows(len(quads)))

    def _deflection(self, top: Maximum) -> Estimate:
        """A deflection under its load is wrong by about the error's share in the strain energy."""
        energy, error = self._energies
        total = _PER_ENERGY * abs(top.value) * float(error.sum() / max(energy.sum(), 1e-300))
        order = np.argsort(-error, kind="stable")
        quads = order[: np.searchsorted(np.cumsum(error[order]), 0.8 * error.sum()) + 1]
        errors, orders = np.full(len(quads), total), np.full(len(quads), 2.0)
        values, places = np.full(len(quads), abs(top.value)), self._quad_places(quads)
        return Estimate(total, quads, values, *places, errors, orders, _no_rows(len(quads)))

    def estimate(self, key: str, top: Maximum, counts: Bools) -> Estimate:
        """`top` is the maximum among those of the gauge's elements that count."""
        reader, response, shells = self.reader, self.response, self.model.has_shells
        gauge = reader.gauges[key]
        if abs(top.value) < NOTHING:
            none, boxes = np.zeros(0), np.zeros((0, 4))
            return Estimate(0.0, none.astype(int), none, boxes, boxes[:, :2], none, none, _no_rows(0))
        if key == DEFLECTION and shells:
            whole = self._deflection(top)
            if not self._lean:
                return whole
            own = self._between_nodes(top, counts)
            return max(whole, own, key=lambda each: each.error)._replace(error=whole.error + own.error)
        if key == DEFLECTION:
            # The nodes of a beam are exact; what is left is the cubic part between them.
            return self._along_members(
                top,
                0.25 * (nodal := response.motion[self.mesh.lines, 2:3])
                + 0.75 * nodal.mean(axis=1, keepdims=True),
                counts,
                False,
            )
        if key == MEMBER_STRESS:
            return self._along_members(
                top, reader.peaks.fibre_stresses(response), counts, shells, sideways=True
            )
        if key == WEB_SHEAR:
            return self._along_members(
                top,
                response.member[..., SHEAR_FORCE, None] / reader.peaks.web_area[:, None, None],
                counts,
                shells,
            )
        in_shells = self._hot_spot if key in HOT_SPOT_STRESSES else self._shell_stress
        return in_shells(top, gauge.field.measure, counts)


def _no_rows(count: int) -> Floats:
    return np.tile([0.0, np.inf], (count, 1))


def bracket(top: float, values: Floats, errors: Floats) -> float:
    near = values >= NEAR * top
    return float(max((values + errors)[near].max() - top, top - (values - errors)[near].max()))


def _bracket(
    top: float,
    elements: Ints,
    values: Floats,
    errors: Floats,
    boxes: Floats,
    sizes: Floats,
    orders: Floats,
    rows: Floats,
) -> Estimate:
    return Estimate(bracket(top, values, errors), elements, values, boxes, sizes, errors, orders, rows)
