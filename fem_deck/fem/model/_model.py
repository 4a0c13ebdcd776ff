"""A structure meshed, assembled and factorised once, ready for any number of loads."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.sparse import csc_array

from fem_deck._arrays import Bools, Floats
from fem_deck._errors import refuse
from fem_deck._memory import hand_back_memory
from fem_deck._stopwatch import Stopwatch
from fem_deck.fem.elements import (
    Atlas,
    Beams,
    beam_blocks,
    element_shapes,
    extents,
    grillage_beams,
    shell_blocks,
    stiffener_beams,
    whole_integrals,
)
from fem_deck.fem.model._grillage import effective_breadths, load_transfer
from fem_deck.fem.model._hull_girder import HullGirder
from fem_deck.fem.model._nodal_loads import nodal_loads
from fem_deck.fem.model._panel_sag import PanelSag
from fem_deck.fem.model._pressures import pressure_matrix
from fem_deck.fem.model._recovery import Recovery
from fem_deck.fem.model._response import Response
from fem_deck.fem.model._supports import find_restraints
from fem_deck.fem.model._system import Solved, System
from fem_deck.fem.recovery import (
    WINDOW,
    Smoother,
    StationStresses,
    find_hot_spots,
    find_sides,
    line_smoother,
    shell_sections,
)
from fem_deck.loads import SELF_WEIGHT, LoadCase
from fem_deck.structure.geometry import Structure, singular_points
from fem_deck.structure.meshing import Boxes, Mesh, member_spans

OWN_WEIGHT = LoadCase("", gravity=SELF_WEIGHT)
_LARGE = 150_000  # nodes; a smaller model's memory is quicker to keep than to fetch again
_CASES_AT_ONCE, _NODES_AT_ONCE = 32, 2_000_000


class Model:
    """`name` is "shell", "shell-beam" or "grillage". Only the first has its members in the mesh as shells.

    The stiffness is factorised by the first solve. A `rough` model is only for a `Survey`, and its factors
    take half the memory.
    """

    def __init__(
        self,
        name: str,
        structure: Structure,
        mesh: Mesh,
        beam_offset: bool = True,
        watch: Stopwatch | None = None,
        rough: bool = False,
    ) -> None:
        self.name, self.structure, self.mesh = name, structure, mesh
        self.beam_offset, self.watch = beam_offset, watch or Stopwatch()
        self.has_shells, self._rough = name != "grillage", rough
        self.solver = ""  # its name, once the stiffness is factorised
        if not self.has_shells and not structure.members:
            raise refuse("analysis.models", "a grillage needs members, and this deck has none")
        with self.watch("assemble"):
            self.atlas = Atlas(mesh)
            self.spans = member_spans(structure, mesh)
            self.restraints = find_restraints(structure, mesh, grillage=not self.has_shells)
            self.beams: Beams | None = None
            if not self.has_shells:
                self.beams = grillage_beams(structure, mesh, effective_breadths(structure, mesh, self.spans))
            elif name == "shell-beam" and structure.members:
                self.beams = stiffener_beams(structure, mesh, beam_offset)
        with self.watch("recover"):
            on_line = np.zeros(len(mesh.points), dtype=bool)
            on_line[mesh.lines] = True
            for support in structure.line_supports:
                on_line |= support.passes(mesh.points)
            self.sides = find_sides(mesh, on_line)
            self.singular_points = singular_points(structure, name == "shell", pitch=1.99 * WINDOW)
            spots = self.singular_points if self.has_shells else np.zeros((0, 3))
            self.hot_spots = find_hot_spots(self.atlas, spots, self.sides.panel)

    @property
    def linear(self) -> bool:
        """Whether its responses may be scaled and summed. Not so where a support acts one way."""
        return not self.restraints.gaps

    @property
    def at_once(self) -> int:
        """How many cases to `solve` together."""
        return int(np.clip(_NODES_AT_ONCE // len(self.mesh.points), 1, _CASES_AT_ONCE))

    @cached_property
    def at_junction(self) -> Bools:
        """The plating's nodes that are singular points."""
        found = np.zeros(len(self.mesh.points), dtype=bool)
        _, quad, weights = self.atlas.locate(self.singular_points[self.singular_points[:, 2] == 0, :2])
        found[self.mesh.quads[quad, weights.argmax(axis=1)]] = True
        return found

    @cached_property
    def panel_sag(self) -> PanelSag:
        return PanelSag(self.structure, self.atlas)

    @cached_property
    def own_weight(self) -> Response:
        """Set it, where it has been solved along with other loads."""
        return self.solve(self.loads([OWN_WEIGHT], "uniform"))[0]

    def station_stresses(self, response: Response) -> Floats:
        """(quads, 4, 6): the elements' own stresses, before smoothing."""
        assert self.recovery.stations
        stresses = self.recovery.stations(response.motion[..., None])[..., 0]
        if response.hull_girder:
            stresses[self.hull_girder.in_quads, :, 0] += response.hull_girder
        return stresses

    @cached_property
    def hull_girder(self) -> HullGirder:
        return HullGirder(self.structure, self.mesh)

    @cached_property
    def _shapes(self) -> tuple[Floats, np.ndarray]:
        return element_shapes(self.mesh)

    @cached_property
    def nodal_areas(self) -> Floats:
        """(quads, 9): what each of an element's nodes stands for."""
        shapes, shape_of = self._shapes
        return whole_integrals(shapes)[shape_of]

    @cached_property
    def system(self) -> System:
        with self.watch("assemble"):
            blocks = list(shell_blocks(self.mesh, *self._shapes)) if self.has_shells else []
            if self.beams is not None:
                blocks += beam_blocks(self.beams, np.arange(6) if self.has_shells else np.arange(2, 5))
            # Beams' own nodes follow the mesh's, and are placed and held like the nodes that they double.
            doubled = np.unique(self.mesh.lines) if self.name == "shell-beam" else np.zeros(0, dtype=int)
            nodes = np.concatenate([np.arange(len(self.mesh.points)), doubled])
            restraints = replace(
                self.restraints, held=self.restraints.held[nodes], holder=self.restraints.holder[nodes]
            )
        rough = self._rough and self.linear
        system = System(self.mesh.points[nodes], blocks, restraints, not self.has_shells, self.watch, rough)
        self.solver = system.factors.name
        return system

    def release(self) -> None:
        """Free the factors and the recovery operator. Another solve would build them again."""
        for name in ("system", "recovery", "_transfer", "_to_pressures"):
            self.__dict__.pop(name, None)
        if len(self.mesh.points) > _LARGE:
            hand_back_memory()

    @cached_property
    def recovery(self) -> Recovery:
        mesh = self.mesh
        stations = StationStresses(mesh, *self._shapes) if self.has_shells else None
        smoother = Smoother(mesh, self.sides) if self.has_shells else None
        members = shell_sections(self.structure, mesh) if mesh.of_kind("web").any() else self.beams
        return Recovery(
            stations, smoother, self.hot_spots.average, members, line_smoother(mesh, self.at_junction)
        )

    @cached_property
    def in_plan(self) -> dict[str, Boxes]:
        """The bounds of its "quads", its "lines" and the points of its hot spots' "squares"."""
        points = self.mesh.points[:, :2]
        corners = {"quads": points[self.mesh.quads[:, :4]], "lines": points[self.mesh.lines]}
        corners["squares"] = self.hot_spots.point[:, None, :2]
        return {on: Boxes(np.hstack(extents(each))) for on, each in corners.items()}

    @cached_property
    def _transfer(self) -> csc_array:
        return load_transfer(self.structure, self.mesh).tocsc()

    @cached_property
    def _to_pressures(self) -> csc_array:
        return pressure_matrix(self.mesh, self.atlas.normal, self.nodal_areas)

    def loads(self, cases: Sequence[LoadCase], shape: str) -> csc_array:
        """Nodal forces, a column for each case, with freedom k of a node in row 6·node + k."""
        with self.watch("load"):
            return nodal_loads(self.atlas, self.structure, cases, shape)

    def on_structure(self, loads: csc_array) -> csc_array:
        """A grillage's plating only hands them on."""
        return loads if self.has_shells else csc_array(self._transfer @ loads)

    def response(
        self, solved: Solved, stresses: Sequence[Floats], loads: csc_array, hull_girder: Floats | float = 0.0
    ) -> Response:
        """From arrays that have the cases last, and without copying them."""
        (motion, *borne, settled), added = solved, np.zeros(loads.shape[1]) + hull_girder
        pressure, applied = (self._to_pressures @ loads).toarray(), self.system.resultant(loads)
        arrays = (
            motion[: len(self.mesh.points)],
            *stresses,
            pressure,
            applied,
            *borne,
            settled.hold_down,
            added,
        )
        response = Response(*(np.moveaxis(each, -1, 0) for each in arrays))
        if added.any():
            self.hull_girder.add_to_shells(response.stress, self.sides.quad, added)
            self.hull_girder.add_to_shells(response.hot_spot, self.hot_spots.quad, added)
            self.hull_girder.add_to_members(response.member, added)
        return response

    def solve(self, loads: csc_array, hull_girder: Floats | float = 0.0) -> Response:
        """The response to each column of `loads`, with its hull-girder stress. Pass about `at_once`."""
        system = self.system
        with self.watch("solve"):
            solved = system.solve(self.on_structure(loads))
        with self.watch("recover"):
            stresses = self.recovery.case_by_case(solved.motion)
            return self.response(solved, stresses, loads, hull_girder).case_by_case()
