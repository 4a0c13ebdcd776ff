"""A model's fields, and their largest values in one response."""

from functools import cached_property, reduce
from weakref import WeakKeyDictionary

import numpy as np

from fem_deck._arrays import Bools, Floats, Ints
from fem_deck.fem.model._fields import IN_LINES, IN_QUADS, Field, Peaks, States
from fem_deck.fem.model._hot_zones import HotZones
from fem_deck.fem.model._model import Model
from fem_deck.fem.model._response import Measure, Response, Sums
from fem_deck.fem.recovery import (
    SHEAR_FORCE,
    height_ratios,
    membrane_von_mises,
    net_web_areas,
    surface_von_mises,
)
from fem_deck.structure.geometry import member_fibres


def magnitude(values: Floats) -> Floats:
    return np.abs(values[..., 0])


def _largest_magnitude(values: Floats) -> Floats:
    return reduce(np.maximum, np.abs(np.moveaxis(values, -1, 0)))


def _by_node(values: Floats) -> Floats:
    """From (responses, lines, 3 nodes, components)."""
    return values.reshape(len(values), 3 * values.shape[1], values.shape[3])


class PeakFinder:
    """Each search takes `groups`, a label from 0 for each quad or line, or -1 to leave it out."""

    def __init__(self, model: Model) -> None:
        self.model, self.mesh, self._hot = model, model.mesh, HotZones(model, IN_QUADS.shapes)
        self._alone = WeakKeyDictionary[Response, Sums]()
        members, of_line = model.structure.members, model.mesh.line_member
        fibres = np.array([member_fibres(member) for member in members]).reshape(-1, 6, 2)[of_line]
        self.fibres = np.concatenate([np.ones_like(fibres[..., :1]), fibres], axis=2)  # [1, aside, z]
        self.web_area = net_web_areas(model.structure, model.mesh)
        mesh, sides, spots = model.mesh, model.sides, model.hot_spots
        at_sides, squares = mesh.points[sides.node], np.arange(len(spots.quad))[:, None]
        self.in_shells: dict[Measure, Field] = {
            measure: Field(
                lambda r, at: r.stress[:, at], measure, sides.of_quad, at_sides, IN_QUADS, self._hot
            )
            for measure in (surface_von_mises, membrane_von_mises)
        }
        self.in_squares = {
            m: Field(lambda r, at: r.hot_spot[:, at], m, squares, spots.point) for m in self.in_shells
        }
        self.plate_sag = Field(
            lambda r, at: -r.motion[:, sides.node[at], 2:3], magnitude, sides.of_quad, at_sides, IN_QUADS
        )

    def _along_lines(self, states: States, measure: Measure = magnitude) -> Field:
        lines = self.mesh.lines
        nodes, places = np.arange(lines.size).reshape(-1, 3), self.mesh.points[lines.ravel()]
        return Field(states, measure, nodes, places, IN_LINES)

    def _in_fibres(self, responses: Response, nodes: Ints | slice) -> Floats:
        planes = _by_node(responses.member)[:, nodes, :3].transpose(1, 2, 0)
        fibres = self.fibres[np.arange(self.mesh.lines.size)[nodes] // 3]
        return (fibres.astype(planes.dtype) @ planes).transpose(2, 0, 1)

    @cached_property
    def normal_stress(self) -> Field:
        """Along the members, at the worst corner of their sections."""
        return self._along_lines(self._in_fibres, _largest_magnitude)

    @cached_property
    def web_shear(self) -> Field:
        """Shear force over the web's full depth, less any hole, times its thickness."""
        areas = np.repeat(self.web_area, 3)[:, None]
        return self._along_lines(lambda r, at: _by_node(r.member)[:, at, SHEAR_FORCE, None] / areas[at])

    @cached_property
    def member_sag(self) -> Field:
        return self._along_lines(lambda r, at: -r.motion[:, self.mesh.lines.ravel()[at], 2:3])

    def alone(self, response: Response) -> Sums:
        """The same object for as long as the response is, so that what is measured in it is kept."""
        if response not in self._alone:
            self._alone[response] = Sums(response[None])
        return self._alone[response]

    def search(self, field: Field, response: Response, groups: Ints) -> Peaks:
        return field.peaks(self.alone(response), groups).first

    def in_hot_spot(self, points: Floats) -> Bools:
        return self._hot.covers(points)

    @property
    def hot_sides(self) -> Bools:
        return self._hot.sides

    @property
    def hot_quads(self) -> Bools:
        return self._hot.touched

    def nodal_maxima(self, response: Response, measure: Measure) -> tuple[Floats, Floats]:
        """Each quad's: outside the hot spots, and with them."""
        nodal = self.in_shells[measure].whole(self.alone(response))
        return nodal.lower[0], nodal.upper[0]

    def shell_stress(self, response: Response, measure: Measure, groups: Ints) -> Peaks:
        return self.search(self.in_shells[measure], response, groups)

    def fibre_stresses(self, response: Response) -> Floats:
        """(lines, 3 nodes, 6 fibres); the first fibre is the outer face under the web."""
        return response.member[..., :3] @ self.fibres.transpose(0, 2, 1)

    def at_worst_fibre(self, peaks: Peaks) -> Peaks:
        """Moves peaks of `normal_stress` from the members' lines to the corners that have them."""
        found = peaks.element >= 0
        lines, at = peaks.element[found], peaks.at[found]
        axes = np.array([member.axis for member in self.model.structure.members], dtype=int)
        _, aside, z = self.fibres[lines, np.abs(peaks.state[found]).argmax(axis=1)].T
        at[np.arange(len(at)), 1 - axes[self.mesh.line_member[lines]]] += aside
        top = self.fibres[lines, 1, 2]
        ratios = height_ratios(self.model.structure, self.mesh.line_member[lines], at)
        at[:, 2] += top + ratios * (z - top)
        peaks.at[found] = at
        return peaks

    def member_stress(self, response: Response, groups: Ints) -> Peaks:
        return self.at_worst_fibre(self.search(self.normal_stress, response, groups))

    def member_force(self, response: Response, component: int, groups: Ints) -> Peaks:
        return self.search(
            self._along_lines(lambda r, at: _by_node(r.member)[:, at, component, None]), response, groups
        )

    def member_deflection(self, response: Response, groups: Ints) -> Peaks:
        return self.search(self.member_sag, response, groups)
