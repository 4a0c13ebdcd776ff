"""Estimates of each maximum's discretisation error, and of where the mesh must be finer to lessen it.

Every element gets a value and an uncertainty. The true maximum then lies between the largest value less its
uncertainty and the largest value plus its uncertainty, so a coarsely meshed runner-up counts too. The factors
are calibrated on random decks by benchmarks/accuracy.py.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from fem_deck._arrays import Floats, Ints
from fem_deck.fem._batches import batches
from fem_deck.fem._hot_spots import WINDOW
from fem_deck.fem._interpolation import (
    QUAD_NODES,
    QUAD_POINTS,
    QUAD_STATIONS,
    QUAD_WEIGHTS,
    determinant,
    extents,
    from_stations,
    quad_shapes,
    quad_slopes,
)
from fem_deck.fem._member_forces import SHEAR_FORCE
from fem_deck.fem._model import Response
from fem_deck.fem._peaks import Measure
from fem_deck.fem._shell_stress import membrane_von_mises, surface_von_mises
from fem_deck.studies._readings import (
    BULKHEAD_STRESS,
    DEFLECTION,
    MEMBER_STRESS,
    MEMBRANE_STRESS,
    WEB_SHEAR,
    Maximum,
    Reader,
)

_PER_MISFIT = 2.0  # of the smoothed stress at the stations
_PER_ENERGY = 1.5  # of the error's share in the strain energy
_PER_BULGE = 0.4  # of a member stress's departure from a straight line over one element
_PER_STEP = 0.07  # of its change over an element at a junction, where it converges only linearly
_NOTHING = 1e-9  # mm or MPa: the rounding left by loads that cancel
_FROM_NODES, _FROM_STATIONS = quad_shapes(QUAD_POINTS), from_stations(QUAD_POINTS)
_ENERGY_WEIGHTS = np.array([1, 1, 2, 1 / 3, 1 / 3, 2 / 3])  # of the six stresses' squares


class Estimate(NamedTuple):
    """The error of one maximum, and the places that it comes from."""

    error: float
    boxes: Floats  # in plan
    sizes: Floats  # of their elements, along x and y
    errors: Floats
    orders: Floats  # of convergence


class Estimator:
    def __init__(self, reader: Reader, response: Response) -> None:
        self.reader, self.response, self.model, self.mesh = reader, response, reader.model, reader.model.mesh

    @cached_property
    def _stations(self) -> Floats:
        return self.model.station_stresses(self.response)

    def _quad_places(self, quads: Ints) -> tuple[Floats, Floats]:
        low, high = extents(self.mesh.points.take(self.mesh.quads[quads, :4], axis=0))
        size = np.repeat((high - low).max(axis=1, keepdims=True), 2, axis=1)
        return np.hstack([low[:, :2], high[:, :2]]), size

    def _shell_stress(self, top: Maximum, measure: Measure, groups: Ints) -> Estimate:
        sides = self.model.sides.of_quad
        values = self.reader.peaks.nodal_maxima(self.response.stress, measure)[1].copy()
        values[top.element] = top.value
        quads = np.flatnonzero((groups >= 0) & (values >= 0.7 * top.value))
        misfit = quad_shapes(QUAD_STATIONS) @ self.response.stress[sides[quads]] - self._stations[quads]
        errors = _PER_MISFIT * measure(misfit).max(axis=1)
        return _bracket(top.value, values[quads], errors, *self._quad_places(quads), np.full(len(quads), 2.5))

    def _along_members(self, top: Maximum, nodal: Floats, junctions: bool) -> Estimate:
        """`nodal` is (lines, 3 nodes, columns)."""
        values = np.abs(nodal).max(axis=(1, 2))
        values[top.element] = abs(top.value)
        lines = np.flatnonzero(values >= 0.7 * abs(top.value))
        worst = nodal[lines, :, np.abs(nodal[lines]).max(axis=1).argmax(axis=1)]
        ends = self.mesh.points[self.mesh.lines[lines, :2], :2]
        higher = np.abs(worst[:, :2]).argmax(axis=1)
        rows = np.arange(len(lines))
        singular = junctions & self.model.at_junction[self.mesh.lines[lines, higher]]
        errors = _PER_BULGE * np.abs(worst[:, 2] - worst[:, :2].mean(axis=1))
        errors += _PER_STEP * singular * np.abs(worst[:, 1] - worst[:, 0])
        run = np.abs(ends[:, 1] - ends[:, 0])
        sizes = np.where(run > 1e-6, run, 2 * run.max(axis=1, keepdims=True))
        boxes = np.where(
            singular[:, None], np.tile(ends[rows, higher], 2), np.sort(ends, axis=1).reshape(-1, 4)
        )
        return _bracket(abs(top.value), values[lines], errors, boxes, sizes, np.where(singular, 1.0, 2.0))

    def _deflection(self, top: Maximum) -> Estimate:
        """A deflection under its load is wrong by about the error's share in the strain energy."""
        mesh, sides = self.mesh, self.model.sides.of_quad
        volume = (
            determinant(quad_slopes(QUAD_NODES[8]) @ mesh.local_points) * mesh.thickness * mesh.quad_share
        )
        energy, error = np.empty((2, len(volume)))
        for some in batches(len(volume), 54):
            smooth = _FROM_NODES @ self.response.stress.take(sides[some].T, axis=0).reshape(9, -1)
            own = _FROM_STATIONS @ self._stations[some].swapaxes(0, 1).reshape(4, -1)
            for target, stress in ((energy, smooth), (error, smooth - own)):
                target[some] = volume[some] * ((QUAD_WEIGHTS @ stress**2).reshape(-1, 6) @ _ENERGY_WEIGHTS)
        total = _PER_ENERGY * abs(top.value) * float(error.sum() / max(energy.sum(), 1e-300))
        order = np.argsort(-error, kind="stable")
        quads = order[: np.searchsorted(np.cumsum(error[order]), 0.8 * error.sum()) + 1]
        return Estimate(
            total, *self._quad_places(quads), np.full(len(quads), total), np.full(len(quads), 2.0)
        )

    def estimate(self, key: str, top: Maximum) -> Estimate:
        reader, response, shells = self.reader, self.response, self.model.has_shells
        if abs(top.value) < _NOTHING:
            return Estimate(0.0, np.zeros((0, 4)), np.zeros((0, 2)), np.zeros(0), np.zeros(0))
        if key == DEFLECTION and shells:
            return self._deflection(top)
        if key == DEFLECTION:
            # The nodes of a beam are exact; what is left is the cubic part between them.
            return self._along_members(
                top,
                0.25 * (nodal := response.motion[self.mesh.lines, 2:3])
                + 0.75 * nodal.mean(axis=1, keepdims=True),
                False,
            )
        if key == MEMBER_STRESS:
            return self._along_members(top, reader.peaks.fibre_stresses(response), shells)
        if key == WEB_SHEAR:
            return self._along_members(
                top, response.member[..., SHEAR_FORCE, None] / reader.peaks.web_area[:, None, None], shells
            )
        measure = membrane_von_mises if key == MEMBRANE_STRESS else surface_von_mises
        return self._shell_stress(
            top, measure, reader.bulkheads if key == BULKHEAD_STRESS else reader.plating
        )

    def coarse_hot_spots(self, least: float) -> Floats:
        """In plan, the singular points whose average exceeds `least` in elements larger than its square."""
        spots = self.model.hot_spots
        high = np.flatnonzero(surface_von_mises(self.response.hot_spot) > least)
        size = np.ptp(self.mesh.points[self.mesh.quads[spots.quad[high], :4], :2], axis=1).max(
            axis=1, initial=0
        )
        return spots.point[high[size > WINDOW], :2]


def _bracket(
    top: float, values: Floats, errors: Floats, boxes: Floats, sizes: Floats, orders: Floats
) -> Estimate:
    contends = values + errors >= top
    error = max((values + errors).max() - top, top - (values - errors).max())
    return Estimate(float(error), boxes[contends], sizes[contends], errors[contends], orders[contends])
